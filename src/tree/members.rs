//! Looks up a node's child by a key, as a script's `x["name"]` does.
//!
//! A *member* is a child whose label is the key: `{"a": 1}` is read as `object(a(1))`, which has
//! the member `a(1)`. In a tree of code, a key may instead be the name of a child's field.
//!
//! A narrow node is searched. A wide one builds a hash index at the first lookup, and keeps it as
//! one of its notes (see `node.rs`).

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;

/// A node with more children than this gets an index.
const MOST_SEARCHED: usize = 32;
/// The topic of the note that holds the index. No `memo` walk has this topic.
const INDEX_TOPIC: u64 = u64::MAX;

/// The offset of the first child with each label.
type Index = Rc<RefCell<FxHashMap<Box<str>, usize>>>;

/// The child that a key leads to, by its offset among the children.
pub enum Member {
    /// The child is in the field of that name, and is the value itself.
    Field(usize),
    /// The child has the key as its label, and holds the value.
    Holder(usize),
}

impl Node {
    /// Finds a key: a field's name, or else a child's label.
    pub fn find(&self, key: &str) -> Option<Member> {
        // A wide node has its fields at its ends, so only those children are searched.
        let offsets = (0..self.arity().min(MOST_SEARCHED)).chain(self.arity().checked_sub(1));
        let is_in_field = |offset: &usize| {
            let field = self.children()[*offset].mark().field;
            field.is_named() && &*field.name() == key
        };
        let field = offsets.into_iter().find(is_in_field);
        field.map(Member::Field).or_else(|| self.member(key).map(Member::Holder))
    }

    /// The offset of the first child that has this symbol as its label.
    pub fn member(&self, label: &str) -> Option<usize> {
        if self.arity() <= MOST_SEARCHED {
            let has_it = |child: &Node| child.symbol().is_some_and(|it| &*it.text() == label);
            return self.children().iter().position(has_it);
        }
        let index = self.recall(INDEX_TOPIC, Index::clone).unwrap_or_else(|| {
            let entry = |(offset, child): (usize, &Node)| ((*child.label().text()).into(), offset);
            let index = Rc::new(RefCell::new(self.members().map(entry).collect()));
            self.remember::<Index>(INDEX_TOPIC, index.clone(), 0);
            index
        });
        index.borrow().get(label).copied()
    }

    /// The first child with each symbol, and its offset.
    pub fn members(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut seen = FxHashSet::default();
        let children = self.children().iter().enumerate();
        children.filter(move |(_, child)| child.symbol().is_some() && seen.insert(child.key()))
    }

    /// Whether this is a member such as `@id("a")`, which is how a tree holds an element's
    /// attribute.
    pub fn is_attribute(&self) -> bool {
        self.symbol().is_some_and(|symbol| symbol.text().starts_with('@'))
    }

    /// Adds a child whose label is a symbol that no other child has, and keeps the index up to
    /// date.
    pub fn add_member(&mut self, member: Node) {
        let index = self.own_index();
        if let Some(index) = &index {
            index.borrow_mut().insert((*member.label().text()).into(), self.arity());
        }
        self.push_child(member);
        index.into_iter().for_each(|index| self.remember(INDEX_TOPIC, index, 0));
    }

    /// Changes the child at an offset, and keeps the index. `change` must leave the child's label
    /// as it is.
    pub fn change_member<T>(&mut self, offset: usize, change: impl FnOnce(&mut Node) -> T) -> T {
        let index = self.own_index();
        let result = change(self.child_mut(offset));
        index.into_iter().for_each(|index| self.remember(INDEX_TOPIC, index, 0));
        result
    }

    /// The index, if the node has one and no other owner would see it change.
    fn own_index(&self) -> Option<Index> {
        self.recall(INDEX_TOPIC, Index::clone).filter(|_| !self.is_shared())
    }
}
