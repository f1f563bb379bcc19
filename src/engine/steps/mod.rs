//! What `emit` does: it turns a walk's description of a step into programs and ranges.

mod attempt;
mod breaks;
mod description;
mod failure;
mod premises;
mod presentation;
mod printing;
mod reprint;
mod selection;
mod spans;

use std::borrow::Cow;
use std::ops::Range;

pub use attempt::attempt;
pub use failure::{halt, partial, with_calls};
pub use selection::finish;

use super::events::{Selection, Step};
use super::fault::{Fallible, Fault};
use super::instructions::Operand;
use super::machine::{End, Machine, Walked};
use super::printed::{Detail, Printed};
use super::state::{History, Presentation};
use super::trail::Trail;
use super::value::Value;
use crate::script::{Channel, Lookahead};
use crate::tree::Node;
use description::{Description, branches};
use presentation::present;
use printing::{print_program, print_step};

#[inline(always)]
pub fn emit(machine: &mut Machine, channel: Channel, operand: &Operand) -> Fallible<()> {
    if matches!(channel, Channel::Step) && !machine.stepping.wants().steps {
        count(machine)?;
        return machine.output.offer();
    }
    if matches!(channel, Channel::Call) {
        return begin_call(machine, operand);
    }
    send(machine, channel, operand)
}

/// What a step printed does not count if the step is refused.
#[inline(always)]
fn count(machine: &mut Machine) -> Fallible<()> {
    machine.stepping.calls.step(&machine.cursor);
    machine.meter.count_step().inspect_err(|_| machine.output.discard())
}

#[inline(never)]
fn begin_call(machine: &mut Machine, operand: &Operand) -> Fallible<()> {
    if machine.stepping.has_started() && machine.cursor.is_plain() {
        let function = operand.get(machine)?.into_node()?.place();
        machine.stepping.calls.begin(&machine.cursor, function);
    }
    Ok(())
}

#[inline(never)]
fn send(machine: &mut Machine, channel: Channel, operand: &Operand) -> Fallible<()> {
    let wanted = machine.stepping.wants().steps;
    match channel {
        Channel::Step if machine.stepping.unshown_start.is_some() => {
            show_unshown_start(machine)?;
            return send(machine, channel, operand);
        }
        Channel::Step if machine.meter.steps() < machine.stepping.wants().skip => {
            count(machine)?;
            machine.stepping.drop_notes();
            machine.output.discard();
        }
        Channel::Step if machine.stepping.wants().selection != Selection::All => {
            machine.stepping.calls.step(&machine.cursor);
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
            match operand.get(machine)? {
                Value::Routine(_) if !machine.stepping.wants().pictures => {}
                walk @ Value::Routine(_) => {
                    let picture = returned_by(machine, &walk, machine.cursor.current().clone())?;
                    machine.stepping.set_detail(Detail::Picture(picture));
                }
                text => machine.stepping.set_detail(Detail::Text(text.shown()?)),
            }
            machine.stepping.set_printing(true);
        }
        Channel::Context if machine.cursor.current().place().is_known() => {
            let place = machine.cursor.current().place().range();
            let context = words(machine, operand)?;
            machine.stepping.set_context(place, context);
        }
        Channel::Remark if wanted || machine.stepping.wants().remarks => {
            if let Some(remark) = words(machine, operand)? {
                machine.output.listener().remark(&remark)?;
            }
        }
        Channel::Breaks if wanted => {
            let breaks = breaks::breaks(&operand.get(machine)?)?;
            machine.output.listener().breaks(breaks);
        }
        Channel::Picture => {
            let is_wanted = machine.stepping.wants().pictures;
            let picture = is_wanted.then(|| operand.get(machine)?.into_node()).transpose()?;
            machine.output.listener().picture(picture.as_ref())?;
        }
        Channel::Partial => machine.stepping.partial = Some(operand.get(machine)?),
        Channel::Title if machine.stepping.wants().scenes || machine.stepping.wants().visits => {
            if let Some(title) = words(machine, operand)? {
                machine.output.listener().title(&title);
            }
        }
        Channel::Code if wanted => {
            let code = words(machine, operand)?.map(Into::into);
            machine.stepping.presentation.get_or_insert_default().code = code;
        }
        Channel::Style => set_for_scenes(machine, operand, |it| &mut it.style)?,
        Channel::Row => set_for_scenes(machine, operand, |it| &mut it.row)?,
        _ => {}
    }
    Ok(())
}

/// Keeps a style or a row for the programs that follow. The start has the first one that was given.
fn set_for_scenes(
    machine: &mut Machine,
    operand: &Operand,
    slot: fn(&mut Presentation) -> &mut Option<Value>,
) -> Fallible<()> {
    if !machine.stepping.wants().scenes {
        return Ok(());
    }
    let value = Some(operand.get(machine)?).filter(|value| !matches!(value, Value::Null));
    if slot(machine.stepping.presentation.get_or_insert_default()).is_some() {
        show_unshown_start(machine)?;
    }
    *slot(machine.stepping.presentation.get_or_insert_default()) = value;
    Ok(())
}

/// The tree that a walk in a value returns, or else leaves.
fn returned_by(machine: &mut Machine, walk: &Value, tree: Node) -> Fallible<Node> {
    let base = machine.locals.top();
    let walk = machine.walk_in(walk)?;
    match machine.run_walk(walk, base, tree, None)? {
        Walked { end: End::Returned, .. } => machine.take_returned().into_node(),
        Walked { tree, .. } => Ok(tree),
    }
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
    if !wants.steps || machine.meter.steps() < wants.skip {
        return Ok(());
    }
    show_start(machine, printer, tree)
}

/// Starts the steps of a walk that names no printer. If the walk may yet say how its trees are drawn,
/// the first of them is not shown until its first step.
pub fn start_in_notation(machine: &mut Machine, tree: Node, may_present: bool) -> Fallible<()> {
    let wants = machine.stepping.wants();
    if may_present && wants.scenes && wants.skip == 0 {
        machine.stepping.start(Value::Null);
        machine.stepping.unshown_start = Some(tree);
        return Ok(());
    }
    start(machine, Value::Null, tree)
}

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
    if !machine.stepping.has_history() {
        let (printer, tree) = (machine.stepping.printer().cloned(), machine.cursor.whole_tree());
        show_start(machine, printer.unwrap_or(Value::Null), tree)?;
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
    if machine.stepping.presentation.is_some() || step.line.or(step.row).or(step.ask).is_some() {
        let tree = match step.result.filter(|_| step.program.is_none()) {
            Some(result) => machine.cursor.whole_tree_with(result.clone().into_node()?),
            None => machine.cursor.whole_tree(),
        };
        present(machine, &after, tree, step)?;
    }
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
