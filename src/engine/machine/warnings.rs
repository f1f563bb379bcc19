//! What a run warns of: what its script says, and a rewrite that fires twice.

use super::Machine;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::state::Firing;
use crate::error::{Error, ErrorKind};
use crate::script::Site;
use crate::tree::Node;

impl Machine<'_> {
    /// What `warn` does. It reads as `fail` does, with a second line as advice.
    pub fn warn(&mut self, text: &str, at: Option<Node>) -> Fallible<()> {
        if !self.warnings.admit() {
            return Ok(());
        }
        let at = at.unwrap_or_else(|| self.cursor.current().clone());
        let fault = Fault::raised(ErrorKind::Failed, text, Some(&at));
        self.give_warning(fault.into_finding(self.cursor.place(), self.file))
    }

    /// Makes a change to the current node. If that gives a leaf children, the walk goes into them
    /// and comes up again, where the same statement should not change the node a second time.
    #[inline(always)]
    pub fn watch_growth(
        &mut self,
        site: Site,
        change: impl FnOnce(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        let was_leaf = self.cursor.current().arity() == 0;
        let may_repeat = !was_leaf && self.warnings.has_growth();
        let old = if may_repeat { self.node_if_repeated(site) } else { None };
        change(self)?;
        if was_leaf && self.cursor.current().arity() > 0 && self.cursor.from() == 0 {
            self.warnings.note_growth(self.firing(site), &self.cursor);
        }
        old.map_or(Ok(()), |old| self.warn_if_changed(site, &old))
    }

    #[inline(never)]
    fn node_if_repeated(&mut self, site: Site) -> Option<Node> {
        let fires_again = self.warnings.fires_again(self.firing(site), &self.cursor);
        fires_again.then(|| self.cursor.current().clone())
    }

    #[cold]
    fn warn_if_changed(&mut self, site: Site, old: &Node) -> Fallible<()> {
        if self.cursor.current().arity() == 0 || self.cursor.current() == old {
            return Ok(());
        }
        self.warnings.note_doubled(site);
        let message = "this fired twice on one node: it gave a leaf children, so the walk went into them and came up again";
        let error = Error::rejected(message)
            .with_help("follow it with `skip;`, or test `down` in place of `up`");
        self.give_warning(self.code.program.locate(error, site))
    }

    fn firing(&self, site: Site) -> Firing {
        Firing { site, walk: self.walk_start, visit: self.meter.visits() }
    }

    fn give_warning(&mut self, error: Error) -> Fallible<()> {
        let warning = error.with_severity(miette::Severity::Warning);
        self.output.listener().warning(&warning)?;
        self.warnings.add(warning);
        Ok(())
    }
}
