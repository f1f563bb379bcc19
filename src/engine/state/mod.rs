//! The parts of a run that change. Each keeps its own invariant, and none knows the others, except
//! that `Stepping` holds the `CallStack`.

mod calls;
mod locals;
mod memo;
mod meter;
mod output;
mod states;
mod stepping;
mod warnings;

pub use calls::{CallStack, RunningCall};
pub use locals::Locals;
pub use memo::MemoCache;
pub use meter::{Meter, Pulse};
pub use output::Output;
pub use states::States;
pub use stepping::{Call, History, KnownStates, Presentation, Stepping};
pub use warnings::{Cause, Firing, Warnings};
