//! What a command works on.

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
