//! Where a visit enters a walk's body, past the leading tests of the join points and the label.

use std::cell::Cell;

use super::{Address, Flow, Instruction, Subject};
use crate::tree::{Cursor, Key};

/// The kinds of visit: each mix of `down`, `up` and `root`, which have a bit each.
const KINDS: usize = 8;
const DOWN: usize = 1;
const UP: usize = 2;
const ROOT: usize = 4;
/// Labels with keys past this one are left to the instructions.
const MOST_KEYS: usize = 1 << 10;

/// How a visit starts.
#[derive(Clone, Copy, Default)]
pub enum Entry {
    #[default]
    Unknown,
    /// It does nothing but take the default branch, which it may have chosen by `walk to next`.
    Idle {
        chosen: bool,
    },
    Ascend,
    At(Address),
    /// With the [`Instruction::Guard`] at this address, and then where its answer leads.
    Guard(Address, [Address; 2]),
}

type Row = [Cell<Entry>; KINDS];

/// An entry for each key and kind, worked out when a visit first needs it.
#[derive(Default)]
pub struct Entries {
    known: Box<[Row]>,
    /// For all greater keys.
    others: Box<Row>,
}

#[inline(always)]
fn kind(cursor: &Cursor) -> usize {
    let (down, up, root) = (cursor.from() == 0, cursor.is_up(), cursor.depth() == 0);
    DOWN * usize::from(down) + UP * usize::from(up) + ROOT * usize::from(root)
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
        let keys = instructions.iter().map(keys).max().unwrap_or(0).min(MOST_KEYS);
        Entries { known: vec![Row::default(); keys].into(), others: Box::default() }
    }

    #[inline(always)]
    pub fn find(&self, cursor: &Cursor) -> &Cell<Entry> {
        &self.known.get(cursor.current().key()).unwrap_or(&self.others)[kind(cursor)]
    }

    /// Works out the entry for this visit.
    #[cold]
    pub fn learn(&self, instructions: &[Instruction], cursor: &Cursor) {
        let key = Some(cursor.current().key().min(self.known.len())).filter(|it| *it < MOST_KEYS);
        let from = |address| follow(instructions, address, key, kind(cursor));
        let at = from(0);
        self.find(cursor).set(match instructions[at as usize] {
            Instruction::End(Flow::Proceed) => Entry::Idle { chosen: false },
            Instruction::End(Flow::Next) => Entry::Idle { chosen: true },
            Instruction::End(Flow::Ascend) => Entry::Ascend,
            Instruction::Guard { when, to, .. } => {
                Entry::Guard(at, [false, true].map(|it| from(if it == when { to } else { at + 1 })))
            }
            _ => Entry::At(at),
        });
    }
}

/// Goes through the instructions for as long as the key and the kind settle them.
fn follow(instructions: &[Instruction], mut at: Address, key: Option<Key>, kind: usize) -> Address {
    loop {
        let jump_if = |condition: bool, to: &Address| if condition { *to } else { at + 1 };
        at = match (&instructions[at as usize], key) {
            (Instruction::Jump(to), _) => *to,
            (Instruction::Down(when, to), _) => jump_if((kind & DOWN != 0) == *when, to),
            (Instruction::Up(when, to), _) => jump_if((kind & UP != 0) == *when, to),
            (Instruction::Root(when, to), _) => jump_if((kind & ROOT != 0) == *when, to),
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
