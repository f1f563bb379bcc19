//! Prints the program of a step, with the walk that is its printer or else in term notation.
//!
//! A printer that is declared `local` is run only on the part that changed. Any other is run on the
//! whole tree.

use std::mem;

use super::reprint::Reprint;
use super::spans::SpanRecorder;
use crate::engine::fault::Fallible;
use crate::engine::machine::{End, Machine, Watcher};
use crate::engine::printed::Printed;
use crate::engine::state::History;
use crate::engine::value::{Value, check_printed};
use crate::error::ErrorKind;
use crate::tree::{Cursor, Node, notation};

/// Prints the walk's tree, as it is or with `result` where the walk stands. `path` leads there.
pub fn print_step(
    machine: &mut Machine,
    history: &mut History,
    result: Option<Node>,
    path: &[usize],
) -> Fallible<Printed> {
    let cursor = &mut machine.cursor;
    if history.lookahead.is_some() && cursor.sees_whole_tree() {
        let (node, depth) = (result.unwrap_or_else(|| cursor.current().clone()), cursor.depth());
        return print(machine, history, node, depth, path);
    }
    let tree = match result {
        Some(result) => cursor.whole_tree_with(result),
        None => cursor.whole_tree(),
    };
    print_program(machine, history, tree, path)
}

/// Prints a whole tree. `path` leads to where the last step happened.
pub fn print_program(
    machine: &mut Machine,
    history: &mut History,
    tree: Node,
    path: &[usize],
) -> Fallible<Printed> {
    print(machine, history, tree, 0, path)
}

/// The text of the tree that the steps came to.
pub fn last_program(machine: &mut Machine, tree: Node) -> Fallible<String> {
    Ok(print_program(machine, &mut History::default(), tree, &[])?.text)
}

/// Prints the program that has `subtree` below the walk's first `depth` ancestors. Unless the
/// printer is `local`, `depth` is 0 and `subtree` is the whole program.
fn print(
    machine: &mut Machine,
    history: &mut History,
    mut subtree: Node,
    depth: usize,
    path: &[usize],
) -> Fallible<Printed> {
    let Printed { mut text, spans, .. } = mem::take(&mut history.spare);
    text.clear();
    let mut recorder = SpanRecorder::new(spans);
    let Some(printer @ Value::Routine(_)) = machine.stepping.printer().cloned() else {
        write_notation(&mut text, subtree.clone(), &mut recorder)?;
        return Ok(Printed { is_notation: true, ..recorder.into_printed(text, Some(subtree)) });
    };
    if let History { lookahead: Some(lookahead), program, trail, states, .. } = history {
        let above = &machine.cursor.above()[..depth];
        let (part, change) = trail.follow(above, subtree, path, program, lookahead);
        let (ended, whole) = machine.capture(text, |machine| {
            let mut reprint = Reprint::new(&mut recorder, program, states, lookahead, trail);
            change.iter().for_each(|change| reprint.begin(&mut machine.output, change));
            let end = run_printer(machine, &printer, part, &mut reprint)?;
            reprint.finish(&mut machine.output);
            check_printed(machine.output.len()).map(|()| end)
        });
        match ended {
            Ok(End::AboveRoot) => return Ok(recorder.into_printed(whole, None)),
            Err(fault) if fault.is_external() || fault.error().kind() == ErrorKind::Limit => {
                return Err(fault);
            }
            // A printer that stops or fails leaves out the rest, so only a whole run tells its
            // text.
            _ => (text, recorder) = (String::new(), SpanRecorder::new(Vec::new())),
        }
        subtree = mem::take(trail).into_tree().expect("the tree that it has followed");
    }
    let subject = Some(subtree.clone());
    let (ended, text) =
        machine.capture(text, |machine| run_printer(machine, &printer, subtree, &mut recorder));
    recorder.close_all(text.len());
    ended.and(check_printed(text.len())).map(|()| recorder.into_printed(text, subject))
}

fn run_printer(
    machine: &mut Machine,
    printer: &Value,
    tree: Node,
    watcher: &mut dyn Watcher,
) -> Fallible<End> {
    let base = machine.locals.top();
    let walk = machine.unpack_walk(printer)?;
    machine.stepping.set_printing(true);
    let walked = machine.run_walk(walk, base, tree, Some(watcher));
    machine.stepping.set_printing(false);
    Ok(walked?.end)
}

fn write_notation(text: &mut String, tree: Node, recorder: &mut SpanRecorder) -> Fallible<()> {
    let mut cursor = Cursor::new(tree);
    loop {
        recorder.arrive(&cursor, text.len());
        notation::write_visit(text, &cursor);
        check_printed(text.len())?;
        if !cursor.advance() {
            recorder.close_all(text.len());
            return Ok(());
        }
    }
}
