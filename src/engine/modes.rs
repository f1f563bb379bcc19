//! What `memo` and `once` do to a walk.

use rustc_hash::FxHashMap;

use super::fault::Outcome;
use super::machine::{Flow, Machine};
use super::value::Value;
use super::walk::Watcher;
use crate::tree::Node;

/// Makes each node the root of a walk of its own: `return` remembers the node's result and goes
/// back up, and a node that has a result is not entered.
pub struct Memo(pub u64);

impl Watcher for Memo {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let known = machine.cursor.current().recall::<Value>(self.0)?;
        if machine.cursor.depth() > 0 {
            return Some(Flow::Ascend);
        }
        machine.returned = known;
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
        machine.cursor.current().remember(self.0, result, machine.code.first_topic);
        Ok(if root { Flow::Return } else { Flow::Ascend })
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
