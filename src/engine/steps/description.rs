//! Reads the map with which a walk describes a step.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::Value;
use crate::wording::closest;

const KEYS: [&str; 12] = [
    "rule",
    "explanation",
    "result",
    "redex",
    "changed",
    "program",
    "kind",
    "premises",
    "line",
    "row",
    "ask",
    "answer",
];

/// The value under each key. A key that is missing or null has `None`.
#[derive(Default)]
pub struct Description<'a> {
    pub rule: Option<&'a Value>,
    pub explanation: Option<&'a Value>,
    /// What the current node is about to become.
    pub result: Option<&'a Value>,
    /// The path from the current node to the redex.
    pub redex: Option<&'a Value>,
    /// The paths from the result to the parts of it that are new.
    pub changed: Option<&'a Value>,
    /// The whole state as text, in place of the printed tree.
    pub program: Option<&'a Value>,
    /// See [`Step::kind`](crate::engine::Step::kind).
    pub kind: Option<&'a Value>,
    /// The earlier steps that this one is derived from.
    pub premises: Option<&'a Value>,
    /// This and the rest go into a lesson's [`Scene`](crate::engine::Scene).
    pub line: Option<&'a Value>,
    pub row: Option<&'a Value>,
    pub ask: Option<&'a Value>,
    pub answer: Option<&'a Value>,
}

impl Description<'_> {
    pub fn of(step: &Value) -> Fallible<Description<'_>> {
        let Value::Map(map) = step else {
            return Err(step
                .is_not("a step")
                .with_help("write `emit {rule: \"name\", explanation: \"why\", result: tree};`"));
        };
        let mut description = Description::default();
        map.iter().try_for_each(|(key, value)| {
            let field = match &**key.string().ok_or_else(|| key.is_not("text"))? {
                "rule" => &mut description.rule,
                "explanation" => &mut description.explanation,
                "result" => &mut description.result,
                "redex" => &mut description.redex,
                "changed" => &mut description.changed,
                "program" => &mut description.program,
                "kind" => &mut description.kind,
                "premises" => &mut description.premises,
                "line" => &mut description.line,
                "row" => &mut description.row,
                "ask" => &mut description.ask,
                "answer" => &mut description.answer,
                other => return Err(unknown_key("a step", other, &KEYS)),
            };
            *field = Some(value).filter(|value| !matches!(value, Value::Null));
            Ok(())
        })?;
        Ok(description)
    }
}

/// Reads a path, which is a list of branches.
pub fn branches(path: &Value) -> Fallible<Vec<usize>> {
    path.list()?.iter().map(|branch| Ok(branch.integer()? as usize)).collect()
}

#[cold]
pub fn unknown_key(owner: &str, key: &str, keys: &[&str]) -> Fault {
    let help = closest(key, keys.iter().copied())
        .map_or(format!("it has {}", keys.join(", ")), |known| format!("did you mean `{known}`?"));
    Fault::new(format!("{owner} has no `{key}`")).with_help(help)
}
