//! What `delete` and `!..` do to a walk. One that has removed nothing pays nothing for them.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Compiled, End, Flow, Machine, Watcher};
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

    /// Goes up from the first node that a walk has removed, and makes the rest of its visits.
    #[cold]
    #[inline(never)]
    pub(super) fn visit_removing(
        &mut self,
        walk: &Compiled,
        watcher: &mut dyn Watcher,
    ) -> Fallible<End> {
        self.restore_scoped(walk);
        self.cursor.ascend();
        let ended = self.visit_all(walk, &mut Removing(watcher));
        self.cursor.abandon_removals();
        ended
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

/// Has a parent lose its removed children when the walk is through with it.
struct Removing<'a>(&'a mut dyn Watcher);

impl Watcher for Removing<'_> {
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let settled = self.0.before(machine);
        if machine.cursor.is_up() {
            machine.cursor.commit();
        }
        settled
    }

    fn after(&mut self, machine: &mut Machine, mut flow: Fallible<Flow>) -> Fallible<Flow> {
        match (machine.destination(&flow), &flow) {
            (Some(0), _) | (_, Ok(Flow::Again)) => machine.cursor.commit(),
            (Some(branch), _) => flow = machine.check_present(branch).and(flow),
            _ => {}
        }
        let flow = self.0.after(machine, flow)?;
        Ok(if flow == Flow::Remove { Flow::Ascend } else { flow })
    }

    fn pass(&mut self, machine: &mut Machine) {
        self.0.pass(machine);
    }

    fn finish(&mut self, machine: &mut Machine) {
        self.0.finish(machine);
        machine.cursor.commit();
        while machine.cursor.ascend() {
            machine.cursor.commit();
        }
    }
}
