//! A binary tree in level order: `[3, 9, 20, null, null, 15, 7]` is `3(9, 20(15, 7))`.
//!
//! A node's text is its key alone, as its children stand elsewhere. So the editor does not serve,
//! and a rewrite is a new list in the old one's style.

mod read;
mod write;

pub use read::read;
pub use write::{edited, write};

/// The leaf that holds the place of a child that is not there.
const MISSING: &str = "_";
/// How people and their languages spell that in a list.
const NULLS: [&str; 7] = ["null", "NULL", "Null", "None", "nil", "#", MISSING];
