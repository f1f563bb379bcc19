//! Lists of values.

use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Bulk, Value};
use crate::engine::fault::Fallible;
use crate::tree::Node;

#[derive(Clone, Default)]
pub struct List {
    items: SmallVec<[Value; 3]>,
    pub(super) bulk: Bulk,
}

impl List {
    pub fn of(values: impl IntoIterator<Item = Value>) -> Fallible<List> {
        let mut list = List::default();
        list.extend(values)?;
        Ok(list)
    }

    /// These nodes exist already, so however many they are, they are within the limits.
    pub fn of_nodes(nodes: &[Node]) -> List {
        let items = nodes.iter().map(|node| Value::Tree(node.clone())).collect();
        List { items, bulk: Bulk { values: nodes.len() as u32, nesting: 0, trees: true } }
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Fallible<()> {
        self.bulk.add(&value)?;
        self.items.push(value);
        Ok(())
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = Value>) -> Fallible<()> {
        values.into_iter().try_for_each(|value| self.push(value))
    }

    pub fn replace(&mut self, index: usize, value: Value) -> Fallible<()> {
        self.bulk.values -= 1 + self.items[index].bulk().values;
        self.bulk.add(&value)?;
        self.items[index] = value;
        Ok(())
    }

    /// Takes an item out to change it in place. [`List::replace`] puts it back.
    pub fn take(&mut self, index: usize) -> Value {
        self.bulk.values -= self.items[index].bulk().values;
        std::mem::take(&mut self.items[index])
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl From<List> for Value {
    #[inline]
    fn from(list: List) -> Value {
        Value::List(Rc::new(list))
    }
}

impl Value {
    pub fn list_of(values: impl IntoIterator<Item = Value>) -> Fallible<Value> {
        List::of(values).map(Value::from)
    }
}
