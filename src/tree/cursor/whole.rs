//! The whole tree, for a cursor that has entered a part of it as a tree of its own.
//!
//! A nested walk on the current node sees that node as its root. But what it does happens to the
//! outer walk's tree, so a step that it takes is shown there.

use super::{Cursor, Outer};
use crate::tree::Node;

/// A position from which the cursor entered the node that it stood at.
pub(super) struct Joint {
    /// How many positions lie above it.
    pub height: usize,
    /// Where the ancestors of the outermost tree that this one is a part of start.
    base: usize,
}

impl Cursor {
    /// Does what [`Cursor::enter`] does, for a tree that stands for the current node.
    pub fn enter_part(&mut self, root: Node) -> Outer {
        self.joints.push(Joint { height: self.above.len(), base: self.base() });
        self.enter(root)
    }

    /// Whether the ancestors that [`Cursor::above`] gives are all those of the whole tree, and
    /// none of them has a child that was removed.
    pub fn is_plain(&self) -> bool {
        self.removals.is_empty() && self.base() == self.floor
    }

    /// The whole tree as it now stands.
    pub fn whole_tree(&mut self) -> Node {
        if self.is_plain() { self.tree() } else { self.whole_tree_with(self.current.clone()) }
    }

    /// The whole tree as it would stand with `node` here.
    pub fn whole_tree_with(&self, node: Node) -> Node {
        self.rebuilt_from(self.base(), node)
    }

    /// The branches to here in the whole tree.
    pub fn whole_path(&self) -> Vec<usize> {
        if self.is_plain() {
            return self.path().collect();
        }
        let heights = (self.base()..self.above.len()).filter(|height| !self.is_joint(*height));
        heights.map(|height| self.committed_branch(height)).collect()
    }

    /// The node at the height `top` as it would stand with `node` here, and all removals made.
    pub(super) fn rebuilt_from(&self, top: usize, node: Node) -> Node {
        let here = self.committed(self.above.len(), node);
        (top..self.above.len()).rfold(here, |child, height| {
            let (parent, branch) = &self.above[height];
            let is_joint = self.is_joint(height);
            self.committed(
                height,
                if is_joint { child } else { parent.with_child(branch - 1, child) },
            )
        })
    }

    fn base(&self) -> usize {
        let joint = self.joints.last().filter(|joint| joint.height + 1 == self.floor);
        joint.map_or(self.floor, |joint| joint.base)
    }

    fn is_joint(&self, height: usize) -> bool {
        self.joints.binary_search_by_key(&height, |joint| joint.height).is_ok()
    }
}
