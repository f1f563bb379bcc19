//! Starts a reduction, and shows the program before its first step.
//!
//! A walk starts one with `emit start: printer;`. For a walk that emits steps without that, the
//! engine starts one in term notation. With `--skip`, the start is shown late, as the program that
//! the skipped steps led to.

use super::description::Description;
use super::presentation::present;
use super::printing::print_program;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::Machine;
use crate::engine::printed::Printed;
use crate::engine::state::History;
use crate::engine::value::Value;
use crate::script::Lookahead;
use crate::tree::Node;

/// Carries out `emit start:`.
pub fn start(machine: &mut Machine, printer: Value, tree: Node) -> Fallible<()> {
    if machine.stepping.has_started() {
        return Err(Fault::new("the steps have already started")
            .with_help("write `if start then emit start: ...;`"));
    }
    machine.output.flush_unless_traced()?;
    machine.stepping.start(printer.clone());
    let wants = machine.stepping.wants();
    if !wants.steps || machine.meter.steps() < wants.skip {
        return Ok(());
    }
    show_start(machine, printer, tree)
}

/// Starts the steps of a walk that names no printer. If the walk may yet say how its trees are
/// drawn, the first of them is not shown until its first step.
pub fn start_in_notation(machine: &mut Machine, tree: Node, may_present: bool) -> Fallible<()> {
    let wants = machine.stepping.wants();
    if may_present && wants.scenes && wants.skip == 0 {
        machine.stepping.start(Value::Null);
        machine.stepping.unshown_start = Some(tree);
        return Ok(());
    }
    start(machine, Value::Null, tree)
}

/// Shows the start that [`start_in_notation`] has put off, if there is one.
pub fn show_unshown_start(machine: &mut Machine) -> Fallible<()> {
    let tree = machine.stepping.unshown_start.take();
    tree.map_or(Ok(()), |tree| show_start(machine, Value::Null, tree))
}

/// Shows the program that the steps start from, or that they have come to if some were left out.
fn show_start(machine: &mut Machine, printer: Value, tree: Node) -> Fallible<()> {
    let wants = machine.stepping.wants();
    let mut history = Box::<History>::default();
    // Details come from running the printer, so it may skip nothing when they are wanted.
    if let (Value::Routine(bound), false) = (&printer, wants.details) {
        history.lookahead = machine
            .as_walk(bound.target)
            .and_then(|walk| Lookahead::of(machine.code.program, walk));
    }
    history.program = match printer {
        Value::Text(text) => {
            Printed::plain(if wants.skip == 0 { text.to_string() } else { "…".into() })
        }
        _ => print_program(machine, &mut history, tree.clone(), &[])?,
    };
    if machine.stepping.presentation.is_some() {
        present(machine, &history.program, tree, &Description::default())?;
    }
    history.last_shown = machine.meter.steps();
    machine.output.listener().start(&history.program)?;
    machine.stepping.put_history(history);
    Ok(())
}

/// Takes the history out for a step, after showing the start if that has not happened yet.
#[inline]
pub fn take_history(machine: &mut Machine) -> Fallible<Box<History>> {
    if !machine.stepping.has_started() {
        let tree = machine.cursor.whole_tree();
        start(machine, Value::Null, tree)?;
    }
    if !machine.stepping.has_history() {
        let (printer, tree) = (machine.stepping.printer().cloned(), machine.cursor.whole_tree());
        show_start(machine, printer.unwrap_or(Value::Null), tree)?;
    }
    Ok(machine.stepping.take_history())
}
