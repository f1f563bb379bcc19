//! Drawings of a tree.

mod ascii;
mod dot;
mod svg;
mod tidy;

pub use ascii::ascii;
pub use dot::dot;
pub use svg::{Canvas, Point, svg};
pub use tidy::Tidy;
