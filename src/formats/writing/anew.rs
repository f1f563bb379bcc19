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
    let deepest = if style.minds_indentation() { usize::MAX } else { DEEPEST };
    let spot = |node: &Node, role, is_root| {
        Spot::of(style.reordered(node).unwrap_or_else(|| node.clone()), role, is_root)
    };
    let (mut out, limit) = (Draft::default(), size_limit(file));
    // Growing would copy the text each time, and room that is never written costs nothing.
    out.reserve(2 * tree.place().range().len());
    let mut path = vec![Open { spot: spot(tree, Role::Plain, true), from: 0, margin: 0 }];
    let unfit = |node: Option<&Node>, why: String, path: &[Open]| {
        let nearby = path.iter().rev().map(|open| &open.spot.node);
        misfit(node.or(nearby.clone().next()).unwrap_or(tree), &why, nearby, file)
    };
    while let Some(open) = path.last_mut() {
        out.indent_by(open.margin, deepest.min(open.margin + 2));
        if let Err(why) = style.write(&mut out, &open.spot, open.from) {
            return Err(unfit(None, why, &path));
        }
        check_written(out.len(), limit)?;
        let Some(child) = open.spot.node.children().get(open.from) else {
            path.truncate(path.len() - 1);
            continue;
        };
        let spot = spot(child, style.role(&open.spot, open.from), false);
        open.from += 1;
        if spot.node.arity() == 0 {
            style.write(&mut out, &spot, 0).map_err(|why| unfit(Some(&spot.node), why, &path))?;
        } else {
            path.push(Open { spot, from: 0, margin: out.line_margin() });
        }
    }
    Ok(out.into_text())
}
