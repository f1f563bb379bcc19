//! Works out where each kind of visit enters a body.
//!
//! This is partial evaluation. For each label and each combination of join points, it follows the
//! body's leading tests until it meets an instruction that needs more than those.

use super::block::Instruction;
use crate::engine::machine::{Address, Entries, Entry, JoinPoints};
use crate::engine::matching::Subject;
use crate::tree::Key;

/// Labels with keys past this one are left to the instructions.
const MOST_KEYS: usize = 1 << 10;

pub fn entries(instructions: &[Instruction]) -> Entries {
    let keys = |instruction: &Instruction| match instruction {
        Instruction::Switch { subject: Subject::Current, table, .. } => table.len(),
        Instruction::Match { subject: Subject::Current, matcher, .. } => matcher.key_limit(),
        _ => 0,
    };
    let keys = instructions.iter().map(keys).max().unwrap_or(0);
    // If the table covers every key that is tested, all later ones behave as the first of them.
    let other = (keys <= MOST_KEYS).then_some(keys);
    Entries::new(keys.min(MOST_KEYS), |key, points| follow(instructions, key.or(other), points))
}

/// Goes through the instructions for as long as the key and the join points settle them.
fn follow(instructions: &[Instruction], key: Option<Key>, points: JoinPoints) -> Entry {
    let mut at: Address = 0;
    loop {
        let jump_if = |condition: bool, to: &Address| if condition { *to } else { at + 1 };
        at = match (&instructions[at as usize], key) {
            (Instruction::End(flow), _) => return Entry::Ends(*flow),
            (Instruction::Jump(to), _) => *to,
            (Instruction::Down(when, to), _) => jump_if(points.down == *when, to),
            (Instruction::Up(when, to), _) => jump_if(points.up == *when, to),
            (Instruction::Root(when, to), _) => jump_if(points.root == *when, to),
            (Instruction::Switch { otherwise, subject: Subject::Current, table }, Some(key)) => {
                *table.get(key).unwrap_or(otherwise)
            }
            (Instruction::Match { when, to, subject: Subject::Current, matcher }, Some(key)) => {
                match matcher.verdict(key) {
                    Some(matches) => jump_if(matches == *when, to),
                    None => return Entry::At(at),
                }
            }
            _ => return Entry::At(at),
        }
    }
}
