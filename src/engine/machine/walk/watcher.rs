//! The hook by which a run follows the visits of one walk.
//!
//! Watchers trace a walk, record the spans that a printer prints, and notice a run that goes round
//! in a circle.

use crate::engine::fault::Fallible;
use crate::engine::machine::{Flow, Machine};

pub trait Watcher {
    /// The count of steps below which it need not see the visits. A watcher that gives 0 sees all.
    fn idle_until_step(&self) -> u64 {
        0
    }

    /// Is called before the body runs. If it gives a move, the walk makes that move and the body
    /// does not run.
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

/// The watcher of a walk, which most walks lack.
pub type OptionalWatcher<'a> = Option<&'a mut dyn Watcher>;
