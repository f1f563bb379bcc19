//! Lines up the children of a rebuilt node with those that it had.

use std::ops::Range;

use super::origin::{Old, nearest_place};
use crate::tree::Node;

/// For each new child, the offset of the old child in whose seat it is. They only ever increase.
pub struct Seats {
    taken: Vec<Option<usize>>,
    /// For each new gap, the offset after the last seat that is taken before it.
    reached: Vec<usize>,
    old_arity: usize,
}

impl Seats {
    pub fn new(node: &Node, old: &Old) -> Seats {
        let (children, old_arity) = (node.children(), old.node().arity());
        let mut taken: Vec<Option<usize>> = Vec::with_capacity(children.len());
        for child in children {
            // Most often it follows the one before it, as it did.
            let next = taken.last().copied().flatten().map_or(0, |last| last + 1);
            let follows = old.node().children().get(next).is_some_and(|it| it.is(child));
            taken.push(if follows { Some(next) } else { old.child_around_nearest(child) });
        }
        let is_permuted = !taken.iter().flatten().is_sorted() && children.len() == old_arity;
        let mut free = 0;
        for (offset, seat) in taken.iter_mut().enumerate() {
            *seat = seat.filter(|seat| *seat >= free && (!is_permuted || *seat == offset));
            free = seat.map_or(free, |seat| seat + 1);
        }
        fill_empty_seats(&mut taken, old_arity);
        let mut reached = vec![0];
        taken
            .iter()
            .for_each(|seat| reached.push(seat.map_or(reached[reached.len() - 1], |it| it + 1)));
        Seats { taken, reached, old_arity }
    }

    pub fn of(&self, offset: usize) -> Option<usize> {
        self.taken.get(offset).copied().flatten()
    }

    /// The old gap at or just before the new gap that follows `from` children.
    pub fn gap_near(&self, from: usize) -> usize {
        self.reached[from]
    }

    /// The old gaps that this new gap stands for: several if children were removed, and none if it
    /// came with a new child.
    pub fn gaps_for(&self, from: usize) -> Range<usize> {
        let first = self.reached[from];
        match self.of(from) {
            Some(next) if first > 0 || from == 0 => first..next + 1,
            None if from == self.taken.len() => first..self.old_arity + 1,
            None if from == 0 => 0..1,
            _ => 0..0,
        }
    }
}

impl Old {
    fn child_around_nearest(&self, node: &Node) -> Option<usize> {
        self.child_around(nearest_place(node)?)
    }
}

/// A child with no seat replaces an old one that stood between the same neighbours.
fn fill_empty_seats(taken: &mut [Option<usize>], old_arity: usize) {
    let (mut start, mut free) = (0, 0);
    while start < taken.len() {
        let end = (start..taken.len()).find(|at| taken[*at].is_some()).unwrap_or(taken.len());
        let next = taken.get(end).copied().flatten().unwrap_or(old_arity);
        taken[start..end].iter_mut().zip(free..next).for_each(|(seat, old)| *seat = Some(old));
        (start, free) = (end + 1, next + 1);
    }
}
