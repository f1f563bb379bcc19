//! Standard input, output and error.
//!
//! A command does all its talking through a [`Console`], so read `console` first. It owns the
//! `output`, and the `progress` spinner. The console of a worker thread writes nothing itself, and
//! sends it all through a `relay` to that of the main thread.

mod console;
mod output;
mod progress;
mod relay;

pub use console::Console;
pub use relay::Relay;
