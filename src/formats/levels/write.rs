//! Writes a binary tree as a list in level order.

use std::collections::VecDeque;

use super::MISSING;
use super::read::{List, list, read};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::writing::{check_written, misfit, size_limit};
use crate::tree::{Label, Node, notation};

/// Writes a tree anew. If `file` is in the same format, keys and nulls keep their spelling.
pub fn write(tree: &Node, file: &File, is_same_format: bool) -> Result<String> {
    let old = is_same_format.then(|| list(file)).transpose()?;
    Ok(format!("[{}]", items(tree, file, old.as_ref(), ", ")?))
}

/// The file's text with its items replaced by those of `tree`. It must read back as that tree.
pub fn edited(tree: &Node, file: &File) -> Result<String> {
    let (old, text) = (list(file)?, &file.text);
    let separator = match &old.items[..] {
        [first, second, ..] => &text[first.place.range().end..second.place.range().start],
        _ => ", ",
    };
    let items = items(tree, file, Some(&old), separator)?;
    let items = if items.is_empty() { "null" } else { &items };
    let text = [&text[..old.range.start], items, &text[old.range.end..]].concat();
    if read(&File::new(&file.name, &text))? != *tree {
        let help = "in level order a word is a symbol, and a node with no children is a leaf";
        return Err(Error::rejected("the list would be read as another tree").with_help(help));
    }
    Ok(text)
}

/// The items of a tree in breadth-first order, without brackets or the nulls at the end. `old` is
/// the list whose spellings are kept.
fn items(tree: &Node, file: &File, old: Option<&List>, separator: &str) -> Result<String> {
    let old = old.map_or(&[][..], |list| &list.items);
    let null = old.iter().find(|item| item.key.is_none());
    let null = null.map_or("null", |item| &file.text[item.place.range()]);
    // `end` is where the last key ends in `out`.
    let (mut out, mut end, mut queue) = (String::new(), 0, VecDeque::from([Some(tree)]));
    while let Some(node) = queue.pop_front() {
        match node.filter(|node| node.arity() > 0 || *node.label().text() != *MISSING) {
            None => out.push_str(null),
            Some(node) => {
                check(node, file)?;
                let was = old.binary_search_by_key(&node.place().start, |item| item.place.start);
                let is_kept = |key: &Label| key.text() == node.label().text();
                match was.ok().filter(|at| old[*at].key.as_ref().is_some_and(is_kept)) {
                    Some(at) => out.push_str(&file.text[old[at].place.range()]),
                    None => write_key(&mut out, node),
                }
                end = out.len();
                queue.extend([0, 1].map(|side| node.children().get(side)));
            }
        }
        out.push_str(separator);
        check_written(out.len(), size_limit(file))?;
    }
    out.truncate(end);
    Ok(out)
}

/// Refuses a node that a binary tree cannot have.
fn check(node: &Node, file: &File) -> Result<()> {
    let why = match node.arity() {
        0 if node.key() == Label::NULL => "where null is no key: a missing child is `_`",
        0 | 2 => return Ok(()),
        1 => "as its child could be on either side: put `_` on the other",
        _ => "where a node has at most two children",
    };
    Err(misfit(node, &format!("in level order, {why}"), [].iter(), file))
}

/// Writes a key with no old spelling. An inner node's label is always a symbol, so one that spells
/// a number or a boolean is written bare.
fn write_key(out: &mut String, node: &Node) {
    let text = node.label().text();
    match node.arity() {
        0 if node.symbol().is_none() => notation::write_literal(out, node.label()),
        2 if notation::literal(&text).is_some_and(|it| it.key() != Label::NULL) => {
            out.push_str(&text)
        }
        _ => notation::quote(out, &text),
    }
}
