//! Carries comments to where their nodes now stand.

use super::comments::Cut;
use super::editor::Editor;
use super::frame::Frame;
use super::origin::Old;
use crate::formats::reading::Comment;

impl<'a> Editor<'a> {
    /// The comments inside an old node that go with none of its children.
    pub(super) fn loose_comments(&self, old: &Old) -> Vec<&'a Comment> {
        if self.before.comments.is_empty() || old.node().symbol().is_none() {
            return Vec::new();
        }
        (0..=old.node().arity()).flat_map(|gap| self.cut(old, gap).loose).collect()
    }

    /// Whether a child at home has its seat's comments, and no others.
    pub(super) fn has_own_comments(&self, frame: &Frame, offset: usize) -> bool {
        frame.spot.node.children()[offset].place().is_known()
            || !self.owners(frame, offset).is_empty()
    }

    /// The old nodes whose comments a child has: one that it replaces, and itself.
    fn owners(&self, frame: &Frame, offset: usize) -> Vec<Old> {
        let Some(child) = frame.spot.node.children().get(offset) else { return Vec::new() };
        if self.before.comments.is_empty() {
            return Vec::new();
        }
        let place = child.place();
        let seat = frame.seat(offset).map(|seat| frame.old.child(seat, self.style));
        if seat.as_ref().is_some_and(|seat| seat.spot.source == place) {
            return Vec::from_iter(seat);
        }
        let own = (place.is_known() && place != frame.served).then(|| self.find(frame, place));
        let replaced = seat.filter(|seat| !self.survives(seat.spot.source));
        replaced.into_iter().chain(own.flatten().map(|(old, _)| old)).collect()
    }

    /// Writes what stays of a gap, and in it the comments of the children beside it.
    pub(super) fn with_comments(&mut self, frame: &mut Frame<'a>, gap: &Cut, is_old: bool) {
        let put = |this: &mut Self, text: &str| match is_old {
            true => this.out.put_old(text),
            false => this.out.put(text),
        };
        if self.before.comments.is_empty() {
            return put(self, &[gap.before, gap.after].concat());
        }
        let (own, inner) = self.margins(frame);
        let has_next = frame.from < frame.spot.node.arity();
        let last = self.owners(frame, frame.from.wrapping_sub(1));
        let trailing: Vec<Cut> =
            last.iter().map(|old| self.before.around(old)).map(|[_, it]| it).collect();
        trailing.iter().for_each(|cut| self.out.put(cut.near));
        if !has_next {
            self.write_strays(frame, &inner);
        }
        put(self, gap.before);
        let mut must_end = false;
        for cut in trailing.iter().filter(|cut| !cut.far.is_empty()) {
            if std::mem::replace(&mut must_end, cut.far_ends_line) {
                self.out.ensure_line(&inner);
            }
            self.out.put(cut.far);
        }
        if must_end && !gap.after.trim_start_matches([' ', '\t']).starts_with('\n') {
            self.out.ensure_line(if has_next { &inner } else { &own });
            put(self, gap.after.trim_start_matches([' ', '\t']));
        } else {
            put(self, gap.after);
        }
        self.write_strays(frame, &inner);
        for old in self.owners(frame, frame.from) {
            let [Cut { lead, .. }, _] = self.before.around(&old);
            let comments = lead.trim_end();
            self.write_before(comments, lead[comments.len()..].contains('\n'), &inner);
        }
    }

    fn write_strays(&mut self, frame: &mut Frame, margin: &str) {
        for comment in std::mem::take(&mut frame.strays) {
            let text = &self.before.file.text[comment.range.clone()];
            self.write_before(text, comment.ends_line, margin);
        }
    }

    /// Writes comments before what follows: on lines of their own, or with a space.
    fn write_before(&mut self, comments: &str, on_own_lines: bool, margin: &str) {
        if on_own_lines {
            self.out.ensure_line(margin);
            let line = self.out.line_start();
            let margin = self.out.margin_at(line).to_owned();
            self.out.put(&format!("{comments}\n{margin}"));
        } else if !comments.is_empty() {
            self.out.put(&format!("{comments} "));
        }
    }
}
