//! The statements that change the tree where a walk stands: `!e`, `delete`, `!..` and `skip`.
//!
//! A removal is not carried out at once. The cursor marks the child, and the parent loses all its
//! marked children when the walk is through with it. That is called committing them. Until then the
//! other children keep their branches, and deleting many takes linear time.

use rustc_hash::FxHashSet;

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Flow, Machine};
use crate::tree::{Cursor, Node};

impl Machine<'_> {
    /// Carries out `!node;`.
    #[inline(always)]
    pub fn replace(&mut self, node: Node) -> Fallible<()> {
        if self.cursor.has_removals() {
            self.check_none_comes_back(node.children(), node.key() == self.cursor.current().key())?;
        }
        self.cursor.replace(node);
        if self.has_skipped_leaf {
            self.cursor.skip();
        }
        Ok(())
    }

    /// Replaces the current node with a changed one, without a copy if nothing else holds it.
    pub fn change(&mut self, change: impl FnOnce(&mut Node) -> Fallible<()>) -> Fallible<()> {
        if self.has_skipped_leaf || self.cursor.removed_children().next().is_some() {
            let mut node = self.cursor.current().clone();
            return change(&mut node).and_then(|()| self.replace(node));
        }
        self.cursor.change(change)
    }

    /// Carries out `skip;`. A leaf has no children to count as walked, so the skip is remembered
    /// for those that it may get later in the visit.
    pub fn skip(&mut self) {
        self.cursor.skip();
        self.has_skipped_leaf = self.cursor.current().arity() == 0;
    }

    /// Carries out `!..nodes;`, or `delete;` if there are none.
    pub fn remove(&mut self, nodes: Vec<Node>) -> Fallible<Flow> {
        self.check_none_comes_back(&nodes, false)?;
        self.count_work((nodes.len() + self.cursor.current().arity()) / 4)?;
        if self.cursor.remove(nodes) {
            return Ok(Flow::Remove);
        }
        Err(Fault::new("the root cannot be removed").with_help(match self.cursor.level() {
            1 => "test `!root` first, or replace it with `!e;`",
            _ => "`~w` starts at a root of its own; inline it with `w;` to remove that node",
        }))
    }

    /// Fails if `nodes`, which are to replace the current node's children, would undo a removal.
    ///
    /// A removed child that is among them unchanged does no harm, since it is still marked. One
    /// that now lies deeper, or has been changed, is recognised by its identity or its place in the
    /// file. A child with no place cannot be recognised. It is assumed to be back if `is_rebuilt`
    /// says that the parent has kept its label, and the children are no fewer than before.
    fn check_none_comes_back(&mut self, nodes: &[Node], is_rebuilt: bool) -> Fallible<()> {
        if self.cursor.removed_children().next().is_none() {
            return Ok(());
        }
        let present: FxHashSet<_> = nodes.iter().map(Node::identity).collect();
        let (mut identities, mut places) = (FxHashSet::default(), FxHashSet::default());
        for lost in self.cursor.removed_children().filter(|it| !present.contains(&it.identity())) {
            if lost.place().is_known() {
                places.insert(lost.place().range());
            } else if is_rebuilt && nodes.len() >= self.cursor.current().arity() {
                return Err(comes_back());
            }
            identities.insert(lost.identity());
        }
        self.count_work(nodes.len() / 4)?;
        for node in nodes.iter().filter(|_| !identities.is_empty()) {
            let mut below = Cursor::new(node.clone());
            loop {
                let node = below.current();
                if identities.contains(&node.identity()) || places.contains(&node.place().range()) {
                    return Err(comes_back());
                }
                self.count_work(1)?;
                if !below.advance() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Commits the current node's removals if the walk has come up to it. If the node has been
    /// removed itself, the default move has led to it again, and the walk goes straight back.
    #[cold]
    pub(super) fn commit_on_arriving(&mut self) -> Option<Flow> {
        if self.cursor.is_up() {
            self.cursor.commit();
        }
        self.cursor.removal().map(|_| Flow::Remove)
    }

    /// Commits the current node's removals if the visit leaves it upwards, or starts it anew.
    #[cold]
    pub(super) fn commit_on_leaving(&mut self, flow: Fallible<Flow>) -> Fallible<Flow> {
        match (self.destination(&flow), &flow) {
            (Some(0), _) | (_, Ok(Flow::Again)) => self.cursor.commit(),
            (_, Ok(Flow::Proceed | Flow::Next)) => {}
            (Some(branch), _) => self.check_present(branch)?,
            _ => {}
        }
        flow
    }

    /// Fails if `walk to` would go into a child that it has removed.
    pub fn check_present(&self, branch: usize) -> Fallible<()> {
        if !self.cursor.has_removed(branch) {
            return Ok(());
        }
        Err(Fault::new(format!("the child at branch {branch} has been removed"))
            .with_help("the others keep their branches until `up`; `walk again;` counts them anew"))
    }
}

#[cold]
fn comes_back() -> Fault {
    Fault::new("this would bring back a child that has been removed")
        .with_help("a node has its removed children until `up`; test `up` first, or write `skip;`")
}
