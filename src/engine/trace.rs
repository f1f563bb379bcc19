//! Reports each visit of the outermost walk to the listener, for `sitta trace`.
//!
//! The [`Tracer`] notes the node before the body runs, and afterwards works out where the walk is
//! about to go.

use super::events::{Ending, Visit};
use super::fault::Fallible;
use super::machine::{Flow, Machine, Watcher};
use super::value::Value;
use crate::tree::Node;

#[derive(Default)]
pub struct Tracer {
    visits: u64,
    /// The node as this visit found it, and the branch that it came by.
    arrival: Option<(Node, usize)>,
}

impl Watcher for Tracer {
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        self.visits += 1;
        self.arrival = Some((machine.cursor.current().clone(), machine.cursor.from()));
        machine.take_statements();
        None
    }

    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        let Some((node, from)) = self.arrival.take() else { return flow };
        if flow.as_ref().is_err_and(|fault| fault.is_external()) {
            return flow;
        }
        let returned = machine.returned().clone();
        let destination = machine.destination(&flow);
        let ending = match (&flow, destination) {
            (_, Some(0)) if machine.cursor.depth() == 0 => Some(Ending::AboveRoot),
            (Ok(Flow::StepOff), _) => Some(Ending::BelowLeaf),
            (_, Some(_)) | (Ok(Flow::Again | Flow::Jump), _) => None,
            (Ok(Flow::Stop), _) => Some(Ending::Stopped),
            (Ok(Flow::Return), _) => Some(Ending::Returned(&returned)),
            _ => Some(Ending::Failed),
        };
        let (state, statements) = (named_states(machine), machine.take_statements());
        let jump = machine.jump_target(&flow);
        let (listener, output) = machine.output.pending();
        listener.visit(&Visit {
            number: self.visits,
            node: &node,
            from,
            cursor: &machine.cursor,
            output,
            state: &state,
            statements: &statements,
            to: destination,
            removal: machine.cursor.removal().filter(|_| matches!(flow, Ok(Flow::Remove))),
            jump: jump.as_deref(),
            chosen: !matches!(flow, Ok(Flow::Proceed)),
            ending,
        })?;
        machine.output.flush()?;
        flow
    }
}

/// Lists the state variables of the outermost walk and of all that it has inlined. A name that
/// occurs twice gets a number.
pub fn named_states(machine: &Machine) -> Vec<(String, Value)> {
    let mut named = indexmap::IndexMap::new();
    for (routine, values) in machine.states.instances() {
        for (state, value) in machine.code.program.routines[routine].states.iter().zip(values) {
            let name = match named.contains_key(&state.name) {
                true => format!("{}#{}", state.name, named.len() + 1),
                false => state.name.clone(),
            };
            named.insert(name, value.clone());
        }
    }
    named.into_iter().collect()
}
