//! Functions that build nodes.

use super::Native;
use crate::engine::fault::Fallible;
use crate::engine::value::parts::position;
use crate::engine::value::{Value, build};
use crate::script::vocabulary::Builtin;
use crate::tree::Label;

pub fn native(builtin: Builtin) -> Option<Native> {
    Some(match builtin {
        Builtin::Kind => Native::One(|value| Ok(value.kind().into())),
        Builtin::Node => Native::Two(node),
        Builtin::WithChild => {
            Native::Any(|arguments| with_child(&arguments[0], &arguments[1], &arguments[2]))
        }
        Builtin::WithoutChild => Native::Two(without_child),
        _ => return None,
    })
}

/// Builds a node. `label` is a text, a number, or another node whose label is taken.
fn node(label: &Value, children: &Value) -> Fallible<Value> {
    let children = children.list()?;
    let label = match label {
        Value::Tree(node) if node.symbol().is_some() || children.is_empty() => node.label().clone(),
        Value::Text(text) => Label::symbol(text),
        Value::Tree(node) => Label::symbol(&node.label().text()),
        Value::Number(_) | Value::Long(_) if children.is_empty() => {
            return label.clone().into_node().map(Value::Tree);
        }
        Value::Number(_) | Value::Long(_) => Label::symbol(&label.shown()?),
        other => return Err(other.is_not("text, a number or a node, for the label")),
    };
    build(label, children).map(Value::Tree)
}

fn with_child(node: &Value, branch: &Value, child: &Value) -> Fallible<Value> {
    let mut node = node.clone().into_node()?;
    node.set_child(position(branch, node.arity(), "child")?, child.clone().into_node()?);
    Ok(Value::Tree(node))
}

fn without_child(node: &Value, branch: &Value) -> Fallible<Value> {
    let node = node.clone().into_node()?;
    let (children, gap) = (node.children(), position(branch, node.arity(), "child")?);
    let kept =
        (0..children.len() - 1).map(|index| children[index + usize::from(index >= gap)].clone());
    Ok(Value::Tree(node.with_children(kept)))
}
