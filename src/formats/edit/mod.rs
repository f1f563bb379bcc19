//! Writes a rewritten tree by editing the text that it came from, so that whatever a walk left
//! alone keeps its layout and its comments. One editor serves every format, and asks the format's
//! [`Style`] for what it needs to know.
//!
//! # Gaps and pieces
//!
//! The old text of a node with n children is those children and the n + 1 *gaps* around them. Gap
//! number `from` is the one that follows `from` children. A *piece* is the text that the style
//! would write in the position of a gap. For a JSON array:
//!
//! ```text
//! old text   [1,  2,  3]
//! gaps       "["   ",  "   ",  "   "]"
//! pieces     "["   ", "    ", "    "]"
//! ```
//!
//! An old gap can stay if its piece is the same in the new node as in the old. So if a walk deletes
//! the 2 and appends a 4, the result is `[1,  3,  4]`: three gaps stay, and the one before the 4 is
//! a copy of the nearest separator.
//!
//! # The steps
//!
//! The editor goes down the new tree, and writes the text from left to right.
//!
//! 1. For each node it finds the *origin*: the old node that it is, was made from or replaces. A
//!    node's [`Place`](crate::tree::Place), its range in the old text, is the main evidence.
//! 2. It copies the text of a node that the walk left alone.
//! 3. It aligns the children of a changed node with those of its origin, as a diff aligns lines.
//!    The old child that a new one is aligned with is its *counterpart*.
//! 4. Around the children it writes the old gaps that can stay, and new text where none can.
//!
//! Each comment is attached to a node, and moves with it. The caller reads the result again, and
//! refuses it unless that gives the wanted tree.
//!
//! Nodes are compared in three ways here. `a.is(b)` says that they are the same allocation, so the
//! walk has not touched them. `a == b` compares whole subtrees. `a.key()` is a number for the label
//! alone, and has nothing to do with the keys of JSON.
//!
//! # The files, in the order to read them
//!
//! | file | job |
//! |---|---|
//! | `old_node.rs` | A node of the old tree, with its gaps |
//! | `frame.rs` | The state of a new node that is being written |
//! | `editor.rs` | The traversal, and what is done with each node |
//! | `origin.rs`, `survivors.rs` | The origin of a new node; what became of an old one |
//! | `alignment.rs` | The counterparts of a node's children |
//! | `gaps.rs` | The choice between an old gap and new text |
//! | `output/` | The new text, and the indentation of lines that have moved |
//! | `comments/` | Which node a comment is attached to, and where it is written |
//! | `brackets.rs` | Grouping brackets |
//! | `leaves.rs` | A fast path for subtrees in which only leaves changed |
//! | `read_back.rs` | The final check |

mod alignment;
mod brackets;
mod comments;
mod editor;
mod frame;
mod gaps;
mod leaves;
mod old_node;
pub(super) mod origin;
mod output;
mod read_back;
mod survivors;

pub use output::Edited;
pub use read_back::check_reads_back;

use super::reading::Comment;
use super::writing::Style;
use crate::error::Result;
use crate::file::{File, line_start};
use crate::tree::Node;

/// A file before the edit: its text, the tree that was read from it, and its comments in order.
#[derive(Clone, Copy)]
pub struct Before<'a> {
    pub file: &'a File,
    pub root: &'a Node,
    pub comments: &'a [Comment],
    /// Whether the start of a node's line, which is its indentation and perhaps a dash, decides
    /// whose child the node is, as in YAML. A comment above the node may be indented in any way.
    pub has_bullets: bool,
}

impl<'a> Before<'a> {
    pub fn new(file: &'a File, root: &'a Node, comments: &'a [Comment]) -> Before<'a> {
        Before { file, root, comments, has_bullets: false }
    }

    /// The text from the start of a line up to the offset `at` on it.
    fn line_before(&self, at: usize) -> &'a str {
        &self.file.text[line_start(&self.file.text, at)..at]
    }
}

/// Changes the file's text to hold the tree `wanted`. The result is not checked here: see
/// [`check_reads_back`].
pub fn edit(style: &dyn Style, before: Before, wanted: &Node) -> Result<Edited> {
    let movable = &brackets::movable_comments(style, before);
    let mut edited = editor::Editor::new(style, before, movable, wanted).run()?;
    if let Some(text) = style.finished(&edited.text) {
        edited.revise(text);
    }
    Ok(edited)
}
