//! Draws a tree with characters, for a terminal.
//!
//! ```text
//!    8
//! ┌──┴──┐
//! 3    10
//! └─┐
//!   6
//! ```

use super::figure::{Figure, row_as_text};
use super::tidy::{Placed, Spacing, Tidy};
use crate::error::Result;
use crate::formats::check_written;
use crate::limits;
use crate::render::width;

const SPACING: Spacing = Spacing {
    is_text: true,
    node: |columns| columns.max(1),
    note: |columns| columns + 1,
    gap: 3,
    level: 3,
};

/// The columns that a row of cells may take, even under a narrower tree.
const ROW_WIDTH: usize = 72;

/// Draws a figure. Each level has three lines: the labels of edges, the nodes, and the branches. An
/// empty line is left out.
pub fn ascii(figure: &Figure) -> Result<String> {
    let tidy = Tidy::of(figure, SPACING)?;
    // Each row, and its width so far. A level's nodes come from left to right.
    let mut rows = vec![(String::new(), 0); tidy.levels * SPACING.level as usize];
    let mut bytes = 0;
    let mut put = |row: usize, column: i64, text: &str| {
        let (line, end) = &mut rows[row];
        let spaces = (column as usize).saturating_sub(*end);
        line.extend([&*" ".repeat(spaces), text]);
        *end += spaces + width(text);
        bytes += spaces + text.len();
        check_written(bytes, limits::VALUE)
    };
    for node in tidy.nodes.iter().filter(|node| node.is_drawn()) {
        if let Some(edge) = &node.edge {
            put(3 * node.depth, node.x - width(edge) as i64 / 2, edge)?;
        }
        let note = node.note.as_ref().map_or(String::new(), |note| format!(" {note}"));
        put(3 * node.depth + 1, node.x - node.width / 2, &(node.caption.clone() + &note))?;
        if let Some((column, branches)) = branches(node, &tidy.present(node)) {
            put(3 * node.depth + 2, column, &branches)?;
        }
    }
    let mut lines: Vec<String> =
        rows.into_iter().map(|(line, _)| line).filter(|line| !line.is_empty()).collect();
    let room = ROW_WIDTH.max(tidy.width as usize);
    lines.extend(figure.rows.iter().flat_map(|row| row_as_text(row, room)));
    Ok(lines.join("\n"))
}

/// The lines from a node to its children, and the column that they start in.
fn branches(parent: &Placed, children: &[&Placed]) -> Option<(i64, String)> {
    let (left, right) = (children.first()?.x.min(parent.x), children.last()?.x.max(parent.x));
    let mut children = children.iter().peekable();
    let sign = |column| {
        let (up, down) =
            (column == parent.x, children.next_if(|child| child.x == column).is_some());
        // The sign joins the directions in which a line leaves it: up, down, left and right.
        match (up, down, column > left, column < right) {
            (true, true, false, false) => '│',
            (true, true, true, true) => '┼',
            (true, true, false, true) => '├',
            (true, true, true, false) => '┤',
            (true, false, true, true) => '┴',
            (true, false, true, false) => '┘',
            (true, false, false, _) => '└',
            (false, true, true, true) => '┬',
            (false, true, true, false) => '┐',
            (false, true, false, _) => '┌',
            (false, false, ..) => '─',
        }
    };
    Some((left, (left..=right).map(sign).collect()))
}
