//! The hook by which a run follows the visits of one walk, to trace them or to lay out their text.

use crate::engine::fault::Fallible;
use crate::engine::machine::{Flow, Machine};

pub trait Watcher {
    /// The count of steps below which it need not see the visits. A watcher that gives 0 sees all.
    fn idle_until_step(&self) -> u64 {
        0
    }

    /// May settle the visit, so that the body does not run.
    fn before(&mut self, _machine: &mut Machine) -> Option<Flow> {
        None
    }

    /// Sees how the visit ended, before the walk moves, and may change that.
    fn after(&mut self, _machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        flow
    }

    /// Sees each node that a jump comes to on its way.
    fn pass(&mut self, _machine: &mut Machine) {}
}

/// Most walks have no watcher.
pub type OptionalWatcher<'a> = Option<&'a mut dyn Watcher>;
