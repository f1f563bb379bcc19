//! What writing a rewritten program needs to know of Source. Each function is the field of that
//! name in [`Printed`](crate::formats::printed::Printed).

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

/// A negative number is read back as the operator `-` and a positive number.
pub fn as_read(leaf: &Node) -> Option<Node> {
    let Label::Number(number) = *leaf.label().plain() else { return None };
    (number < 0.0)
        .then(|| node("-", leaf.place(), [Node::leaf(Label::Number(-number), leaf.place())]))
}

/// Keeps spellings such as `0xff` and `'a'`, which the printer would change. Each such literal that
/// is still the same becomes a `Name` with its old text, since the printer copies names.
pub fn with_spellings(tree: &Node, old: &Node, file: &File) -> Result<Node> {
    // `spelled` has the label and the text of each such literal, by where it starts.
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
