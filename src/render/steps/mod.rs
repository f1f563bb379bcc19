//! A stepper's steps, for a reader or a program.

mod json;
mod text;

pub use json::{Counter, StepsJson};
pub use text::StepsText;
