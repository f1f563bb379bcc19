//! x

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
