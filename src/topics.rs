//! The predefined walks that a user would run, by topic. `walks/topics.json` lists them.

use serde_json::Value;

pub struct Topic {
    pub name: String,
    pub lessons: Vec<Lesson>,
}

/// A walk, and what to try it with.
pub struct Lesson {
    pub walk: String,
    /// A file of `examples/`.
    pub input: String,
    pub arguments: String,
}

pub fn topics() -> Vec<Topic> {
    let all: Value = serde_json::from_str(include_str!("../walks/topics.json")).unwrap_or_default();
    let topic = |topic: &Value| Topic {
        name: text(&[&topic["topic"]]),
        lessons: Vec::from_iter(items(&topic["walks"]).iter().map(|lesson| Lesson {
            walk: text(&[lesson, &lesson["walk"]]),
            input: text(&[&lesson["input"], &topic["input"]]),
            arguments: text(&[&lesson["arguments"]]),
        })),
    };
    items(&all).iter().map(topic).collect()
}

/// The first of the values that is text.
fn text(values: &[&Value]) -> String {
    values.iter().find_map(|value| value.as_str()).unwrap_or_default().to_owned()
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}
