//! Lines up the children of a rebuilt node with those that it had.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::origin::{Old, child_around, nearest_place};
use crate::tree::{Node, Place};

/// For each new child, the offset of the old child in whose seat it is. They only ever increase.
pub struct Alignment {
    taken: Vec<Option<usize>>,
    /// For each new gap, the offset after the last seat that is taken before it.
    reached: Vec<usize>,
    /// For each new child, the place of the old node that it is or stands for.
    places: Vec<Place>,
    /// For each old child, whether a new one is it or stands for it.
    is_claimed: Vec<bool>,
    old_arity: usize,
}

impl Alignment {
    pub fn new(node: &Node, old: &Old, may_stand_for: &dyn Fn(&Node, &Node) -> bool) -> Alignment {
        let (children, old_arity) = (node.children(), old.node().arity());
        let mut taken: Vec<Option<usize>> = Vec::with_capacity(children.len());
        let (places, is_claimed) = claims(children, old, may_stand_for);
        for (child, place) in children.iter().zip(&places) {
            // Most often it follows the one before it, as it did.
            let next = taken.last().copied().flatten().map_or(0, |last| last + 1);
            let follows = old.node().children().get(next).is_some_and(|it| it.is(child));
            let place = Some(*place).filter(|it| it.is_known()).or_else(|| nearest_place(child));
            taken.push(if follows {
                Some(next)
            } else {
                place.and_then(|it| child_around(old.node(), it))
            });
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
        Alignment { taken, reached, places, is_claimed, old_arity }
    }

    pub fn of(&self, offset: usize) -> Option<usize> {
        self.taken.get(offset).copied().flatten()
    }

    pub fn place_of(&self, offset: usize) -> Place {
        self.places[offset]
    }

    pub fn is_claimed(&self, seat: usize) -> bool {
        self.is_claimed[seat]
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

/// Finds the old child that each rebuilt one stands for: one that no other child is, with its
/// label, and with its children or else with no sibling of that label.
fn claims(
    children: &[Node],
    old: &Old,
    may_stand_for: &dyn Fn(&Node, &Node) -> bool,
) -> (Vec<Place>, Vec<bool>) {
    let olds = old.node().children();
    let mut places: Vec<Place> = children.iter().map(Node::place).collect();
    let mut is_claimed = vec![false; olds.len()];
    if places.iter().all(|place| place.is_known()) {
        return (places, is_claimed);
    }
    for place in places.iter().filter(|place| place.is_known()) {
        let seat = child_around(old.node(), *place).filter(|seat| olds[*seat].place() == *place);
        seat.into_iter().for_each(|seat| is_claimed[seat] = true);
    }
    let mut by_label = FxHashMap::default();
    for (seat, child) in olds.iter().enumerate().filter(|(_, it)| it.symbol().is_some()) {
        by_label.entry(child.key()).and_modify(|only| *only = None).or_insert(Some(seat));
    }
    for (child, place) in children.iter().zip(&mut places).filter(|(_, it)| !it.is_known()) {
        let is_free = |seat: &usize| {
            !is_claimed[*seat]
                && olds[*seat].key() == child.key()
                && may_stand_for(child, &olds[*seat])
        };
        let by_children =
            nearest_place(child).and_then(|it| child_around(old.node(), it)).filter(is_free);
        if let Some(seat) = by_children.or_else(|| by_label.get(&child.key())?.filter(is_free)) {
            (*place, is_claimed[seat]) = (olds[seat].place(), true);
        }
    }
    (places, is_claimed)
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
