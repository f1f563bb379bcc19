//! The standard functions, such as `length` and `join`.
//!
//! To add one, give it a row in `script/vocabulary.rs` and an arm in the `native` function of one
//! of the files here. The resolver or the caller checks the number of arguments, so these functions
//! need not.

mod collections;
mod mathematics;
mod nodes;
mod regex;
mod text;

use std::cell::RefCell;
use std::collections::VecDeque;

use super::fault::{Fallible, Fault};
use super::value::{Value, check_length};
use crate::error::{Error, ErrorKind};
use crate::script::vocabulary::Builtin;
use crate::tree::{Node, Text};

/// Writes a tree in the format of this name.
pub type Writer<'a> = &'a dyn Fn(Node, &str) -> Result<String, Error>;

/// A standard function. Most take their arguments where they are, without a copy.
#[derive(Clone, Copy)]
pub enum Native {
    One(fn(&Value) -> Fallible<Value>),
    Two(fn(&Value, &Value) -> Fallible<Value>),
    /// A test of two values, which gives its answer and the units of work that it did.
    Predicate(fn(&Value, &Value) -> Fallible<(bool, usize)>),
    Numeric(fn(f64) -> f64),
    Any(fn(&[Value]) -> Fallible<Value>),
    /// `write`, which the engine leaves to its caller since it knows no format.
    Write,
}

pub fn native(builtin: Builtin) -> Native {
    let groups =
        [collections::native, nodes::native, text::native, regex::native, mathematics::native];
    groups
        .into_iter()
        .find_map(|group| group(builtin))
        .expect("each standard function is in a group")
}

impl Native {
    #[inline]
    pub fn call(self, arguments: &[Value], writer: Writer) -> Fallible<Value> {
        match self {
            Native::One(function) => function(&arguments[0]),
            Native::Two(function) => function(&arguments[0], &arguments[1]),
            Native::Predicate(test) => Ok(Value::Boolean(test(&arguments[0], &arguments[1])?.0)),
            Native::Numeric(function) => Ok(Value::Number(function(arguments[0].number()?))),
            Native::Any(function) => function(arguments),
            Native::Write => {
                let written = writer(arguments[0].clone().into_node()?, &arguments[1].text()?);
                let text = written.map_err(|error| match error.kind() {
                    ErrorKind::Limit => Fault::limit(error.summary()),
                    _ => Fault::new(error.summary()),
                })?;
                check_length(text.len()).map(|()| text.into())
            }
        }
    }
}

/// The units of work to count for an argument or a result: its size, unless the function only
/// looks something up in it.
#[inline(always)]
pub fn cost(builtin: Builtin, value: &Value) -> usize {
    match (value, builtin) {
        (Value::Map(_), Builtin::Length | Builtin::Get | Builtin::Overlaps)
        | (Value::List(_), Builtin::Length)
        | (Value::Tree(_), Builtin::Get) => 0,
        (Value::Text(text), Builtin::Captures | Builtin::Write) => text.len(),
        _ => value.cost(),
    }
}

/// Remembers a function's results for its last few texts. A walk that goes through a text by
/// position asks about the same one again and again.
pub struct TextCache {
    function: fn(&Value) -> Fallible<Value>,
    known: RefCell<VecDeque<(Text, Value)>>,
}

impl TextCache {
    const KEPT: usize = 4;

    pub fn new(function: fn(&Value) -> Fallible<Value>) -> TextCache {
        TextCache { function, known: RefCell::default() }
    }

    pub fn of(&self, argument: &Value) -> Fallible<Value> {
        let (text, mut known) = (argument.text()?, self.known.borrow_mut());
        if let Some((_, result)) = known.iter().find(|(other, _)| other.is(&text)) {
            return Ok(result.clone());
        }
        let result = (self.function)(argument)?;
        known.truncate(TextCache::KEPT - 1);
        known.push_front((text, result.clone()));
        Ok(result)
    }
}
