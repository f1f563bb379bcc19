//! Where a visit enters a walk's body, past the leading tests of the join points and the label.

use std::cell::Cell;

use super::{Address, Instruction, Subject};
use crate::tree::{Cursor, Key};

/// The kinds of visit: each mix of `down`, `up` and `root`, in bits from the lowest.
const KINDS: usize = 8;
/// Labels with keys past this one are left to the instructions.
const MOST_KEYS: usize = 1 << 10;
const UNKNOWN: Address = Address::MAX;

/// A set of kinds of visit.
#[derive(Clone, Copy)]
pub struct Visits(u8);

/// An address for each key and kind, worked out when a visit first needs it. The last key stands for
/// all that are greater.
#[derive(Default)]
pub struct Entries {
    known: Box<[[Cell<Address>; KINDS]]>,
    last: Key,
}

impl Visits {
    pub const DOWN: Visits = Visits(0b1010_1010);
    pub const UP: Visits = Visits(0b1100_1100);
    pub const ROOT: Visits = Visits(0b1111_0000);

    /// These if `included`, and else all the others.
    pub fn or_others(self, included: bool) -> Visits {
        if included { self } else { Visits(!self.0) }
    }

    #[inline(always)]
    pub fn has(self, cursor: &Cursor) -> bool {
        self.has_kind(kind(cursor))
    }

    #[inline(always)]
    fn has_kind(self, kind: usize) -> bool {
        self.0 >> kind & 1 == 1
    }
}

#[inline(always)]
fn kind(cursor: &Cursor) -> usize {
    let (down, up, root) = (cursor.from() == 0, cursor.is_up(), cursor.depth() == 0);
    usize::from(down) + 2 * usize::from(up) + 4 * usize::from(root)
}

impl Entries {
    pub fn new(instructions: &[Instruction]) -> Entries {
        let keys = |instruction: &Instruction| match instruction {
            Instruction::Switch { subject: Subject::Current, table, .. } => table.len(),
            Instruction::Match { subject: Subject::Current, matcher, .. } => {
                matcher.outline.keys().map_or(0, <[bool]>::len)
            }
            _ => 0,
        };
        let last = instructions.iter().map(keys).max().unwrap_or(0).min(MOST_KEYS);
        Entries { known: vec![[const { Cell::new(UNKNOWN) }; KINDS]; last + 1].into(), last }
    }

    #[inline(always)]
    pub fn find(&self, instructions: &[Instruction], cursor: &Cursor) -> Address {
        let (key, kind) = (cursor.current().key().min(self.last), kind(cursor));
        let known = &self.known[key][kind];
        if known.get() == UNKNOWN {
            known.set(follow(instructions, (key < MOST_KEYS).then_some(key), kind));
        }
        known.get()
    }
}

/// Goes through the instructions for as long as the key and the kind settle them.
#[cold]
fn follow(instructions: &[Instruction], key: Option<Key>, kind: usize) -> Address {
    let mut at = 0;
    loop {
        let jump_if = |condition: bool, to: &Address| if condition { *to } else { at + 1 };
        at = match (&instructions[at as usize], key) {
            (Instruction::Jump(to), _) => *to,
            (Instruction::AtVisits(visits, to), _) => jump_if(visits.has_kind(kind), to),
            (Instruction::Switch { otherwise, subject: Subject::Current, table }, Some(key)) => {
                *table.get(key).unwrap_or(otherwise)
            }
            (Instruction::Match { when, to, subject: Subject::Current, matcher }, Some(key)) => {
                match matcher.verdict(key) {
                    Some(matches) => jump_if(matches == *when, to),
                    None => return at,
                }
            }
            _ => return at,
        }
    }
}
