//! The values that pass between a script and Rust.

use super::Tree;
use crate::engine::{self, Fallible, Map};
use crate::tree::deeper;

/// A value of the walk language. An integer too long for an `f64` comes from a script as a leaf,
/// and a routine as its name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// A text.
    Text(String),
    /// A tree.
    Tree(Tree),
    /// A list.
    List(Vec<Value>),
    /// The keys and values of a map, in order.
    Map(Vec<(Value, Value)>),
}

impl Value {
    /// Converts a value from the engine. `home` is the tree that the script runs on.
    pub(super) fn of(value: &engine::Value, home: &Tree) -> Value {
        let inner = |value| deeper(|| Value::of(value, home));
        match value {
            engine::Value::Null => Value::Null,
            engine::Value::Boolean(truth) => Value::Boolean(*truth),
            engine::Value::Number(number) => Value::Number(*number),
            engine::Value::Text(text) => Value::Text(text.to_string()),
            engine::Value::Long(_) | engine::Value::Tree(_) => {
                value.clone().into_node().map_or(Value::Null, |root| home.with_root(root).into())
            }
            engine::Value::List(list) => Value::List(list.iter().map(inner).collect()),
            engine::Value::Map(map) => {
                Value::Map(map.iter().map(|(key, value)| (inner(key), inner(value))).collect())
            }
            engine::Value::Routine(routine) => Value::Text(routine.name.to_string()),
        }
    }

    /// Converts this value for the engine. It fails if a list or a map is past the limits.
    pub(super) fn for_script(self, home: &Tree) -> Fallible<engine::Value> {
        let inner = |value: Value| deeper(|| value.for_script(home));
        Ok(match self {
            Value::Null => engine::Value::Null,
            Value::Boolean(truth) => engine::Value::Boolean(truth),
            Value::Number(number) => engine::Value::Number(number),
            Value::Text(text) => text.into(),
            Value::Tree(tree) => engine::Value::Tree(home.adopt(tree)),
            Value::List(list) => {
                engine::Value::list_of(list.into_iter().map(inner).collect::<Fallible<Vec<_>>>()?)?
            }
            Value::Map(map) => {
                let entries = map.into_iter().map(|(key, value)| Ok((inner(key)?, inner(value)?)));
                Map::of(entries.collect::<Fallible<Vec<_>>>()?)?.into()
            }
        })
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident,)*) => {
        $(impl From<$from> for Value {
            fn from(value: $from) -> Value {
                Value::$variant(value.into())
            }
        })*
    };
}

conversions! {
    bool => Boolean,
    f64 => Number,
    i32 => Number,
    &str => Text,
    String => Text,
    Tree => Tree,
    Vec<Value> => List,
}
