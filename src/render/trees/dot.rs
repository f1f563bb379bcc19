//! Writes a tree in Graphviz's DOT language. A missing or hidden node is written as an invisible
//! one, so that it keeps its room.

use super::figure::{Figure, legible};
use super::tidy::{Placed, Spacing, Tidy};
use crate::error::Result;

pub fn dot(figure: &Figure) -> Result<String> {
    let tidy = Tidy::of(figure, Spacing::UNPLACED)?;
    let mut lines = vec![
        "digraph tree {".to_owned(),
        "  graph [ordering=out];".to_owned(),
        "  node [shape=box, style=rounded, fontname=\"monospace\"];".to_owned(),
        "  edge [arrowhead=none];".to_owned(),
    ];
    for (index, node) in tidy.nodes.iter().enumerate() {
        let (label, style) = (escaped(&node.caption), styled(node));
        let invisible = if node.is_drawn() { "" } else { ", style=invis" };
        lines.push(format!("  n{index} [label=\"{label}\"{invisible}];"));
        if node.is_drawn() && !style.is_empty() {
            lines.push(format!("  n{index} [{}];", style.join(", ")));
        }
        for child in &node.children {
            let below = &tidy.nodes[*child];
            let attributes = match &below.edge {
                _ if !below.is_drawn() || node.style.is_hidden => " [style=invis]".into(),
                Some(edge) => format!(" [label=\" {}\"]", escaped(edge)),
                None => String::new(),
            };
            lines.push(format!("  n{index} -> n{child}{attributes};"));
        }
    }
    for (index, row) in figure.rows.iter().enumerate() {
        let (name, cells) = (escaped(&legible(&row.name)), record(&row.cells));
        lines.push(format!("  row{index} [{cells}, style=solid, xlabel=\"{name}\"];"));
    }
    Ok(lines.join("\n") + "\n}")
}

/// The attributes that a node's style adds.
fn styled(node: &Placed) -> Vec<String> {
    let mut attributes =
        Vec::from_iter((!node.style.cells.is_empty()).then(|| record(&node.style.cells)));
    attributes.extend(node.note.as_ref().map(|note| format!("xlabel=\"{}\"", escaped(note))));
    attributes.extend(node.style.colour.map(|(name, tint)| {
        let style = if name == "red" { "filled" } else { "rounded,filled" };
        let ink = if name == "black" { "white" } else { "black" };
        format!("style=\"{style}\", fillcolor=\"{tint}\", fontcolor={ink}")
    }));
    attributes
}

/// The attributes of a node that is a row of cells.
fn record(cells: &[String]) -> String {
    let field = |cell: &String| {
        let signs = ["|", "{", "}", "<", ">", " "].into_iter();
        signs.fold(escaped(&legible(cell)), |text, sign| text.replace(sign, &format!("\\{sign}")))
    };
    format!("shape=record, label=\"{}\"", Vec::from_iter(cells.iter().map(field)).join("|"))
}

/// Escapes a label for double quotes. Graphviz would also read `\N` and `&lt;` in it as
/// instructions.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
