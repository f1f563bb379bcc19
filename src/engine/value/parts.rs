//! Indexes a value, to get an item of a list, an entry of a map, a child of a node or a character
//! of a text.

use super::{Value, members};
use crate::engine::fault::{Fallible, Fault};
use crate::tree::{Node, Text};

/// Computes `owner[key]`.
#[inline]
pub fn index(owner: &Value, key: &Value) -> Fallible<Value> {
    match owner {
        Value::Map(map) => map.get(key).cloned().ok_or_else(|| missing_key(owner, key)),
        Value::List(list) => Ok(list[position(key, list.len(), "item")?].clone()),
        Value::Tree(node) => child(node, key),
        Value::Text(text) => {
            let at = position(key, text.length(), "character")?;
            Ok(Text::characters(text).nth(at).unwrap_or_default().into())
        }
        _ => Err(owner.is_not("a list, a map, a node or text")),
    }
}

/// Gives a node's child by its branch, or what it holds under a label.
#[inline(always)]
pub fn child(node: &Node, branch: &Value) -> Fallible<Value> {
    if matches!(branch, Value::Number(_)) {
        child_by_number(node, branch)
    } else {
        child_by_other(node, branch)
    }
}

#[inline(never)]
fn child_by_other(node: &Node, key: &Value) -> Fallible<Value> {
    if key.is_text() { members::require(node, key) } else { child_by_number(node, key) }
}

#[inline(always)]
fn child_by_number(node: &Node, branch: &Value) -> Fallible<Value> {
    Ok(Value::Tree(node.children()[position(branch, node.arity(), "child")?].clone()))
}

#[inline(always)]
pub fn child_at(node: &Node, offset: usize) -> Fallible<Value> {
    let child = node
        .children()
        .get(offset)
        .ok_or_else(|| out_of_range(offset as isize + 1, node.arity(), "child"));
    child.cloned().map(Value::Tree)
}

/// The offset for an index that counts from 1, or from -1 at the end.
#[inline(always)]
pub fn position(index: &Value, length: usize, noun: &str) -> Fallible<usize> {
    let index = index.integer()?;
    let offset = if index < 0 {
        length.wrapping_add_signed(index)
    } else {
        (index as usize).wrapping_sub(1)
    };
    if offset < length { Ok(offset) } else { Err(out_of_range(index, length, noun)) }
}

#[cold]
fn out_of_range(index: isize, length: usize, noun: &str) -> Fault {
    let there = if length == 1 { "is 1".into() } else { format!("are {length}") };
    Fault::new(format!("there is no {noun} {index}: there {there}"))
        .with_help("they count from 1, and -1 is the last")
}

#[cold]
pub fn missing_key(map: &Value, key: &Value) -> Fault {
    Fault::new(format!("{} has no key {}", map.described(), key.brief()))
        .with_help("test with `key in map`, or write `get(map, key, otherwise)`")
}
