//! What a run warns of: what its script says, and a rewrite that fires twice.

use super::Machine;
use crate::engine::fault::{Fallible, Fault};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::script::Site;
use crate::tree::Node;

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

struct Growth {
    site: Site,
    node: Node,
    level: usize,
    path: Vec<usize>,
    visit: u64,
}

impl Warnings {
    pub fn finish(mut self) -> Vec<Error> {
        if self.dropped > 0 {
            let more =
                format!("{} more, past the limit of {} warnings", self.dropped, limits::WARNINGS);
            self.given.push(warning(Error::rejected(more)).with_help("`println` lists any number"));
        }
        self.given
    }
}

impl Machine<'_> {
    /// What `warn` does. It reads as `fail` does, with a second line as advice.
    pub fn warn(&mut self, text: &str, at: Option<Node>) -> Fallible<()> {
        if self.warnings.given.len() >= limits::WARNINGS {
            self.warnings.dropped += 1;
            return Ok(());
        }
        let at = at.unwrap_or_else(|| self.cursor.current().clone());
        let fault = Fault::raised(ErrorKind::Failed, text, Some(&at));
        self.give_warning(fault.into_finding(self.cursor.place(), self.file))
    }

    /// Sees a replacement before it is made. If it gives a leaf children, the walk goes into them and
    /// comes up again, where the same statement should not change the node a second time.
    #[inline(always)]
    pub fn watch_growth(&mut self, site: Site, new: &Node) -> Fallible<()> {
        let is_leaf = self.cursor.current().arity() == 0;
        if new.arity() == 0 || (!is_leaf && self.warnings.grown.is_empty()) {
            return Ok(());
        }
        self.follow_growth(site, new)
    }

    #[inline(never)]
    fn follow_growth(&mut self, site: Site, new: &Node) -> Fallible<()> {
        let (cursor, grown) = (&self.cursor, &mut self.warnings.grown);
        let (level, depth, visit) = (cursor.level(), cursor.depth(), self.meter.visits());
        while grown.pop_if(|last| (last.level, last.path.len()) > (level, depth)).is_some() {}
        let earlier = grown.pop_if(|last| (last.level, last.path.len()) == (level, depth));
        if depth > limits::WATCHED_DEPTH || self.warnings.doubled.contains(&site) {
            return Ok(());
        }
        if cursor.from() == 0 && cursor.current().arity() == 0 {
            let path = cursor.path().collect();
            grown.push(Growth { site, node: new.clone(), level, path, visit });
            return Ok(());
        }
        let Some(earlier) = earlier.filter(|it| cursor.path().eq(it.path.iter().copied())) else {
            return Ok(());
        };
        if earlier.site != site || earlier.visit == visit || !cursor.is_up() {
            grown.push(earlier);
            return Ok(());
        }
        // Nested walks run many times, so there a path does not tell one node from another.
        let is_same = level == 1 || earlier.node.is(cursor.current());
        if !is_same || new == cursor.current() {
            return Ok(());
        }
        self.warnings.doubled.push(site);
        let message = "this fired twice on one node: it gave a leaf children, so the walk went into them and came up again";
        let error = Error::rejected(message)
            .with_help("follow it with `skip;`, or test `down` in place of `up`");
        self.give_warning(self.code.program.locate(error, site))
    }

    fn give_warning(&mut self, error: Error) -> Fallible<()> {
        let error = warning(error);
        self.output.listener().warning(&error)?;
        self.warnings.given.push(error);
        Ok(())
    }
}

fn warning(error: Error) -> Error {
    error.with_severity(miette::Severity::Warning)
}
