//! Writes what stands between two children: an old gap if one still serves, else a new piece.

use std::ops::Range;

use super::comments::Cut;
use super::editor::Editor;
use super::frame::{Frame, Plan};
use super::origin::Old;
use crate::formats::reading::Comment;
use crate::formats::writing::{DependsOn, Spot};

/// How many old gaps on each side are searched for a separator to copy.
const REACH: usize = 20;

type Misfit = String;

/// An old gap that can stay, by its number, and a word in it that must change.
struct Kept {
    gap: usize,
    renamed: Option<(String, String)>,
}

impl<'a> Editor<'a> {
    /// Writes the frame's next gap, and says whether it is an old one.
    #[inline]
    pub(super) fn gap(&mut self, frame: &mut Frame<'a>) -> Result<bool, Misfit> {
        let candidates = match &frame.plan {
            Plan::Unmoved => {
                self.copy_unchanged(frame);
                return Ok(true);
            }
            Plan::Reseated(seats) => seats.gaps_for(frame.from),
            Plan::New => 0..0,
        };
        let has_next = frame.from < frame.spot.node.arity();
        if self.style.pieces_depend_on() == DependsOn::Children {
            frame.spot.next = self.next_source(frame).unwrap_or_default();
        }
        let kept = self.choose(frame, candidates.clone())?;
        frame.is_displaced |= candidates.len() > 1;
        if !self.whole.comments.is_empty() {
            for seat in candidates.start..candidates.end.saturating_sub(1) {
                let child = frame.old.child(seat, self.style);
                if (frame.is_replacement || self.style.is_replaced(child.node()))
                    && !self.survives(child.spot.source)
                {
                    frame.strays.extend(self.orphans_with(&child));
                }
            }
        }
        for gap in candidates.filter(|gap| kept.as_ref().is_none_or(|kept| kept.gap != *gap)) {
            frame.strays.extend(self.cut(&frame.old, gap).loose);
        }
        let Some(Kept { gap, renamed }) = kept else {
            let text = self.new_gap(frame)?;
            match frame.spot.node.arity() {
                0 if self.style.has_fixed_lines(&frame.spot.node) => self.out.put_leaf(&text),
                0 => self.out.put(&text),
                _ => self.with_comments(frame, &Cut::plain(&text, has_next), false),
            }
            return Ok(false);
        };
        if renamed.is_none() && self.whole.comments.is_empty() {
            self.out.copy(frame.old.gap(gap));
            return Ok(true);
        }
        let cut = self.cut(&frame.old, gap);
        let mut texts = [cut.before.to_owned(), cut.after.to_owned()];
        if let Some((old, new)) = &renamed
            && let Some(text) = texts.iter_mut().find(|text| text.contains(old))
        {
            *text = text.replacen(old, new, 1);
        }
        let [before, after] = &texts;
        let (old, has_last) = (frame.old.gap(gap), frame.from > 0);
        let stays = |offset, seat| frame.seat(offset) == Some(seat) && frame.is_at_home(offset);
        if renamed.is_none()
            && frame.strays.is_empty()
            && (!has_last
                || stays(frame.from - 1, gap - 1) && self.has_own_comments(frame, frame.from - 1))
            && (!has_next || stays(frame.from, gap) && self.has_own_comments(frame, frame.from))
        {
            self.out.copy(old);
        } else {
            self.with_comments(frame, &Cut { before, after, ..cut }, true);
        }
        Ok(true)
    }

    /// Copies the next gap, and with it all the children after it that the walk left alone.
    #[inline]
    fn copy_unchanged(&mut self, frame: &mut Frame) {
        let start = frame.old.gap(frame.from).start;
        let [new, old] = [&frame.spot.node, frame.old.node()]
            .map(|node| node.children().get(frame.from..).unwrap_or_default());
        frame.from += new.iter().zip(old).take_while(|(new, old)| new.is(old)).count();
        self.out.copy(start..frame.old.gap(frame.from).end);
    }

    /// Of the old gaps that could stay, the one with the most lines, so that no line joins another.
    fn choose(&mut self, frame: &Frame, gaps: Range<usize>) -> Result<Option<Kept>, Misfit> {
        let (from, old_arity) = (frame.from, frame.old.node().arity());
        let mut best: Option<(usize, Kept)> = None;
        let mut between = gaps.clone().filter(|gap| (1..old_arity).contains(gap));
        let signs = |gap| self.before.separator(frame.old.gap(gap)).trim().to_owned();
        if gaps.len() > 1
            && (1..frame.spot.node.arity()).contains(&from)
            && let Some(first) = between.next().map(signs)
            && between.any(|gap| signs(gap) != first)
        {
            self.style.check_choice(&frame.spot, from)?;
        }
        for gap in gaps {
            if (gap == 0) != (from == 0) || (gap == old_arity) != (from == frame.spot.node.arity())
            {
                continue;
            }
            let lines = self.before.file.text[frame.old.gap(gap)].matches('\n').count();
            if best.as_ref().is_none_or(|(most, _)| lines > *most)
                && let Some(kept) = self.keep(frame, gap)?
            {
                best = Some((lines, kept));
            }
        }
        Ok(best.map(|(_, kept)| kept))
    }

    /// Whether an old gap can stand as the frame's next.
    fn keep(&mut self, frame: &Frame, gap: usize) -> Result<Option<Kept>, Misfit> {
        // The whole file has no pieces.
        let is_file = frame.spot.node.symbol().is_none();
        let depends_on = if is_file { DependsOn::Label } else { self.style.pieces_depend_on() };
        if depends_on != DependsOn::Label {
            let text = &self.before.file.text[frame.old.gap(gap)];
            let keeps =
                self.style.keeps_gap((&frame.spot, frame.from), (&frame.old.spot, gap), text);
            if !keeps || depends_on == DependsOn::Text {
                return Ok(keeps.then_some(Kept { gap, renamed: None }));
            }
        }
        if frame.same_pieces
            && (depends_on == DependsOn::Label || gap == frame.from)
            && (depends_on != DependsOn::Context
                || !self.is_blank(frame, gap)
                || self.is_in_place(frame))
        {
            return Ok(Some(Kept { gap, renamed: None }));
        }
        let (old, new) = (self.piece(&frame.old.spot, gap)?, self.piece(&frame.spot, frame.from)?);
        if old == new {
            // A shorthand, as in `λx y. b`, works only between the neighbours that it had.
            let is_shorthand = self.is_blank(frame, gap) && !old.trim().is_empty();
            let works =
                depends_on != DependsOn::Context || !is_shorthand || self.is_in_place(frame);
            return Ok(works.then_some(Kept { gap, renamed: None }));
        }
        if frame.spot.node.key() == frame.old.node().key() {
            return Ok(None);
        }
        let cut = self.cut(&frame.old, gap);
        let word = |piece: &'_ str| piece.trim_matches(|it: char| !it.is_alphanumeric()).to_owned();
        let tries = [(old.trim().to_owned(), new.trim().to_owned()), (word(&old), word(&new))];
        let fits = |(from, to): &(String, String)| {
            let in_comment = |it: &Comment| self.before.file.text[it.range.clone()].contains(from);
            !from.is_empty()
                && !to.is_empty()
                && old.replacen(from, to, 1) == new
                && (cut.before.contains(from)
                    || cut.after.contains(from) && !cut.loose.iter().any(in_comment))
        };
        Ok(tries.into_iter().find(fits).map(|renamed| Kept { gap, renamed: Some(renamed) }))
    }

    fn is_blank(&self, frame: &Frame, gap: usize) -> bool {
        let cut = self.cut(&frame.old, gap);
        cut.before.trim().is_empty() && (cut.after.trim().is_empty() || !cut.loose.is_empty())
    }

    /// Whether what follows the frame's next gap is what followed it, and has the same label.
    fn is_in_place(&self, frame: &Frame) -> bool {
        let Some(child) = frame.spot.node.children().get(frame.from) else { return true };
        let old = frame.seat(frame.from).map(|seat| &frame.old.node().children()[seat]);
        match frame.from {
            0 => frame.is_anchored,
            from => frame.is_at_home(from) && old.is_some_and(|old| old.key() == child.key()),
        }
    }

    /// A separator like the nearest one of its kind, or else the format's own piece.
    fn new_gap(&mut self, frame: &Frame) -> Result<String, Misfit> {
        let (from, old_arity) = (frame.from, frame.old.node().arity());
        self.style.check_choice(&frame.spot, from)?;
        let (own, inner) = self.margins(frame);
        let mut on_new_line = false;
        if let Plan::Reseated(seats) = &frame.plan
            && (1..frame.spot.node.arity()).contains(&from)
            && self.style.copies_gap(&frame.spot, from)
        {
            let near = seats.gap_near(from);
            let gaps = (0..REACH).flat_map(|far| [near + far, near.wrapping_sub(far + 1)]);
            for gap in gaps.filter(|gap| (1..old_arity).contains(gap)) {
                if self.keep(frame, gap)?.is_some_and(|kept| kept.renamed.is_none()) {
                    let separator = self.before.separator(frame.old.gap(gap));
                    return Ok(self.out.shifted(&separator).into_owned());
                }
            }
            // The author, and not the format, put the first child on a line of its own.
            on_new_line = self.before.file.text[frame.old.gap(0)].contains('\n')
                && (self.style.pieces_depend_on() == DependsOn::Text
                    || !self.piece(&frame.old.spot, 0)?.ends_with('\n'));
        }
        self.draft.restart(&own, &inner, !frame.is_broken);
        self.style.write(&mut self.draft, &frame.spot, from)?;
        Ok(
            match self.draft.strip_suffix(' ').filter(|_| on_new_line && !self.draft.contains('\n'))
            {
                Some(sign) => format!("{sign}\n{inner}"),
                None => self.draft.to_string(),
            },
        )
    }

    /// The indentation of the node's line, and of its children's.
    pub(super) fn margins(&self, frame: &Frame) -> (String, String) {
        let [own, inner] =
            frame.columns.map_or([None, None], |it| it.map(|it| Some(" ".repeat(it))));
        let own = own.unwrap_or_else(|| self.out.margin_at(frame.line_start).to_owned());
        let last = frame.old.node().arity().saturating_sub(1);
        let mut gaps = [last, 0].into_iter().filter(|_| !matches!(frame.plan, Plan::New));
        let line = gaps.find_map(|gap| {
            let gap = frame.old.gap(gap);
            Some(gap.start + self.before.file.text[gap].rfind('\n')? + 1)
        });
        let inner = match line {
            Some(start) => {
                let margin = self.out.margin_of(&self.before.file.text[start..]);
                self.out.shifted(&format!("\n{margin}"))[1..].to_owned()
            }
            None if frame.spot.node.symbol().is_none() && frame.spot.node.arity() > 0 => {
                String::new()
            }
            None => inner.unwrap_or_else(|| format!("{own}{}", self.unit)),
        };
        (own, inner)
    }

    /// What the format writes for a gap, with no indentation.
    pub(super) fn piece(&mut self, spot: &Spot, from: usize) -> Result<String, Misfit> {
        self.draft.restart("", "", false);
        self.style.write(&mut self.draft, spot, from)?;
        Ok(self.draft.to_string())
    }

    pub(super) fn cut(&self, old: &Old, gap: usize) -> Cut<'a> {
        self.before.cut(old.gap(gap), gap > 0, gap < old.node().arity())
    }
}
