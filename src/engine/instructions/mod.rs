//! What the compiler makes of a body, and how each part of that runs on the machine.

mod block;
mod comparison;
mod entries;
mod operand;

pub use block::{Block, Instruction};
pub use comparison::Sides;
pub use entries::entries;
pub use operand::Operand;
