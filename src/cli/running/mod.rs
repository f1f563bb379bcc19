//! What the commands that run a walk share.
//!
//! Start with `flags`, which chooses the report for `run` and `step`, and runs the walk with it. It
//! takes in the flags of `walk` and of `reading`, and is helped by `implied` (the format that an
//! output file's name asks for), `picture` (one step as a drawing) and `extras` (pictures and
//! remarks).
//!
//! `edit` is the other way to run: the answer changes the input file, or is shown as a `diff`.

mod diff;
mod edit;
mod extras;
mod flags;
mod implied;
mod picture;
mod reading;
mod walk;

pub use edit::Edit;
pub use flags::{RunFlags, output_formats, page_name};
pub use implied::implied_format;
pub use walk::WalkFlags;
