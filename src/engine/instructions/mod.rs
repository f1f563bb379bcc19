//! What the compiler makes of a body, and how each part of that runs on the machine.

mod backtrack;
mod block;
mod entries;
mod operand;
mod questions;
mod search;

pub use backtrack::Query;
pub use block::{Block, Instruction};
pub use entries::entries;
pub use operand::Operand;
pub use questions::{Sides, Subject};
