//! A node's children by their labels, and by their fields.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;

/// A node with more children than this remembers where each label first is.
const SEARCHED: usize = 32;
/// No `memo` walk has this topic.
const TOPIC: u64 = u64::MAX;

/// The offset of the first child with each label.
type Index = Rc<RefCell<FxHashMap<Box<str>, usize>>>;

/// Where the value for a key is, by the offset of a child.
pub enum Member {
    /// The child is in the field of that name, and is the value itself.
    Field(usize),
    /// The child has the key as its label, and holds the value.
    Holder(usize),
}

impl Node {
    /// Finds a key: a field's name, or else a child's label.
    pub fn find(&self, key: &str) -> Option<Member> {
        // A wide node has its fields at its ends, so a search of it stays short.
        let offsets = (0..self.arity().min(SEARCHED)).chain(self.arity().checked_sub(1));
        let is_in_field = |offset: &usize| {
            let field = self.children()[*offset].mark().field;
            field.is_named() && &*field.name() == key
        };
        let field = offsets.into_iter().find(is_in_field);
        field.map(Member::Field).or_else(|| self.member(key).map(Member::Holder))
    }

    /// The offset of the first child that has this symbol as its label.
    pub fn member(&self, label: &str) -> Option<usize> {
        if self.arity() <= SEARCHED {
            let has_it = |child: &Node| child.symbol().is_some_and(|it| &*it.text() == label);
            return self.children().iter().position(has_it);
        }
        let index = self.recall(TOPIC, Index::clone).unwrap_or_else(|| {
            let entry = |(offset, child): (usize, &Node)| ((*child.label().text()).into(), offset);
            let index = Rc::new(RefCell::new(self.members().map(entry).collect()));
            self.remember::<Index>(TOPIC, index.clone(), 0);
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

    /// Adds a child whose label is a symbol that no other child has.
    pub fn add_member(&mut self, member: Node) {
        let index = self.own_index();
        if let Some(index) = &index {
            index.borrow_mut().insert((*member.label().text()).into(), self.arity());
        }
        self.push_child(member);
        index.into_iter().for_each(|index| self.remember(TOPIC, index, 0));
    }

    /// Changes the child at an offset in a way that leaves its label as it is.
    pub fn change_member<T>(&mut self, offset: usize, change: impl FnOnce(&mut Node) -> T) -> T {
        let index = self.own_index();
        let result = change(self.child_mut(offset));
        index.into_iter().for_each(|index| self.remember(TOPIC, index, 0));
        result
    }

    /// The index, if no other owner of the node would see it change.
    fn own_index(&self) -> Option<Index> {
        self.recall(TOPIC, Index::clone).filter(|_| !self.is_shared())
    }
}
