//! The standard function `union`, which leaves a large result uncomputed until its items are wanted
//! in order.
//!
//! The stepper's `memo` walk gathers the free names of each node as the union of its children's.
//! Such sets are mostly asked whether they contain something, which the parts can answer. So after
//! a step, rebuilding an ancestor's set takes time in proportion to its children, and not to its
//! names.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{DeepSize, List, Value};
use crate::engine::fault::Fallible;
use crate::limits;

/// Up to this many items, searching a list is faster than hashing it.
pub const FEW: usize = 16;
/// A union of fewer items is worked out at once.
const LARGE: usize = 48;
/// How deeply lazy unions may nest, since they are searched and dropped by recursion.
const DEEPEST: u8 = 24;
/// A lazy union's deep size is taken to be that of its largest part. Its true size may be at most
/// this many times that, so that the limit on size still roughly holds.
const MOST_GROWTH: usize = 4_096;

/// A union that has not been worked out.
pub struct Union {
    parts: Vec<Rc<List>>,
    depth: u8,
    /// How many items there are if no part repeats another's.
    most: usize,
    /// The items in order, once something has asked for them.
    items: OnceCell<Vec<Value>>,
    /// A hash set of the items. It is built once searching the parts has cost as much as building
    /// it would.
    index: OnceCell<FxHashSet<Value>>,
    /// How many items the searches so far have looked at.
    searched: Cell<usize>,
}

/// The items of all the lists, each once, in the order in which they first occur.
pub fn union(lists: &[Value]) -> Fallible<Value> {
    let (mut most, mut depth, mut deep_size) = (0, 0, DeepSize::default());
    for list in lists {
        let list = list.list()?;
        let (items, inner) = list.union().map_or_else(|| (list.len(), 0), |it| (it.most, it.depth));
        (most, depth, deep_size) =
            (most + items, depth.max(inner + 1), deep_size.largest(list.deep_size));
    }
    let parts = lists.iter().filter_map(|list| match list {
        Value::List(list) if list.deep_size.values > 0 => Some(list),
        _ => None,
    });
    let is_flat = deep_size.nesting == 0
        && most <= MOST_GROWTH * deep_size.values as usize
        && most <= limits::VALUE / size_of::<Value>();
    if most >= LARGE && depth <= DEEPEST && is_flat {
        let parts: Vec<_> = parts.cloned().collect();
        return Ok(match &parts[..] {
            [only] if only.union().is_some() => Value::List(only.clone()),
            _ => {
                let (items, index, searched) = Default::default();
                List::of_union(Union { parts, depth, most, items, index, searched }, deep_size)
                    .into()
            }
        });
    }
    if let (0, Some(empty)) = (most, lists.first()) {
        return Ok(empty.clone());
    }
    let (mut all, mut seen) = (List::default(), FxHashSet::default());
    for item in parts.clone().flat_map(|list| list.iter()) {
        if all.len() == FEW && seen.is_empty() {
            seen.extend(all.iter().cloned());
        }
        let is_new = if all.len() < FEW { !all.contains(item) } else { seen.insert(item.clone()) };
        if is_new {
            all.push(item.clone())?;
        }
    }
    // Sharing a list that has it all already saves the memory of a copy.
    Ok(parts
        .into_iter()
        .find(|list| list[..] == all[..])
        .map_or_else(|| all.into(), |list| Value::List(list.clone())))
}

impl Union {
    #[inline(never)]
    pub(super) fn items(&self) -> &[Value] {
        self.items.get_or_init(|| {
            let (mut items, mut seen) = (Vec::new(), FxHashSet::default());
            self.each(&mut |item| items.extend(seen.insert(item.clone()).then(|| item.clone())));
            items
        })
    }

    /// Whether it has the item. Adds the items that were looked at to `work`.
    #[expect(clippy::mutable_key_type, reason = "what a union works out does not change its items")]
    pub(super) fn has(&self, item: &Value, work: &mut usize) -> bool {
        if self.searched.get() > 2 * self.most {
            *work += 1;
            let index = self.index.get_or_init(|| {
                let mut index = FxHashSet::default();
                self.each(&mut |item| index.extend([item.clone()]));
                index
            });
            return index.contains(item);
        }
        let before = *work;
        let found = self.parts.iter().any(|part| part.has(item, work));
        self.searched.set(self.searched.get() + *work - before);
        found
    }

    /// Goes through the items, some maybe more than once.
    fn each(&self, take: &mut dyn FnMut(&Value)) {
        for part in &self.parts {
            match part.union() {
                Some(inner) if inner.items.get().is_none() => inner.each(take),
                _ => part.iter().for_each(&mut *take),
            }
        }
    }
}
