//! Shows one step: prints the program after it, finds the ranges to mark, and tells the listener.

use std::borrow::Cow;
use std::ops::Range;

use super::description::{Description, branches};
use super::premises;
use super::presentation::present;
use super::printing::print_step;
use crate::engine::events::Step;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::Machine;
use crate::engine::printed::Printed;
use crate::engine::state::History;
use crate::engine::trail::Trail;
use crate::engine::value::Value;

/// Shows the step that happens where the walk stands. `history` has the program before it, and is
/// left with the program after it.
pub fn show_step(machine: &mut Machine, history: &mut History, step: &Description) -> Fallible<()> {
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

    // Spans are looked up from that of the part that was reprinted, which has the same index in
    // both programs.
    let (depth, part_span) = history.trail.depth_and_span();
    let here = after.find(part_span, path[depth..].iter().copied());
    let result = match step.changed {
        Some(paths) => {
            let paths =
                paths.list()?.iter().map(|path| Ok(range_at(&after, here, &branches(path)?)));
            paths.filter_map(Result::transpose).collect::<Fallible<_>>()?
        }
        None => Vec::from_iter(range_at(&after, here, &[])),
    };
    path.extend(step.redex.map_or(Ok(Vec::new()), branches)?);
    let number = machine.meter.steps();
    let premises = step
        .premises
        .map(|given| premises::take(&mut history.unused_premises, given))
        .transpose()?;
    history.unused_premises.extend(premises.as_ref().map(|_| number));
    let statements = machine.statements().to_vec();
    machine.output.listener().step(&Step {
        number,
        rule: &rule,
        explanation: &explanation,
        kind: kind.as_deref().unwrap_or_default(),
        before: &history.program,
        after: &after,
        path: &path,
        redex: range_at(&history.program, Some(part_span), &path[depth..]),
        result: &result,
        premises: premises.as_deref(),
        statements: &statements,
    })?;
    history.advance(after);
    // Showing a step must not use up the visits that the walk has until its next.
    machine.meter.renew();
    Ok(())
}

/// Gives the bytes of the node at a path below the span `from`, if that node printed anything.
pub fn range_at(program: &Printed, from: Option<usize>, path: &[usize]) -> Option<Range<usize>> {
    let range = program.spans[program.find(from?, path.iter().copied())?].range();
    (!range.is_empty()).then_some(range)
}
