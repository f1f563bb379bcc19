//! The loop that makes a walk's visits.

use rustc_hash::FxHashMap;

use super::Answer;
use super::compile::Compiled;
use super::fault::{Fault, Outcome};
use super::machine::{Flow, Machine};
use super::trace::Tracer;
use super::value::Value;
use crate::limits;
use crate::script::{Effects, Kind, Mode, RoutineId};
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
    /// Runs the outermost walk, or a test, and works out what it has to show.
    pub fn run_entry(
        &mut self,
        entry: RoutineId,
        arguments: Vec<Option<Value>>,
        tree: Node,
    ) -> Outcome<Answer> {
        let routine = &self.code.program.routines[entry];
        if routine.kind == Kind::Test {
            return self
                .enter(entry, 0, |machine, compiled| compiled.value.get(machine))
                .map(|_| Answer::Nothing);
        }
        // Entering a routine with no arguments gives each parameter its default.
        let defaults =
            self.enter(entry, 0, |machine, _| Ok(machine.locals[..arguments.len()].to_vec()))?;
        arguments
            .into_iter()
            .zip(defaults)
            .for_each(|(given, default)| self.push(given.unwrap_or(default)));
        if routine.effects.has(Effects::STEPS) && !routine.effects.has(Effects::STARTS) {
            self.start_steps(&Value::Null, tree.clone())?;
        }
        let mut last = LastState(Vec::new());
        let walked = match self.code.traced {
            true => self.run_walk(entry, 0, tree, &mut (Tracer::default(), &mut last)),
            false => self.run_walk(entry, 0, tree, &mut last),
        };
        let Walked { tree, returned } = walked
            .map_err(|fault| fault.at(self.code.spots.borrow_mut().add(routine.site, None)))?;
        Ok(match returned {
            Some(value) if self.stepping.has_started() => Answer::Text(value.shown()?),
            None if self.stepping.has_started() => {
                Answer::Text(self.print_program(tree, &[])?.text)
            }
            _ if routine.effects.has(Effects::EVENTS) => Answer::Nothing,
            Some(Value::Tree(tree)) => Answer::Returned(tree),
            Some(value) => Answer::Text(value.shown()?),
            None if routine.effects.has(Effects::REPLACES) => Answer::Tree(tree),
            None => {
                let lines = last.0.into_iter().map(|(name, value)| Ok((name, value.shown()?)));
                Answer::State(lines.collect::<Outcome<_>>()?)
            }
        })
    }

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

    /// The state variables of the outermost walk and of all that it has inlined.
    pub fn named_states(&self) -> Vec<(String, Value)> {
        let mut named = indexmap::IndexMap::new();
        for instance in &self.states.instances {
            let states = &self.code.program.routines[instance.routine].states;
            for (state, value) in states.iter().zip(&self.states.slots[instance.start..]) {
                let taken = named.contains_key(&state.name);
                let name = if taken {
                    format!("{}#{}", state.name, named.len() + 1)
                } else {
                    state.name.clone()
                };
                named.insert(name, value.clone());
            }
        }
        named.into_iter().collect()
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

struct LastState(Vec<(String, Value)>);

impl Watcher for LastState {
    fn finish(&mut self, machine: &mut Machine) {
        self.0 = machine.named_states();
    }
}

/// Makes each node the root of a walk of its own: `return` remembers the node's result and goes
/// back up, and a node that has a result is not entered.
struct Memo(u64);

impl Watcher for Memo {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let known = machine.cursor.current().recall::<Value>(self.0)?;
        if machine.cursor.depth() > 0 {
            return Some(Flow::Ascend);
        }
        machine.returned = known.clone();
        Some(Flow::Return)
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        if !matches!(flow, Ok(Flow::Return)) {
            return flow;
        }
        let root = machine.cursor.depth() == 0;
        let result =
            if root { machine.returned.clone() } else { std::mem::take(&mut machine.returned) };
        machine.cursor.current().remember(self.0, result);
        Ok(if root { Flow::Return } else { Flow::Ascend })
    }
}

/// Gives a subtree that the walk has already been through what became of it then.
struct Once {
    /// The visit from which it keeps track. Shorter walks lose less by repeating themselves.
    active_from: u64,
    /// The inner nodes that the walk is inside, as it found them, with their depths.
    inside: Vec<(usize, Node)>,
    /// The old node is kept so that its identity stays its own.
    done: FxHashMap<usize, (Node, Node)>,
}

impl Once {
    fn new(machine: &Machine) -> Once {
        Once {
            active_from: machine.meter.visits.used + 256,
            inside: Vec::new(),
            done: FxHashMap::default(),
        }
    }
}

impl Watcher for Once {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let cursor = &mut machine.cursor;
        if machine.meter.visits.used < self.active_from
            || cursor.from() > 0
            || cursor.current().arity() == 0
        {
            return None;
        }
        if let Some((_, result)) = self.done.get(&cursor.current().identity()) {
            cursor.replace(result.clone());
            return Some(Flow::Ascend);
        }
        if self.inside.last().is_none_or(|(depth, _)| *depth < cursor.depth()) {
            self.inside.push((cursor.depth(), cursor.current().clone()));
        }
        None
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        let cursor = &machine.cursor;
        let leaving = |(depth, _): &mut (usize, Node)| {
            *depth == cursor.depth() && machine.destination(&flow) == Some(0)
        };
        if let Some((_, old)) = self.inside.pop_if(leaving)
            && (cursor.from() > 0 || !old.is(cursor.current()))
        {
            self.done.insert(old.identity(), (old, cursor.current().clone()));
        }
        flow
    }
}
