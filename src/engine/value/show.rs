//! Writes values as text, for `print` and for messages.

use super::Value;
use super::size::too_large;
use crate::engine::fault::{Fallible, Fault};
use crate::limits;
use crate::tree::{notation, write_number};

impl Value {
    /// Names the value for a message, as in "the list [1, 2]".
    pub fn described(&self) -> String {
        match self {
            Value::Null => "null".into(),
            _ => format!("the {} {}", self.kind(), self.brief()),
        }
    }

    /// Makes the fault for a value of the wrong kind. `wanted` is a phrase such as "a list".
    #[cold]
    pub fn is_not(&self, wanted: &str) -> Fault {
        let fault = Fault::new(format!("expected {wanted}, but got {}", self.described()));
        match self {
            Value::Tree(node) if node.arity() > 0 && wanted.starts_with("a list") => fault
                .with_help(
                    "`x.children` is the list of a node's children, and `x.arity` their number",
                ),
            Value::List(_) if wanted == "a number" => {
                fault.with_help("to give the items one by one, write `max(..xs)`")
            }
            _ => fault,
        }
    }

    /// The start of the value's notation.
    pub fn brief(&self) -> String {
        let mut out = String::new();
        self.write_quoted(&mut out, 400);
        notation::shortened(&out, 60)
    }

    /// Appends the value as `print` shows it, and fails if `out` gets longer than `limit`.
    #[inline(always)]
    pub fn write(&self, out: &mut String, limit: usize) -> Fallible<()> {
        match self {
            Value::Text(text) => out.push_str(text),
            Value::Number(number) => write_number(out, *number),
            _ => self.write_quoted(out, limit),
        }
        if out.len() > limit { Err(too_large("a text")) } else { Ok(()) }
    }

    /// Gives the value as `print` shows it.
    pub fn shown(&self) -> Fallible<String> {
        let mut out = String::new();
        self.write(&mut out, limits::VALUE)?;
        Ok(out)
    }

    /// Appends the value with text in quotes, and gives up once `out` is longer than `limit`.
    pub fn write_quoted(&self, out: &mut String, limit: usize) {
        match self {
            _ if out.len() > limit => {}
            Value::Null => out.push_str("null"),
            Value::Boolean(truth) => out.push_str(if *truth { "true" } else { "false" }),
            Value::Number(number) => write_number(out, *number),
            Value::Long(label) => out.push_str(&label.text()),
            Value::Text(text) => notation::quote(out, text),
            Value::Tree(node) => drop(notation::write(out, node, limit)),
            Value::List(list) => write_all(out, ["[", "]"], list.iter(), limit, |out, item| {
                item.write_quoted(out, limit)
            }),
            Value::Map(map) => {
                write_all(out, ["{", "}"], map.iter(), limit, |out, (key, value)| {
                    key.write_quoted(out, limit);
                    out.push_str(": ");
                    value.write_quoted(out, limit);
                })
            }
            Value::Routine(bound) => out.push_str(&bound.name),
        }
    }
}

fn write_all<T>(
    out: &mut String,
    [open, close]: [&str; 2],
    items: impl Iterator<Item = T>,
    limit: usize,
    write: impl Fn(&mut String, T),
) {
    out.push_str(open);
    for (index, item) in items.enumerate() {
        if out.len() > limit {
            return;
        }
        out.push_str(if index == 0 { "" } else { ", " });
        write(out, item);
    }
    out.push_str(close);
}
