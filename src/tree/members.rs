//! A node's children by their labels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;

/// A node with more children than this remembers where each label first is.
const SEARCHED: usize = 32;
/// No `memo` walk has this topic.
const TOPIC: u64 = u64::MAX;

struct Offsets(FxHashMap<Box<str>, usize>);

impl Node {
    /// The offset of the first child that has this symbol as its label.
    pub fn member(&self, label: &str) -> Option<usize> {
        if self.arity() <= SEARCHED {
            let has_it = |child: &Node| child.symbol().is_some_and(|it| &*it.text() == label);
            return self.children().iter().position(has_it);
        }
        let find = |offsets: &Offsets| offsets.0.get(label).copied();
        self.recall(TOPIC, find).unwrap_or_else(|| {
            let entry = |(offset, child): (usize, &Node)| ((*child.label().text()).into(), offset);
            let offsets = Offsets(self.members().map(entry).collect());
            let found = find(&offsets);
            self.remember(TOPIC, offsets, 0);
            found
        })
    }

    /// The first child with each symbol, and its offset.
    pub fn members(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut seen = FxHashSet::default();
        let children = self.children().iter().enumerate();
        children.filter(move |(_, child)| child.symbol().is_some() && seen.insert(child.key()))
    }
}
