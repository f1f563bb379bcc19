//! The public face of the library. Every public item here is a promise.

mod options;
mod script;
mod tree;

pub use options::Options;
pub use script::{Event, Outcome, Script};
pub use tree::Tree;
