//! Gives the warnings of a run: those of the `warn` statement, and the one for a statement that
//! rewrites the same node twice.

use super::Machine;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::state::{Cause, Firing};
use crate::error::{Error, ErrorKind};
use crate::script::Site;
use crate::tree::Node;

impl Machine<'_> {
    /// Carries out `warn`. As with `fail`, a second line of the text is advice.
    pub fn warn(&mut self, text: &str, at: Option<Node>) -> Fallible<()> {
        if !self.warnings.admit() {
            return Ok(());
        }
        let at = at.unwrap_or_else(|| self.cursor.current().clone());
        let fault = Fault::raised(ErrorKind::Failed, text, Some(&at));
        self.give_warning(fault.into_finding(self.cursor.place(), self.file))
    }

    /// Makes a change to the current node, and warns if the statement has changed this node on an
    /// earlier visit. That happens if it gave a leaf children, since the walk then comes up to it
    /// again; or if it is `on_every_visit`, with no join point to say when.
    #[inline(always)]
    pub fn watch_change(
        &mut self,
        site: Site,
        on_every_visit: bool,
        change: impl FnOnce(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        let was_leaf = self.cursor.current().arity() == 0;
        let may_repeat = !was_leaf && self.warnings.has_firings();
        let old = if may_repeat { self.node_if_repeated(site) } else { None };
        change(self)?;
        if let Some((old, cause)) = old {
            self.warn_if_changed(site, &old, cause)?;
        }
        if (was_leaf || on_every_visit) && !self.cursor.is_up() {
            let cause = if was_leaf { Cause::Growth } else { Cause::EveryVisit };
            self.warnings.note_firing(self.firing(site), cause, &self.cursor);
        }
        Ok(())
    }

    #[inline(never)]
    fn node_if_repeated(&mut self, site: Site) -> Option<(Node, Cause)> {
        let cause = self.warnings.fires_again(self.firing(site), &self.cursor)?;
        Some((self.cursor.current().clone(), cause))
    }

    #[cold]
    fn warn_if_changed(&mut self, site: Site, old: &Node, cause: Cause) -> Fallible<()> {
        let new = self.cursor.current();
        // A rule that gives a node another shape, as one that regroups a sum does, may go on.
        let keeps_shape = new.key() == old.key()
            && new.arity() >= old.arity()
            && new.children().iter().zip(old.children()).all(|(new, old)| new.key() == old.key());
        let (message, help) = match cause {
            _ if new.arity() == 0 || new == old => return Ok(()),
            Cause::Growth => (
                "this fired twice on one node: it gave a leaf children, so the walk went into them and came up again",
                "follow it with `skip;`, or test `down` in place of `up`",
            ),
            Cause::EveryVisit if keeps_shape => (
                "this fired again on one node, since a walk's body runs on every visit",
                "`find P => statement` and `rewrite P => e;` act once for each node",
            ),
            Cause::EveryVisit => return Ok(()),
        };
        self.warn_of_trap(site, message.into(), help.into())
    }

    /// Warns of a place in the script, once.
    #[cold]
    pub(super) fn warn_of_trap(
        &mut self,
        site: Site,
        message: String,
        help: String,
    ) -> Fallible<()> {
        if !self.warnings.is_first_at(site) {
            return Ok(());
        }
        self.give_warning(self.code.program.locate(Error::rejected(message).with_help(help), site))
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
