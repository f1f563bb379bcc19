//! What is drawn: a tree, with the styles and the rows that a stepper may have given it.

use crate::engine::{NodeStyle, Row};
use crate::render::{one_line, width};
use crate::tree::{Node, notation};

pub struct Figure {
    pub tree: Node,
    /// One for each node, parents before their children. It is empty if the tree is plain.
    pub styles: Vec<NodeStyle>,
    pub rows: Vec<Row>,
}

impl Figure {
    pub fn plain(tree: &Node) -> Figure {
        Figure { tree: tree.clone(), styles: Vec::new(), rows: Vec::new() }
    }
}

/// A text of a style or a row, as it is drawn.
pub fn legible(text: &str) -> String {
    one_line(&notation::shortened(text, 40))
}

/// What is written beside a node. Colour is never the only sign, so a colour with no note is written
/// out. A drawing that `has_shapes` has no need to for red, which is square, or black, which is dark.
pub fn note_beside(style: &NodeStyle, has_shapes: bool) -> Option<String> {
    let colour = style.colour.map(|(name, _)| name);
    let colour = colour.filter(|name| !has_shapes || !["red", "black", "white"].contains(name));
    style.note.as_deref().or(colour).filter(|note| !note.is_empty()).map(legible)
}

/// A row as lines of text that fit so many columns, such as `stack: │ 8 │ 3 │`.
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
