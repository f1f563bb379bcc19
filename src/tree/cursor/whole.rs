//! Shows the whole tree from inside a nested walk that runs on a part of it.
//!
//! The nested walk `~w` sees the current node as its root. But its changes end up in the outer
//! walk's tree, so a step that it emits must be shown in that tree. The cursor therefore records a
//! *joint* at each such entry, and rebuilds the tree through the joints. `~w on t` has no joint,
//! and its whole tree is `t`.

use super::{Cursor, Outer};
use crate::tree::Node;

/// An entry of the cursor's stack whose node is not a parent, but the node that the entered tree
/// stands for.
pub(super) struct Joint {
    /// The index of that entry in the stack.
    pub height: usize,
    /// The height of the root of the whole tree.
    base: usize,
}

impl Cursor {
    /// Enters a tree as [`Cursor::enter`] does, and records that it stands for the current node.
    pub fn enter_part(&mut self, root: Node) -> Outer {
        self.joints.push(Joint { height: self.above.len(), base: self.base() });
        self.enter(root)
    }

    /// Whether the ancestors that [`Cursor::above`] gives are all those of the whole tree, and
    /// none of them has a child that was removed.
    pub fn sees_whole_tree(&self) -> bool {
        self.removals.is_empty() && self.base() == self.floor
    }

    /// The whole tree as it now stands.
    pub fn whole_tree(&mut self) -> Node {
        if self.sees_whole_tree() {
            self.tree()
        } else {
            self.whole_tree_with(self.current.clone())
        }
    }

    /// The whole tree as it would be if `node` were the current node.
    pub fn whole_tree_with(&self, node: Node) -> Node {
        self.rebuilt_from(self.base(), node)
    }

    /// The branches to here in the whole tree.
    pub fn whole_path(&self) -> Vec<usize> {
        if self.sees_whole_tree() {
            return self.path().collect();
        }
        let heights = (self.base()..self.above.len()).filter(|height| !self.is_joint(*height));
        heights.map(|height| self.committed_branch(height)).collect()
    }

    /// The node at the height `top` as it would be if `node` were the current node, and all
    /// removals were committed.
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

    /// The height of the root of the whole tree.
    fn base(&self) -> usize {
        let joint = self.joints.last().filter(|joint| joint.height + 1 == self.floor);
        joint.map_or(self.floor, |joint| joint.base)
    }

    fn is_joint(&self, height: usize) -> bool {
        self.joints.binary_search_by_key(&height, |joint| joint.height).is_ok()
    }
}
