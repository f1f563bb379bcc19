//! Grouping brackets, which are in a node's place but not among its pieces.
//!
//! Brackets with a line break inside them are *padded*. They may be what lets the line break, so they
//! stay when their node is replaced, and the comments next to them stay too.

use super::Before;
use super::editor::Editor;
use super::origin::Old;
use crate::formats::reading::Comment;
use crate::formats::writing::{Spot, Style};
use crate::tree::{Node, Place};

/// The comments that may go with a node, which are all but those in the padding of brackets.
pub fn movable_comments(style: &dyn Style, before: Before) -> Vec<Comment> {
    let (mut padding, mut pending) = (Vec::new(), vec![before.root]);
    while let Some(node) = pending.pop() {
        let whole = node.place().range();
        if !before.comments_in(whole.clone()).is_empty() {
            pending.extend(node.children());
            if let Some(inner) = style.without_brackets(node).map(Place::range) {
                let sides = [whole.start..inner.start, inner.end..whole.end];
                padding.extend(
                    sides
                        .into_iter()
                        .flat_map(|it| before.comments_in(it))
                        .map(|it| it.range.start),
                );
            }
        }
    }
    padding.sort_unstable();
    let is_movable = |comment: &&Comment| padding.binary_search(&comment.range.start).is_err();
    before.comments.iter().filter(is_movable).cloned().collect()
}

impl<'a> Editor<'a> {
    /// Opens the brackets that the old node had, which are then no longer among its gaps, or those
    /// that the new one needs. Gives the text that closes them.
    pub(super) fn open_brackets(
        &mut self,
        spot: &Spot,
        old: Option<&mut Old>,
        settled: bool,
    ) -> &'a str {
        let is_inside_brackets = std::mem::take(&mut self.has_opened_brackets);
        if let Some(old) = old {
            if let Some(inner) = self.style.without_brackets(old.node()) {
                return self.reopen(old, inner);
            }
            if settled && is_alike(&spot.node, old.node()) {
                return "";
            }
        }
        if is_inside_brackets || !self.style.needs_brackets(spot) {
            return "";
        }
        self.out.put("(");
        ")"
    }

    /// Opens the brackets of a node that is replaced, if they are padded. Gives the text that closes
    /// them.
    pub(super) fn open_padded_brackets(&mut self, old: &mut Old) -> &'a str {
        let Some(inner) = self.style.without_brackets(old.node()) else { return "" };
        let (text, whole) = (&self.before.file.text, old.spot.source.range());
        let sides = [whole.start..inner.range().start, inner.range().end..whole.end];
        if !sides.into_iter().any(|side| text[side].contains('\n')) {
            return "";
        }
        self.has_opened_brackets = true;
        self.reopen(old, inner)
    }

    /// Starts a node whose place the style wants to know. Brackets that it replaces will do.
    pub(super) fn open_seam(&mut self, node: &Node) -> Option<(Node, bool)> {
        let is_bracketed = self.style.seam(node)? && !self.has_opened_brackets;
        self.out.note_seam(node);
        self.out.put_leaf(if is_bracketed { "(" } else { "" });
        Some((node.clone(), is_bracketed))
    }

    pub(super) fn close_seam(&mut self, seam: Option<(Node, bool)>) {
        if let Some((node, is_bracketed)) = seam {
            self.out.put_leaf(if is_bracketed { ")" } else { "" });
            self.out.note_seam(&node);
        }
    }

    pub(super) fn close_brackets(&mut self, closer: &str) {
        if closer.contains('\n') && !closer.trim_start().starts_with(')') {
            self.out.release_waiting(true);
        }
        self.out.put_old(closer);
    }

    fn reopen(&mut self, old: &mut Old, inner: Place) -> &'a str {
        let whole = std::mem::replace(&mut old.spot.source, inner).range();
        self.out.copy(whole.start..inner.range().start);
        &self.before.file.text[inner.range().end..whole.end]
    }
}

pub fn is_alike(one: &Node, other: &Node) -> bool {
    one.key() == other.key() && one.arity() == other.arity()
}
