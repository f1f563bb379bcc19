//! Shows only some of the steps, for `--steps own` and `--steps calls`. The programs between them
//! are never printed.
//!
//! A step of the kind `call` or `library` begins a call, which lasts while the steps stay at its
//! node or below. So its end is known at the step after, when the tree is still as the call left
//! it.

use super::description::Description;
use super::printing::print_program;
use super::show::{range_at, show_step};
use super::start::take_history;
use crate::engine::events::{Selection, Stage, Step};
use crate::engine::fault::{Fallible, Fault};
use crate::engine::instructions::Operand;
use crate::engine::machine::Machine;
use crate::engine::state::{Call, History};
use crate::limits;
use crate::tree::{Cursor, Node};
use crate::wording::{counted, gist};

/// The most characters of a call or of its value that a sentence shows.
const BRIEF: usize = 48;

/// Takes the step that `operand` describes.
#[inline(never)]
pub fn step(machine: &mut Machine, operand: &Operand) -> Fallible<()> {
    let mut history = take_history(machine)?;
    let taken = match machine.stepping.wants().selection {
        Selection::Calls => step_showing_calls(machine, &mut history, operand),
        _ => step_showing_own(machine, &mut history, operand),
    };
    machine.stepping.put_history(history);
    taken
}

/// Ends the calls that the last step of a run was in. If the run is stuck at a path, the calls
/// around that path have not ended.
pub fn finish(machine: &mut Machine, tree: &Node, stuck_at: Option<&[usize]>) -> Fallible<()> {
    let mut history = machine.stepping.take_history();
    let over = |call: &mut Call| stuck_at.is_none_or(|path| !path.starts_with(&call.path));
    let ended: Vec<Call> = std::iter::from_fn(|| history.calls.pop_if(over)).collect();
    // A call that began in the steps that were left out is not in the list, but has ended too.
    let was_entered_late = stuck_at.is_none()
        && machine.stepping.wants().skip > 0
        && machine.stepping.has_started()
        && (1..machine.meter.steps()).contains(&history.last_shown);
    match (&ended[..], machine.stepping.wants().selection) {
        ([], Selection::Calls) if was_entered_late => {
            show_stage(machine, &mut history, tree.clone(), &[], None)?;
        }
        ([], _) => {}
        (_, Selection::Calls) => show_stage(machine, &mut history, tree.clone(), &ended, None)?,
        ([call, ..], _) => show_call(machine, &mut history, tree.clone(), call)?,
    }
    machine.stepping.put_history(history);
    Ok(())
}

/// Shows the step, unless it is inside a call of the library. Such a call is shown as one step when
/// it has ended.
fn step_showing_own(
    machine: &mut Machine,
    history: &mut History,
    operand: &Operand,
) -> Fallible<()> {
    if let Some(call) = history.calls.pop_if(|call| !is_within(&machine.cursor, call)) {
        let tree = machine.cursor.whole_tree();
        show_call(machine, history, tree, &call)?;
    }
    if !history.calls.is_empty() {
        return take_unshown(machine, history);
    }
    count_shown(machine, history)?;
    machine.meter.count_step()?;
    machine.output.flush()?;
    let step = operand.get(machine)?;
    let step = Description::of(&step)?;
    match call_begun_by(machine, &step, "library", machine.meter.steps())? {
        Some(call) => history.calls.push(call),
        None => return show_step(machine, history, &step),
    }
    machine.stepping.drop_notes();
    Ok(())
}

/// Shows the program before the step, if a call begins there or some have just ended.
fn step_showing_calls(
    machine: &mut Machine,
    history: &mut History,
    operand: &Operand,
) -> Fallible<()> {
    let over = |call: &mut Call| !is_within(&machine.cursor, call);
    let ended: Vec<Call> = std::iter::from_fn(|| history.calls.pop_if(over)).collect();
    let step = operand.get(machine)?;
    let next = call_begun_by(machine, &Description::of(&step)?, "call", machine.meter.steps() + 1)?;
    if next.is_some() || !ended.is_empty() {
        let tree = machine.cursor.whole_tree();
        show_stage(machine, history, tree, &ended, next.as_ref())?;
    }
    history.calls.extend(next);
    take_unshown(machine, history)
}

/// Gives the call that a step begins, if it is of this kind. A step without a `result` begins none,
/// since its walk has already replaced the call.
fn call_begun_by(
    machine: &Machine,
    step: &Description,
    kind: &str,
    first: u64,
) -> Fallible<Option<Call>> {
    let is_call = step.kind.map(|kind| kind.text()).transpose()?.is_some_and(|it| *it == *kind);
    Ok((is_call && step.result.is_some())
        .then(|| Call { path: machine.cursor.whole_path(), first }))
}

fn is_within(cursor: &Cursor, call: &Call) -> bool {
    cursor.whole_path().starts_with(&call.path)
}

/// Counts one more of the steps that are shown.
fn count_shown(machine: &mut Machine, history: &mut History) -> Fallible<()> {
    history.last_shown = machine.meter.steps();
    machine.meter.count_shown().inspect_err(|_| machine.output.discard())
}

/// Takes a step that is not shown.
fn take_unshown(machine: &mut Machine, history: &History) -> Fallible<()> {
    let most = limits::STEPS_PASSED_OVER.max(machine.meter.shown_limit());
    if machine.meter.steps() - history.last_shown == most {
        machine.output.discard();
        let message = format!("stopped after {} in a row with none to show", counted(most, "step"));
        return Err(Fault::limit(message)
            .with_help("if the program does end, allow more steps with `--limit N`"));
    }
    machine.meter.count_step()?;
    machine.stepping.drop_notes();
    machine.output.flush()
}

/// Shows all the steps of a call as one.
fn show_call(
    machine: &mut Machine,
    history: &mut History,
    tree: Node,
    call: &Call,
) -> Fallible<()> {
    let after = print_program(machine, history, tree, &call.path)?;
    let before = &history.program;
    let (redex, result) =
        (range_at(before, Some(0), &call.path), range_at(&after, Some(0), &call.path));
    let number = machine.meter.steps();
    let explanation = format!(
        "{} is {}, after {}",
        redex.clone().map_or("the call".into(), |redex| gist(&before.text[redex], BRIEF)),
        result.clone().map_or("done".into(), |result| gist(&after.text[result], BRIEF)),
        counted(number + 1 - call.first, "step"),
    );
    machine.output.listener().step(&Step {
        number,
        rule: "Library-call",
        explanation: &explanation,
        kind: "library",
        before,
        after: &after,
        path: &call.path,
        redex,
        result: result.as_slice(),
        premises: None,
        statements: &[],
    })?;
    history.advance(after);
    machine.meter.renew();
    Ok(())
}

/// Shows a program with the values of the calls that have `ended`, and the call that is `next`.
fn show_stage(
    machine: &mut Machine,
    history: &mut History,
    tree: Node,
    ended: &[Call],
    next: Option<&Call>,
) -> Fallible<()> {
    count_shown(machine, history)?;
    let near = next.or(ended.last()).map_or(&[][..], |call| &call.path);
    let program = print_program(machine, history, tree, near)?;
    let place = |call: &Call| range_at(&program, Some(0), &call.path).unwrap_or_default();
    machine.output.listener().stage(&Stage {
        number: machine.meter.steps(),
        program: &program,
        values: &Vec::from_iter(ended.iter().map(place)),
        call: next.map(place),
    })?;
    history.advance(program);
    machine.meter.renew();
    Ok(())
}
