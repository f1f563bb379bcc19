//! The predefined walks that a user would run or use, by topic. `walks/topics.json` lists them.

use serde_json::Value;

pub struct Topic {
    pub name: String,
    pub lessons: Vec<Lesson>,
}

/// A walk, and what to try it with.
pub struct Lesson {
    pub walk: String,
    /// The name of a file in `examples/`. It is empty for a library, which has nothing to run.
    pub input: String,
    /// The walk's arguments, as in `key=7`, with `;` between them.
    pub arguments: String,
}

/// Reads the list. A lesson there is a walk's name or an object, and its input defaults to that of
/// its topic.
pub fn topics() -> Vec<Topic> {
    let all: Value = serde_json::from_str(include_str!("../walks/topics.json")).unwrap_or_default();
    let topic = |topic: &Value| Topic {
        name: first_text(&[&topic["topic"]]),
        lessons: Vec::from_iter(items(&topic["walks"]).iter().map(|lesson| Lesson {
            walk: first_text(&[lesson, &lesson["walk"]]),
            input: first_text(&[&lesson["input"], &topic["input"]]),
            arguments: first_text(&[&lesson["arguments"]]),
        })),
    };
    items(&all).iter().map(topic).collect()
}

/// The first of the values that is a string, or else the empty string.
fn first_text(values: &[&Value]) -> String {
    values.iter().find_map(|value| value.as_str()).unwrap_or_default().to_owned()
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}
