//! Runs the outermost walk, and decides what the run has to show at its end.
//!
//! A script need not say what its result is. [`answer`] chooses by what the walk does: it steps,
//! prints, returns, rewrites, or only keeps state.

use super::fault::Fallible;
use super::machine::{End, Machine, Walked};
use super::repetition::Repetition;
use super::trace::{Tracer, named_states};
use super::value::{Map, Value};
use super::{Job, steps};
use crate::script::{Effects, Kind, RoutineId};
use crate::tree::Node;

/// What a walk that ended well has to show, besides what it printed.
pub enum Answer {
    Nothing,
    /// The result of its steps, as text and as a value.
    Stepped(String, Value),
    /// What it returned, as text and as a value, unless that is a tree.
    Value(String, Value),
    /// The tree that it returned.
    Returned(Node),
    /// The tree that it rewrote.
    Tree(Node),
    /// The tree that it rewrote, which is not shown because the walk also prints.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Unshown(Node),
    /// Each state variable's name and text, and all of them as a map.
    State(Vec<(String, String)>, Fallible<Value>),
}

/// How the outermost walk ended, whatever it has to show.
pub struct Ended {
    /// The tree as the walk left it.
    pub tree: Node,
    pub returned: Option<Value>,
    pub state: Vec<(String, Value)>,
}

/// Runs the outermost walk, or a test.
pub fn run(
    machine: &mut Machine,
    job: &Job,
    arguments: Vec<Option<Value>>,
    tree: Node,
) -> Fallible<Ended> {
    let entry = job.entry;
    let routine = &machine.code.program.routines[entry];
    if routine.kind == Kind::Test {
        machine.enter(entry, 0, |machine, compiled| compiled.evaluate(machine))?;
        return Ok(Ended { tree, returned: None, state: Vec::new() });
    }
    // Entering a routine with no arguments gives each parameter its default, which may
    // look at the root.
    let outer = machine.cursor.enter(tree);
    let defaults = machine
        .enter(entry, 0, |machine, _| Ok(machine.locals.since(0)[..arguments.len()].to_vec()))?;
    let tree = machine.cursor.leave(outer);
    for (given, default) in arguments.into_iter().zip(defaults) {
        machine.locals.push(given.unwrap_or(default));
    }
    if routine.effects.has(Effects::STEPS) && !routine.effects.has(Effects::STARTS) {
        steps::start_in_notation(machine, tree.clone(), routine.effects.has(Effects::ANNOTATES))?;
    }
    let walked = match machine.code.traced {
        true => machine.run_walk(entry, 0, tree, Some(&mut Tracer::default())),
        false if job.stops_repetition && routine.effects.has(Effects::STEPS) => {
            let mut repetition = Repetition::new(routine.parameters.len());
            machine.run_walk(entry, 0, tree, Some(&mut repetition))
        }
        false => machine.run_walk(entry, 0, tree, None),
    };
    let has_returned = walked.as_ref().is_ok_and(|walked| walked.end == End::Returned);
    let returned = has_returned.then(|| machine.take_returned());
    let shown = steps::show_unshown_start(machine);
    let Walked { tree, .. } = walked
        .and_then(|walked| shown.map(|()| walked))
        .map_err(|fault| fault.at(machine.code.spots.borrow_mut().add(routine.site, None)))?;
    steps::finish(machine, &tree, None)?;
    Ok(Ended { tree, returned, state: named_states(machine) })
}

/// Decides what a run writes. The first arm that fits wins.
pub fn answer(machine: &mut Machine, entry: RoutineId, ended: Ended) -> Fallible<Answer> {
    let routine = &machine.code.program.routines[entry];
    let stepped = machine.stepping.has_started();
    Ok(match ended.returned {
        _ if routine.kind == Kind::Test => Answer::Nothing,
        Some(value) if stepped => Answer::Stepped(value.shown()?, value),
        None if stepped => {
            let text = steps::last_program(machine, ended.tree.clone())?;
            Answer::Stepped(text, Value::Tree(ended.tree))
        }
        None if routine.effects.has(Effects::EVENTS) && routine.effects.has(Effects::REPLACES) => {
            Answer::Unshown(ended.tree)
        }
        _ if routine.effects.has(Effects::EVENTS) => Answer::Nothing,
        Some(Value::Tree(tree)) => Answer::Returned(tree),
        Some(value) => Answer::Value(value.shown()?, value),
        None if routine.effects.has(Effects::REPLACES) => Answer::Tree(ended.tree),
        None => {
            let lines = ended.state.iter().map(|(name, value)| Ok((name.clone(), value.shown()?)));
            let lines = lines.collect::<Fallible<_>>()?;
            let entries = ended.state.into_iter().map(|(name, value)| (name.into(), value));
            Answer::State(lines, Map::of(entries).map(Value::from))
        }
    })
}
