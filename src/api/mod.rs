//! The public face of the library. Every public item here is a promise.
//!
//! These types wrap the inner ones, so that those can change freely. Read the files in this order:
//!
//! | file | what it has |
//! |---|---|
//! | `tree.rs`, `nodes.rs` | [`Tree`]: reading and writing one; building and inspecting one |
//! | `grammar.rs` | [`Grammar`], which reads a tree with a user's pest grammar |
//! | `script.rs`, `options.rs` | [`Script`], and the simple way to run one |
//! | `run.rs`, `value.rs` | [`Run`], the fuller way, and the [`Value`]s that it passes |
//! | `host.rs` | [`Host`], which compiles scripts and gives them functions and files |
//! | `printer.rs` | Writing a program by running its language's printing walk |
//!
//! Throughout, `home` is the tree that a run is on. An inner node does not know its file, so a node
//! from the engine becomes a [`Tree`] by borrowing the file and the format of `home`.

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
