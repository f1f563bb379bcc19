//! Treats a node as a record, so that `x["k"]` reads and assigns alike in JSON, XML and code.
//!
//! In data, `x["k"]` is the one child of the first child labelled `k`: the 1 in `object(k(1))`. In
//! code, it is the child in the grammar's field `k`.
//!
//! Children whose labels start with `@` are *attributes*. They describe their parent, and do not
//! count as what it holds.

use super::{Map, Value};
use crate::engine::fault::{Fallible, Fault};
use crate::tree::{Label, Member, Node, Place, Text, deeper};
use crate::wording::closest;

/// The label of the node that a map makes.
pub const OBJECT: &str = "object";

/// What the child with this label holds, if there is such a child.
pub fn get(node: &Node, label: &Value) -> Fallible<Option<Value>> {
    let offset = match node.find(&label.text()?) {
        Some(Member::Field(offset)) => {
            return Ok(Some(Value::Tree(node.children()[offset].clone())));
        }
        Some(Member::Holder(offset)) => offset,
        None => return Ok(None),
    };
    match node.children()[offset].children() {
        [others @ .., held]
            if others.is_empty()
                || (others.iter().all(Node::is_attribute) && !held.is_attribute()) =>
        {
            Ok(Some(Value::Tree(held.clone())))
        }
        parts => Err(Fault::new(format!(
            "the child {} has {} children, and not one",
            label.brief(),
            parts.len()
        ))
        .with_help("take that child itself with a pattern, as in `x is _(.., it: label(..), ..)`")),
    }
}

/// Like [`get`], but fails if there is no such child.
pub fn require(node: &Node, label: &Value) -> Fallible<Value> {
    get(node, label)?.ok_or_else(|| missing(node, label))
}

/// The fields of the children, or if they have none their labels, each once.
pub fn keys(node: &Node) -> Fallible<Value> {
    Value::list_of(key_names(node).into_iter().map(Value::Text))
}

fn key_names(node: &Node) -> Vec<Text> {
    let fields = node.children().iter().map(|child| child.mark().field).filter(|it| it.is_named());
    let fields: indexmap::IndexSet<_> = fields.collect();
    match fields.is_empty() {
        true => node.members().map(|(_, child)| child.label().text()).collect(),
        false => fields.into_iter().map(|field| field.name()).collect(),
    }
}

/// Makes the child with this label hold `value`. A new one comes after the others.
pub fn set(node: &mut Node, label: &Value, value: Value) -> Fallible<()> {
    if node.symbol().is_none() {
        return Err(Value::Tree(node.clone()).is_not("a node that can have children"));
    }
    let (label, mut value) = (label.text()?, value.into_node()?);
    let offset = match node.find(&label) {
        Some(Member::Holder(offset)) => offset,
        Some(Member::Field(offset)) => {
            let old = &node.children()[offset];
            value.take_field_of(old);
            if !value.place().is_known() {
                value.set_place(old.place());
            }
            node.set_child(offset, value);
            return Ok(());
        }
        None => {
            node.add_member(Node::new(Label::symbol(&label), Place::default(), [value]));
            return Ok(());
        }
    };
    node.change_member(offset, |member| {
        let is_kept = |child: &&Node| child.is_attribute() && !value.is_attribute();
        let mut children: Vec<Node> =
            member.children().iter().take_while(is_kept).cloned().collect();
        if let ([old], false) = (&member.children()[children.len()..], value.place().is_known()) {
            value.set_place(old.place());
        }
        children.push(value);
        *member = member.with_children(children);
    });
    Ok(())
}

/// Changes what the child with this label holds, which must be there.
pub fn change<T>(
    node: &mut Node,
    label: &Value,
    change: impl FnOnce(&mut Node) -> Fallible<T>,
) -> Fallible<T> {
    require(node, label)?;
    match node.find(&label.text()?).expect("it was just found") {
        Member::Field(offset) => change(node.child_mut(offset)),
        Member::Holder(offset) => {
            node.change_member(offset, |member| change(member.child_mut(member.arity() - 1)))
        }
    }
}

/// The `object` with a child for each key of a map.
pub fn object(map: &Map) -> Fallible<Node> {
    let member = |(key, value): (&Value, &Value)| {
        let key = key.text().map_or_else(|_| key.shown(), |text| Ok(text.to_string()))?;
        let value = deeper(|| value.clone().into_node())?;
        Ok(Node::new(Label::symbol(&key), Place::default(), [value]))
    };
    let members = map.iter().map(member).collect::<Fallible<Vec<_>>>()?;
    Ok(Node::new(Label::symbol(OBJECT), Place::default(), members))
}

#[cold]
fn missing(node: &Node, label: &Value) -> Fault {
    let (owner, key) = (Value::Tree(node.clone()).described(), label.brief());
    let labels = key_names(node).into_iter().take(1_000).map(|name| name.to_string());
    let help = match label.text().ok().and_then(|label| closest(&label, labels)) {
        Some(other) => format!("did you mean {}?", Value::from(other).brief()),
        None => format!("test with `{key} in x`, or write `get(x, {key}, otherwise)`"),
    };
    Fault::new(format!("{owner} has no child labelled {key}")).with_help(help)
}
