//! Finds the old node that a new one was made from, by the place that it has kept or inherited.

use std::ops::Range;

use crate::formats::writing::{Role, Spot, Style};
use crate::tree::{Node, Place};

/// A node of the old tree, and where it stood.
#[derive(Clone)]
pub struct Old {
    pub spot: Spot,
    /// The gaps before and after it in its parent.
    pub before: Range<usize>,
    pub after: Range<usize>,
    pub is_first: bool,
    pub is_last: bool,
}

impl Old {
    /// A node that stands for the whole file, with the root as its child.
    pub fn top(node: Node) -> Old {
        let spot = Spot::of(node, Role::Plain, false);
        Old { spot, before: 0..0, after: 0..0, is_first: true, is_last: true }
    }

    pub fn node(&self) -> &Node {
        &self.spot.node
    }

    /// The gap that follows `from` children.
    #[inline]
    pub fn gap(&self, from: usize) -> Range<usize> {
        let (children, whole) = (self.node().children(), self.spot.source);
        let start = from.checked_sub(1).map_or(whole.start, |last| children[last].place().end);
        let end = children.get(from).map_or(whole.end, |next| next.place().start);
        start as usize..start.max(end) as usize
    }

    #[inline]
    pub fn child(&self, offset: usize, style: &dyn Style) -> Old {
        let is_root = self.node().symbol().is_none();
        let role = if is_root { Role::Plain } else { style.role(&self.spot, offset) };
        Old {
            spot: Spot::of(self.node().children()[offset].clone(), role, is_root),
            before: self.gap(offset),
            after: self.gap(offset + 1),
            is_first: offset == 0,
            is_last: offset + 1 == self.node().arity(),
        }
    }

    /// Whether its children lie inside it, one after the other, so that it has gaps.
    pub fn is_orderly(&self) -> bool {
        let mut end = self.spot.source.start;
        let follows =
            |child: &Node| std::mem::replace(&mut end, child.place().end) <= child.place().start;
        self.node().children().iter().all(follows) && end <= self.spot.source.end
    }

    pub fn holds(&self, place: Place) -> bool {
        holds(self.spot.source, place)
    }

    /// The outermost node at exactly this place, from this one down, and its parent if that was
    /// passed on the way.
    pub fn find(&self, place: Place, style: &dyn Style) -> Option<(Old, Option<Old>)> {
        let (mut old, mut parent) = (self.clone(), None);
        while old.spot.source != place || old.node().symbol().is_none() && old.node().arity() > 0 {
            let child = old.child(child_around(old.node(), place)?, style);
            parent = Some(std::mem::replace(&mut old, child));
        }
        Some((old, parent))
    }

    /// Of this node and those under it with the very same text, the one that `node` is most like.
    /// It keeps this one's surroundings.
    #[inline]
    pub fn most_like(self, node: &Node, style: &dyn Style) -> Old {
        let mut inner = self.clone();
        while inner.node().key() != node.key() {
            match inner.node().children() {
                [only] if only.place() == self.spot.source => inner = inner.child(0, style),
                _ => return self,
            }
        }
        Old { spot: inner.spot, ..self }
    }

    /// Whether `node` has this one as a child, so that it is not a new version of it.
    pub fn is_wrapped_by(&self, node: &Node) -> bool {
        let place = self.spot.source;
        let has_twin = matches!(self.node().children(), [only] if only.place() == place);
        node.children()
            .iter()
            .any(|child| child.place() == place && (!has_twin || child.key() == self.node().key()))
    }
}

/// The offset of the child whose text holds this place.
pub fn child_around(node: &Node, place: Place) -> Option<usize> {
    let offset = node.children().partition_point(|child| child.place().end < place.end);
    holds(node.children().get(offset)?.place(), place).then_some(offset)
}

fn holds(outer: Place, inner: Place) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// The place of a node, or else of its first child that has one.
pub fn nearest_place(node: &Node) -> Option<Place> {
    [node].into_iter().chain(node.children()).map(Node::place).find(|place| place.is_known())
}
