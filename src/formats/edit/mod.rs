//! Writes a rewritten tree by editing the text that it came from, in any format.
//!
//! The old text of a node is its children, and the *gaps* around them. The editor goes down the new
//! tree. It copies a node that the walk left alone. For any other it finds the old node that it was
//! made from (`origin`) and which old child each child stands for (`seats`), and it keeps each gap
//! for which the format would still write the same piece (`gaps`). Comments go with their nodes
//! (`comments`, `carry`), or stay behind where those are replaced (`orphans`).

mod alignment;
mod brackets;
mod comments;
mod editor;
mod frame;
mod gaps;
mod leaves;
pub(super) mod origin;
mod output;
mod read_back;

pub use output::Edited;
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
    /// Whether the start of a node's line, which is its indentation and perhaps a dash, says what
    /// the node is a child of. A comment above it may be indented in any way.
    pub has_bullets: bool,
}

impl<'a> Before<'a> {
    pub fn new(file: &'a File, root: &'a Node, comments: &'a [Comment]) -> Before<'a> {
        Before { file, root, comments, has_bullets: false }
    }

    /// What stands before an offset on its line.
    fn line_before(&self, at: usize) -> &'a str {
        let before = &self.file.text[..at];
        &before[memchr::memrchr(b'\n', before.as_bytes()).map_or(0, |end| end + 1)..]
    }
}

/// Changes the file's text to hold `wanted`.
pub fn edit(style: &dyn Style, before: Before, wanted: &Node) -> Result<Edited> {
    let movable = &brackets::movable_comments(style, before);
    let mut edited = editor::Editor::new(style, before, movable, wanted).run()?;
    if let Some(text) = style.finished(&edited.text) {
        edited.revise(text);
    }
    Ok(edited)
}
