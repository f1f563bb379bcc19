//! Drawings of a tree.

mod ascii;
mod dot;
mod figure;
mod forest;
#[cfg(feature = "cli")]
mod indented;
mod panel;
mod svg;
mod tidy;

pub use ascii::ascii;
pub use dot::dot;
#[cfg(feature = "cli")]
pub use figure::row_as_text;
pub use figure::{Figure, legible, note_beside};
pub use forest::forest;
#[cfg(feature = "cli")]
pub use indented::indented;
pub use panel::{Panel, side_by_side};
pub use svg::{Canvas, Point, svg};
pub use tidy::Tidy;
