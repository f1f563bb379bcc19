//! Turns a step's printed program into a tree to draw.
//!
//! The tree is built from the program's spans, so it has only the nodes that the printer visited. A
//! program in term notation has a span for every node.

use crate::engine::{NodeStyle, Printed, Scene};
use crate::render::trees::Figure;
use crate::tree::{Label, Node, Place};

/// The whole tree, with the scene's styles and rows. A program that is only text has none.
pub fn figure(program: &Printed, scene: Scene) -> Option<Figure> {
    let figure =
        program.spans.first().map(|_| part(program, &scene.styles, 0, |_, caption| caption))?;
    Some(Figure { rows: scene.rows, ..figure })
}

/// The subtree whose root is the span `top`. `mark` gets each span's index and caption, and gives
/// the caption to draw.
pub fn part(
    program: &Printed,
    styles: &[NodeStyle],
    top: usize,
    mark: impl Fn(usize, String) -> String,
) -> Figure {
    let (mut done, mut kept_styles) = (Vec::<Node>::new(), Vec::new());
    // Going backwards, a node finds its children on top of the stack `done`, the first uppermost.
    for at in program.within(top).rev() {
        let mut children = done.split_off(done.len() - program.children(at).count());
        children.reverse();
        // A wrapper that adds nothing to the text of a leaf is shown as that leaf.
        let range = program.spans[at].range();
        if matches!(&children[..], [only] if only.arity() == 0)
            && program.spans[at + 1].range() == range
        {
            children.clear();
            kept_styles.pop();
        }
        let caption = mark(at, caption(program, at, styles.get(at), children.is_empty()));
        kept_styles.extend(styles.get(at).cloned());
        done.push(Node::new(Label::symbol(&caption), Place::default(), children));
    }
    kept_styles.reverse();
    Figure { tree: done.swap_remove(0), styles: kept_styles, rows: Vec::new() }
}

/// The text to draw for a span: the cells or the label that its style gives, or else its node's
/// label. A leaf of a printer's tree shows what was printed for it.
pub fn caption(program: &Printed, span: usize, style: Option<&NodeStyle>, is_leaf: bool) -> String {
    let text = program.text[program.spans[span].range()].trim();
    match (style, program.spans[span].label) {
        (Some(style), _) if !style.cells.is_empty() => style.cells.join("|"),
        // An empty label would be drawn as a pair of quotes.
        (Some(NodeStyle { label: Some(label), .. }), _) => format!("{label:1}"),
        (_, Some(label)) if !is_leaf || program.is_notation || text.is_empty() => {
            label.text().to_string()
        }
        _ => text.to_owned(),
    }
}
