//! A tree in Graphviz's DOT language.

use super::tidy::{Spacing, Tidy};
use crate::error::Result;
use crate::tree::Node;

pub fn dot(tree: &Node) -> Result<String> {
    let tidy = Tidy::of(tree, Spacing::UNPLACED)?;
    let mut lines = vec![
        "digraph tree {".to_owned(),
        "  graph [ordering=out];".to_owned(),
        "  node [shape=box, style=rounded, fontname=\"monospace\"];".to_owned(),
        "  edge [arrowhead=none];".to_owned(),
    ];
    for (index, node) in tidy.nodes.iter().enumerate() {
        // Graphviz reads `\N` and `&lt;` in a label as instructions.
        let label = node.caption.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        lines.push(format!(
            "  n{index} [label=\"{label}\"{}];",
            if node.missing { ", style=invis" } else { "" }
        ));
        for child in &node.children {
            lines.push(format!(
                "  n{index} -> n{child}{};",
                if tidy.nodes[*child].missing { " [style=invis]" } else { "" }
            ));
        }
    }
    Ok(lines.join("\n") + "\n}")
}
