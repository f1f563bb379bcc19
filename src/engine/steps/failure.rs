//! What a run that has failed can still say: where it stood, which calls were under way, and what
//! it had found so far.

use super::emit::returned_by;
use super::printing::print_program;
use super::selection;
use super::show::range_at;
use crate::engine::fault::Fault;
use crate::engine::machine::Machine;
use crate::engine::state::{CallStack, History, RunningCall};
use crate::error::ErrorKind;
use crate::tree::{Label, Node, Place};
use crate::wording::{counted, gist};

/// How many calls are listed from the start of a long stack, and how many from its end.
const FIRST: usize = 3;
const LAST: usize = 4;
/// The most calls that are listed in full.
const WHOLE: usize = 10;
/// From this many calls under way, a recursion is suspect even if it has returned before.
const DEEP: u64 = 50;
/// About how many characters are shown of one call, and how many of an argument at least.
const BRIEF: usize = 64;
const SHORT: usize = 12;

/// Shows the calls that had just ended, and the program that the run failed in. A listener that
/// gets only some of the steps has seen neither.
pub fn halt(machine: &mut Machine) {
    let Some((tree, path)) = machine.stepping.failed_at.take() else { return };
    machine.meter.renew();
    // Whatever goes wrong here, the run's own error is the one to tell.
    _ = selection::finish(machine, &tree, Some(&path));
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

/// Adds the calls under way to a fault, and a question if they look like an endless recursion.
pub fn with_calls(machine: &mut Machine, fault: Fault) -> Fault {
    let stack = std::mem::take(&mut machine.stepping.calls);
    let (calls, mut lines, mut left_out) = (stack.running(), Vec::new(), 0);
    for (index, running) in calls.iter().enumerate() {
        left_out += running.forgotten;
        if calls.len() > WHOLE && (FIRST..calls.len() - LAST).contains(&index) {
            left_out += 1;
            continue;
        }
        if left_out > 0 {
            lines.push(format!("… {}", counted(std::mem::take(&mut left_out), "more call")));
        }
        lines.push(brief_text(machine, &running.call));
    }
    let question = question_about_recursion(machine, &stack, fault.error().kind());
    fault.map_error(|error| error.with_calls(lines).with_first_help(question))
}

/// The likely cause of a failure in a recursion. If the function has never returned, that is its
/// base case. If it has, a deep stack at a limit suggests that only some arguments reach that case.
fn question_about_recursion(
    machine: &mut Machine,
    stack: &CallStack,
    kind: ErrorKind,
) -> Option<String> {
    let mut name =
        |it: &RunningCall| brief_text(machine, it.call.children().first().unwrap_or(&it.call));
    if let Some(call) = stack.recursive().find(|it| !stack.has_ever_returned(it)) {
        let question = match kind {
            ErrorKind::Limit => "does it have a base case, and do its arguments reach that?",
            _ => "is its base case missing, or wrong?",
        };
        return Some(format!("no call of {} has returned: {question}", name(call)));
    }
    let height = stack.height();
    let call = stack.recursive().next().filter(|_| kind == ErrorKind::Limit && height >= DEEP)?;
    Some(format!(
        "{} is {height} calls deep: can its arguments slip past the test that should stop it?",
        name(call)
    ))
}

/// A term on one line. If it is too long, each of its children gets a share of the room, so that a
/// large argument does not hide those after it.
fn brief_text(machine: &mut Machine, term: &Node) -> String {
    machine.meter.renew();
    let Ok(printed) = print_program(machine, &mut History::default(), term.clone(), &[]) else {
        return "…".into();
    };
    let mut text = printed.text.clone();
    if text.len() > BRIEF && !printed.spans.is_empty() {
        let parts = Vec::from_iter(printed.children(0).map(|it| printed.spans[it].range()));
        let long = parts.iter().filter(|it| it.len() > SHORT).count().max(1);
        let rest =
            text.len() - parts.iter().map(|it| it.len()).filter(|it| *it > SHORT).sum::<usize>();
        let share = (BRIEF.saturating_sub(rest) / long).max(SHORT);
        for part in parts.into_iter().rev() {
            text.replace_range(part.clone(), &gist(&printed.text[part], share));
        }
    }
    gist(&text, BRIEF + SHORT)
}
