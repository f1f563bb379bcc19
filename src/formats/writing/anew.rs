//! Writes a whole tree in a format's own layout.

use super::{Draft, Role, Spot, Style, check_written, misfit, size_limit};
use crate::error::Result;
use crate::file::File;
use crate::tree::Node;

/// Indentation stops growing where it no longer helps, to keep the size linear.
const DEEPEST: usize = 80;

/// A node that is being written, how many of its children have been, and its line's margin.
struct Open {
    spot: Spot,
    from: usize,
    margin: usize,
}

/// `file` is where the tree came from.
pub fn write_anew(style: &impl Style, tree: &Node, file: &File) -> Result<String> {
    let deepest = if style.significant_margin().is_some() { usize::MAX } else { DEEPEST };
    let spot = |node: &Node, role, is_root| {
        Spot::of(style.reordered(node).unwrap_or_else(|| node.clone()), role, is_root)
    };
    let (mut out, limit) = (Draft::default(), size_limit(file));
    let mut open = Open { spot: spot(tree, Role::Plain, true), from: 0, margin: 0 };
    let mut above: Vec<Open> = Vec::new();
    loop {
        let unfit = |node: &Node, why: String, open: &Open, above: &[Open]| {
            let nearby = [open].into_iter().chain(above.iter().rev());
            misfit(node, &why, nearby.map(|open| &open.spot.node), file)
        };
        out.indent_by(open.margin, deepest.min(open.margin + 2));
        style
            .write(&mut out, &open.spot, open.from)
            .map_err(|why| unfit(&open.spot.node, why, &open, &above))?;
        check_written(out.len(), limit)?;
        let Some(child) = open.spot.node.children().get(open.from) else {
            match above.pop() {
                Some(parent) => open = parent,
                None => return Ok(out.into_text()),
            }
            continue;
        };
        let spot = spot(child, style.role(&open.spot, open.from), false);
        open.from += 1;
        if spot.node.arity() == 0 {
            style.write(&mut out, &spot, 0).map_err(|why| unfit(&spot.node, why, &open, &above))?;
        } else {
            let margin = out.line_margin();
            above.push(std::mem::replace(&mut open, Open { spot, from: 0, margin }));
        }
    }
}
