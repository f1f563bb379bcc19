//! Writes a rewritten tree by editing the text that it came from, in any format.
//!
//! The old text of a node is its children, and the *gaps* around them. The editor goes down the new
//! tree. It copies a node that the walk left alone. For any other it finds the old node that it was
//! made from (`origin`) and which old child each child stands for (`seats`), and it keeps each gap
//! for which the format would still write the same piece (`gaps`).

mod carry;
mod comments;
mod editor;
mod frame;
mod gaps;
mod leaves;
mod origin;
mod read_back;
mod seats;
mod splice;

pub use read_back::check_reads_back;

use super::reading::Comment;
use super::writing::Style;
use crate::error::Result;
use crate::file::File;
use crate::tree::Node;

/// A file, as it was read.
#[derive(Clone, Copy)]
pub struct Before<'a> {
    pub file: &'a File,
    pub root: &'a Node,
    pub comments: &'a [Comment],
}

/// The file's text, with the line ends that it was saved with, changed to hold `wanted`.
pub fn edit(style: &dyn Style, before: Before, wanted: &Node) -> Result<String> {
    let text = editor::Editor::new(style, before, wanted).run()?;
    Ok(style.finished(&text).unwrap_or(text))
}
