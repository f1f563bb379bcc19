//! The trees that walks run on, and the cursor that moves over them. This module depends on no
//! other.
//!
//! Every format is read into the same kind of tree: a [`Node`] has a [`Label`] and a row of
//! children. Nodes are immutable and reference-counted, so a rewritten tree shares all of its
//! unchanged subtrees with the old one.
//!
//! Read the files in this order:
//!
//! | file | what it has |
//! |---|---|
//! | `label.rs`, `symbol.rs`, `text.rs` | Labels, and the interned names and the strings in them |
//! | `place.rs`, `mark.rs` | What else a node carries: its range in the file, and hints for its format |
//! | `node.rs`, `blocks.rs` | The node and its memory |
//! | `cursor/` | The zipper with which a walk moves and replaces nodes |
//! | `compare.rs`, `members.rs` | Equality of trees, and looking up a child by a key |
//! | `notation.rs` | Writing a tree in term notation, as in `f(1, g(x))` |

mod blocks;
mod compare;
mod cursor;
mod label;
mod mark;
mod members;
mod node;
pub mod notation;
mod place;
mod symbol;
mod text;

pub use cursor::{Cursor, Outer};
pub use label::{Key, Label, write_number};
#[cfg(feature = "code")]
pub use mark::Field;
pub use mark::Mark;
pub use members::Member;
pub use node::Node;
pub use place::Place;
pub use symbol::Symbol;
pub use text::Text;

/// Runs one level of a recursion, and first grows the stack if little is left.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
