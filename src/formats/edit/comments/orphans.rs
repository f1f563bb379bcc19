//! Finds the *orphans*, and writes them where their old text stood. They are the comments of a node
//! that is replaced, and the dangling comments of a gap that is dropped.
//!
//! When `f(a /* why */, b)` is replaced by `0`, the comment is an orphan. When `a` alone is
//! deleted, its comment goes with it.

use rustc_hash::FxHashSet;

use crate::formats::edit::editor::Editor;
use crate::formats::edit::old_node::OldNode;
use crate::formats::reading::Comment;
use crate::formats::writing::indentation;

/// What happened to the children of an old node that the new tree lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    /// They were deleted from the node, and take their comments with them.
    Deleted,
    /// They went when the whole node was replaced, and leave their comments behind.
    Replaced,
}

impl<'a> Editor<'a> {
    /// The comments inside an old node that are attached to nothing in the new tree, and are not
    /// deleted with a child.
    pub fn orphans(&self, old: &OldNode, absent: Absent) -> Vec<&'a Comment> {
        let inside = self.unfiltered.comments_in(old.spot.source.range());
        if inside.is_empty() {
            return Vec::new();
        }
        // `carried` has the ranges whose comments go wherever their node goes.
        let (mut carried, mut pending) = (Vec::new(), vec![old.clone()]);
        while let Some(parent) = pending.pop() {
            for child in (0..parent.node().arity()).map(|at| parent.child(at, self.style)) {
                // A child with all of its parent's text shares its place with the replacement, so
                // the place alone does not show that it survives.
                let survives = match child.spot.source == parent.spot.source {
                    true => self.survives_with_label(&child),
                    false => self.survives(child.spot.source),
                };
                let is_deleted =
                    || absent == Absent::Deleted && !self.style.is_replaced(child.node());
                if survives || is_deleted() {
                    carried.push(child.spot.source.range());
                    carried.extend(self.before.attached(&child));
                } else if !self.unfiltered.comments_in(child.spot.source.range()).is_empty() {
                    pending.push(child);
                }
            }
        }
        let carried = carried.into_iter().flat_map(|range| self.unfiltered.comments_in(range));
        let carried: FxHashSet<_> = carried.map(|comment| comment.range.start).collect();
        inside.iter().filter(|comment| !carried.contains(&comment.range.start)).collect()
    }

    /// The orphans in an old child that has no successor, and the comments attached to the child
    /// itself.
    pub fn orphans_in_and_around(&self, child: &OldNode) -> Vec<&'a Comment> {
        let [leading, trailing, line_end] =
            self.before.attached(child).map(|it| self.before.comments_in(it));
        leading
            .iter()
            .chain(self.orphans(child, Absent::Replaced))
            .chain(trailing)
            .chain(line_end)
            .collect()
    }

    /// Writes orphans before whatever comes next. Each keeps its kind of position: on a line of its
    /// own, at the end of a line, or inside one.
    pub fn write_orphans(&mut self, comments: Vec<&'a Comment>) {
        let text = &self.before.file.text;
        for comment in comments.into_iter().filter(|_| self.style.keeps_orphans()) {
            let (line, after) =
                (self.before.line_before(comment.range.start), &text[comment.range.end..]);
            let blank_after = after.len() - after.trim_start().len();
            let breaks_after = after[..blank_after].matches('\n').count();
            let is_alone = line.trim_start().is_empty() && (breaks_after > 0 || comment.ends_line);
            let comment_text = &text[comment.range.clone()];
            if is_alone || (comment.ends_line && self.out.is_at_margin()) {
                self.out.put_above(comment_text, indentation(line));
                if is_alone && breaks_after > 1 && self.out.is_at_margin() {
                    self.out.put_above("", "");
                }
            } else if comment.ends_line {
                let space = line.len() - line.trim_end().len();
                self.out.put_at_line_end(&text[comment.range.start - space..comment.range.end]);
            } else {
                self.out.put_verbatim(&format!("{comment_text} "));
            }
        }
    }
}
