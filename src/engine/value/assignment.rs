//! Assignment to a part of a value, as in `x[i]["k"] += v`.
//!
//! Each level on the way is changed in place unless something else holds it, so a loop of
//! assignments takes time in proportion to their number.

use std::rc::Rc;

use super::{Value, members, operators, parts};
use crate::engine::fault::Fallible;
use crate::script::Operator;
use crate::tree::{Node, deeper};

/// The right-hand side of an assignment, and the units of work that it has taken.
pub struct Assignment {
    pub operator: Option<Operator>,
    pub value: Value,
    pub work: usize,
}

impl Assignment {
    /// Assigns to the part of `owner` that the indexes lead to.
    pub fn apply(&mut self, owner: &mut Value, indexes: &[Value]) -> Fallible<()> {
        let [index, further @ ..] = indexes else {
            match self.operator {
                Some(operator) => self.work += operators::apply(operator, owner, &self.value)?,
                None => *owner = std::mem::take(&mut self.value),
            }
            return Ok(());
        };
        self.work += if owner.is_shared() { owner.cost() } else { 0 };
        let needs_old = self.operator.is_some() || !further.is_empty();
        match owner {
            Value::Map(map) if needs_old && map.get(index).is_none() => {
                Err(parts::missing_key(owner, index))
            }
            Value::Map(map) => {
                let map = Rc::make_mut(map);
                let mut entry = map.take(index).unwrap_or_default();
                let assigned = self.apply(&mut entry, further);
                map.insert(index.clone(), entry).and(assigned)
            }
            Value::List(list) => {
                let (offset, list) =
                    (parts::position(index, list.len(), "item")?, Rc::make_mut(list));
                let mut item = list.take(offset);
                let assigned = self.apply(&mut item, further);
                list.replace(offset, item).and(assigned)
            }
            Value::Tree(node) => self.apply_in_node(node, index, further),
            _ => Err(owner.is_not("a list or a map")),
        }
    }

    /// Assigns to the part of a node that `index`, and then the further ones, lead to.
    pub fn apply_in_node(
        &mut self,
        node: &mut Node,
        index: &Value,
        further: &[Value],
    ) -> Fallible<()> {
        self.work += if node.is_shared() { node.arity() / 2 } else { 0 };
        if let [next, further @ ..] = further {
            let mut inside = |part: &mut Node| deeper(|| self.apply_in_node(part, next, further));
            return match index.is_text() {
                true => members::change(node, index, inside),
                false => inside(node.child_mut(parts::position(index, node.arity(), "child")?)),
            };
        }
        let mut new = Value::Null;
        if self.operator.is_some() {
            let old = parts::child(node, index)?;
            // An empty array is a leaf too, and stays a node to get its first items.
            let gets_children = matches!(self.value, Value::List(_))
                && matches!(&old, Value::Tree(it) if it.symbol().is_some());
            new = old.leaf_data().filter(|_| !gets_children).unwrap_or(old);
        }
        self.apply(&mut new, &[])?;
        if index.is_text() {
            return members::set(node, index, new);
        }
        node.set_child(parts::position(index, node.arity(), "child")?, new.into_node()?);
        Ok(())
    }
}
