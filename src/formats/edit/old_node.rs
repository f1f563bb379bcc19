//! A node of the old tree with its surroundings, which a bare [`Node`] does not know.

use std::ops::Range;

use super::editor::is_file_node;
use super::origin::{child_around, encloses};
use crate::formats::writing::{Role, Spot, Style};
use crate::tree::{Node, Place};

/// A node of the old tree, and where it stood.
#[derive(Clone)]
pub struct OldNode {
    /// The node and its role. `spot.source` is its place, without any grouping brackets that the
    /// editor has already written.
    pub spot: Spot,
    /// The gap before it in its parent.
    pub before: Range<usize>,
    /// The gap after it in its parent.
    pub after: Range<usize>,
    /// Whether it is its parent's first child.
    pub is_first: bool,
    /// Whether it is its parent's last child.
    pub is_last: bool,
}

/// The result of [`OldNode::find`].
pub struct Found {
    pub old: OldNode,
    /// The parent of `old`, unless the search started at `old` itself.
    pub parent: Option<OldNode>,
}

impl OldNode {
    /// Wraps the *file node*, which stands for the whole file and has the root as its only child.
    pub fn of_file(node: Node) -> OldNode {
        let spot = Spot::child(node, Role::Plain);
        OldNode { spot, before: 0..0, after: 0..0, is_first: true, is_last: true }
    }

    pub fn node(&self) -> &Node {
        &self.spot.node
    }

    /// The range in the file of the gap that follows `from` children.
    #[inline]
    pub fn gap(&self, from: usize) -> Range<usize> {
        let (children, whole) = (self.node().children(), self.spot.source);
        let start = from.checked_sub(1).map_or(whole.start, |last| children[last].place().end);
        let end = children.get(from).map_or(whole.end, |next| next.place().start);
        start as usize..start.max(end) as usize
    }

    /// The child at an offset, with its role and its surroundings.
    #[inline]
    pub fn child(&self, offset: usize, style: &dyn Style) -> OldNode {
        let is_root = is_file_node(self.node());
        let role = if is_root { Role::Plain } else { style.role(&self.spot, offset) };
        OldNode {
            spot: Spot::of(self.node().children()[offset].clone(), role, is_root),
            before: self.gap(offset),
            after: self.gap(offset + 1),
            is_first: offset == 0,
            is_last: offset + 1 == self.node().arity(),
        }
    }

    /// Whether the node's children lie inside it, one after the other. Only then does it have gaps.
    pub fn is_orderly(&self) -> bool {
        let mut end = self.spot.source.start;
        let follows =
            |child: &Node| std::mem::replace(&mut end, child.place().end) <= child.place().start;
        self.node().children().iter().all(follows) && end <= self.spot.source.end
    }

    /// Whether a place lies within this node's text.
    pub fn holds(&self, place: Place) -> bool {
        encloses(self.spot.source, place)
    }

    /// Searches this subtree for the outermost node at exactly this place. The file node is never
    /// the result, even if the root covers the whole file.
    pub fn find(&self, place: Place, style: &dyn Style) -> Option<Found> {
        let (mut old, mut parent) = (self.clone(), None);
        while old.spot.source != place || is_file_node(old.node()) {
            let child = old.child(child_around(old.node(), place)?, style);
            parent = Some(std::mem::replace(&mut old, child));
        }
        Some(Found { old, parent })
    }

    /// A node and its only child may have the same place, as a statement and its expression do. Of
    /// such a chain, this gives the outermost node with the label of `node`, or else `self`. The
    /// result keeps the surroundings of `self`.
    #[inline]
    pub fn most_like(self, node: &Node, style: &dyn Style) -> OldNode {
        let mut inner = self.clone();
        while inner.node().key() != node.key() {
            match inner.node().children() {
                [only] if only.place() == self.spot.source => inner = inner.child(0, style),
                _ => return self,
            }
        }
        OldNode { spot: inner.spot, ..self }
    }

    /// Whether `node` has this old node as a child. Then it is a wrapper, as `f(x)` is of `x`, and
    /// not a new version of the old node, although it has inherited its place.
    pub fn is_wrapped_by(&self, node: &Node) -> bool {
        let place = self.spot.source;
        let shares_place_with_child =
            matches!(self.node().children(), [only] if only.place() == place);
        node.children().iter().any(|child| {
            child.place() == place && (!shares_place_with_child || child.key() == self.node().key())
        })
    }
}
