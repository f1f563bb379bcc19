//! What `delete` and `!..` do to a walk.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Flow, Machine};
use crate::tree::Node;

impl Machine<'_> {
    /// What `!..nodes;` does.
    pub fn remove(&mut self, nodes: Vec<Node>) -> Fallible<Flow> {
        self.count_work(nodes.len() / 4)?;
        if self.cursor.remove(nodes) {
            return Ok(Flow::Remove);
        }
        Err(Fault::new("the root cannot be removed").with_help(match self.cursor.level() {
            1 => "test `!root` first, or replace it with `!e;`",
            _ => "`~w` starts at a root of its own; inline it with `w;` to remove that node",
        }))
    }

    /// Has the current node lose its removed children if the visit leaves it, or starts it anew.
    #[cold]
    pub(super) fn commit_on_leaving(&mut self, flow: Fallible<Flow>) -> Fallible<Flow> {
        match (self.destination(&flow), &flow) {
            (Some(0), _) | (_, Ok(Flow::Again)) => self.cursor.commit(),
            (Some(branch), _) => self.check_present(branch)?,
            _ => {}
        }
        flow
    }

    /// Fails if a walk would go into a child that it has removed.
    pub fn check_present(&self, branch: usize) -> Fallible<()> {
        if !self.cursor.has_removed(branch) {
            return Ok(());
        }
        Err(Fault::new(format!("the child at branch {branch} has been removed"))
            .with_help("the others keep their branches until `up`; `walk again;` counts them anew"))
    }
}
