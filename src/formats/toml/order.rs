//! Puts the sections of a file, or the entries of a section, in order.
//!
//! The tree does not hold that order. With `[a.x]`, `[b]` and `[a.y]`, it has `x` and `y` together
//! under `a`, yet an edit must leave `[b]` between them. So each part has a *position*, its offset
//! in the old text, and the parts are sorted by position. Parts that a walk has reordered exchange
//! their positions among themselves, and a new part follows the parts that come before it in the
//! tree.

use crate::tree::Node;

/// A section or an entry.
pub struct Part {
    pub node: Node,
    /// An offset in the old text, which the part is sorted by. A new part has none at first.
    pub position: Option<u32>,
}

/// Collects the parts of a table's members, in the order of the new tree.
#[derive(Default)]
pub struct Order {
    parts: Vec<Part>,
    /// The old index of the last member that was added and had a position.
    last: Option<usize>,
    /// Whether the old members have come in another order than they had.
    is_permuted: bool,
}

impl Order {
    /// Adds the parts of a member. `old` is the index that the member had in this table. A member
    /// with none is new here, so the positions of its parts are forgotten.
    pub fn add(&mut self, mut parts: Vec<Part>, old: Option<usize>) {
        if old.is_none() {
            parts.iter_mut().for_each(|part| part.position = None);
        } else if parts.iter().any(|part| part.position.is_some()) {
            self.is_permuted |= old <= self.last;
            self.last = old;
        }
        self.parts.append(&mut parts);
    }

    /// Adds the table's own section. It comes before the others, unless its position puts it later.
    pub fn add_header(&mut self, header: Part) {
        self.parts.insert(0, header);
    }

    /// The parts in order. If any has a position then all have, and those never decrease.
    pub fn finish(self) -> Vec<Part> {
        let mut parts = self.parts;
        let mut slots = Vec::from_iter(parts.iter().filter_map(|part| part.position));
        let mut reached = slots.iter().min().copied();
        if self.is_permuted {
            slots.sort_unstable();
            let old = parts.iter_mut().filter(|part| part.position.is_some());
            old.zip(slots).for_each(|(part, slot)| part.position = Some(slot));
        }
        for part in &mut parts {
            reached = reached.max(part.position);
            part.position = part.position.or(reached);
        }
        parts.sort_by_key(|part| part.position);
        parts
    }
}
