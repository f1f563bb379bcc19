//! Loads what a command works on: its script and its trees.
//!
//! `scripts` finds the script, and `trees` lists and reads the inputs, in the formats that
//! `expected` suggests. `parallel` spreads the inputs over threads. A compiled script or grammar
//! cannot pass between threads, so `shared` and `grammar` let each thread make its own.

mod expected;
mod grammar;
mod parallel;
mod scripts;
mod shared;
mod trees;

pub use expected::Expected;
pub use scripts::{WalkAndTrees, each_script, intended_format, load_script};
pub use shared::SharedScript;
pub use trees::{Input, Inputs, TreeFlags};
