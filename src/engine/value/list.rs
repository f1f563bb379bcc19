//! Lists of values. A list knows its deep size, so that a limit can be checked without going
//! through it.

use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use super::union::Union;
use super::{DeepSize, Value};
use crate::engine::fault::Fallible;
use crate::tree::Node;

#[derive(Clone, Default)]
pub struct List {
    items: SmallVec<[Value; 3]>,
    /// If the list is a lazy union, this stands for the items until the list is changed.
    union: Option<Rc<Union>>,
    pub(super) deep_size: DeepSize,
}

impl List {
    pub fn of(values: impl IntoIterator<Item = Value>) -> Fallible<List> {
        let mut list = List::default();
        list.extend(values)?;
        Ok(list)
    }

    /// Makes a list of nodes. They exist already, so their number needs no check.
    pub fn of_nodes(nodes: &[Node]) -> List {
        let items = nodes.iter().map(|node| Value::Tree(node.clone())).collect();
        List {
            items,
            union: None,
            deep_size: DeepSize { values: nodes.len() as u32, nesting: 0, trees: true },
        }
    }

    pub(super) fn of_union(union: Union, deep_size: DeepSize) -> List {
        List { items: SmallVec::new(), union: Some(Rc::new(union)), deep_size }
    }

    #[inline(always)]
    pub(super) fn union(&self) -> Option<&Union> {
        self.union.as_deref()
    }

    /// Whether the list is a lazy union, which is far cheaper to search than to go through.
    #[inline(always)]
    pub fn is_lazy_union(&self) -> bool {
        self.union.is_some()
    }

    /// Whether it has the item. Adds the items that were looked at to `work`.
    #[inline]
    pub fn has(&self, item: &Value, work: &mut usize) -> bool {
        if let Some(union) = &self.union {
            return union.has(item, work);
        }
        *work += self.items.len();
        self.items.contains(item)
    }

    /// Gives the list items of its own, to change.
    #[inline(always)]
    fn materialise(&mut self) {
        if self.union.is_some() {
            self.materialise_union();
        }
    }

    #[cold]
    fn materialise_union(&mut self) {
        self.items = self.iter().cloned().collect();
        (self.union, self.deep_size.values) = (None, self.items.len() as u32);
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Fallible<()> {
        self.materialise();
        self.deep_size.add(&value)?;
        self.items.push(value);
        Ok(())
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = Value>) -> Fallible<()> {
        values.into_iter().try_for_each(|value| self.push(value))
    }

    pub fn replace(&mut self, index: usize, value: Value) -> Fallible<()> {
        self.materialise();
        self.deep_size.values -= 1 + self.items[index].deep_size().values;
        self.deep_size.add(&value)?;
        self.items[index] = value;
        Ok(())
    }

    /// Takes an item out to change it in place. [`List::replace`] puts it back.
    pub fn take(&mut self, index: usize) -> Value {
        self.materialise();
        self.deep_size.values -= self.items[index].deep_size().values;
        std::mem::take(&mut self.items[index])
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        self.union.as_ref().map_or(&self.items, |union| union.items())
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
