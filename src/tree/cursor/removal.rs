//! Takes nodes out of their parents.
//!
//! A parent keeps the children that were removed until [`Cursor::commit`], so that it is rebuilt
//! once however many go, and the branches of the others stay as they are until then.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Cursor;
use crate::tree::Node;

/// What is to go from one node on the cursor's path.
pub(super) struct Removals {
    /// How many positions lie above that node.
    height: usize,
    /// By its branch, each child that goes and the nodes that take its place.
    children: BTreeMap<usize, (Node, Vec<Node>)>,
}

impl Removals {
    /// The nodes without those that go. A walk may have rebuilt the parent meanwhile, and then they
    /// are found by their identity.
    fn apply(&self, nodes: &[Node]) -> Vec<Node> {
        let mut removed = self.children.iter();
        let in_place = removed.all(|(at, (old, _))| nodes.get(at - 1).is_some_and(|it| it.is(old)));
        let moved = self.children.values().filter(|_| !in_place);
        let moved: FxHashMap<_, _> = moved.map(|it| (it.0.identity(), it)).collect();
        let mut kept = Vec::with_capacity(nodes.len());
        for (branch, node) in (1..).zip(nodes) {
            match if in_place {
                self.children.get(&branch)
            } else {
                moved.get(&node.identity()).copied()
            } {
                Some((_, new)) => kept.extend_from_slice(new),
                None => kept.push(node.clone()),
            }
        }
        kept
    }

    fn rebuilt(&self, parent: &Node) -> Node {
        Node::new(parent.label().clone(), parent.place(), self.apply(parent.children()))
    }
}

impl Cursor {
    /// Marks this node to give way to `nodes`, unless it is the root. The cursor must go up next.
    pub fn remove(&mut self, mut nodes: Vec<Node>) -> bool {
        let Some((parent, branch)) = self.above[self.floor..].last() else { return false };
        if let Some(own) = self.removals.pop_if(|last| last.height == self.above.len()) {
            nodes = own.apply(&nodes);
        }
        self.current = parent.children()[branch - 1].clone();
        let height = self.above.len() - 1;
        let mut removals = self
            .removals
            .pop_if(|last| last.height == height)
            .unwrap_or(Removals { height, children: BTreeMap::new() });
        removals.children.insert(*branch, (self.current.clone(), nodes));
        self.removals.push(removals);
        true
    }

    /// What takes this node's place, if it has been removed.
    pub fn removal(&self) -> Option<&[Node]> {
        let parent = self.removals_at(self.above.len().checked_sub(1)?)?;
        Some(&parent.children.get(&self.branch())?.1)
    }

    /// Whether the child at this branch has been removed.
    pub fn has_removed(&self, branch: usize) -> bool {
        let removed = self.removals_at(self.above.len()).and_then(|it| it.children.get(&branch));
        removed
            .zip(self.current.children().get(branch.wrapping_sub(1)))
            .is_some_and(|((old, _), child)| old.is(child))
    }

    /// Rebuilds the current node without the children that were removed, and counts the others as
    /// walked. It is due before the cursor leaves the node upwards, or arrives at it anew.
    #[inline]
    pub fn commit(&mut self) {
        if let Some(removals) = self.removals.pop_if(|last| last.height == self.above.len()) {
            self.current = removals.rebuilt(&self.current);
            self.from = self.current.arity().max(1);
        }
    }

    /// Whether some node on the path still has children that were removed.
    #[inline(always)]
    pub fn has_removals(&self) -> bool {
        !self.removals.is_empty()
    }

    /// About how many children [`Cursor::tree`] copies to leave out those that were removed.
    pub fn uncommitted(&self) -> usize {
        let parent =
            |removals: &Removals| self.above.get(removals.height).map_or(&self.current, |it| &it.0);
        self.removals.iter().map(|removals| parent(removals).arity()).sum()
    }

    /// The branches to here in what [`Cursor::tree`] gives.
    pub fn path_in_tree(&self) -> Vec<usize> {
        let mut path: Vec<usize> = self.path().collect();
        for removals in &self.removals {
            if let Some(branch) =
                removals.height.checked_sub(self.floor).and_then(|depth| path.get_mut(depth))
            {
                let before = removals.children.range(..*branch);
                *branch = before.fold(*branch, |branch, (_, (_, new))| branch + new.len() - 1);
            }
        }
        path
    }

    /// The node at this height, without the children that were removed.
    #[cold]
    pub(super) fn committed(&self, height: usize, node: Node) -> Node {
        self.removals_at(height).map(|removals| removals.rebuilt(&node)).unwrap_or(node)
    }

    fn removals_at(&self, height: usize) -> Option<&Removals> {
        let found = self.removals.binary_search_by_key(&height, |removals| removals.height);
        Some(&self.removals[found.ok()?])
    }
}
