//! A step's program as a tree: the nodes that its printer visited, or all in term notation.

use crate::engine::Printed;
use crate::tree::{Label, Node, Place};

/// The whole tree, unless the program is only text.
pub fn tree(program: &Printed) -> Option<Node> {
    program.spans.first().map(|_| subtree(program, 0, |_, caption| caption))
}

/// The tree under a span. `mark` may change each span's caption.
pub fn subtree(program: &Printed, top: usize, mark: impl Fn(usize, String) -> String) -> Node {
    let mut done: Vec<Node> = Vec::new();
    // Backwards, a node's children are done before it, and the first of them last.
    for at in program.within(top).rev() {
        let mut children = done.split_off(done.len() - program.children(at).count());
        children.reverse();
        // A wrapper that adds nothing to the text of a leaf is shown as that leaf.
        let range = program.spans[at].range();
        if matches!(&children[..], [only] if only.arity() == 0)
            && program.spans[at + 1].range() == range
        {
            children.clear();
        }
        let caption = mark(at, caption(program, at, children.is_empty()));
        done.push(Node::new(Label::symbol(&caption), Place::default(), children));
    }
    done.swap_remove(0)
}

/// A node's label. A leaf of a printer's tree shows what was printed for it.
pub fn caption(program: &Printed, span: usize, is_leaf: bool) -> String {
    let text = program.text[program.spans[span].range()].trim();
    match program.spans[span].label {
        Some(label) if !is_leaf || program.is_notation || text.is_empty() => {
            label.text().to_string()
        }
        _ => text.to_owned(),
    }
}
