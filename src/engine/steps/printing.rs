//! Prints the program of a step: with the walk that is its printer, or else in term notation.

use std::mem;

use super::layout::Layout;
use super::reprint::Reprint;
use crate::engine::fault::Fallible;
use crate::engine::machine::{End, Machine, Watcher};
use crate::engine::printed::Printed;
use crate::engine::state::History;
use crate::engine::value::{Value, check_printed};
use crate::error::ErrorKind;
use crate::tree::{Cursor, Node, notation};

/// `path` leads to where the last step happened.
pub fn print_program(
    machine: &mut Machine,
    history: &mut History,
    tree: Node,
    path: &[usize],
) -> Fallible<Printed> {
    let subject = Some(tree.clone());
    Ok(Printed { subject, ..print(machine, history, tree, path)? })
}

#[inline(always)]
fn print(
    machine: &mut Machine,
    history: &mut History,
    tree: Node,
    path: &[usize],
) -> Fallible<Printed> {
    let Printed { mut text, spans, .. } = mem::take(&mut history.spare);
    text.clear();
    let mut layout = Layout::new(spans);
    let Some(printer @ Value::Routine(_)) = machine.stepping.printer().cloned() else {
        write_notation(&mut text, tree, &mut layout)?;
        return Ok(Printed { is_notation: true, ..layout.into_printed(text, None) });
    };
    if let Some(sight) = &history.sight {
        let (ended, part) = machine.capture(text, |machine| {
            let mut reprint =
                Reprint::new(&mut layout, &history.program, &mut history.states, sight);
            let part = reprint.begin(&mut machine.output, &tree, path);
            run(machine, &printer, part, &mut reprint)
        });
        match ended {
            Ok(End::AboveRoot) => return Ok(layout.into_printed(part, Some(tree))),
            Err(fault) if fault.is_external() || fault.error().kind() == ErrorKind::Limit => {
                return Err(fault);
            }
            // A printer that stops or fails leaves out the rest, so only a whole run tells its text.
            _ => (text, layout) = (String::new(), Layout::new(Vec::new())),
        }
    }
    let (ended, text) = machine.capture(text, |machine| run(machine, &printer, tree, &mut layout));
    ended.map(|_| layout.into_printed(text, None))
}

fn run(
    machine: &mut Machine,
    printer: &Value,
    tree: Node,
    watcher: &mut impl Watcher,
) -> Fallible<End> {
    let base = machine.locals.top();
    let walk = machine.walk_in(printer)?;
    machine.stepping.set_printing(true);
    let walked = machine.run_walk(walk, base, tree, watcher);
    machine.stepping.set_printing(false);
    let end = walked?.end;
    check_printed(machine.output.len()).map(|()| end)
}

fn write_notation(text: &mut String, tree: Node, layout: &mut Layout) -> Fallible<()> {
    let mut cursor = Cursor::new(tree);
    loop {
        layout.arrive(&cursor, text.len());
        notation::write_visit(text, &cursor);
        check_printed(text.len())?;
        if !cursor.advance() {
            layout.close_all(text.len());
            return Ok(());
        }
    }
}
