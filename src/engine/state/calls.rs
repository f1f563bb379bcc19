//! The call stack of the program that is being stepped, which substitution does not have.
//!
//! A call is under way from `emit call:` for as long as the steps stay at its node or below. A tail
//! call is made at the same node, so its caller stays on the stack.

use rustc_hash::FxHashSet;

use crate::tree::{Cursor, Node, Place};

/// How many calls are kept at each end of a long run of tail calls.
const KEPT: usize = 16;
/// How many of the branches above a call identify its position among those at its depth. Between
/// two steps a walk seldom climbs further than this and comes down again.
const BRANCHES: usize = 4;

#[derive(Default)]
pub struct CallStack {
    calls: Vec<RunningCall>,
    /// The depth in the tree of the innermost call.
    depth: usize,
    /// The functions of which some call has returned.
    returned: FxHashSet<Place>,
    /// The latest of those, which saves most insertions.
    last_returned: Place,
}

pub struct RunningCall {
    pub call: Node,
    /// A place in the function, which tells it from all others.
    function: Place,
    depth: usize,
    path_hash: u64,
    /// How many tail calls before it were forgotten.
    pub forgotten: u64,
}

impl CallStack {
    pub fn running(&self) -> &[RunningCall] {
        &self.calls
    }

    /// Adds the call that the cursor stands at.
    pub fn begin(&mut self, cursor: &Cursor, function: Place) {
        self.pop_ended(cursor);
        let above = cursor.above();
        self.depth = above.len();
        if let Some(row) = self
            .calls
            .len()
            .checked_sub(4 * KEPT)
            .filter(|row| self.calls[*row].depth == self.depth)
        {
            let forgotten: u64 =
                self.calls.drain(row + KEPT..row + 3 * KEPT).map(|it| it.forgotten + 1).sum();
            self.calls[row + KEPT].forgotten += forgotten;
        }
        self.calls.push(RunningCall {
            call: cursor.current().clone(),
            function,
            depth: self.depth,
            path_hash: path_hash(above),
            forgotten: 0,
        });
    }

    /// Notes a step. If it is above the innermost call, that call has ended.
    #[inline(always)]
    pub fn step(&mut self, cursor: &Cursor) {
        if cursor.depth() < self.depth {
            self.pop_ended(cursor);
        }
    }

    /// Takes off the calls that the cursor is not inside.
    pub fn pop_ended(&mut self, cursor: &Cursor) {
        let is_over = |it: &mut RunningCall| {
            cursor.above().get(..it.depth).is_none_or(|above| path_hash(above) != it.path_hash)
        };
        while let Some(RunningCall { function, .. }) = self.calls.pop_if(is_over) {
            if std::mem::replace(&mut self.last_returned, function) != function {
                self.returned.insert(function);
            }
        }
        self.depth = self.calls.last().map_or(0, |it| it.depth);
    }

    /// How many calls are under way, with the tail calls that were forgotten.
    pub fn height(&self) -> u64 {
        self.calls.iter().map(|it| it.forgotten + 1).sum()
    }

    /// The innermost calls whose function is among them twice, the latest first. A function with no
    /// place is not the user's, and does not count.
    pub fn recursive(&self) -> impl Iterator<Item = &RunningCall> {
        let latest = &self.calls[self.calls.len().saturating_sub(KEPT)..];
        latest.iter().rev().filter(|call| {
            call.function.is_known()
                && latest.iter().filter(|it| it.function == call.function).count() > 1
        })
    }

    /// Whether any call of this call's function has returned.
    pub fn has_ever_returned(&self, call: &RunningCall) -> bool {
        self.returned.contains(&call.function)
    }
}

/// Packs the last few branches of a path into a number.
#[inline(always)]
fn path_hash(above: &[(Node, usize)]) -> u64 {
    let pack =
        |path_hash: u64, (_, branch): &(Node, usize)| path_hash.rotate_left(16) ^ *branch as u64;
    match above.last_chunk::<BRANCHES>() {
        Some(near) => near.iter().fold(0, pack),
        None => above.iter().fold(0, pack),
    }
}
