//! The statements that change the tree where a walk stands: `!e`, `delete` and `!..`, and `skip`.

use rustc_hash::FxHashSet;

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Flow, Machine};
use crate::tree::{Cursor, Node};

impl Machine<'_> {
    /// What `!node;` does.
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

    /// What `skip;` does. A leaf has no children to count as walked, so this holds for those that
    /// it gets later in the visit.
    pub fn skip(&mut self) {
        self.cursor.skip();
        self.has_skipped_leaf = self.cursor.current().arity() == 0;
    }

    /// What `!..nodes;` does.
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

    /// Fails if these nodes, which are to stand for the current node's children, would bring back
    /// one that was removed. One that is among them as it was still goes. One that lies deeper, or
    /// that has been changed, is known by its place in the file; with no place, it may be any of
    /// them if they are no fewer and `is_rebuilt` says that their parent has kept its label.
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

    /// Has the current node lose its removed children at `up`. If it has been removed itself, the
    /// default move has come to it again, and the walk goes straight back.
    #[cold]
    pub(super) fn commit_on_arriving(&mut self) -> Option<Flow> {
        if self.cursor.is_up() {
            self.cursor.commit();
        }
        self.cursor.removal().map(|_| Flow::Remove)
    }

    /// Has the current node lose its removed children if the visit leaves it, or starts it anew.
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
