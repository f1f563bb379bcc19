//! The warnings of a run, and what it keeps in order to notice a rewrite that fires twice.

use crate::error::Error;
use crate::limits;
use crate::script::Site;
use crate::tree::Cursor;

#[derive(Default)]
pub struct Warnings {
    given: Vec<Error>,
    /// How many more there were than are kept.
    dropped: usize,
    /// The leaves that were given children, on the way to the current node or lately so.
    grown: Vec<Growth>,
    /// The replacements that have been warned of.
    doubled: Vec<Site>,
}

/// A replacement that gave a leaf children.
struct Growth {
    firing: Firing,
    level: usize,
    path: Vec<usize>,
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
    /// Whether another warning would be kept. If not, it is counted as dropped.
    pub fn admit(&mut self) -> bool {
        let has_room = self.given.len() < limits::WARNINGS;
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
    pub fn has_growth(&self) -> bool {
        !self.grown.is_empty()
    }

    /// Notes that the leaf at the cursor has just been given children.
    pub fn note_growth(&mut self, firing: Firing, cursor: &Cursor) {
        self.take_growth(cursor);
        if cursor.depth() <= limits::WATCHED_DEPTH && !self.doubled.contains(&firing.site) {
            self.grown.push(Growth {
                firing,
                level: cursor.level(),
                path: cursor.path().collect(),
            });
        }
    }

    /// Whether the walk has come up from the children that this statement gave the current node.
    pub fn fires_again(&mut self, firing: Firing, cursor: &Cursor) -> bool {
        let is_here = |growth: &Growth| {
            growth.firing.walk == firing.walk && cursor.path().eq(growth.path.iter().copied())
        };
        let Some(earlier) = self.take_growth(cursor).filter(is_here) else { return false };
        let Firing { site, visit, .. } = earlier.firing;
        let is_again = site == firing.site && visit != firing.visit && cursor.is_up();
        self.grown.extend((!is_again).then_some(earlier));
        is_again && !self.doubled.contains(&site)
    }

    /// Notes that a statement has been warned of, which is done once.
    pub fn note_doubled(&mut self, site: Site) {
        self.doubled.push(site);
    }

    /// Forgets the growth below the cursor, and takes out that at its depth.
    fn take_growth(&mut self, cursor: &Cursor) -> Option<Growth> {
        let here = (cursor.level(), cursor.depth());
        while self.grown.pop_if(|last| (last.level, last.path.len()) > here).is_some() {}
        self.grown.pop_if(|last| (last.level, last.path.len()) == here)
    }
}
