//! Writes a tree of code in term notation, over several lines and with the name of each field. This
//! is what `sitta show` writes for a programming language.

use crate::error::Result;
use crate::formats::check_written;
use crate::limits;
use crate::tree::{Node, notation};

/// A subtree that fits in this many columns is written on one line.
const WIDTH: usize = 100;
/// Indentation stops growing here, to keep the size linear.
const DEEPEST: usize = 40;

pub fn indented(tree: &Node) -> Result<String> {
    // Each pending node has its depth, and the number of its ancestors' brackets that close after
    // it.
    let (mut out, mut pending) = (String::new(), vec![(tree, 0, 0)]);
    while let Some((node, depth, closers)) = pending.pop() {
        let start = out.len();
        out.push_str(&"  ".repeat(depth.min(DEEPEST)));
        if write_flat(&mut out, node, start + WIDTH)
            || node.children().iter().all(|it| it.arity() == 0) && node.arity() < 2
        {
            out.extend(std::iter::repeat_n(")", closers));
            out.push_str(if pending.is_empty() { "\n" } else { ",\n" });
        } else {
            out.truncate(start + 2 * depth.min(DEEPEST));
            write_field(&mut out, node);
            notation::write_piece(&mut out, node, 0);
            out.push('\n');
            let children = node.children().iter().rev().enumerate();
            pending.extend(
                children
                    .map(|(index, it)| (it, depth + 1, if index == 0 { closers + 1 } else { 0 })),
            );
        }
        check_written(out.len(), limits::VALUE)?;
    }
    Ok(out)
}

/// Writes a subtree on one line, and says whether `out` is then at most `limit` bytes long. If not,
/// the text may be unfinished, but a leaf and a node with one leaf are always written whole.
///
/// It stops going deeper at the limit, which bounds the recursion.
fn write_flat(out: &mut String, node: &Node, limit: usize) -> bool {
    write_field(out, node);
    notation::write_piece(out, node, 0);
    for (offset, child) in node.children().iter().enumerate() {
        if child.arity() > 0 && out.len() > limit
            || !write_flat(out, child, limit) && node.arity() > 1
        {
            return false;
        }
        notation::write_piece(out, node, offset + 1);
    }
    out.len() <= limit
}

/// Writes the name of the field that a node fills in its parent, such as `body: `, if it has one.
fn write_field(out: &mut String, node: &Node) {
    if node.mark().field.is_named() {
        out.extend([&node.mark().field.name(), ": "]);
    }
}
