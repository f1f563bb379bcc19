//! The cursor: a zipper, with which a walk moves over an immutable tree and replaces nodes.
//!
//! Nodes have no pointer to their parent, so the cursor keeps a stack of the ancestors, each with
//! the *branch* that it took from there. Branch 0 leads to the parent, and 1 to `arity` to the
//! children. At `c` in `f(a, g(b, c))` the stack is `[(f(…), 2), (g(…), 2)]`.
//!
//! Replacing the current node leaves the ancestors on the stack out of date. Each is repaired when
//! the cursor goes up to it, or earlier by [`Cursor::settle`].
//!
//! A nested walk uses the same cursor. [`Cursor::enter`] pushes the present position and hides the
//! stack so far, and [`Cursor::leave`] comes back to it. A *height* is an index into the whole
//! stack, while the *depth* counts only the ancestors in the tree that was entered last.
//!
//! `removal.rs` adds the removal of nodes, and `whole.rs` a view of the outer tree from inside a
//! nested walk.

mod removal;
mod whole;

use std::mem;

use super::{Node, Place};
use removal::Removals;
use whole::Joint;

/// A position in a tree, which moves one branch at a time. Replacing a node leaves the tree that
/// the cursor started from as it was.
pub struct Cursor {
    current: Node,
    /// The branch that the cursor arrived by.
    from: usize,
    /// The stack: the ancestors from the root down, each with the branch that was taken from it.
    above: Vec<(Node, usize)>,
    /// The index in `above` at which this tree's ancestors start. The earlier entries belong to the
    /// outer walks.
    floor: usize,
    /// The pending removals of the nodes on the path, from the root down.
    removals: Vec<Removals>,
    /// The entries of `above` that [`Cursor::enter_part`] has pushed.
    joints: Vec<Joint>,
}

/// The outer walk's `floor`, which [`Cursor::leave`] restores.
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

    /// Moves to the root of another tree, until [`Cursor::leave`].
    #[inline]
    pub fn enter(&mut self, root: Node) -> Outer {
        self.above.push((mem::replace(&mut self.current, root), mem::take(&mut self.from)));
        Outer(mem::replace(&mut self.floor, self.above.len()))
    }

    /// Goes back to the position before [`Cursor::enter`], and gives the entered tree with all of
    /// its changes.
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

    /// The branch of the default move: the next child while one remains, and then the parent.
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

    /// The length of the common prefix of `path` and the cursor's own path, and the node that this
    /// prefix leads to.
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

    /// Moves to the parent, and puts the current node into it if that was replaced. Returns false
    /// at the root.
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

    /// Moves to the parent. A wide parent keeps its index of members (see `members.rs`) if this
    /// child has kept its label, so that a lookup between two changes does not rebuild the index.
    pub fn ascend_keeping_index(&mut self) {
        if let Some((parent, branch)) = self.above[self.floor..].last_mut()
            && parent.children()[*branch - 1].symbol() == self.current.symbol()
            && !parent.children()[*branch - 1].is(&self.current)
        {
            parent.change_member(*branch - 1, |child| child.clone_from(&self.current));
        }
        self.ascend();
    }

    /// Moves to the parent if that still has this node as its child, and says whether it did. The
    /// cursor must not be at the root.
    #[inline(always)]
    pub fn ascend_unchanged(&mut self) -> bool {
        debug_assert!(self.depth() > 0);
        let has_it =
            |(parent, branch): &mut (Node, usize)| parent.children()[*branch - 1].is(&self.current);
        let Some(position) = self.above.pop_if(has_it) else { return false };
        (self.current, self.from) = position;
        true
    }

    /// Makes the default move. Returns false if that would leave the tree.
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

    /// Replaces the current node. The new node inherits the old one's field, and also its place if
    /// it has none. A cursor that had passed all the old children has passed all the new ones.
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

    /// Brings the nearest `levels` ancestors up to date with the replacements below them. Returns
    /// roughly how many children it copied, for the engine to count as work.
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

    /// The parent, as it was when last settled. The cursor must not be at the root.
    #[inline(always)]
    pub fn parent(&self) -> Option<&Node> {
        debug_assert!(self.depth() > 0);
        self.above.last().map(|(parent, _)| parent)
    }

    /// The ancestors from the root down, as they were when last settled, each with the branch that
    /// was taken from it.
    pub fn above(&self) -> &[(Node, usize)] {
        &self.above[self.floor..]
    }

    /// The tree that the cursor entered last, with all replacements and removals so far.
    pub fn tree(&mut self) -> Node {
        if !self.removals.is_empty() {
            return self.tree_with(self.current.clone());
        }
        self.settle(usize::MAX);
        self.above.get(self.floor).map_or(&self.current, |(root, _)| root).clone()
    }

    /// What [`Cursor::tree`] would give if `node` were the current node.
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
    /// This tree with every place unknown. A tree needs that before it is put into a tree from
    /// another file, where its places would point at the wrong text.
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
