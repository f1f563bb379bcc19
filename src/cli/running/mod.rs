//! What the commands that run a walk share.

mod edit;
mod flags;
mod reading;
mod walk;

pub use edit::Edit;
pub use flags::{RunFlags, shapes};
pub use walk::WalkFlags;
