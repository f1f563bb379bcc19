//! What is drawn: a tree, with the styles and the rows that a stepper may have given it.

use crate::engine::{NodeStyle, Row};
use crate::render::{one_line, width};
use crate::tree::{Node, notation};

pub struct Figure {
    pub tree: Node,
    /// A style for each node, in preorder. It is empty if the tree is plain.
    pub styles: Vec<NodeStyle>,
    /// Rows of cells to draw under the tree, such as a stack or a queue.
    pub rows: Vec<Row>,
}

impl Figure {
    pub fn plain(tree: &Node) -> Figure {
        Figure { tree: tree.clone(), styles: Vec::new(), rows: Vec::new() }
    }
}

/// Prepares a text from a style or a row for drawing: on one line, and cut short if it is long.
pub fn legible(text: &str) -> String {
    one_line(&notation::shortened(text, 40))
}

/// The text to write beside a node: its note, or else the name of its colour, so that colour is
/// never the only sign.
///
/// A drawing that `has_shapes` does not name red, black or white, since it draws a red node square
/// and a black one dark.
pub fn note_beside(style: &NodeStyle, has_shapes: bool) -> Option<String> {
    let colour = style.colour.map(|(name, _)| name);
    let colour = colour.filter(|name| !has_shapes || !["red", "black", "white"].contains(name));
    style.note.as_deref().or(colour).filter(|note| !note.is_empty()).map(legible)
}

/// Writes a row as lines that fit `room` columns, such as `stack: │ 8 │ 3 │`.
pub fn row_as_text(row: &Row, room: usize) -> Vec<String> {
    let name = if row.name.is_empty() { String::new() } else { legible(&row.name) + ": " };
    let (mut lines, mut line) = (Vec::new(), name.clone());
    for (index, cell) in row.cells.iter().enumerate() {
        let cell = format!("│ {} ", legible(cell));
        if index > 0 && width(&line) + width(&cell) >= room {
            lines.push(std::mem::replace(&mut line, " ".repeat(width(&name))) + "│");
        }
        line += &cell;
    }
    lines.push(line + if row.cells.is_empty() { "empty" } else { "│" });
    lines
}
