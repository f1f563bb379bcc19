//! The outermost walk of a run, and what it has to show at its end.

use super::Answer;
use super::fault::Outcome;
use super::machine::Machine;
use super::trace::Tracer;
use super::value::Value;
use super::walk::{Walked, Watcher};
use crate::script::{Effects, Kind, RoutineId};
use crate::tree::Node;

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

struct LastState(Vec<(String, Value)>);

impl Watcher for LastState {
    fn finish(&mut self, machine: &mut Machine) {
        self.0 = machine.named_states();
    }
}
