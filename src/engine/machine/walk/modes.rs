//! What `memo` and `once` do to a walk: they skip the subtrees whose outcome is known.

use rustc_hash::FxHashMap;

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::{Flow, Machine, RunningMemo};
use crate::engine::value::Target;
use crate::script::{Effects, Mode, RoutineId, Way, refusal};
use crate::tree::{Cursor, Node};

/// How a running walk skips visits.
pub enum Shortcut {
    None,
    /// Memoisation. `return` gives the current node's result, which the node remembers, and goes
    /// back up. A node that has a result is not entered.
    Memo(RoutineId),
    Once(Once),
}

impl Shortcut {
    /// The count of visits below which [`Shortcut::before`] and [`Shortcut::after`] do nothing.
    #[inline(always)]
    pub fn idle_until_visit(&self) -> u64 {
        match self {
            Shortcut::None => u64::MAX,
            Shortcut::Memo(_) => 0,
            Shortcut::Once(once) => once.active_from,
        }
    }

    /// Settles a visit whose outcome is known, so that the body does not run.
    #[inline(always)]
    pub fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        match self {
            Shortcut::Memo(walk) => {
                let known = machine.memo_cache.recall(*walk, machine.cursor.current())?;
                Some(if machine.cursor.depth() > 0 { Flow::Ascend } else { machine.give(known) })
            }
            Shortcut::Once(once) if machine.meter.visits() >= once.active_from => {
                once.arrive(&mut machine.cursor)
            }
            _ => None,
        }
    }

    /// Takes note of how a visit ended, and gives the move that the walk is to make.
    #[inline(always)]
    pub fn after(&mut self, machine: &mut Machine, flow: Flow) -> Flow {
        match self {
            Shortcut::Memo(walk) if flow == Flow::Return => {
                let root = machine.cursor.depth() == 0;
                let result = if root { machine.returned.clone() } else { machine.take_returned() };
                machine.memo_cache.remember(*walk, machine.cursor.current(), result);
                return if root { Flow::Return } else { Flow::Ascend };
            }
            Shortcut::Once(once) if !once.inside.is_empty() => once.depart(machine, flow),
            _ => {}
        }
        flow
    }
}

impl Machine<'_> {
    /// Records where a `memo` walk starts, for the checks below.
    pub(super) fn starting_memo(&self, walk: RoutineId) -> RunningMemo {
        RunningMemo { walk, level: self.cursor.level(), captures: self.output.captures() }
    }

    /// Checks that using a routine from a value in this way leaves a running `memo` walk pure.
    #[inline(always)]
    pub fn check_pure(&self, target: Target, way: Way) -> Fallible<()> {
        if self.running_memo.is_none() {
            return Ok(());
        }
        self.check_effects(way.passes().intersection(match target {
            Target::Routine(id) => self.code.program.routines[id].sources.named,
            Target::Builtin(builtin) => builtin.effects(),
            Target::Hosted(_) => Effects::VARIES,
        }))
    }

    /// Checks that a running `memo` walk may have these effects where the machine stands.
    pub fn check_effects(&self, mut effects: Effects) -> Fallible<()> {
        let Some(RunningMemo { walk, level, captures }) = self.running_memo else { return Ok(()) };
        if self.cursor.level() != level {
            effects &= Way::NestElsewhere.passes();
        }
        if self.output.captures() != captures {
            effects -= Effects::EVENTS;
        }
        let Some(objection) = Mode::Memo.objection(effects) else { return Ok(()) };
        Err(Fault::of_script(refusal(&self.code.program.routines[walk], objection)))
    }
}

/// The memory of a `once` walk. When it meets a shared subtree for the second time, it puts in the
/// result of the first time and does not go in.
pub struct Once {
    /// The count of visits from which it keeps track. For a shorter walk that costs more than it
    /// saves.
    active_from: u64,
    /// The inner nodes that the walk is inside, as it found them, with their depths.
    inside: Vec<(usize, Node)>,
    /// Each finished subtree and its result, by identity. The subtree is kept alive so that no
    /// other node gets its address.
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
