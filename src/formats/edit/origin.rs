//! Finds the *origin* of a new node: the old node that it is, was made from or replaces.
//!
//! A node that a walk has moved or changed keeps its place, and a node that a walk puts where the
//! cursor is inherits the place of the one that was there. For those, the origin is the old node at
//! that place.
//!
//! Any other new node has no place. If it has the label of an old node and a child of that node, it
//! is that node *rebuilt*: `array(x, y)` is a rebuilt `[1, 2]` if `x` is the old 1. Otherwise its
//! origin can only be its counterpart in the alignment.

use super::editor::Editor;
use super::frame::Frame;
use super::old_node::{Found, OldNode};
use crate::tree::{Node, Place};

impl Editor<'_> {
    /// The origin of the child at `offset` in the new node of `parent`.
    pub(super) fn origin(&self, parent: &Frame, offset: usize) -> Option<OldNode> {
        let node = &parent.spot.node.children()[offset];
        let counterpart =
            parent.counterpart(offset).map(|counterpart| parent.old.child(counterpart, self.style));
        let place = parent.place_of(offset);
        if place.is_known() {
            let unmoved = counterpart.filter(|counterpart| counterpart.spot.source == place);
            let old = unmoved.or_else(|| Some(self.find(parent, place)?.old))?;
            return Some(old.most_like(node, self.style));
        }
        // If the counterpart is a key that has only moved, it takes its value's spelling with it.
        let counterpart = counterpart.filter(|it| {
            !(it.spot.role.is_key()
                && self.is_taken(it.spot.source)
                && it.spot.source != parent.old.spot.source)
        });
        self.rebuilt(parent, node)
            .or(counterpart
                .filter(|counterpart| self.may_stand_for(parent, node, counterpart.node())))
    }

    /// The value of [`Spot::next`](crate::formats::writing::Spot::next) at the frame's next gap:
    /// the place of the next child's origin, if that child has no place itself.
    pub(super) fn next_source(&self, frame: &Frame) -> Option<Place> {
        let child =
            frame.spot.node.children().get(frame.from).filter(|it| !it.place().is_known())?;
        let old = self.origin(frame, frame.from).filter(|old| !old.is_wrapped_by(child))?;
        (old.spot.role == self.style.role(&frame.spot, frame.from)).then_some(old.spot.source)
    }

    /// Whether `node`, which has no place, may keep the text of `old`. Between inner nodes with the
    /// same label, it may not if it is a different old node rebuilt, or if another new node is
    /// `old` rebuilt.
    pub(super) fn may_stand_for(&self, near: &Frame, node: &Node, old: &Node) -> bool {
        if node.arity() == 0 || old.arity() == 0 || node.key() != old.key() {
            return true;
        }
        match self.rebuilt(near, node) {
            Some(rebuilt) => rebuilt.node().place() == old.place(),
            None => !self.is_rebuilt(old),
        }
    }

    /// The old node of which `node` is a rebuilt version: the old parent of its first child that
    /// has a place. That parent must have the same label, and must not be in the new tree itself.
    pub(super) fn rebuilt(&self, near: &Frame, node: &Node) -> Option<OldNode> {
        self.find(near, nearest_place(node)?)?
            .parent
            .filter(|old| old.node().key() == node.key() && !self.is_taken(old.node().place()))
    }

    /// The old node at a place. To save time, the search starts at the old node of `near` if the
    /// place is inside that, and otherwise at the file node.
    pub(super) fn find(&self, near: &Frame, place: Place) -> Option<Found> {
        let inside = near.old.holds(place) && near.old.spot.source != place;
        let start = if inside { &near.old } else { &self.old_file };
        start.find(place, self.style)
    }
}

/// The offset of the child whose text holds this place.
pub fn child_around(node: &Node, place: Place) -> Option<usize> {
    let offset = node.children().partition_point(|child| child.place().end < place.end);
    encloses(node.children().get(offset)?.place(), place).then_some(offset)
}

pub(super) fn encloses(outer: Place, inner: Place) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// The place of a node, or else of its first child that has one.
pub fn nearest_place(node: &Node) -> Option<Place> {
    [node].into_iter().chain(node.children()).map(Node::place).find(|place| place.is_known())
}
