//! Nodes and the cursor. This module depends on no other.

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
