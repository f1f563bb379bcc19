//! Standard input, output and error.

mod console;
mod output;
mod progress;

pub use console::Console;
