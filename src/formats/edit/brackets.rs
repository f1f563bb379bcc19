//! Grouping brackets, as in `(a + b) * c`. They are inside a node's place, but not among its
//! pieces.
//!
//! Brackets are *padded* if a line breaks between one of them and the node inside. In Python they
//! may be what lets the line break, so they stay when their node is replaced, and so do the
//! comments in the padding.
//!
//! A *seam* is a node whose span in the new text the style wants reported. The editor of code reads
//! the text back, finds the seams that did not come out as one node, and asks for brackets around
//! those in its next attempt.

use super::Before;
use super::editor::Editor;
use super::old_node::OldNode;
use crate::formats::reading::Comment;
use crate::formats::writing::{Spot, Style};
use crate::tree::{Node, Place};

/// A seam whose start has been written.
pub struct OpenSeam {
    /// The node as its parent has it, whose identity names the seam.
    node: Node,
    is_bracketed: bool,
}

/// The comments that may go with a node, which are all but those in the padding of brackets.
pub fn movable_comments(style: &dyn Style, before: Before) -> Vec<Comment> {
    let (mut padding, mut pending) = (Vec::new(), vec![before.root]);
    while let Some(node) = pending.pop() {
        let whole = node.place().range();
        if !before.comments_in(whole.clone()).is_empty() {
            pending.extend(node.children());
            if let Some(inner) = style.without_brackets(node).map(Place::range) {
                let sides = [whole.start..inner.start, inner.end..whole.end];
                let comments = sides.into_iter().flat_map(|side| before.comments_in(side));
                padding.extend(comments.map(|comment| comment.range.start));
            }
        }
    }
    padding.sort_unstable();
    let is_movable = |comment: &&Comment| padding.binary_search(&comment.range.start).is_err();
    before.comments.iter().filter(is_movable).cloned().collect()
}

impl<'a> Editor<'a> {
    /// Opens the brackets that the old node had, or else those that the new node needs. Gives the
    /// text that closes them. `has_same_context` says that nothing has changed above the node that
    /// its pieces depend on.
    pub(super) fn open_brackets(
        &mut self,
        spot: &Spot,
        old: Option<&mut OldNode>,
        has_same_context: bool,
    ) -> &'a str {
        let is_inside_brackets = std::mem::take(&mut self.has_opened_brackets);
        if let Some(old) = old {
            if let Some(inner) = self.style.without_brackets(old.node()) {
                return self.reopen(old, inner);
            }
            if has_same_context && is_alike(&spot.node, old.node()) {
                return "";
            }
        }
        if is_inside_brackets || !self.style.needs_brackets(spot) {
            return "";
        }
        self.out.put("(");
        ")"
    }

    /// Opens the brackets of a node that is replaced, if they are padded. Gives the text that
    /// closes them.
    pub(super) fn open_padded_brackets(&mut self, old: &mut OldNode) -> &'a str {
        let Some(inner) = self.style.without_brackets(old.node()) else { return "" };
        let (text, whole) = (&self.before.file.text, old.spot.source.range());
        let sides = [whole.start..inner.range().start, inner.range().end..whole.end];
        if !sides.into_iter().any(|side| text[side].contains('\n')) {
            return "";
        }
        self.has_opened_brackets = true;
        self.reopen(old, inner)
    }

    /// Notes the start of a node if it is a seam, and opens its bracket if it needs one. The padded
    /// brackets of a node that it replaces serve as well.
    pub(super) fn open_seam(&mut self, node: &Node) -> Option<OpenSeam> {
        let is_bracketed = self.style.seam(node)? && !self.has_opened_brackets;
        self.out.note_seam(node);
        self.out.put_verbatim(if is_bracketed { "(" } else { "" });
        Some(OpenSeam { node: node.clone(), is_bracketed })
    }

    pub(super) fn close_seam(&mut self, seam: Option<OpenSeam>) {
        if let Some(OpenSeam { node, is_bracketed }) = seam {
            self.out.put_verbatim(if is_bracketed { ")" } else { "" });
            self.out.note_seam(&node);
        }
    }

    /// Writes the text that `open_brackets` or `open_padded_brackets` gave.
    pub(super) fn close_brackets(&mut self, closer: &str) {
        // A comment in the padding may end this line, and then no other can.
        if closer.contains('\n') && !closer.trim_start().starts_with(')') {
            self.out.put_waiting_above();
        }
        self.out.put_old(closer);
    }

    /// Copies an old node's opening brackets, and narrows its place to `inner`, so that its gaps no
    /// longer hold them. Gives the text that closes them.
    fn reopen(&mut self, old: &mut OldNode, inner: Place) -> &'a str {
        let whole = std::mem::replace(&mut old.spot.source, inner).range();
        self.out.copy(whole.start..inner.range().start);
        &self.before.file.text[inner.range().end..whole.end]
    }
}

/// Whether two nodes have the same arity, and the same symbol or kind of literal.
pub fn is_alike(one: &Node, other: &Node) -> bool {
    one.key() == other.key() && one.arity() == other.arity()
}
