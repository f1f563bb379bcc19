//! What the commands that run a walk share.

mod diff;
mod edit;
mod extras;
mod flags;
mod implied;
mod picture;
mod reading;
mod walk;

pub use edit::Edit;
pub use flags::{RunFlags, page_name, shapes};
pub use implied::{check_is_text, implied_shape};
pub use walk::WalkFlags;
