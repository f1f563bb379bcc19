//! The loop that makes a walk's visits.

use super::compile::Compiled;
use super::fault::{Fault, Outcome};
use super::machine::{Flow, Machine};
use super::modes::{Memo, Once};
use super::value::Value;
use crate::limits;
use crate::script::{Mode, RoutineId};
use crate::tree::{Cursor, Node};

/// A node with more children than this is too costly to copy at each change of a child.
const WIDE: usize = 32;

/// How a walk ended.
pub struct Walked {
    pub tree: Node,
    pub returned: Option<Value>,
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
    fn after(&mut self, _machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        flow
    }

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
    fn after(&mut self, machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        let flow = self.0.after(machine, flow);
        self.1.after(machine, flow)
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
    ) -> Outcome<Walked> {
        self.swap_cursor();
        self.walks += 1;
        self.cursor.restart(tree);
        let states = &mut self.states;
        let outer = (
            self.first_visit,
            states.current,
            states.first_saved,
            states.slots.len(),
            states.instances.len(),
        );
        (self.first_visit, states.first_saved) = (self.meter.visits.used + 1, states.saved.len());

        let ended = self.enter(walk, base, |machine, compiled| {
            if compiled.state_slots > 0 {
                machine.new_instance(walk, compiled, None)?;
            }
            match compiled.mode {
                Mode::Plain | Mode::Local => machine.visit_all(compiled, &mut ((), watcher)),
                Mode::Memo => {
                    machine.visit_all(compiled, &mut (Memo(machine.code.topic(walk)), watcher))
                }
                Mode::Once => machine.visit_all(compiled, &mut (Once::new(machine), watcher)),
            }
        });
        let ended = ended.map_err(|fault| fault.standing(&self.cursor));

        let states = &mut self.states;
        states.saved.truncate(states.first_saved);
        states.slots.truncate(outer.3);
        states.instances.truncate(outer.4);
        (self.first_visit, states.current, states.first_saved) = (outer.0, outer.1, outer.2);
        while self.cursor.ascend() {}
        let tree = self.cursor.restart(self.nowhere.clone());
        self.walks -= 1;
        self.swap_cursor();
        Ok(Walked { tree, returned: ended?.then(|| std::mem::take(&mut self.returned)) })
    }

    #[inline(always)]
    fn swap_cursor(&mut self) {
        if self.walks == self.cursors.len() {
            self.cursors.push(Cursor::new(self.nowhere.clone()));
        }
        std::mem::swap(&mut self.cursor, &mut self.cursors[self.walks]);
    }

    /// Says whether the walk ended by `return`.
    #[inline(always)]
    fn visit_all(&mut self, walk: &Compiled, watcher: &mut impl Watcher) -> Outcome<bool> {
        let returned = loop {
            self.count_visit()?;
            let flow = match watcher.before(self) {
                Some(flow) => Ok(flow),
                None => walk.body.run(self),
            };
            let branch = match watcher.after(self, flow)? {
                Flow::Proceed | Flow::Next => self.cursor.next(),
                Flow::Ascend => 0,
                Flow::Descend => self.branch,
                Flow::Again => {
                    self.restore_scoped();
                    self.cursor.revisit();
                    continue;
                }
                Flow::Stop | Flow::StepOff => break false,
                Flow::Return => break true,
            };
            if branch > 0 {
                if self.cursor.depth() >= limits::DEPTH {
                    return Err(too_deep());
                }
                self.cursor.descend(branch);
                continue;
            }
            if self.cursor.depth() == 0 {
                break false;
            }
            self.restore_scoped();
            if self.cursor.ancestor(1).is_some_and(|parent| parent.arity() > WIDE) {
                self.prepare_wide_parent(walk)?;
            }
            self.cursor.ascend();
        };
        watcher.finish(self);
        Ok(returned)
    }

    /// Changes the parent in place if it can. A variable left over from an earlier visit must not
    /// make it shared, and the copy is counted if something else does.
    fn prepare_wide_parent(&mut self, walk: &Compiled) -> Outcome<()> {
        self.locals[self.base + walk.defaults.len()..self.top]
            .iter_mut()
            .for_each(|local| local.set(Value::Null));
        self.settle(1)
    }

    /// What `walk to` a branch does.
    #[inline(always)]
    pub fn choose(&mut self, branch: isize) -> Outcome<Flow> {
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
    pub fn destination(&self, flow: &Outcome<Flow>) -> Option<usize> {
        match flow {
            Ok(Flow::Proceed | Flow::Next) => Some(self.cursor.next()),
            Ok(Flow::Ascend) => Some(0),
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
