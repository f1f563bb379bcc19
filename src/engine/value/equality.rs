//! When two values are equal, and the hash that agrees with it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::Value;
use crate::tree::Cursor;

/// A leaf equals what it holds, so `child[1] == 0` means what it says.
impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a == b,
            _ => self.equals(other),
        }
    }
}

impl Eq for Value {}

impl Value {
    #[inline(never)]
    fn equals(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) => true,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Tree(a), Value::Tree(b)) => a == b,
            (tree @ Value::Tree(_), plain) | (plain, tree @ Value::Tree(_)) => {
                tree.leaf_data().is_some_and(|data| data == *plain)
            }
            (Value::Long(_), _) | (_, Value::Long(_)) => self.label() == other.label(),
            (Value::List(a), Value::List(b)) => Rc::ptr_eq(a, b) || a[..] == b[..],
            (Value::Map(a), Value::Map(b)) => {
                a.len() == b.len() && a.iter().all(|(key, value)| b.get(key) == Some(value))
            }
            (Value::Routine(a), Value::Routine(b)) => {
                a.target == b.target && a.arguments[..] == b.arguments[..]
            }
            _ => false,
        }
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Value::Text(text) => text.hash(state),
            // Adding zero makes -0 the 0 that it equals.
            Value::Number(number) => (number + 0.0).to_bits().swap_bytes().hash(state),
            Value::Long(label) => match self.as_number().map(Value::Number) {
                Some(rounded) if rounded == *self => rounded.hash(state),
                _ => label.long_digits().hash(state),
            },
            Value::Boolean(truth) => truth.hash(state),
            Value::List(list) => list[..].hash(state),
            Value::Tree(node) if node.arity() == 0 => Value::of_label(node.label()).hash(state),
            // The first nodes tell trees apart well enough, in bounded time.
            Value::Tree(node) => {
                let mut cursor = Cursor::new(node.clone());
                for _ in 0..100 {
                    Value::of_label(cursor.current().label()).hash(state);
                    if !cursor.advance() {
                        break;
                    }
                }
            }
            Value::Null | Value::Map(_) | Value::Routine(_) => {}
        }
    }
}
