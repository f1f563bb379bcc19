//! Carries out the `emit` statement, for a step and for each named channel.
//!
//! The operand is computed only if the listener wants it. A stepper can therefore describe every
//! step in full, and pay nothing for that when only the result is asked for.

use super::description::Description;
use super::show::show_step;
use super::start::{show_unshown_start, start, take_history};
use super::{breaks, selection};
use crate::engine::events::Selection;
use crate::engine::fault::Fallible;
use crate::engine::instructions::Operand;
use crate::engine::machine::{End, Machine, Walked};
use crate::engine::printed::Detail;
use crate::engine::state::Presentation;
use crate::engine::value::Value;
use crate::script::Channel;
use crate::tree::Node;

/// Handles the two cases that must be fast when no steps are shown, and leaves the rest to
/// [`send`].
#[inline(always)]
pub fn emit(machine: &mut Machine, channel: Channel, operand: &Operand) -> Fallible<()> {
    if matches!(channel, Channel::Step) && !machine.stepping.wants().steps {
        count_step(machine)?;
        return machine.output.flush_unless_traced();
    }
    if matches!(channel, Channel::Call) {
        return begin_call(machine, operand);
    }
    send(machine, channel, operand)
}

/// Counts a step. If the limit refuses it, what it printed is dropped.
#[inline(always)]
fn count_step(machine: &mut Machine) -> Fallible<()> {
    machine.stepping.calls.step(&machine.cursor);
    machine.meter.count_step().inspect_err(|_| machine.output.discard())
}

/// Carries out `emit call:`, whose operand is a node of the function that is called.
#[inline(never)]
fn begin_call(machine: &mut Machine, operand: &Operand) -> Fallible<()> {
    if machine.stepping.has_started() && machine.cursor.sees_whole_tree() {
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
            count_step(machine)?;
            machine.stepping.drop_notes();
            machine.output.discard();
        }
        Channel::Step if machine.stepping.wants().selection != Selection::All => {
            machine.stepping.calls.step(&machine.cursor);
            selection::step(machine, operand)?;
        }
        Channel::Step => {
            count_step(machine)?;
            machine.output.flush()?;
            let step = operand.get(machine)?;
            let (step, mut history) = (Description::of(&step)?, take_history(machine)?);
            show_step(machine, &mut history, &step)?;
            machine.stepping.put_history(history);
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
            let context = optional_text(machine, operand)?;
            machine.stepping.set_context(place, context);
        }
        Channel::Remark if wanted || machine.stepping.wants().remarks => {
            if let Some(remark) = optional_text(machine, operand)? {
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
            if let Some(title) = optional_text(machine, operand)? {
                machine.output.listener().title(&title);
            }
        }
        Channel::Code if wanted => {
            let code = optional_text(machine, operand)?.map(Into::into);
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

/// Runs the walk in a value. Gives the tree that it returns, or else the tree as it leaves it.
pub fn returned_by(machine: &mut Machine, walk: &Value, tree: Node) -> Fallible<Node> {
    let base = machine.locals.top();
    let walk = machine.unpack_walk(walk)?;
    match machine.run_walk(walk, base, tree, None)? {
        Walked { end: End::Returned, .. } => machine.take_returned().into_node(),
        Walked { tree, .. } => Ok(tree),
    }
}

/// Computes an operand as text, or as `None` if it is null.
fn optional_text(machine: &mut Machine, operand: &Operand) -> Fallible<Option<String>> {
    match operand.get(machine)? {
        Value::Null => Ok(None),
        value => value.shown().map(Some),
    }
}
