//! Carries comments to where their nodes now stand.

use super::Cut;
use crate::formats::edit::editor::Editor;
use crate::formats::edit::frame::{Frame, Plan};
use crate::formats::edit::origin::Old;
use crate::formats::writing::indentation;

impl<'a> Editor<'a> {
    /// Whether a child at home has its seat's comments, and no others.
    pub fn has_own_comments(&self, frame: &Frame, offset: usize) -> bool {
        frame.place_of(offset).is_known() || self.replaced(frame, offset).is_some()
    }

    /// The old node in whose seat a child is, if nothing is left of that node itself.
    pub fn replaced(&self, frame: &Frame, offset: usize) -> Option<Old> {
        let Plan::Reseated(seats) = &frame.plan else { return None };
        let seat = seats.of(offset).filter(|seat| !seats.is_claimed(*seat))?;
        let place = frame.old.node().children()[seat].place();
        let may_matter = || {
            !self.whole.comments.is_empty()
                || self.style.without_brackets(&frame.old.node().children()[seat]).is_some()
        };
        (place != frame.place_of(offset) && may_matter() && !self.survives(place))
            .then(|| frame.old.child(seat, self.style))
    }

    /// The old nodes whose comments a child has: one that it replaces, and itself.
    fn owners(&self, frame: &Frame, offset: usize) -> Vec<Old> {
        let Some(child) = frame.spot.node.children().get(offset) else { return Vec::new() };
        let place = frame.place_of(offset);
        let seat = frame.seat(offset).map(|seat| frame.old.child(seat, self.style));
        if seat.as_ref().is_some_and(|seat| seat.spot.source == place) {
            return Vec::from_iter(seat);
        }
        let own = match place.is_known() {
            true => self.find(frame, place).map(|(old, _)| old),
            false => self.rebuilt(frame, child),
        };
        let own = own.filter(|old| old.spot.source != frame.served);
        self.replaced(frame, offset).into_iter().chain(own).collect()
    }

    /// Writes what stays of a gap, and in it the comments of the children beside it.
    pub fn with_comments(&mut self, frame: &mut Frame<'a>, gap: &Cut, is_old: bool) {
        let put = |this: &mut Self, text: &str| match is_old {
            true => this.out.put_old(text),
            false => this.out.put(text),
        };
        if self.whole.comments.is_empty() {
            return put(self, &[gap.before, gap.after].concat());
        }
        let (inner, has_next) = (self.margins(frame).1, frame.from < frame.spot.node.arity());
        let last = self.owners(frame, frame.from.wrapping_sub(1));
        let trailing: Vec<Cut> =
            last.iter().rev().map(|old| self.before.around(old)).map(|[_, it]| it).collect();
        trailing.iter().for_each(|cut| self.out.put_leaf(cut.near));
        if !gap.loose.is_empty() {
            self.out.release_waiting(true);
        }
        let ends_line = gap.after.trim_start_matches([' ', '\t']).starts_with('\n');
        if !has_next && !ends_line {
            self.write_last_strays(frame, None);
        }
        put(self, gap.before);
        let mut must_end = false;
        for cut in trailing.iter().filter(|cut| !cut.far.is_empty()) {
            must_end |= cut.far_ends_line;
            if cut.far_ends_line {
                self.out.put_at_line_end(cut.far)
            } else {
                self.out.put_leaf(cut.far)
            }
        }
        if !has_next && ends_line {
            self.write_last_strays(frame, Some(&inner));
        }
        if !gap.loose.is_empty() && !ends_line {
            self.out.release_waiting(true);
        }
        // A comment stays beside its node if the line can end there, and else closers go before it.
        if must_end && has_next && !ends_line && self.can_break(frame, gap) {
            self.out.ensure_line(&inner);
            put(self, &gap.up_to_next(gap.after.trim_start_matches([' ', '\t'])));
        } else {
            put(self, &gap.up_to_next(gap.after));
        }
        self.write_orphans(std::mem::take(&mut frame.strays));
        for old in self.owners(frame, frame.from) {
            self.write_lead(&old, &inner);
        }
    }

    fn can_break(&self, frame: &Frame, gap: &Cut) -> bool {
        !self.style.minds_line_breaks()
            || (gap.before.ends_with(',') && self.style.breaks_after_comma(&frame.spot))
    }

    /// Writes the comments that are left over at the end of a node. `margin` is that of its
    /// children, if what closes it is on a line of its own.
    fn write_last_strays(&mut self, frame: &mut Frame<'a>, margin: Option<&str>) {
        for comment in
            std::mem::take(&mut frame.strays).into_iter().filter(|_| self.style.keeps_orphans())
        {
            let text = &self.before.file.text[comment.range.clone()];
            if let Some(margin) = margin {
                self.out.ensure_line(margin);
            }
            if comment.ends_line {
                self.out.put_at_line_end(text);
            } else {
                let space = if self.out.is_at_margin() { "" } else { " " };
                self.out.put_leaf(&format!("{space}{text}"));
            }
        }
    }

    /// Writes the comments that stood before an old node: on lines of their own, or with a space.
    fn write_lead(&mut self, old: &Old, margin: &str) {
        let [lead, ..] = self.before.attached(old);
        let text = &self.before.file.text[lead.clone()];
        // What is on the node's own line stays there.
        let comments = self.before.comments_in(lead.clone());
        let ends_line = |end: usize| {
            let after = &self.before.file.text[end..lead.end];
            after.trim_start_matches([' ', '\t']).starts_with('\n')
        };
        let above = comments.iter().rfind(|it| ends_line(it.range.end));
        let (above, beside) = text.split_at(above.map_or(0, |it| it.range.end - lead.start));
        if !above.is_empty() {
            if !self.style.minds_line_breaks() {
                self.out.ensure_line(margin);
            }
            self.out.put_above(above, indentation(self.before.line_before(lead.start)));
        }
        if !beside.trim().is_empty() {
            self.out.put_leaf(&format!("{} ", beside.trim()));
        }
    }
}
