//! The loop that makes a walk's visits.

mod jump;
mod modes;
mod removal;

pub use modes::{Promise, SingleVisit};

use super::entries::Entry;
use super::{Compiled, Flow, Machine};
use crate::engine::fault::{Fallible, Fault};
use crate::limits;
use crate::script::{Mode, RoutineId};
use crate::tree::Node;
use modes::{Memo, Once};

/// A node with more children than this is too costly to copy at each change of a child.
const WIDE: usize = 32;

/// A walk that has ended well, and the tree as it left it.
pub struct Walked {
    pub tree: Node,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    AboveRoot,
    /// By `stop`, or below a leaf.
    Early,
    /// With what [`Machine::take_returned`] gives.
    Returned,
}

/// Sees each visit of one walk. The loop is compiled for each kind of watcher, so a walk that
/// nothing watches pays nothing.
pub trait Watcher {
    /// May settle the visit, so that the body does not run.
    #[inline(always)]
    fn before(&mut self, _machine: &mut Machine) -> Option<Flow> {
        None
    }

    /// Sees how the visit ended, before the walk moves, and may change that.
    #[inline(always)]
    fn after(&mut self, _machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        flow
    }

    /// Sees each node that a jump comes to on its way.
    fn pass(&mut self, _machine: &mut Machine) {}

    /// Sees the machine when the walk has ended well, with its state still there.
    #[inline(always)]
    fn finish(&mut self, _machine: &mut Machine) {}
}

impl Watcher for () {}

impl<Inner: Watcher, Outer: Watcher> Watcher for (Inner, &mut Outer) {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        self.1.before(machine).or_else(|| self.0.before(machine))
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        let flow = self.0.after(machine, flow);
        self.1.after(machine, flow)
    }

    fn pass(&mut self, machine: &mut Machine) {
        self.1.pass(machine);
    }

    #[inline(always)]
    fn finish(&mut self, machine: &mut Machine) {
        self.1.finish(machine);
    }
}

impl Machine<'_> {
    /// Runs a walk to its end on a tree of its own. Its arguments are the locals from `base` on.
    #[inline]
    pub fn run_walk(
        &mut self,
        walk: RoutineId,
        base: usize,
        tree: Node,
        watcher: &mut impl Watcher,
    ) -> Fallible<Walked> {
        let outer = self.cursor.enter(tree);
        let was_first = std::mem::replace(&mut self.is_first_visit, true);
        let ended = self.enter(walk, base, |machine, compiled| {
            let has_state = compiled.state_slots > 0;
            let outer = has_state.then(|| machine.states.begin_walk(walk, compiled.state_slots));
            let started = if has_state { machine.start_states(compiled) } else { Ok(()) };
            let ended = started.and_then(|()| match compiled.mode {
                Mode::Plain | Mode::Local => machine.visit_all(compiled, &mut ((), watcher)),
                Mode::Memo => machine.promising(walk, |machine| {
                    machine.visit_all(compiled, &mut (Memo(walk), watcher))
                }),
                Mode::Once => machine.visit_all(compiled, &mut (Once::new(machine), watcher)),
            });
            if let Some(outer) = outer {
                machine.states.end_walk(outer);
            }
            ended
        });
        let ended = ended.map_err(|fault| fault.standing(&self.cursor));
        self.is_first_visit = was_first;
        Ok(Walked { tree: self.cursor.leave(outer), end: ended? })
    }

    #[inline(always)]
    pub(super) fn visit_all(
        &mut self,
        walk: &Compiled,
        watcher: &mut impl Watcher,
    ) -> Fallible<End> {
        let end = 'visits: loop {
            if self.meter.count_visit() {
                self.check_meter()?;
            }
            let branch = 'chosen: {
                let flow = match watcher.before(self) {
                    Some(flow) => self.end_visit(Ok(flow), watcher)?,
                    None => match walk.body.entry(&self.cursor) {
                        // Most visits are idle, and apart from the others they need no dispatch.
                        idle @ Entry::Idle { .. } => {
                            let flow = walk.body.visit_by(idle, self);
                            match self.end_visit(flow, watcher)? {
                                Flow::Proceed | Flow::Next => break 'chosen self.cursor.next(),
                                changed => changed,
                            }
                        }
                        entry => {
                            let flow = walk.body.visit_by(entry, self);
                            self.end_visit(flow, watcher)?
                        }
                    },
                };
                match flow {
                    Flow::Proceed | Flow::Next => self.cursor.next(),
                    Flow::Ascend => 0,
                    Flow::Descend => self.branch,
                    Flow::Again => {
                        self.restore_scoped(walk);
                        self.cursor.revisit();
                        continue 'visits;
                    }
                    Flow::Remove => return self.visit_removing(walk, watcher),
                    Flow::Jump => {
                        self.jump(walk, watcher)?;
                        continue 'visits;
                    }
                    Flow::Stop | Flow::StepOff => break 'visits End::Early,
                    Flow::Return => break 'visits End::Returned,
                }
            };
            if branch > 0 {
                if self.cursor.depth() >= limits::DEPTH {
                    return Err(too_deep());
                }
                self.cursor.descend(branch);
                continue;
            }
            if self.cursor.depth() == 0 {
                break End::AboveRoot;
            }
            self.restore_scoped(walk);
            if !self.cursor.ascend_unchanged() {
                self.ascend_changed(walk)?;
            }
        };
        watcher.finish(self);
        Ok(end)
    }

    #[inline(always)]
    fn end_visit(&mut self, flow: Fallible<Flow>, watcher: &mut impl Watcher) -> Fallible<Flow> {
        self.is_first_visit = false;
        watcher.after(self, flow)
    }

    /// Undoes what was assigned to scoped variables at the current node.
    #[inline(always)]
    pub(super) fn restore_scoped(&mut self, walk: &Compiled) {
        if walk.state_slots > 0 {
            self.states.restore(self.cursor.depth());
        }
    }

    /// Changes a wide parent in place if it can. A variable left over from an earlier visit must not
    /// make it shared, and the copy is counted if something else does.
    #[inline(always)]
    pub(super) fn ascend_changed(&mut self, walk: &Compiled) -> Fallible<()> {
        if self.cursor.parent().is_some_and(|parent| parent.arity() > WIDE && parent.is_shared()) {
            return self.ascend_to_wide(walk);
        }
        self.cursor.ascend();
        Ok(())
    }

    #[cold]
    fn ascend_to_wide(&mut self, walk: &Compiled) -> Fallible<()> {
        self.locals.clear_from(walk.defaults.len());
        self.settle(1)?;
        self.cursor.ascend();
        Ok(())
    }

    /// What `walk to` a branch does.
    #[inline(always)]
    pub fn choose(&mut self, branch: isize) -> Fallible<Flow> {
        let arity = self.cursor.current().arity();
        self.branch = if branch == -1 { arity } else { branch as usize };
        match self.branch {
            0 => Ok(Flow::Ascend),
            child if child <= arity => Ok(Flow::Descend),
            1 => Ok(Flow::StepOff),
            _ => Err(missing_branch(branch, arity)),
        }
    }

    /// The branch that a visit which ended like this is about to take.
    #[inline(always)]
    pub fn destination(&self, flow: &Fallible<Flow>) -> Option<usize> {
        match flow {
            Ok(Flow::Proceed | Flow::Next) => Some(self.cursor.next()),
            Ok(Flow::Ascend | Flow::Remove) => Some(0),
            Ok(Flow::Descend | Flow::StepOff) => Some(self.branch),
            _ => None,
        }
    }
}

#[cold]
fn missing_branch(branch: isize, arity: usize) -> Fault {
    let children = if arity == 1 { "child" } else { "children" };
    Fault::new(format!("there is no branch {branch} here: the node has {arity} {children}"))
        .with_help("0 is the parent, and 1 to `arity` are the children")
}

#[cold]
fn too_deep() -> Fault {
    Fault::limit("the tree has grown deeper than the limit of 1,000,000 levels")
        .with_help("does its growth, or the recursion, ever end?")
}
