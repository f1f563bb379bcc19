//! What the reader learns about a file of code and keeps for the editor.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::formats::reading::Parsed;
use crate::tree::{Key, Node, Place};

/// What an edit needs to know of a file besides its tree.
#[derive(Default)]
pub struct Details {
    /// The nodes that are in grouping brackets, by where the brackets start and the node's label.
    grouped: FxHashMap<(u32, Key), Grouped>,
    /// The syntax errors: parts that the grammar did not understand or found missing, and
    /// statements that are wrongly indented.
    pub errors: Vec<Range<usize>>,
    /// The concrete tree, with which an edit is parsed incrementally. It is not kept for a file
    /// that is large or has errors.
    pub concrete: Option<tree_sitter::Tree>,
}

/// The two places of a node in grouping brackets.
struct Grouped {
    /// The place with the brackets, which is the one that the node has in the tree.
    outer: Place,
    /// The place without the brackets.
    inner: Place,
}

impl Details {
    pub fn of(parsed: &Parsed) -> Option<&Details> {
        parsed.details()
    }

    /// The place of a node without its grouping brackets, or `None` if it has none.
    pub fn without_brackets(&self, node: &Node) -> Option<Place> {
        let Grouped { outer, inner } = self.grouped.get(&(node.place().start, node.key()))?;
        (*outer == node.place()).then_some(*inner)
    }

    /// Records that a node's place includes grouping brackets, and is `inner` without them.
    pub fn note_brackets(&mut self, node: &Node, inner: Place) {
        let outer = node.place();
        self.grouped.insert((outer.start, node.key()), Grouped { outer, inner });
    }

    pub fn forget_brackets(&mut self, node: &Node) {
        self.grouped.remove(&(node.place().start, node.key()));
    }
}
