//! What `memo` and `once` do to a walk, and `~` to an action.

use rustc_hash::FxHashMap;

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Flow, Machine, Watcher};
use crate::engine::value::Target;
use crate::script::{Effects, Mode, RoutineId, Way, refusal};
use crate::tree::{Cursor, Node};

/// Makes each node the root of a walk of its own: `return` remembers the node's result and goes
/// back up, and a node that has a result is not entered.
pub struct Memo(pub RoutineId);

impl Watcher for Memo {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let known = machine.memory.recall(self.0, machine.cursor.current())?;
        if machine.cursor.depth() > 0 {
            return Some(Flow::Ascend);
        }
        machine.returned = known;
        Some(Flow::Return)
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        if !matches!(flow, Ok(Flow::Return)) {
            return flow;
        }
        let root = machine.cursor.depth() == 0;
        let result =
            if root { machine.returned.clone() } else { std::mem::take(&mut machine.returned) };
        machine.memory.remember(self.0, machine.cursor.current(), result);
        Ok(if root { Flow::Return } else { Flow::Ascend })
    }
}

/// A running `memo` walk that uses routines in values, which the checker cannot see into.
#[derive(Clone, Copy)]
pub struct Promise {
    walk: RoutineId,
    /// The cursor's level and the captures under way in its own visits.
    level: usize,
    captures: usize,
}

impl Machine<'_> {
    /// Runs a `memo` walk, and holds the values that it runs to its rules.
    #[inline(always)]
    pub fn promising<T>(&mut self, walk: RoutineId, run: impl FnOnce(&mut Self) -> T) -> T {
        let promise =
            Promise { walk, level: self.cursor.level(), captures: self.output.captures() };
        let outer = self.promise.replace(promise);
        let result = run(self);
        self.promise = outer;
        result
    }

    /// Checks that using a routine from a value in this way leaves a running `memo` walk pure.
    #[inline(always)]
    pub fn check_pure(&self, target: Target, way: Way) -> Fallible<()> {
        if self.promise.is_none() {
            return Ok(());
        }
        self.check_effects(way.passes().intersection(match target {
            Target::Routine(id) => self.code.program.routines[id].deeds.named,
            Target::Builtin(builtin) => builtin.effects(),
            Target::Hosted(_) => Effects::VARIES,
        }))
    }

    /// Checks that a running `memo` walk may have these effects where the machine stands.
    pub fn check_effects(&self, mut effects: Effects) -> Fallible<()> {
        let Some(Promise { walk, level, captures }) = self.promise else { return Ok(()) };
        if self.cursor.level() != level {
            effects &= Way::NestElsewhere.passes();
        }
        if self.output.captures() != captures {
            effects -= Effects::EVENTS;
        }
        let Some(deed) = Mode::Memo.objection(effects) else { return Ok(()) };
        Err(Fault::of_script(refusal(&self.code.program.routines[walk], deed)))
    }
}

/// Ends a walk after its first visit, since an action never moves.
pub struct SingleVisit;

impl Watcher for SingleVisit {
    #[inline(always)]
    fn after(&mut self, _machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        flow.map(|flow| if flow == Flow::Return { flow } else { Flow::Stop })
    }
}

/// Gives a subtree that the walk has already been through what became of it then.
pub struct Once {
    /// The visit from which it keeps track. Shorter walks lose less by repeating themselves.
    active_from: u64,
    /// The inner nodes that the walk is inside, as it found them, with their depths.
    inside: Vec<(usize, Node)>,
    /// The old node is kept so that its identity stays its own.
    done: FxHashMap<usize, (Node, Node)>,
}

impl Once {
    pub fn new(machine: &Machine) -> Once {
        Once {
            active_from: machine.meter.visits() + 256,
            inside: Vec::new(),
            done: FxHashMap::default(),
        }
    }

    #[inline(never)]
    fn arrive(&mut self, cursor: &mut Cursor) -> Option<Flow> {
        if cursor.from() > 0 || cursor.current().arity() == 0 {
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

    #[inline(never)]
    fn depart(&mut self, machine: &Machine, flow: Flow) {
        let cursor = &machine.cursor;
        let leaving = |(depth, _): &mut (usize, Node)| {
            *depth == cursor.depth() && machine.destination(&Ok(flow)) == Some(0)
        };
        if let Some((_, old)) = self.inside.pop_if(leaving)
            && flow != Flow::Remove
            && (cursor.from() > 0 || !old.is(cursor.current()))
        {
            self.done.insert(old.identity(), (old, cursor.current().clone()));
        }
    }
}

impl Watcher for Once {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let is_active = machine.meter.visits() >= self.active_from;
        if is_active { self.arrive(&mut machine.cursor) } else { None }
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        let flow = flow?;
        if !self.inside.is_empty() {
            self.depart(machine, flow);
        }
        Ok(flow)
    }
}
