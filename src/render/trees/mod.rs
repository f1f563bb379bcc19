//! Draws a tree.
//!
//! A [`Figure`] is what is drawn, and `tidy` places its nodes. Read those two first. Then there is
//! a file for each output: `ascii` for a terminal, `svg` (with `panel`) for a picture, `dot` for
//! Graphviz and `forest` for LaTeX. `indented` stands apart: it writes a tree of code as indented
//! text. `session/output_format.rs` gives the outputs their names.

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
pub use panel::{Panel, escaped, side_by_side};
pub use svg::{Canvas, Missing, Point, svg};
pub use tidy::Tidy;
