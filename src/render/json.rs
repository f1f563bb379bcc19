//! Writes JSON lines piece by piece, which is several times faster than building values first.
//!
//! `Object::event(&mut line, "output").field("text", "hi").line()` gives
//! `{"event":"output","text":"hi"}` and a line break.

use crate::engine::Value;
use crate::limits;
use crate::tree::{notation, write_number};

/// A JSON object that is being written into a buffer.
pub struct Object<'a>(&'a mut String);

impl<'a> Object<'a> {
    /// Starts the line for an event, in place of what `line` held.
    #[inline(always)]
    pub fn event(line: &'a mut String, name: &str) -> Object<'a> {
        line.clear();
        line.push_str("{\"event\":\"");
        line.push_str(name);
        line.push('"');
        Object(line)
    }

    /// Adds a field, whose key must need no escapes. It is inlined, so that the key is copied as a
    /// constant.
    #[inline(always)]
    pub fn field(self, key: &str, value: impl Json) -> Object<'a> {
        self.0.push_str(",\"");
        self.0.push_str(key);
        self.0.push_str("\":");
        value.write(self.0);
        self
    }

    /// Adds a field only if there is a value.
    #[inline(always)]
    pub fn optional(self, key: &str, value: Option<impl Json>) -> Object<'a> {
        match value {
            Some(value) => self.field(key, value),
            None => self,
        }
    }

    /// Closes the object, and gives the whole line.
    pub fn line(self) -> &'a str {
        self.0.push_str("}\n");
        self.0
    }
}

/// A value that can append itself to a buffer as JSON.
pub trait Json {
    fn write(self, out: &mut String);
}

/// The items of an iterator as an array.
pub struct Array<I>(pub I);

/// The pairs of an iterator as an object.
pub struct Entries<I>(pub I);

impl Json for &str {
    fn write(self, out: &mut String) {
        notation::quote(out, self);
    }
}

impl Json for usize {
    fn write(self, out: &mut String) {
        // Most numbers have a few digits, for which a call to copy them costs more than this loop.
        itoa::Buffer::new().format(self).bytes().for_each(|digit| out.push((digit & 0x7f).into()));
    }
}

impl Json for bool {
    fn write(self, out: &mut String) {
        out.push_str(if self { "true" } else { "false" });
    }
}

impl Json for serde_json::Value {
    fn write(self, out: &mut String) {
        out.push_str(&self.to_string());
    }
}

impl<T: Json> Json for Option<T> {
    fn write(self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => out.push_str("null"),
        }
    }
}

impl<I: IntoIterator<Item: Json>> Json for Array<I> {
    fn write(self, out: &mut String) {
        out.push('[');
        for (index, item) in self.0.into_iter().enumerate() {
            if index > 0 {
                out.push(',');
            }
            item.write(out);
        }
        out.push(']');
    }
}

impl<K: AsRef<str>, V: Json, I: IntoIterator<Item = (K, V)>> Json for Entries<I> {
    fn write(self, out: &mut String) {
        out.push('{');
        for (index, (key, value)) in self.0.into_iter().enumerate() {
            out.push_str(if index == 0 { "" } else { "," });
            key.as_ref().write(out);
            out.push(':');
            value.write(out);
        }
        out.push('}');
    }
}

/// A value that JSON has no form for, such as a tree or NaN, is written as a string of its
/// notation.
impl Json for &Value {
    fn write(self, out: &mut String) {
        let text = |value: &Value| value.shown().unwrap_or_else(|_| value.brief());
        match self {
            _ if out.len() > limits::VALUE => "…".write(out),
            Value::Null => out.push_str("null"),
            Value::Boolean(truth) => truth.write(out),
            Value::Number(number) if number.is_finite() => write_number(out, *number),
            Value::Long(label) => out.push_str(&label.text()),
            Value::List(list) => Array(list.iter()).write(out),
            Value::Map(map) => {
                Entries(map.iter().map(|(key, value)| (text(key), value))).write(out)
            }
            _ => text(self).as_str().write(out),
        }
    }
}
