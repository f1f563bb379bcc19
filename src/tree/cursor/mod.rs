//! A position in a tree, with its own stack.

mod removal;
mod whole;

use std::mem;

use super::{Node, Place};
use removal::Removals;
use whole::Joint;

/// Stands at a node and moves one branch at a time. Replacing the node leaves the tree that the
/// cursor started from as it was; a parent is rebuilt on the way up, and only if a child changed.
pub struct Cursor {
    current: Node,
    from: usize,
    /// The ancestors from the root down, each with the branch taken out of it.
    above: Vec<(Node, usize)>,
    /// Where this tree's ancestors start. Below them lie the positions that it has entered from.
    floor: usize,
    /// For the nodes on the path that are to lose children, from the root down.
    removals: Vec<Removals>,
    /// The positions in `above` from which it entered the very node that it stood at.
    joints: Vec<Joint>,
}

/// What [`Cursor::leave`] needs to go back.
pub struct Outer(usize);

impl Cursor {
    pub fn new(root: Node) -> Cursor {
        Cursor {
            current: root,
            from: 0,
            above: Vec::new(),
            floor: 0,
            removals: Vec::new(),
            joints: Vec::new(),
        }
    }

    /// Stands at the root of another tree, until [`Cursor::leave`].
    #[inline]
    pub fn enter(&mut self, root: Node) -> Outer {
        self.above.push((mem::replace(&mut self.current, root), mem::take(&mut self.from)));
        Outer(mem::replace(&mut self.floor, self.above.len()))
    }

    /// Stands where it did before it entered this tree, and gives the tree as it now is.
    #[inline]
    pub fn leave(&mut self, outer: Outer) -> Node {
        self.commit();
        while self.ascend() {
            self.commit();
        }
        let (node, from) = self.above.pop().expect("the position that it entered from");
        self.joints.pop_if(|joint| joint.height == self.above.len());
        (self.floor, self.from) = (outer.0, from);
        mem::replace(&mut self.current, node)
    }

    /// A number that grows with each tree entered: 0 at first, and 1 in a tree entered from a root.
    #[inline]
    pub fn level(&self) -> usize {
        self.floor
    }

    #[inline]
    pub fn current(&self) -> &Node {
        &self.current
    }

    /// The branch that the cursor arrived by.
    #[inline]
    pub fn from(&self) -> usize {
        self.from
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.above.len() - self.floor
    }

    /// Whether no child is left to walk to.
    #[inline]
    pub fn is_up(&self) -> bool {
        self.from >= self.current.arity()
    }

    /// The next child while one remains, and then the parent.
    #[inline]
    pub fn next(&self) -> usize {
        if self.is_up() { 0 } else { self.from + 1 }
    }

    /// Which child of its parent this node is; 0 for the root.
    #[inline]
    pub fn branch(&self) -> usize {
        self.above.last().filter(|_| self.depth() > 0).map_or(0, |(_, branch)| *branch)
    }

    /// The branches from the root to here.
    pub fn path(&self) -> impl ExactSizeIterator<Item = usize> {
        self.above[self.floor..].iter().map(|(_, branch)| *branch)
    }

    /// How many branches a path shares with the one to here, and the node at which the two part.
    pub fn fork(&self, path: &[usize]) -> (usize, &Node) {
        let shared = self.path().zip(path).take_while(|(own, other)| own == *other).count();
        (shared, self.ancestor(self.depth() - shared).unwrap_or(&self.current))
    }

    /// Moves to a child, counted from 1, which must exist.
    #[inline(always)]
    pub fn descend(&mut self, branch: usize) {
        let child = self.current.children()[branch - 1].clone();
        self.above.push((mem::replace(&mut self.current, child), branch));
        self.from = 0;
    }

    /// Moves to the parent, unless this is the root.
    #[inline(always)]
    pub fn ascend(&mut self) -> bool {
        if self.above.len() == self.floor {
            return false;
        }
        let Some((parent, branch)) = self.above.pop() else { return false };
        let child = mem::replace(&mut self.current, parent);
        if !child.is(&self.current.children()[branch - 1]) {
            self.current.set_child(branch - 1, child);
        }
        self.from = branch;
        true
    }

    /// Moves to the parent. A wide one keeps its index of labels if this child has kept its label,
    /// so that looking up a key between two changes does not index all the children again.
    pub fn ascend_keeping_index(&mut self) {
        if let Some((parent, branch)) = self.above[self.floor..].last_mut()
            && parent.children()[*branch - 1].symbol() == self.current.symbol()
            && !parent.children()[*branch - 1].is(&self.current)
        {
            parent.change_member(*branch - 1, |child| child.clone_from(&self.current));
        }
        self.ascend();
    }

    /// Moves to the parent if that still has this node as its child, and says whether it did. This
    /// must not be the root.
    #[inline(always)]
    pub fn ascend_unchanged(&mut self) -> bool {
        debug_assert!(self.depth() > 0);
        let has_it =
            |(parent, branch): &mut (Node, usize)| parent.children()[*branch - 1].is(&self.current);
        let Some(position) = self.above.pop_if(has_it) else { return false };
        (self.current, self.from) = position;
        true
    }

    /// Makes the default move, unless it would leave the tree.
    #[inline]
    pub fn advance(&mut self) -> bool {
        match self.next() {
            0 => self.ascend(),
            branch => {
                self.descend(branch);
                true
            }
        }
    }

    /// Arrives at the current node anew.
    #[inline]
    pub fn revisit(&mut self) {
        self.from = 0;
    }

    /// Counts all of the current node's children as walked.
    pub fn skip(&mut self) {
        self.commit();
        self.from = self.from.max(self.current.arity());
    }

    /// Puts `node` here. One with no place in the file takes the place of what it replaces. A
    /// cursor that had passed all the old children has passed all the new ones.
    #[inline(always)]
    pub fn replace(&mut self, mut node: Node) {
        if !node.place().is_known() && self.current.place().is_known() {
            node.set_place(self.current.place());
        }
        node.take_field_of(&self.current);
        if self.from > 0 && (self.is_up() || self.from > node.arity()) {
            self.from = node.arity().max(1);
        }
        self.current = node;
    }

    /// Changes the current node in place, in a way that takes no child from it. A cursor that had
    /// passed all the old children has passed all the new ones.
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Node) -> T) -> T {
        let has_passed_all = self.from > 0 && self.is_up();
        let result = change(&mut self.current);
        if has_passed_all {
            self.from = self.current.arity().max(1);
        }
        result
    }

    /// Brings the nearest `levels` ancestors up to date with the replacements below them. Gives
    /// about how many children that took copying.
    pub fn settle(&mut self, levels: usize) -> usize {
        let (mut child, mut copied) = (&self.current, 0);
        for (parent, branch) in self.above[self.floor..].iter_mut().rev().take(levels) {
            if !child.is(&parent.children()[*branch - 1]) {
                copied += if parent.is_shared() { parent.arity() } else { 0 };
                parent.set_child(*branch - 1, child.clone());
            }
            child = parent;
        }
        copied
    }

    /// The node `levels` above this one, as it was when last settled.
    #[inline]
    pub fn ancestor(&self, levels: usize) -> Option<&Node> {
        match self.above.get(self.floor + self.depth().checked_sub(levels)?) {
            Some((ancestor, _)) => Some(ancestor),
            None => Some(&self.current),
        }
    }

    /// The same for the parent. This must not be the root.
    #[inline(always)]
    pub fn parent(&self) -> Option<&Node> {
        debug_assert!(self.depth() > 0);
        self.above.last().map(|(parent, _)| parent)
    }

    /// The ancestors from the root down, as they were when last settled, each with the branch taken
    /// out of it.
    pub fn above(&self) -> &[(Node, usize)] {
        &self.above[self.floor..]
    }

    /// The tree that it entered last, as it now stands.
    pub fn tree(&mut self) -> Node {
        if !self.removals.is_empty() {
            return self.tree_with(self.current.clone());
        }
        self.settle(usize::MAX);
        self.above.get(self.floor).map_or(&self.current, |(root, _)| root).clone()
    }

    /// That tree as it would stand with `node` here.
    pub fn tree_with(&self, node: Node) -> Node {
        self.rebuilt_from(self.floor, node)
    }

    /// The place of this node, or else of its nearest ancestor that has one.
    pub fn place(&self) -> Place {
        let nodes = (0..=self.depth()).filter_map(|levels| self.ancestor(levels));
        nodes.map(Node::place).find(|place| place.is_known()).unwrap_or_default()
    }
}

impl Node {
    /// A copy that comes from no file, for a tree that is put into one from another file.
    pub fn without_places(self) -> Node {
        let mut cursor = Cursor::new(self);
        loop {
            if cursor.from == 0 {
                cursor.current.set_place(Place::default());
            }
            if !cursor.advance() {
                return cursor.current;
            }
        }
    }
}
