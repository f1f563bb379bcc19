//! What writing a rewritten program needs to know of Source.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::file::File;
use crate::formats::printed::rebuilt;
use crate::formats::reading::pairs::node;
use crate::tree::{Label, Node, notation};

pub fn joins(last: char, next: char) -> bool {
    let is_letter = |it: char| it.is_alphanumeric() || "_$".contains(it);
    (is_letter(last) && is_letter(next)) || (last == '-' && next == '-')
}

/// A number's minus is read as an operator.
pub fn as_read(leaf: &Node) -> Option<Node> {
    let Label::Number(number) = *leaf.label().plain() else { return None };
    (number < 0.0)
        .then(|| node("-", leaf.place(), [Node::leaf(Label::Number(-number), leaf.place())]))
}

/// The tree with each literal that the printer would spell otherwise as a name, which it copies.
pub fn with_spellings(tree: &Node, old: &Node, file: &File) -> Result<Node> {
    let (mut spelled, mut pending) = (FxHashMap::default(), vec![old]);
    while let Some(node) = pending.pop() {
        pending.extend(node.children());
        let text = file.text[node.place().range()]
            .trim_matches(|it: char| it.is_whitespace() || "()".contains(it));
        if node.symbol().is_none() && text != &*node.label().text() {
            let mut printed = String::new();
            notation::write_literal(&mut printed, node.label());
            if printed != text {
                spelled.insert(node.place().start, (node.label(), text));
            }
        }
    }
    if spelled.is_empty() {
        return Ok(tree.clone());
    }
    rebuilt(tree, &|leaf| match spelled.get(&leaf.place().start) {
        Some((label, text)) if *label == leaf.label() => node(
            "Name",
            leaf.place(),
            [Node::leaf(Label::String((*text).into()), Default::default())],
        ),
        _ => leaf.clone(),
    })
}
