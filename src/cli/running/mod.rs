//! What the commands that run a walk share.

mod edit;
mod flags;
mod reading;
mod session;
mod shape;

pub use edit::Edit;
pub use flags::RunFlags;
pub use session::{Session, WalkFlags, argument, check_memory, memory_in_use};
pub use shape::Shape;
