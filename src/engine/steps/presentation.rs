//! Makes the [`Scene`] of a program, from the walk's `emit style:`, `emit row:` and `emit code:`,
//! and from the keys of its step.

use super::description::{Description, branches, unknown_key};
use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::Machine;
use crate::engine::printed::Printed;
use crate::engine::scene::{COLOURS, NodeStyle, Row, Scene};
use crate::engine::state::Presentation;
use crate::engine::value::{Target, Value};
use crate::limits;
use crate::script::Kind;
use crate::tree::Node;

const STYLE_KEYS: [&str; 6] = ["label", "cells", "colour", "note", "edge", "hidden"];

/// Tells the listener how to show the program that comes next. `tree` is what was printed for it.
#[inline(never)]
pub fn present(
    machine: &mut Machine,
    program: &Printed,
    tree: Node,
    step: &Description,
) -> Fallible<()> {
    // While the walk's functions run, a step that one of them takes finds no presentation to
    // repeat.
    let presentation = machine.stepping.presentation.take();
    let (scene, _printed) = machine.capture(String::new(), |machine| {
        scene(
            machine,
            presentation.as_deref().unwrap_or(&Presentation::default()),
            program,
            tree,
            step,
        )
    });
    machine.stepping.presentation = presentation;
    machine.output.listener().scene(scene?);
    Ok(())
}

fn scene(
    machine: &mut Machine,
    presentation: &Presentation,
    program: &Printed,
    tree: Node,
    step: &Description,
) -> Fallible<Scene> {
    let line = step.line.map(line_number).transpose()?;
    let mut scene = Scene { code: presentation.code.clone(), line, ..Scene::default() };
    if !machine.stepping.wants().scenes {
        return Ok(scene);
    }
    scene.ask = step.ask.map(unquoted).transpose()?;
    let answer = step.answer.map(branches).transpose()?;
    scene.answer = answer.map(|below| [machine.cursor.whole_path(), below].concat());
    let outer = machine.cursor.enter(tree);
    let drawn =
        draw(machine, &mut scene, step.row.or(presentation.row.as_ref()), presentation, program);
    machine.cursor.leave(outer);
    drawn.map(|()| scene)
}

/// Adds the rows and the style of each node to the scene. The cursor starts at the root of the
/// program's tree. It moves to each node in turn, so that the walk's function can use `path` and
/// the other observers.
fn draw(
    machine: &mut Machine,
    scene: &mut Scene,
    row: Option<&Value>,
    presentation: &Presentation,
    program: &Printed,
) -> Fallible<()> {
    scene.rows = match row {
        Some(function @ Value::Routine(_)) => rows(&apply(machine, function)?)?,
        other => other.map_or(Ok(Vec::new()), rows)?,
    };
    let Some(style) = presentation.style.as_ref().filter(|_| machine.stepping.wants().styles)
    else {
        return Ok(());
    };
    // For the node of the cursor and those above it, the index of the first span outside it.
    let mut ends: Vec<usize> = Vec::new();
    for (index, span) in program.spans.iter().enumerate() {
        while ends.pop_if(|end| *end <= index).is_some() {
            machine.cursor.ascend();
        }
        if index > 0 {
            // A printer that replaces nodes may have printed some that the tree lacks.
            if span.branch as usize > machine.cursor.current().arity() {
                scene.styles.clear();
                return Ok(());
            }
            machine.cursor.descend(span.branch as usize);
        }
        ends.push(program.within(index).end);
        scene.styles.push(node_style(&apply(machine, style)?)?);
    }
    Ok(())
}

/// Calls a function with the current node.
fn apply(machine: &mut Machine, function: &Value) -> Fallible<Value> {
    let base = machine.locals.top();
    let target = machine.unpack(function)?;
    machine.locals.push(Value::Tree(machine.cursor.current().clone()));
    match target {
        Target::Routine(id) if machine.code.program.routines[id].kind == Kind::Function => {
            machine.check_arguments(target, base)?;
            machine.enter(id, base, |machine, compiled| compiled.evaluate(machine))
        }
        _ => Err(function.is_not("a function of the script's own that takes a node")),
    }
}

fn node_style(value: &Value) -> Fallible<NodeStyle> {
    let mut style = NodeStyle::default();
    let map = match value {
        Value::Null => return Ok(style),
        Value::Map(map) => map,
        other => return Err(other.is_not("a style").with_help("give a map, such as `{note: 3}`")),
    };
    for (key, value) in map.iter() {
        match (&*key.text()?, value) {
            (key, Value::Null) if STYLE_KEYS.contains(&key) => {}
            ("label", _) => style.label = Some(unquoted(value)?),
            ("cells", _) => style.cells = cells(value)?,
            ("colour", _) => style.colour = Some(colour(&unquoted(value)?)?),
            ("note", _) => style.note = Some(unquoted(value)?),
            ("edge", _) => style.edge = Some(unquoted(value)?).filter(|it| !it.is_empty()),
            ("hidden", Value::Boolean(is_hidden)) => style.is_hidden = *is_hidden,
            ("hidden", _) => return Err(value.is_not("a boolean")),
            (other, _) => return Err(unknown_key("a style", other, &STYLE_KEYS)),
        }
    }
    Ok(style)
}

fn colour(word: &str) -> Fallible<(&'static str, &'static str)> {
    let known = COLOURS.into_iter().find(|(name, _)| *name == word.replace("grey", "gray"));
    known.ok_or_else(|| {
        let names = COLOURS.map(|(name, _)| name).join(", ");
        Fault::new(format!("there is no colour `{word}`")).with_help(format!("there are {names}"))
    })
}

/// A list is one row, and a map has a row under each name.
fn rows(value: &Value) -> Fallible<Vec<Row>> {
    let row = |name, items| Ok(Row { name, cells: cells(items)? });
    match value {
        Value::Null => Ok(Vec::new()),
        Value::Map(map) => map.iter().map(|(name, items)| row(unquoted(name)?, items)).collect(),
        items => Ok(vec![row(String::new(), items)?]),
    }
}

fn cells(items: &Value) -> Fallible<Vec<String>> {
    let list = items.list()?;
    let mut cells = list.iter().take(limits::CELLS).map(unquoted).collect::<Fallible<Vec<_>>>()?;
    let rest = list.len() - cells.len();
    cells.extend((rest > 0).then(|| format!("… {rest} more")));
    Ok(cells)
}

/// A value as it prints, but a string leaf has no quotes.
fn unquoted(value: &Value) -> Fallible<String> {
    value.string().map_or_else(|| value.shown(), |text| Ok(text.to_string()))
}

fn line_number(value: &Value) -> Fallible<usize> {
    let line = usize::try_from(value.integer()?).ok().filter(|line| *line > 0);
    line.ok_or_else(|| value.is_not("a line").with_help("the first line of the pseudocode is 1"))
}
