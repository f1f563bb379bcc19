//! The loop that makes a walk's visits, which is the heart of the interpreter.
//!
//! [`Machine::visit_all`] runs the walk's body at the current node. The body ends with a [`Flow`],
//! the cursor moves along the branch that this names, and the loop goes round until the walk leaves
//! the root or stops.
//!
//! Two kinds of hook can take part in a visit. A [`Watcher`] follows the walk from outside, to
//! trace it or to note what it prints. A `Shortcut` skips subtrees for `memo` and `once`. Most
//! visits need neither, and take a faster path.

mod changes;
mod jump;
mod modes;
mod moves;
mod watcher;

pub use watcher::Watcher;

use super::{Compiled, Flow, Machine};
use crate::engine::fault::{Fallible, Fault};
use crate::error::ErrorKind;
use crate::limits;
use crate::script::{Mode, RoutineId};
use crate::tree::{Node, Outer};
use modes::{Once, Shortcut};
use watcher::OptionalWatcher;

/// A walk that has ended well, and the tree as it left it.
pub struct Walked {
    pub tree: Node,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// The walk went up from the root, as most do.
    AboveRoot,
    /// It ran `stop`, or went down from a leaf.
    Early,
    /// It returned the value that [`Machine::take_returned`] gives.
    Returned,
}

impl Machine<'_> {
    /// Runs a walk to its end on a tree of its own. Its arguments are the locals from `base` on.
    #[inline(always)]
    pub fn run_walk(
        &mut self,
        walk: RoutineId,
        base: usize,
        tree: Node,
        watcher: OptionalWatcher,
    ) -> Fallible<Walked> {
        let outer = self.cursor.enter(tree);
        self.run_entered(walk, base, outer, watcher)
    }

    /// Runs a walk on the tree that the cursor has just entered, and leaves that tree.
    pub fn run_entered(
        &mut self,
        walk: RoutineId,
        base: usize,
        outer: Outer,
        watcher: OptionalWatcher,
    ) -> Fallible<Walked> {
        let was_first = std::mem::replace(&mut self.is_first_visit, true);
        let had_skipped = std::mem::take(&mut self.has_skipped_leaf);
        let outer_start = std::mem::replace(&mut self.walk_start, self.meter.visits());
        let ended = self.enter(walk, base, |machine, compiled| {
            let has_state = compiled.state_slots > 0;
            let outer = has_state.then(|| machine.states.begin_walk(walk, compiled.state_slots));
            let started = if has_state { machine.start_states(compiled) } else { Ok(()) };
            let (mut shortcut, running_memo) = match compiled.mode {
                Mode::Plain | Mode::Local => (Shortcut::None, machine.running_memo),
                Mode::Memo => (Shortcut::Memo(walk), Some(machine.starting_memo(walk))),
                Mode::Once => (Shortcut::Once(Once::new(machine)), machine.running_memo),
            };
            let outer_memo = std::mem::replace(&mut machine.running_memo, running_memo);
            let ended = started.and_then(|()| machine.visit_all(compiled, &mut shortcut, watcher));
            machine.running_memo = outer_memo;
            // The variables of the outermost walk outlive it, so that the run can report them.
            if let Some(outer) = outer.filter(|_| machine.call_depth > 1) {
                machine.states.end_walk(outer);
            }
            ended
        });
        let ended = ended.map_err(|fault| self.note_failure(fault));
        (self.is_first_visit, self.has_skipped_leaf) = (was_first, had_skipped);
        self.walk_start = outer_start;
        Ok(Walked { tree: self.cursor.leave(outer), end: ended? })
    }

    /// Notes where a walk stands as it fails, since its cursor is about to leave.
    #[cold]
    fn note_failure(&mut self, fault: Fault) -> Fault {
        if self.call_depth == 0 {
            self.stepping.calls.pop_ended(&self.cursor);
            if self.stepping.wants().steps
                && fault.error().kind() == ErrorKind::Failed
                && self.stepping.has_started()
            {
                self.stepping.failed_at =
                    Some((self.cursor.whole_tree(), self.cursor.whole_path()));
            }
        }
        fault.with_position(&self.cursor)
    }

    /// Makes visits and moves until the walk ends.
    fn visit_all(
        &mut self,
        walk: &Compiled,
        shortcut: &mut Shortcut,
        mut watcher: OptionalWatcher,
    ) -> Fallible<End> {
        let mut hook_free = HookFree::of(self, shortcut, &watcher);
        loop {
            if self.meter.count_visit() {
                self.check_meter()?;
            }
            let flow = if hook_free.holds(self) {
                let flow = walk.visit(self);
                self.end_visit(flow)?
            } else {
                let flow = self.visit_with_hooks(walk, shortcut, &mut watcher)?;
                // A watcher that sees every visit is never idle, so it need not be asked again.
                if hook_free.steps > 0 {
                    hook_free = HookFree::of(self, shortcut, &watcher);
                }
                flow
            };
            let branch = match flow {
                Flow::Proceed | Flow::Next => self.cursor.next(),
                Flow::Ascend => 0,
                Flow::Remove => {
                    // The next visits take the path with hooks, which commits removals.
                    hook_free.visits = 0;
                    0
                }
                Flow::Descend => self.branch,
                Flow::Again => {
                    self.restore_scoped(walk);
                    self.cursor.revisit();
                    continue;
                }
                Flow::Jump => {
                    self.jump(walk, &mut watcher)?;
                    continue;
                }
                Flow::Stop | Flow::StepOff => return Ok(End::Early),
                Flow::Return => return Ok(End::Returned),
            };
            if branch > 0 {
                if self.cursor.depth() >= limits::DEPTH {
                    return Err(too_deep());
                }
                self.cursor.descend(branch);
            } else if self.cursor.depth() == 0 {
                return Ok(End::AboveRoot);
            } else {
                self.restore_scoped(walk);
                if !self.cursor.ascend_unchanged() {
                    self.ascend_changed(walk)?;
                }
            }
        }
    }

    /// Makes one visit, up to the move that ends it. A hook may decide the move, in which case the
    /// body does not run.
    #[inline(always)]
    fn visit_with_hooks(
        &mut self,
        walk: &Compiled,
        shortcut: &mut Shortcut,
        watcher: &mut OptionalWatcher,
    ) -> Fallible<Flow> {
        let mut decided = watcher.as_mut().and_then(|watcher| watcher.before(self));
        if self.cursor.has_removals() {
            decided = self.commit_on_arriving().or(decided);
        }
        let flow = match decided.or_else(|| shortcut.before(self)) {
            Some(flow) => Ok(flow),
            None => walk.visit(self),
        };
        let flow = self.end_visit(flow).map(|flow| shortcut.after(self, flow));
        match watcher {
            Some(watcher) => watcher.after(self, flow),
            None => flow,
        }
    }

    #[inline(always)]
    fn end_visit(&mut self, flow: Fallible<Flow>) -> Fallible<Flow> {
        (self.is_first_visit, self.has_skipped_leaf) = (false, false);
        if self.cursor.has_removals() { self.commit_on_leaving(flow) } else { flow }
    }
}

/// While the counts of visits and of steps are below these, no hook would act, so none is called.
struct HookFree {
    visits: u64,
    steps: u64,
}

impl HookFree {
    #[inline(always)]
    fn of(machine: &Machine, shortcut: &Shortcut, watcher: &OptionalWatcher) -> HookFree {
        let steps = watcher.as_ref().map_or(u64::MAX, |watcher| watcher.idle_until_step());
        let visits = if machine.cursor.has_removals() { 0 } else { shortcut.idle_until_visit() };
        HookFree { visits, steps }
    }

    #[inline(always)]
    fn holds(&self, machine: &Machine) -> bool {
        machine.meter.visits() < self.visits && machine.meter.steps() < self.steps
    }
}

#[cold]
fn too_deep() -> Fault {
    Fault::limit("the tree has grown deeper than the limit of 1,000,000 levels")
        .with_help("does its growth, or the recursion, ever end?")
}
