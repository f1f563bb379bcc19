//! Reports each visit of the outermost walk.

use super::events::{Ending, Visit};
use super::fault::Outcome;
use super::machine::{Flow, Machine};
use super::walk::Watcher;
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
        machine.statements.clear();
        None
    }

    fn after(&mut self, machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        let Some((node, from)) = self.arrival.take() else { return flow };
        if flow.as_ref().is_err_and(|fault| fault.is_external()) {
            return flow;
        }
        let destination = machine.destination(&flow);
        let ending = match (&flow, destination) {
            (_, Some(0)) if machine.cursor.depth() == 0 => Some(Ending::AboveRoot),
            (Ok(Flow::StepOff), _) => Some(Ending::BelowLeaf),
            (_, Some(_)) | (Ok(Flow::Again), _) => None,

            (Ok(Flow::Stop), _) => Some(Ending::Stopped),
            (Ok(Flow::Return), _) => Some(Ending::Returned(&machine.returned)),
            _ => Some(Ending::Failed),
        };
        let state = machine.named_states();
        machine.listener.visit(&Visit {
            number: self.visits,
            node: &node,
            from,
            cursor: &machine.cursor,
            output: &machine.out,
            state: &state,
            statements: &machine.statements,
            to: destination,
            chosen: !matches!(flow, Ok(Flow::Proceed)),
            ending,
        })?;
        machine.flush_output()?;
        flow
    }
}
