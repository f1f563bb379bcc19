//! What `emit` does: turns a walk's rewrites into the steps that a reader sees.
//!
//! A stepper finds a redex, works out its result, and emits a map that names the rule. It need not
//! know how a step is shown. For each step, this folder does the following:
//!
//! - `emit.rs` counts the step. If the listener wants no steps, as with `--result`, that is all,
//!   and the map is never computed.
//! - `description.rs` reads the map.
//! - `printing.rs` prints the program after the step, by running the walk that `emit start:` named.
//!   `spans.rs` watches that walk to learn which text each node printed, and `reprint.rs` copies
//!   the text that has not changed.
//! - `show.rs` looks up the redex and the result in the two programs, and gives the step to the
//!   listener.
//!
//! `start.rs` shows the program before the first step, `selection.rs` leaves steps out,
//! `presentation.rs` adds what a lesson draws, and `failure.rs` reports on a run that went wrong.

mod attempt;
mod breaks;
mod description;
mod emit;
mod failure;
mod premises;
mod presentation;
mod printing;
mod reprint;
mod selection;
mod show;
mod spans;
mod start;

pub use attempt::attempt;
pub use emit::emit;
pub use failure::{halt, partial, with_calls};
pub use printing::last_program;
pub use selection::finish;
pub use start::{show_unshown_start, start_in_notation};
