//! A tree drawn with characters, for a terminal.

use super::tidy::{Placed, Spacing, Tidy};
use crate::error::Result;
use crate::formats::check_written;
use crate::limits;
use crate::render::width;
use crate::tree::Node;

const SPACING: Spacing =
    Spacing { is_brief: true, node: |columns| columns.max(1), gap: 3, level: 2 };

pub fn ascii(tree: &Node) -> Result<String> {
    let tidy = Tidy::of(tree, SPACING)?;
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
    for node in tidy.nodes.iter().filter(|node| !node.missing) {
        put(2 * node.depth, node.x - node.width / 2, &node.caption)?;
        if let Some((column, branches)) = branches(node, &tidy.present(node)) {
            put(2 * node.depth + 1, column, &branches)?;
        }
    }
    let lines: Vec<String> =
        rows.into_iter().map(|(line, _)| line).filter(|line| !line.is_empty()).collect();
    Ok(lines.join("\n"))
}

/// The lines from a node to its children, and the column that they start in.
fn branches(parent: &Placed, children: &[&Placed]) -> Option<(i64, String)> {
    let (left, right) = (children.first()?.x.min(parent.x), children.last()?.x.max(parent.x));
    let mut children = children.iter().peekable();
    let sign = |column| {
        let (up, down) =
            (column == parent.x, children.next_if(|child| child.x == column).is_some());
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
