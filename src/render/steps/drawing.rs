//! A step's program as a tree: the nodes that its printer visited, or all in term notation.

use crate::engine::{NodeStyle, Printed, Scene};
use crate::render::trees::Figure;
use crate::tree::{Label, Node, Place};

/// The whole tree with its rows, unless the program is only text.
pub fn figure(program: &Printed, scene: Scene) -> Option<Figure> {
    let figure =
        program.spans.first().map(|_| part(program, &scene.styles, 0, |_, caption| caption))?;
    Some(Figure { rows: scene.rows, ..figure })
}

/// The tree under a span. `mark` may change each span's caption.
pub fn part(
    program: &Printed,
    styles: &[NodeStyle],
    top: usize,
    mark: impl Fn(usize, String) -> String,
) -> Figure {
    let (mut done, mut kept) = (Vec::<Node>::new(), Vec::new());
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
            kept.pop();
        }
        let caption = mark(at, caption(program, at, styles.get(at), children.is_empty()));
        kept.extend(styles.get(at).cloned());
        done.push(Node::new(Label::symbol(&caption), Place::default(), children));
    }
    kept.reverse();
    Figure { tree: done.swap_remove(0), styles: kept, rows: Vec::new() }
}

/// What a node's style calls it, or else its label. A leaf of a printer's tree shows what was printed for it.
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
