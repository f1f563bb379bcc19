//! Writes a gap whose neighbours have changed, with the comments that are attached to the children
//! now beside it. In this way comments move with their nodes.

use super::GapParts;
use crate::formats::edit::editor::Editor;
use crate::formats::edit::frame::{Frame, Plan};
use crate::formats::edit::old_node::OldNode;
use crate::formats::writing::indentation;

/// Where the text of a gap comes from.
#[derive(Clone, Copy)]
pub enum GapAge {
    /// From the file, so its lines must be shifted if their node has moved.
    Old,
    /// From the editor, so its lines are already indented.
    New,
}

impl<'a> Editor<'a> {
    /// Whether a child that has not moved has its counterpart's comments, and no others.
    pub fn has_own_comments(&self, frame: &Frame, offset: usize) -> bool {
        frame.place_of(offset).is_known() || self.replaced(frame, offset).is_some()
    }

    /// A child's counterpart, if nothing is left of that old node in the new tree. It is also none
    /// if there can be no comments or brackets to save.
    pub fn replaced(&self, frame: &Frame, offset: usize) -> Option<OldNode> {
        let Plan::Aligned(alignment) = &frame.plan else { return None };
        let old_offset = alignment.counterpart(offset).filter(|it| !alignment.is_claimed(*it))?;
        let old = &frame.old.node().children()[old_offset];
        let place = old.place();
        let may_matter =
            || !self.unfiltered.comments.is_empty() || self.style.without_brackets(old).is_some();
        (place != frame.place_of(offset) && may_matter() && !self.survives(place))
            .then(|| frame.old.child(old_offset, self.style))
    }

    /// The old nodes whose comments a child gets: the one that it replaces, and the one that it is.
    /// An offset with no child gives none.
    fn owners(&self, frame: &Frame, offset: usize) -> Vec<OldNode> {
        let Some(child) = frame.spot.node.children().get(offset) else { return Vec::new() };
        let place = frame.place_of(offset);
        let counterpart =
            frame.counterpart(offset).map(|counterpart| frame.old.child(counterpart, self.style));
        if counterpart.as_ref().is_some_and(|counterpart| counterpart.spot.source == place) {
            return Vec::from_iter(counterpart);
        }
        let own = match place.is_known() {
            true => self.find(frame, place).map(|found| found.old),
            false => self.rebuilt(frame, child),
        };
        let own = own.filter(|old| old.spot.source != frame.comments_written_for);
        self.replaced(frame, offset).into_iter().chain(own).collect()
    }

    /// Writes the parts of a gap that stay. Among them go the trailing comments of the previous
    /// child, the frame's orphans, and the leading comments of the next child.
    pub fn with_comments(&mut self, frame: &mut Frame<'a>, gap: &GapParts, age: GapAge) {
        let put = |this: &mut Self, text: &str| match age {
            GapAge::Old => this.out.put_old(text),
            GapAge::New => this.out.put(text),
        };
        if self.unfiltered.comments.is_empty() {
            return put(self, &[gap.before, gap.after].concat());
        }
        let (inner, has_next) = (self.margins(frame).1, frame.from < frame.spot.node.arity());
        let previous = self.owners(frame, frame.from.wrapping_sub(1));
        let old_gaps: Vec<GapParts> =
            previous.iter().rev().map(|old| self.before.around(old)).map(|[_, it]| it).collect();
        for parts in &old_gaps {
            self.out.put_verbatim(parts.trailing);
        }
        // A dangling comment may end this line, and then no other can.
        if !gap.dangling.is_empty() {
            self.out.put_waiting_above();
        }
        let ends_line = gap.after.trim_start_matches([' ', '\t']).starts_with('\n');
        if !has_next && !ends_line {
            self.write_last_orphans(frame, None);
        }
        put(self, gap.before);
        let mut must_end = false;
        for parts in old_gaps.iter().filter(|parts| !parts.line_end.is_empty()) {
            must_end |= parts.has_line_comment;
            if parts.has_line_comment {
                self.out.put_at_line_end(parts.line_end)
            } else {
                self.out.put_verbatim(parts.line_end)
            }
        }
        if !has_next && ends_line {
            self.write_last_orphans(frame, Some(&inner));
        }
        if !gap.dangling.is_empty() && !ends_line {
            self.out.put_waiting_above();
        }
        // A line comment stays beside its node if the line may end here. Otherwise it waits for the
        // end of the line, and what follows the node goes before it.
        if must_end && has_next && !ends_line && self.can_break(frame, gap) {
            self.out.ensure_line(&inner);
            put(self, &gap.up_to_next(gap.after.trim_start_matches([' ', '\t'])));
        } else {
            put(self, &gap.up_to_next(gap.after));
        }
        self.write_orphans(std::mem::take(&mut frame.orphans));
        for old in self.owners(frame, frame.from) {
            self.write_leading(&old, &inner);
        }
    }

    /// Whether a line break may be added in this gap without changing the meaning.
    fn can_break(&self, frame: &Frame, gap: &GapParts) -> bool {
        !self.style.minds_line_breaks()
            || (gap.before.ends_with(',') && self.style.breaks_after_comma(&frame.spot))
    }

    /// Writes the orphans that are left at the end of a node. `margin` is the indentation of its
    /// children, if what closes the node is on a line of its own.
    fn write_last_orphans(&mut self, frame: &mut Frame<'a>, margin: Option<&str>) {
        for comment in
            std::mem::take(&mut frame.orphans).into_iter().filter(|_| self.style.keeps_orphans())
        {
            let text = &self.before.file.text[comment.range.clone()];
            if let Some(margin) = margin {
                self.out.ensure_line(margin);
            }
            if comment.ends_line {
                self.out.put_at_line_end(text);
            } else {
                let space = if self.out.is_at_margin() { "" } else { " " };
                self.out.put_verbatim(&format!("{space}{text}"));
            }
        }
    }

    /// Writes the leading comments of an old node. Those that were above it go on lines of their
    /// own, and those on its line stay there.
    fn write_leading(&mut self, old: &OldNode, margin: &str) {
        let [leading, ..] = self.before.attached(old);
        let text = &self.before.file.text[leading.clone()];
        let comments = self.before.comments_in(leading.clone());
        let ends_line = |end: usize| {
            let after = &self.before.file.text[end..leading.end];
            after.trim_start_matches([' ', '\t']).starts_with('\n')
        };
        let above = comments.iter().rfind(|it| ends_line(it.range.end));
        let (above, beside) = text.split_at(above.map_or(0, |it| it.range.end - leading.start));
        if !above.is_empty() {
            if !self.style.minds_line_breaks() {
                self.out.ensure_line(margin);
            }
            self.out.put_above(above, indentation(self.before.line_before(leading.start)));
        }
        if !beside.trim().is_empty() {
            self.out.put_verbatim(&format!("{} ", beside.trim()));
        }
    }
}
