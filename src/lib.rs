//! Sitta runs *walks*: small scripts that move over any tree, one branch at a time.
//!
//! Read a [`Tree`], compile a [`Script`], run it, and receive its [`Event`]s:
//!
//! ```
//! use sitta::{Event, Format, Options, Script, Tree};
//!
//! let tree = Tree::read("sum", "+(1, *(2, 3))", Format::Term)?;
//! let script = Script::compile("leaves", "if leaf then print value;")?;
//! let mut output = String::new();
//! script.run(&tree, &Options::default(), |event| {
//!     if let Event::Output(text) = event {
//!         output.push_str(text);
//!     }
//! })?;
//! assert_eq!(output, "123");
//! # Ok::<(), sitta::Error>(())
//! ```
//!
//! [`Tree::node`] builds a tree from a syntax tree of your own. A [`Host`] gives scripts functions
//! and files. A [`Run`] passes and returns [`Value`]s, hands over each [`Visit`], and can be
//! stopped.
//!
//! Trees and scripts belong to the thread that made them:
//!
//! ```compile_fail,E0277
//! let tree = sitta::Tree::node("Leaf", []);
//! std::thread::spawn(move || drop(tree));
//! ```
//!
//! The `cli` feature, on by default, builds the `sitta` command; a library user can leave it out.
#![warn(missing_docs)]
#![deny(unsafe_code)]

mod api;
mod assist;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod colours;
mod engine;
mod error;
mod file;
mod formats;
mod languages;
mod limits;
mod platform;
#[doc(hidden)]
pub mod playground;
mod render;
mod script;
mod session;
mod topics;
mod tree;
mod wording;

pub use api::{
    Event, Finish, Grammar, Host, Label, Options, Outcome, Run, Script, Tree, Value, Visit,
};
pub use error::{Error, ErrorKind};
pub use formats::Format;
