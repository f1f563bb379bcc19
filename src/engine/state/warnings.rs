//! Keeps the warnings of a run, and the record by which it notices that a statement rewrites one
//! node twice.
//!
//! That record lists only changes to the nodes on the walk's current path, so it stays small.

use std::cmp::Ordering;

use crate::error::Error;
use crate::limits;
use crate::script::Site;
use crate::tree::Cursor;

#[derive(Default)]
pub struct Warnings {
    keeps_all: bool,
    given: Vec<Error>,
    /// How many more there were than are kept.
    dropped: usize,
    /// The changes to nodes that the walk will visit again, from the root down.
    earlier: Vec<Earlier>,
    /// The places in the script that have been warned of.
    warned: Vec<Site>,
}

/// A change to a node that the walk will come back to.
struct Earlier {
    firing: Firing,
    cause: Cause,
    level: usize,
    path: Vec<usize>,
}

/// Why a statement may change the same node again.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// It gave a leaf children.
    Growth,
    /// No join point limits it to one visit.
    EveryVisit,
}

/// One run of a statement that replaces the current node.
#[derive(Clone, Copy)]
pub struct Firing {
    pub site: Site,
    /// The count of visits when its walk started, which tells the runs of a nested walk apart.
    pub walk: u64,
    pub visit: u64,
}

impl Warnings {
    pub fn new(keeps_all: bool) -> Warnings {
        Warnings { keeps_all, ..Warnings::default() }
    }

    /// Whether another warning would be kept. If not, it is counted as dropped.
    pub fn admit(&mut self) -> bool {
        let has_room = self.keeps_all || self.given.len() < limits::WARNINGS;
        self.dropped += usize::from(!has_room);
        has_room
    }

    pub fn add(&mut self, warning: Error) {
        self.given.push(warning);
    }

    pub fn finish(mut self) -> Vec<Error> {
        if self.dropped > 0 {
            let more =
                format!("{} more, past the limit of {} warnings", self.dropped, limits::WARNINGS);
            self.given.push(Error::warning(more).with_help("`println` lists any number"));
        }
        self.given
    }

    #[inline(always)]
    pub fn has_firings(&self) -> bool {
        !self.earlier.is_empty()
    }

    /// Notes a change to the node at the cursor, which the walk will visit again.
    #[inline(never)]
    pub fn note_firing(&mut self, firing: Firing, cause: Cause, cursor: &Cursor) {
        if cursor.depth() <= limits::WATCHED_DEPTH
            && !self.warned.contains(&firing.site)
            && self.earlier_here(firing, cursor).is_none()
        {
            let (level, path) = (cursor.level(), cursor.path().collect());
            self.earlier.push(Earlier { firing, cause, level, path });
        }
    }

    /// Whether, and why, the walk has come back to a node that this statement changed.
    pub fn fires_again(&mut self, firing: Firing, cursor: &Cursor) -> Option<Cause> {
        let earlier = self.earlier_here(firing, cursor)?;
        let is_back =
            if earlier.cause == Cause::Growth { cursor.is_up() } else { cursor.from() > 0 };
        (is_back && earlier.firing.visit != firing.visit).then_some(earlier.cause)
    }

    /// Notes that a place in the script is warned of, and says whether it is the first time.
    pub fn is_first_at(&mut self, site: Site) -> bool {
        let is_first = !self.warned.contains(&site);
        self.warned.extend(is_first.then_some(site));
        is_first
    }

    /// Forgets the changes to nodes that the walk has left, and finds this statement's to this one.
    fn earlier_here(&mut self, firing: Firing, cursor: &Cursor) -> Option<&Earlier> {
        let here = (cursor.level(), cursor.depth());
        let is_left = |it: &mut Earlier| match (it.level, it.path.len()).cmp(&here) {
            Ordering::Equal => {
                it.firing.walk != firing.walk || !cursor.path().eq(it.path.iter().copied())
            }
            order => order.is_gt(),
        };
        while self.earlier.pop_if(is_left).is_some() {}
        let mut same_node =
            self.earlier.iter().rev().take_while(|it| (it.level, it.path.len()) == here);
        same_node.find(|it| it.firing.site == firing.site)
    }
}
