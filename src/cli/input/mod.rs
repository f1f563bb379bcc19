//! What a command works on.

mod scripts;
mod trees;

pub use scripts::{WalkAndTrees, each_script, intended_format, load_predefined, load_script};
pub use trees::{Input, Inputs, TreeFlags};
