//! What a run that has failed can still say: where it stood, which calls were under way, and what
//! it had found so far.

use super::emit::returned_by;
use super::printing::print_program;
use super::show::range_at;
use crate::engine::fault::Fault;
use crate::engine::machine::Machine;
use crate::engine::state::History;
use crate::error::ErrorKind;
use crate::tree::{Label, Node, Place};
use crate::wording::{counted, gist};

/// How many calls are listed from the start of a long stack, and how many from its end.
const FIRST: usize = 3;
const LAST: usize = 4;
/// The most characters that are shown of one call.
const BRIEF: usize = 72;

/// Shows the program that the run failed in, which a listener may not have seen.
pub fn halt(machine: &mut Machine) {
    let Some((tree, path)) = machine.stepping.failed_at.take() else { return };
    machine.meter.renew();
    // Whatever goes wrong here, the run's own error is the one to tell.
    if let Ok(program) = print_program(machine, &mut History::default(), tree, &path) {
        _ = machine.output.listener().halt(&program, range_at(&program, Some(0), &path));
    }
}

/// Runs the walk that the last `emit partial:` named, to get what the run had found so far.
pub fn partial(machine: &mut Machine) -> Option<Node> {
    let walk = machine.stepping.partial.take()?;
    machine.meter.renew();
    returned_by(machine, &walk, Node::leaf(Label::Null, Place::default())).ok()
}

/// Adds the calls under way to a fault. If a recursion has never returned, it also asks about the
/// base case.
pub fn with_calls(machine: &mut Machine, fault: Fault) -> Fault {
    let stack = std::mem::take(&mut machine.stepping.calls);
    let (calls, mut lines, mut left_out) = (stack.running(), Vec::new(), 0);
    for (index, running) in calls.iter().enumerate() {
        left_out += running.forgotten;
        if calls.len() > FIRST + LAST + 1 && (FIRST..calls.len() - LAST).contains(&index) {
            left_out += 1;
            continue;
        }
        if left_out > 0 {
            lines.push(format!("… {}", counted(std::mem::take(&mut left_out), "more call")));
        }
        lines.push(brief_text(machine, &running.call));
    }
    let question = stack.runaway().map(|call| {
        let name = brief_text(machine, call.children().first().unwrap_or(call));
        match fault.error().kind() {
            ErrorKind::Limit => format!("no call of {name} has returned: does it have a base case, and do its arguments reach that?"),
            _ => format!("no call of {name} has returned: is its base case missing, or wrong?"),
        }
    });
    fault.map_error(|error| error.with_calls(lines).with_first_help(question))
}

fn brief_text(machine: &mut Machine, term: &Node) -> String {
    machine.meter.renew();
    let printed = print_program(machine, &mut History::default(), term.clone(), &[]);
    printed.map_or("…".into(), |it| gist(&it.text, BRIEF))
}
