//! The standard functions. The resolver or the caller has checked the number of arguments.

mod collections;
mod mathematics;
mod text;

use super::fault::{Fault, Outcome};
use super::observe::position;
use super::value::{Value, build};
use crate::script::vocabulary::Builtin;
use crate::tree::{Label, Node};

pub fn call(builtin: Builtin, arguments: &[Value]) -> Outcome<Value> {
    use Builtin::*;
    match (builtin, arguments) {
        (Overlaps, [some, others]) => collections::overlaps(some, others).map(Value::Boolean),
        (Union, lists) => collections::union(lists),
        (Without, [all, unwanted]) => collections::without(all, unwanted),
        (Length, [value]) => collections::length(value),
        (Slice, [value, from, to @ ..]) => collections::slice(value, from, to.first()),
        (Position, [whole, part]) => collections::position(whole, part),
        (Reverse, [value]) => collections::reverse(value),
        (Sort, [list]) => collections::sort(list.list()?),
        (Range, [from, to]) => Value::list_of(
            (from.integer()?..=to.integer()?).map(|whole| Value::Number(whole as f64)),
        ),
        (Keys, [map]) => Value::list_of(map.map()?.keys().cloned()),
        (Values, [map]) => Value::list_of(map.map()?.iter().map(|(_, value)| value.clone())),
        (Get, [map, key, otherwise]) => Ok(map.map()?.get(key).unwrap_or(otherwise).clone()),
        (Zip, [keys, values]) => collections::zip(keys.list()?, values.list()?),

        (Kind, [value]) => Ok(value.kind().into()),
        (Node, [label, children]) => node(label, children.list()?),
        (WithChild, [node, branch, child]) => {
            let mut node = node.clone().into_node()?;
            node.set_child(position(branch, node.arity(), "child")?, child.clone().into_node()?);
            Ok(Value::Tree(node))
        }
        (WithoutChild, [node, branch]) => without_child(&node.clone().into_node()?, branch),

        (
            Text | Number | Quote | Upper | Lower | Trim | Split | Join | Replace | Repeat
            | StartsWith | EndsWith | Closest | Units | FromUnits,
            _,
        ) => text::call(builtin, arguments),
        _ => mathematics::call(builtin, arguments).map(Value::Number),
    }
}

/// The units of work that a call took, taken to be the size of all that it read and made.
#[inline]
pub fn cost(builtin: Builtin, arguments: &[Value], result: &Outcome<Value>) -> usize {
    let read = match (builtin, arguments) {
        (Builtin::Length, [Value::Text(_)]) => arguments,
        (Builtin::Length | Builtin::Get | Builtin::Kind, _) => return 0,
        (Builtin::Overlaps, [_, Value::Map(_)]) => &arguments[..1],
        _ => arguments,
    };
    read.iter().chain(result).map(Value::cost).sum()
}

/// `node(label, children)`. The label is text, or that of another node.
fn node(label: &Value, children: &[Value]) -> Outcome<Value> {
    let label = match label {
        Value::Tree(node) if node.symbol().is_some() || children.is_empty() => node.label().clone(),
        Value::Text(text) => Label::symbol(text),
        Value::Tree(node) => Label::symbol(&node.label().text()),
        other => return Err(other.is_not("text or a node, for the label")),
    };
    build(label, children).map(Value::Tree)
}

fn without_child(node: &Node, branch: &Value) -> Outcome<Value> {
    let (children, gap) = (node.children(), position(branch, node.arity(), "child")?);
    let kept =
        (0..children.len() - 1).map(|index| children[index + usize::from(index >= gap)].clone());
    Ok(Value::Tree(Node::new(node.label().clone(), node.place(), kept)))
}

#[cold]
fn miscalled(builtin: Builtin) -> Fault {
    Fault::new(format!("`{}` cannot take these arguments", builtin.name()))
}
