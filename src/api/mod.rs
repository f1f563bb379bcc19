//! The public face of the library. Every public item here is a promise.

mod grammar;
mod host;
mod nodes;
mod options;
mod printer;
mod run;
mod script;
mod tree;
mod value;

pub use grammar::Grammar;
pub use host::Host;
pub use nodes::Label;
pub(crate) use options::Argument;
pub use options::Options;
pub use run::{Finish, Run, Visit};
pub use script::{Event, Outcome, Script};
pub use tree::Tree;
pub use value::Value;
