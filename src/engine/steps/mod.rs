//! What `emit` does: it turns a walk's description of a step into programs and ranges.

mod attempt;
mod breaks;
mod description;
mod layout;
mod premises;
mod printing;
mod reprint;
mod selection;

use std::borrow::Cow;
use std::ops::Range;

pub use attempt::attempt;
pub use selection::finish;

use super::events::{Selection, Step};
use super::fault::{Fallible, Fault};
use super::instructions::Operand;
use super::machine::Machine;
use super::printed::Printed;
use super::state::History;
use super::trail::Trail;
use super::value::Value;
use crate::script::{Channel, Sight};
use crate::tree::Node;
use description::{Description, branches};
use printing::{print_program, print_step};

#[inline(always)]
pub fn emit(machine: &mut Machine, channel: Channel, operand: &Operand) -> Fallible<()> {
    if matches!(channel, Channel::Step) && !machine.stepping.wants().steps {
        count(machine)?;
        return machine.output.offer();
    }
    send(machine, channel, operand)
}

/// What a step printed does not count if the step is refused.
#[inline(always)]
fn count(machine: &mut Machine) -> Fallible<()> {
    machine.meter.count_step().inspect_err(|_| machine.output.discard())
}

#[inline(never)]
fn send(machine: &mut Machine, channel: Channel, operand: &Operand) -> Fallible<()> {
    let wanted = machine.stepping.wants().steps;
    match channel {
        Channel::Step if machine.stepping.wants().selection != Selection::All => {
            selection::step(machine, operand)?;
        }
        Channel::Step => {
            count(machine)?;
            machine.output.flush()?;
            let step = operand.get(machine)?;
            let (step, mut history) = (Description::of(&step)?, history(machine)?);
            show(machine, &mut history, &step)?;
            machine.stepping.keep(history);
        }
        Channel::Start => {
            let (printer, tree) = (operand.get(machine)?, machine.cursor.whole_tree());
            start(machine, printer, tree)?;
        }
        Channel::Note if wanted => {
            let note = operand.get(machine)?.shown()?;
            machine.stepping.note(note);
        }
        Channel::Detail if machine.stepping.wants_a_detail() => {
            machine.stepping.set_printing(false);
            let detail = operand.get(machine)?.shown()?;
            machine.stepping.set_detail(detail);
            machine.stepping.set_printing(true);
        }
        Channel::Context if machine.cursor.current().place().is_known() => {
            let place = machine.cursor.current().place().range();
            let context = words(machine, operand)?;
            machine.stepping.set_context(place, context);
        }
        Channel::Remark if wanted => {
            if let Some(remark) = words(machine, operand)? {
                machine.output.listener().remark(&remark)?;
            }
        }
        Channel::Breaks if wanted => {
            let breaks = breaks::breaks(&operand.get(machine)?)?;
            machine.output.listener().breaks(breaks);
        }
        Channel::Note | Channel::Detail | Channel::Context | Channel::Remark | Channel::Breaks => {}
    }
    Ok(())
}

/// Null says nothing.
fn words(machine: &mut Machine, operand: &Operand) -> Fallible<Option<String>> {
    match operand.get(machine)? {
        Value::Null => Ok(None),
        value => value.shown().map(Some),
    }
}

pub fn start(machine: &mut Machine, printer: Value, tree: Node) -> Fallible<()> {
    if machine.stepping.has_started() {
        return Err(Fault::new("the steps have already started")
            .with_help("write `if start then emit start: ...;`"));
    }
    machine.output.offer()?;
    machine.stepping.start(printer.clone());
    let wants = machine.stepping.wants();
    if !wants.steps {
        return Ok(());
    }
    let mut history = Box::<History>::default();
    // Details come from running the printer, so it may skip nothing when they are wanted.
    if let (Value::Routine(bound), false) = (&printer, wants.details) {
        history.sight =
            machine.as_walk(bound.target).and_then(|walk| Sight::of(machine.code.program, walk));
    }
    history.program = match printer {
        Value::Text(text) => Printed::plain(text.to_string()),
        _ => print_program(machine, &mut history, tree, &[])?,
    };
    machine.output.listener().start(&history.program)?;
    machine.stepping.keep(history);
    Ok(())
}

/// The text of the tree that the steps came to.
pub fn last_program(machine: &mut Machine, tree: Node) -> Fallible<String> {
    Ok(print_program(machine, &mut History::default(), tree, &[])?.text)
}

/// Borrows the history for a step. A walk that names no printer starts with its first step.
#[inline]
fn history(machine: &mut Machine) -> Fallible<Box<History>> {
    if !machine.stepping.has_started() {
        let tree = machine.cursor.whole_tree();
        start(machine, Value::Null, tree)?;
    }
    Ok(machine.stepping.lend())
}

fn show(machine: &mut Machine, history: &mut History, step: &Description) -> Fallible<()> {
    let mut path = machine.cursor.whole_path();
    let after = match step.program {
        Some(program) => {
            history.trail = Trail::default();
            Printed::plain(program.shown()?)
        }
        None => {
            let result = step.result.map(|result| result.clone().into_node()).transpose()?;
            print_step(machine, history, result, &path)?
        }
    };
    let rule = step.rule.ok_or_else(|| Fault::new("a step needs a `rule`"))?.text()?;
    let kind = step.kind.map(Value::text).transpose()?;
    let mut explanation = match step.explanation {
        Some(Value::Text(text)) => Cow::from(&**text),
        other => other.map_or(Ok(String::new()), Value::shown)?.into(),
    };
    machine.stepping.add_notes(&mut explanation);

    let (depth, part) = history.trail.end();
    let here = after.find(part, path[depth..].iter().copied());
    let result = match step.changed {
        Some(paths) => {
            let paths = paths.list()?.iter().map(|path| Ok(range(&after, here, &branches(path)?)));
            paths.filter_map(Result::transpose).collect::<Fallible<_>>()?
        }
        None => Vec::from_iter(range(&after, here, &[])),
    };
    path.extend(step.redex.map_or(Ok(Vec::new()), branches)?);
    let number = machine.meter.steps();
    let premises =
        step.premises.map(|given| premises::take(&mut history.open, given)).transpose()?;
    history.open.extend(premises.as_ref().map(|_| number));
    let statements = machine.statements().to_vec();
    machine.output.listener().step(&Step {
        number,
        rule: &rule,
        explanation: &explanation,
        kind: kind.as_deref().unwrap_or_default(),
        before: &history.program,
        after: &after,
        path: &path,
        redex: range(&history.program, Some(part), &path[depth..]),
        result: &result,
        premises: premises.as_deref(),
        statements: &statements,
    })?;
    history.advance(after);
    // Showing a step must not use up the visits that the walk has until its next.
    machine.meter.renew();
    Ok(())
}

fn range(program: &Printed, from: Option<usize>, path: &[usize]) -> Option<Range<usize>> {
    let range = program.spans[program.find(from?, path.iter().copied())?].range();
    (!range.is_empty()).then_some(range)
}
