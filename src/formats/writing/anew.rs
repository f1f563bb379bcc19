//! Writes a whole tree in a format's own layout: for each node, its pieces and its children in
//! turn.

use super::{Draft, Role, Spot, Style, check_written, misfit, size_limit};
use crate::error::Result;
use crate::file::File;
use crate::tree::Node;

/// The widest indentation, in formats where it has no meaning. Without a bound, the text of a deep
/// tree would grow with the square of its depth.
const DEEPEST: usize = 80;

/// A node that is being written. A stack of these takes the place of recursion.
struct Open {
    spot: Spot,
    /// How many of its children have been started.
    from: usize,
    /// The indentation of its first line, in columns.
    margin: usize,
}

/// Writes a tree in a style. `file` is where the tree came from, for errors and the limit on size.
pub fn write_anew(style: &impl Style, tree: &Node, file: &File) -> Result<String> {
    let deepest = if style.minds_indentation() { usize::MAX } else { DEEPEST };
    let spot = |node: &Node, role, is_root| {
        Spot::of(style.reordered(node).unwrap_or_else(|| node.clone()), role, is_root)
    };
    let (mut out, limit) = (Draft::default(), size_limit(file));
    // Growing would copy the text each time, and room that is never written costs nothing.
    out.reserve(2 * tree.place().range().len());
    let mut path = vec![Open { spot: spot(tree, Role::Plain, true), from: 0, margin: 0 }];
    // The error for `node`, or else for the innermost open node.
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
