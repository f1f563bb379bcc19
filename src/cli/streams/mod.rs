//! Standard input, output and error.

mod console;
mod output;
mod progress;
mod relay;

pub use console::Console;
pub use relay::Relay;
