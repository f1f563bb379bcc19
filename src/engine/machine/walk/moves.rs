//! Moves the cursor along one branch: to the parent, or to a child.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Compiled, Flow, Machine};
use crate::tree::Node;

/// A node with more children than this is too costly to copy at each change of a child.
const WIDE: usize = 32;

impl Machine<'_> {
    /// Undoes what was assigned to scoped variables at the current node.
    #[inline(always)]
    pub(super) fn restore_scoped(&mut self, walk: &Compiled) {
        if walk.state_slots > 0 {
            self.states.restore(self.cursor.depth());
        }
    }

    /// Goes up from a node that has been replaced.
    ///
    /// A wide parent is changed in place if nothing else holds it. Locals that are left over from
    /// an earlier visit are cleared first, since they might. If it must be copied after all, that
    /// counts as work.
    #[inline(always)]
    pub(super) fn ascend_changed(&mut self, walk: &Compiled) -> Fallible<()> {
        if self.cursor.parent().is_some_and(|parent| parent.arity() > WIDE) {
            return self.ascend_to_wide(walk);
        }
        self.cursor.ascend();
        Ok(())
    }

    #[inline(never)]
    fn ascend_to_wide(&mut self, walk: &Compiled) -> Fallible<()> {
        if self.cursor.parent().is_some_and(Node::is_shared) {
            self.locals.clear_from(walk.defaults.len());
            self.settle(1)?;
        }
        self.cursor.ascend_keeping_index();
        Ok(())
    }

    /// Carries out `walk to` a branch, where -1 is the last child.
    #[inline(always)]
    pub fn choose_branch(&mut self, branch: isize) -> Fallible<Flow> {
        let arity = self.cursor.current().arity();
        self.branch = if branch == -1 { arity } else { branch as usize };
        match self.branch {
            0 => Ok(Flow::Ascend),
            child if child <= arity => Ok(Flow::Descend),
            1 => Ok(Flow::StepOff),
            _ => Err(missing_branch(branch, arity)),
        }
    }

    /// The branch that a visit which ended like this is about to take.
    #[inline(always)]
    pub fn destination(&self, flow: &Fallible<Flow>) -> Option<usize> {
        match flow {
            Ok(Flow::Proceed | Flow::Next) => Some(self.cursor.next()),
            Ok(Flow::Ascend | Flow::Remove) => Some(0),
            Ok(Flow::Descend | Flow::StepOff) => Some(self.branch),
            _ => None,
        }
    }
}

#[cold]
fn missing_branch(branch: isize, arity: usize) -> Fault {
    let children = if arity == 1 { "child" } else { "children" };
    Fault::new(format!("there is no branch {branch} here: the node has {arity} {children}"))
        .with_help("0 is the parent, and 1 to `arity` are the children")
}
