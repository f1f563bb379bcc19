//! Writes the gaps of a node: the text before, between and after its children.
//!
//! The alignment says which old gaps are candidates for a new one. A candidate can stay if the
//! style writes the same piece for it in the old node as in the new, or if only one word differs,
//! as when `f(` becomes `g(`. If none can stay, the gap is a copy of a separator nearby, or else
//! the style's own piece.

use std::ops::Range;

use super::comments::{GapAge, GapParts};
use super::editor::{Editor, is_file_node};
use super::frame::{Frame, Plan};
use super::old_node::OldNode;
use crate::formats::reading::Comment;
use crate::formats::writing::{DependsOn, Spot};

/// How many old gaps on each side are searched for a separator to copy.
const REACH: usize = 20;

/// Why a node cannot be written in the format.
type Misfit = String;

/// An old gap that can stay.
struct Kept {
    /// The gap's number in the old node.
    gap: usize,
    /// A word in the gap that must change, and what it becomes.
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
            Plan::Aligned(alignment) => alignment.gaps_for(frame.from),
            Plan::New => 0..0,
        };
        let has_next = frame.from < frame.spot.node.arity();
        if self.style.pieces_depend_on() == DependsOn::Children {
            frame.spot.next = self.next_source(frame).unwrap_or_default();
        }
        let kept = self.choose(frame, candidates.clone())?;
        frame.is_displaced |= candidates.len() > 1;
        if !self.unfiltered.comments.is_empty() {
            // The old children between the candidates are gone from here. Those that were replaced,
            // and not deleted or moved, leave their comments behind.
            for offset in candidates.start..candidates.end.saturating_sub(1) {
                let child = frame.old.child(offset, self.style);
                if (frame.is_replacement || self.style.is_replaced(child.node()))
                    && !self.survives(child.spot.source)
                {
                    frame.orphans.extend(self.orphans_in_and_around(&child));
                }
            }
        }
        // The candidates that are dropped leave their dangling comments behind.
        for gap in candidates.filter(|gap| kept.as_ref().is_none_or(|kept| kept.gap != *gap)) {
            frame.orphans.extend(self.split_gap(&frame.old, gap).dangling);
        }
        let Some(Kept { gap, renamed }) = kept else {
            let text = self.new_gap(frame)?;
            match frame.spot.node.arity() {
                0 if self.style.has_fixed_lines(&frame.spot.node) => self.out.put_verbatim(&text),
                0 => self.out.put(&text),
                _ => self.with_comments(frame, &GapParts::plain(&text, has_next), GapAge::New),
            }
            return Ok(false);
        };
        if renamed.is_none() && self.unfiltered.comments.is_empty() {
            self.out.copy(frame.old.gap(gap));
            return Ok(true);
        }
        let parts = self.split_gap(&frame.old, gap);
        let mut texts = [parts.before.to_owned(), parts.after.to_owned()];
        if let Some((old, new)) = &renamed
            && let Some(text) = texts.iter_mut().find(|text| text.contains(old))
        {
            *text = text.replacen(old, new, 1);
        }
        let [before, after] = &texts;
        let (old, has_previous) = (frame.old.gap(gap), frame.from > 0);
        let stays = |offset, old_offset| {
            frame.counterpart(offset) == Some(old_offset) && frame.keeps_position(offset)
        };
        // Between the children that it had, a gap is copied with its comments as they are.
        if renamed.is_none()
            && frame.orphans.is_empty()
            && (!has_previous
                || stays(frame.from - 1, gap - 1) && self.has_own_comments(frame, frame.from - 1))
            && (!has_next || stays(frame.from, gap) && self.has_own_comments(frame, frame.from))
        {
            self.out.copy(old);
        } else {
            self.with_comments(frame, &GapParts { before, after, ..parts }, GapAge::Old);
        }
        Ok(true)
    }

    /// Copies the next gap, and with it the run of children after it that the walk left alone, and
    /// their gaps.
    #[inline]
    fn copy_unchanged(&mut self, frame: &mut Frame) {
        let start = frame.old.gap(frame.from).start;
        let [new, old] = [&frame.spot.node, frame.old.node()]
            .map(|node| node.children().get(frame.from..).unwrap_or_default());
        frame.from += new.iter().zip(old).take_while(|(new, old)| new.is(old)).count();
        self.out.copy(start..frame.old.gap(frame.from).end);
    }

    /// Chooses among the candidate gaps that can stay the one with the most line breaks, so that no
    /// line joins another.
    fn choose(&mut self, frame: &Frame, gaps: Range<usize>) -> Result<Option<Kept>, Misfit> {
        let (from, old_arity) = (frame.from, frame.old.node().arity());
        let mut best: Option<(usize, Kept)> = None;
        let mut between = gaps.clone().filter(|gap| (1..old_arity).contains(gap));
        let separator = |gap| self.before.separator(frame.old.gap(gap)).trim().to_owned();
        // If the candidates have different separators, as in `a + b - c`, a choice may be a guess.
        if gaps.len() > 1
            && (1..frame.spot.node.arity()).contains(&from)
            && let Some(first) = between.next().map(separator)
            && between.any(|gap| separator(gap) != first)
        {
            self.style.check_choice(&frame.spot, from)?;
        }
        for gap in gaps {
            // A first gap can only stay first, and a last gap last.
            if (gap == 0) != (from == 0) || (gap == old_arity) != (from == frame.spot.node.arity())
            {
                continue;
            }
            let lines = self.before.file.text[frame.old.gap(gap)].matches('\n').count();
            if best.as_ref().is_none_or(|(most, _)| lines > *most)
                && let Some(kept) = self.try_to_keep(frame, gap)?
            {
                best = Some((lines, kept));
            }
        }
        Ok(best.map(|(_, kept)| kept))
    }

    /// Tests whether the old gap with this number can stay as the frame's next gap.
    fn try_to_keep(&mut self, frame: &Frame, gap: usize) -> Result<Option<Kept>, Misfit> {
        // The file node has no pieces.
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
        // Writing the two pieces to compare them can often be spared.
        if frame.has_same_pieces
            && (depends_on == DependsOn::Label || gap == frame.from)
            && (depends_on != DependsOn::Context
                || !self.is_blank(frame, gap)
                || self.has_same_neighbours(frame))
        {
            return Ok(Some(Kept { gap, renamed: None }));
        }
        let (old, new) = (self.piece(&frame.old.spot, gap)?, self.piece(&frame.spot, frame.from)?);
        if old == new {
            // A blank gap whose piece is not blank is a shorthand, as between `x` and `y` in
            // `λx y. b`. It works only between the neighbours that it had.
            let is_shorthand = self.is_blank(frame, gap) && !old.trim().is_empty();
            let works = depends_on != DependsOn::Context
                || !is_shorthand
                || self.has_same_neighbours(frame);
            return Ok(works.then_some(Kept { gap, renamed: None }));
        }
        if frame.spot.node.key() == frame.old.node().key() {
            return Ok(None);
        }
        // The label has changed. If one word makes all the difference, the gap stays with that word
        // replaced.
        let parts = self.split_gap(&frame.old, gap);
        let word = |piece: &'_ str| piece.trim_matches(|it: char| !it.is_alphanumeric()).to_owned();
        let tries = [(old.trim().to_owned(), new.trim().to_owned()), (word(&old), word(&new))];
        let fits = |(from, to): &(String, String)| {
            let in_comment = |it: &Comment| self.before.file.text[it.range.clone()].contains(from);
            !from.is_empty()
                && !to.is_empty()
                && old.replacen(from, to, 1) == new
                && (parts.before.contains(from)
                    || parts.after.contains(from) && !parts.dangling.iter().any(in_comment))
        };
        Ok(tries.into_iter().find(fits).map(|renamed| Kept { gap, renamed: Some(renamed) }))
    }

    /// Whether an old gap has only space besides its comments. Text among dangling comments is not
    /// looked at.
    fn is_blank(&self, frame: &Frame, gap: usize) -> bool {
        let parts = self.split_gap(&frame.old, gap);
        parts.before.trim().is_empty()
            && (parts.after.trim().is_empty() || !parts.dangling.is_empty())
    }

    /// Whether the frame's next gap still has its neighbours. For a first gap, the node must be
    /// anchored. For a middle gap, the next child must not have moved or changed its label.
    fn has_same_neighbours(&self, frame: &Frame) -> bool {
        let Some(child) = frame.spot.node.children().get(frame.from) else { return true };
        let old = frame.counterpart(frame.from).map(|at| &frame.old.node().children()[at]);
        match frame.from {
            0 => frame.is_anchored,
            from => frame.keeps_position(from) && old.is_some_and(|old| old.key() == child.key()),
        }
    }

    /// The text for a gap that has no old one: a copy of the nearest separator that suits it, or
    /// else the style's own piece.
    fn new_gap(&mut self, frame: &Frame) -> Result<String, Misfit> {
        let (from, old_arity) = (frame.from, frame.old.node().arity());
        self.style.check_choice(&frame.spot, from)?;
        let (own, inner) = self.margins(frame);
        let mut on_new_line = false;
        if let Plan::Aligned(alignment) = &frame.plan
            && (1..frame.spot.node.arity()).contains(&from)
            && self.style.copies_gap(&frame.spot, from)
        {
            let near = alignment.gap_near(from);
            let gaps = (0..REACH).flat_map(|far| [near + far, near.wrapping_sub(far + 1)]);
            for gap in gaps.filter(|gap| (1..old_arity).contains(gap)) {
                if self.try_to_keep(frame, gap)?.is_some_and(|kept| kept.renamed.is_none()) {
                    let separator = self.before.separator(frame.old.gap(gap));
                    return Ok(self.out.shifted(&separator).into_owned());
                }
            }
            // If the author, and not the style, put the first child on a line of its own, the next
            // child gets one too.
            on_new_line = self.before.file.text[frame.old.gap(0)].contains('\n')
                && (self.style.pieces_depend_on() == DependsOn::Text
                    || !self.piece(&frame.old.spot, 0)?.ends_with('\n'));
        }
        self.draft.restart(&own, &inner, !frame.is_multiline);
        self.style.write(&mut self.draft, &frame.spot, from)?;
        let needs_break = on_new_line && !self.draft.contains('\n');
        Ok(match self.draft.strip_suffix(' ') {
            Some(separator) if needs_break => format!("{separator}\n{inner}"),
            _ => self.draft.to_string(),
        })
    }

    /// The indentation of the node's own line, and that of its children's lines. The second is
    /// taken from the old last or first child if that started a line.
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
            None if is_file_node(&frame.spot.node) => String::new(),
            None => inner.unwrap_or_else(|| format!("{own}{}", self.unit)),
        };
        (own, inner)
    }

    /// The piece that the style writes after `from` children, with no indentation.
    pub(super) fn piece(&mut self, spot: &Spot, from: usize) -> Result<String, Misfit> {
        self.draft.restart("", "", false);
        self.style.write(&mut self.draft, spot, from)?;
        Ok(self.draft.to_string())
    }

    /// The parts of the gap with this number in an old node.
    pub(super) fn split_gap(&self, old: &OldNode, gap: usize) -> GapParts<'a> {
        self.before.split_gap(old.gap(gap), gap > 0, gap < old.node().arity())
    }
}
