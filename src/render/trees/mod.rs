//! Drawings of a tree.

mod ascii;
mod dot;
mod forest;
mod svg;
mod tidy;

pub use ascii::ascii;
pub use dot::dot;
pub use forest::forest;
pub use svg::{Canvas, Point, svg};
pub use tidy::Tidy;
