//! Removes nodes from their parents, or splices several nodes in for one.
//!
//! A removal is only recorded at first. The parent keeps the child until [`Cursor::commit`], so
//! that it is rebuilt once however many children go, and the branches of the others stay as they
//! are until then.
//!
//! Equal subtrees may be one shared node, so a child that is removed is first swapped for a copy of
//! itself. That copy occurs nowhere else, so its identity finds it wherever a walk moves it.

use std::slice;

use rustc_hash::FxHashMap;

use super::Cursor;
use crate::tree::Node;

/// The pending removals from one node on the cursor's path.
pub(super) struct Removals {
    /// The height of that node: the number of entries above it on the cursor's stack.
    height: usize,
    /// For the identity of each removed child: that child, and the nodes that take its place.
    children: FxHashMap<usize, (Node, Vec<Node>)>,
}

impl Removals {
    fn in_place_of(&self, child: &Node) -> Option<&[Node]> {
        Some(&self.children.get(&child.identity())?.1)
    }

    /// The nodes, with each removed one replaced by those that take its place.
    fn apply(&self, nodes: &[Node]) -> Vec<Node> {
        let kept = nodes.iter().map(|node| self.in_place_of(node).unwrap_or(slice::from_ref(node)));
        kept.flatten().cloned().collect()
    }

    fn rebuilt(&self, parent: &Node) -> Node {
        parent.with_children(self.apply(parent.children()))
    }
}

impl Cursor {
    /// Records that `nodes` are to take the current node's place, after which the cursor must go
    /// up. Returns false at the root, which cannot be removed.
    pub fn remove(&mut self, mut nodes: Vec<Node>) -> bool {
        let Some((parent, branch)) = self.above[self.floor..].last() else { return false };
        // The new nodes may be this node's children, of which some were themselves removed.
        if let Some(own) = self.removals.pop_if(|last| last.height == self.above.len()) {
            nodes = own.apply(&nodes);
        }
        nodes.iter_mut().for_each(|node| node.take_field_of(&self.current));
        self.current = parent.children()[branch - 1].copy();
        let height = self.above.len() - 1;
        let mut removals = self
            .removals
            .pop_if(|last| last.height == height)
            .unwrap_or(Removals { height, children: FxHashMap::default() });
        removals.children.insert(self.current.identity(), (self.current.clone(), nodes));
        self.removals.push(removals);
        true
    }

    /// What takes this node's place, if it has been removed.
    pub fn removal(&self) -> Option<&[Node]> {
        let parent = (self.depth() > 0).then(|| self.above.len() - 1)?;
        self.removals_at(parent)?.in_place_of(&self.current)
    }

    /// Whether the child at this branch has been removed.
    pub fn has_removed(&self, branch: usize) -> bool {
        let child = self.current.children().get(branch.wrapping_sub(1));
        child.and_then(|child| self.removals_at(self.above.len())?.in_place_of(child)).is_some()
    }

    /// The children that the current node is still to lose, in no order.
    pub fn removed_children(&self) -> impl Iterator<Item = &Node> {
        let own = self.removals_at(self.above.len()).into_iter();
        own.flat_map(|removals| removals.children.values().map(|(child, _)| child))
    }

    /// Rebuilds the current node without the children that were removed, and counts the others as
    /// walked. Call it before the cursor leaves the node upwards, or arrives at it anew.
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

    /// Roughly how many children [`Cursor::tree`] must copy to leave out those that were removed.
    pub fn uncommitted(&self) -> usize {
        let parent =
            |removals: &Removals| self.above.get(removals.height).map_or(&self.current, |it| &it.0);
        self.removals.iter().map(|removals| parent(removals).arity()).sum()
    }

    /// What the branch taken at this height becomes once the removed children before it are gone.
    pub(super) fn committed_branch(&self, height: usize) -> usize {
        let (parent, branch) = &self.above[height];
        let Some(removals) = self.removals_at(height) else { return *branch };
        let before = parent.children()[..branch - 1].iter();
        1 + before.map(|child| removals.in_place_of(child).map_or(1, <[Node]>::len)).sum::<usize>()
    }

    /// `node`, with the pending removals at this height applied to its children.
    pub(super) fn committed(&self, height: usize, node: Node) -> Node {
        self.removals_at(height).map(|removals| removals.rebuilt(&node)).unwrap_or(node)
    }

    fn removals_at(&self, height: usize) -> Option<&Removals> {
        let found = self.removals.binary_search_by_key(&height, |removals| removals.height);
        Some(&self.removals[found.ok()?])
    }
}
