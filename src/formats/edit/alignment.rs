//! Aligns the children of a changed node with those that it had, as a diff aligns lines.
//!
//! The old child that a new one is aligned with is its *counterpart*. Counterparts are in
//! increasing order, so the gaps between them can be kept. A child that has moved or is new takes
//! the position of an old child that is gone from there, if there is one.
//!
//! | old children | new children | counterparts |
//! |---|---|---|
//! | a b c | a c | 0, 2 |
//! | a b c | a x c | 0, 1, 2 |
//! | a b c | a b x c | 0, 1, none, 2 |
//! | a b c | c b a | 0, 1, 2 |

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::old_node::OldNode;
use super::origin::{child_around, nearest_place};
use crate::tree::{Node, Place};

/// How the children of a new node line up with those of an old one.
pub struct Alignment {
    /// For each new child, the offset of its counterpart.
    counterparts: Vec<Option<usize>>,
    /// For each new gap, the number of the old gap that follows the last counterpart before it, or
    /// 0.
    old_gaps: Vec<usize>,
    /// For each new child, the place of the old node that it is or stands for.
    places: Vec<Place>,
    /// For each old child, whether a new one is it or stands for it. All are false if every new
    /// child has a place, as the places then say so.
    is_claimed: Vec<bool>,
    old_arity: usize,
}

impl Alignment {
    /// Aligns the children of `node` with those of `old`. `may_stand_for(new, old)` says whether a
    /// new child with no place may keep the text of an old one.
    pub fn new(
        node: &Node,
        old: &OldNode,
        may_stand_for: &dyn Fn(&Node, &Node) -> bool,
    ) -> Alignment {
        let (children, old_arity) = (node.children(), old.node().arity());
        let mut counterparts: Vec<Option<usize>> = Vec::with_capacity(children.len());
        let (places, is_claimed) = claims(children, old, may_stand_for);
        // First each child is paired with the old child that its text came from.
        for (child, place) in children.iter().zip(&places) {
            // Most often that is the old child after the last one, which spares a search.
            let next = counterparts.last().copied().flatten().map_or(0, |last| last + 1);
            let follows = old.node().children().get(next).is_some_and(|it| it.is(child));
            let place = Some(*place).filter(|it| it.is_known()).or_else(|| nearest_place(child));
            counterparts.push(if follows {
                Some(next)
            } else {
                place.and_then(|it| child_around(old.node(), it))
            });
        }
        // Pairs that break the order are dropped. If the children were only reordered, a pair stays
        // only if its child has not moved, so that every gap stays where it is.
        let is_permuted = !counterparts.iter().flatten().is_sorted() && children.len() == old_arity;
        let mut first_unused = 0;
        for (offset, counterpart) in counterparts.iter_mut().enumerate() {
            *counterpart =
                counterpart.filter(|it| *it >= first_unused && (!is_permuted || *it == offset));
            first_unused = counterpart.map_or(first_unused, |it| it + 1);
        }
        align_the_rest(&mut counterparts, old_arity);
        let mut old_gaps = vec![0];
        for counterpart in &counterparts {
            old_gaps.push(counterpart.map_or(old_gaps[old_gaps.len() - 1], |it| it + 1));
        }
        Alignment { counterparts, old_gaps, places, is_claimed, old_arity }
    }

    /// The offset of the counterpart of the new child at `offset`.
    pub fn counterpart(&self, offset: usize) -> Option<usize> {
        self.counterparts.get(offset).copied().flatten()
    }

    /// The place of the old node that a new child is or stands for. It may be unknown.
    pub fn place_of(&self, offset: usize) -> Place {
        self.places[offset]
    }

    pub fn is_claimed(&self, old_offset: usize) -> bool {
        self.is_claimed[old_offset]
    }

    /// The old gap at or just before the new gap that follows `from` children.
    pub fn gap_near(&self, from: usize) -> usize {
        self.old_gaps[from]
    }

    /// The numbers of the old gaps that the new gap `from` stands for: several if children were
    /// removed there, and none if the gap came with an inserted child.
    pub fn gaps_for(&self, from: usize) -> Range<usize> {
        let first = self.old_gaps[from];
        match self.counterpart(from) {
            Some(next) if first > 0 || from == 0 => first..next + 1,
            None if from == self.counterparts.len() => first..self.old_arity + 1,
            None if from == 0 => 0..1,
            _ => 0..0,
        }
    }
}

/// Lets each new child with no place claim an old child to stand for. That must be unclaimed and
/// have the same label. It must also either hold the text of the new child's first child with a
/// place, or be the only old child with that label.
///
/// Gives the values of [`Alignment::places`] and [`Alignment::is_claimed`].
fn claims(
    children: &[Node],
    old: &OldNode,
    may_stand_for: &dyn Fn(&Node, &Node) -> bool,
) -> (Vec<Place>, Vec<bool>) {
    let old_children = old.node().children();
    let mut places: Vec<Place> = children.iter().map(Node::place).collect();
    let mut is_claimed = vec![false; old_children.len()];
    if places.iter().all(|place| place.is_known()) {
        return (places, is_claimed);
    }
    for place in places.iter().filter(|place| place.is_known()) {
        if let Some(old_offset) = child_around(old.node(), *place)
            && old_children[old_offset].place() == *place
        {
            is_claimed[old_offset] = true;
        }
    }
    // For each label, the offset of the only old child that has it, or none if several do.
    let mut by_label = FxHashMap::default();
    for (old_offset, child) in
        old_children.iter().enumerate().filter(|(_, it)| it.symbol().is_some())
    {
        by_label.entry(child.key()).and_modify(|only| *only = None).or_insert(Some(old_offset));
    }
    for (child, place) in children.iter().zip(&mut places).filter(|(_, it)| !it.is_known()) {
        let is_free = |old_offset: &usize| {
            !is_claimed[*old_offset]
                && old_children[*old_offset].key() == child.key()
                && may_stand_for(child, &old_children[*old_offset])
        };
        let by_children =
            nearest_place(child).and_then(|it| child_around(old.node(), it)).filter(is_free);
        if let Some(old_offset) =
            by_children.or_else(|| by_label.get(&child.key())?.filter(is_free))
        {
            (*place, is_claimed[old_offset]) = (old_children[old_offset].place(), true);
        }
    }
    (places, is_claimed)
}

/// Aligns each run of children that have no counterpart with the unused old children between the
/// same neighbours, from the left.
fn align_the_rest(counterparts: &mut [Option<usize>], old_arity: usize) {
    let (mut start, mut first_unused) = (0, 0);
    while start < counterparts.len() {
        let end = (start..counterparts.len())
            .find(|at| counterparts[*at].is_some())
            .unwrap_or(counterparts.len());
        let next = counterparts.get(end).copied().flatten().unwrap_or(old_arity);
        for (counterpart, unused) in counterparts[start..end].iter_mut().zip(first_unused..next) {
            *counterpart = Some(unused);
        }
        (start, first_unused) = (end + 1, next + 1);
    }
}
