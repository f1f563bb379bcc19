//! Carries out `walk to` a path, as a series of moves with no visits between them.

use super::watcher::OptionalWatcher;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Compiled, Flow, Machine};
use crate::engine::value::Value;
use crate::script::Mode;

impl Machine<'_> {
    /// Checks that the path leads to a node, and ends the visit with a jump there.
    #[cold]
    pub fn choose_path(&mut self, path: &[Value]) -> Fallible<Flow> {
        let mut target: Vec<usize> = Vec::with_capacity(path.len());
        for branch in path {
            target.push(usize::try_from(branch.integer()?).unwrap_or(0));
        }
        let (shared, mut node) = self.cursor.fork(&target);
        for (branch, written) in target.iter().zip(path).skip(shared) {
            let Some(child) = node.children().get(branch.wrapping_sub(1)) else {
                let whole = Value::list_of(path.iter().cloned())?.brief();
                let (written, arity) = (written.brief(), node.arity());
                return Err(Fault::new(format!("no node has the path {whole}")).with_help(format!(
                    "it takes branch {written} of a node whose arity is {arity}; a path starts at the root, and counts from 1"
                )));
            };
            node = child;
        }
        self.count_work(path.len())?;
        self.jump_path = target;
        Ok(Flow::Jump)
    }

    /// The path that a visit which ended like this is about to jump to.
    pub fn jump_target(&self, flow: &Fallible<Flow>) -> Option<Vec<usize>> {
        matches!(flow, Ok(Flow::Jump)).then(|| self.jump_path.clone())
    }

    /// Goes up to the last node that the current path and the chosen one share, and down from
    /// there.
    #[cold]
    pub(super) fn jump(&mut self, walk: &Compiled, watcher: &mut OptionalWatcher) -> Fallible<()> {
        if walk.mode != Mode::Plain {
            let word = walk.mode.word();
            return Err(Fault::new(format!("a `{word}` walk cannot jump to a path")).with_help(
                format!("a path looks outside the current subtree; leave out `{word}`"),
            ));
        }
        let target = std::mem::take(&mut self.jump_path);
        let (shared, _) = self.cursor.fork(&target);
        while self.cursor.depth() > shared {
            self.cursor.commit();
            self.restore_scoped(walk);
            self.ascend_changed(walk)?;
            watcher.iter_mut().for_each(|watcher| watcher.pass(self));
        }
        if shared == target.len() {
            self.cursor.commit();
            self.restore_scoped(walk);
            self.cursor.revisit();
        }
        for branch in &target[shared..] {
            self.check_present(*branch)?;
            self.cursor.descend(*branch);
            watcher.iter_mut().for_each(|watcher| watcher.pass(self));
        }
        Ok(())
    }
}
