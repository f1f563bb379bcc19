//! The standard functions. The resolver or the caller has checked the number of arguments.

mod collections;
mod mathematics;
mod nodes;
mod text;

use std::cell::RefCell;
use std::collections::VecDeque;

use super::fault::Fallible;
use super::value::Value;
use crate::script::vocabulary::Builtin;
use crate::tree::Text;

/// A standard function. Most take their arguments where they are, without a copy.
#[derive(Clone, Copy)]
pub enum Native {
    One(fn(&Value) -> Fallible<Value>),
    Two(fn(&Value, &Value) -> Fallible<Value>),
    /// It gives a boolean, and the units of work that it did.
    Predicate(fn(&Value, &Value) -> Fallible<(bool, usize)>),
    Numeric(fn(f64) -> f64),
    Any(fn(&[Value]) -> Fallible<Value>),
}

pub fn native(builtin: Builtin) -> Native {
    let groups = [collections::native, nodes::native, text::native, mathematics::native];
    groups
        .into_iter()
        .find_map(|group| group(builtin))
        .expect("each standard function is in a group")
}

impl Native {
    #[inline]
    pub fn call(self, arguments: &[Value]) -> Fallible<Value> {
        match self {
            Native::One(function) => function(&arguments[0]),
            Native::Two(function) => function(&arguments[0], &arguments[1]),
            Native::Predicate(test) => Ok(Value::Boolean(test(&arguments[0], &arguments[1])?.0)),
            Native::Numeric(function) => Ok(Value::Number(function(arguments[0].number()?))),
            Native::Any(function) => function(arguments),
        }
    }
}

/// The units of work to count for an argument or a result: its size, unless the function only
/// looks something up in it.
#[inline(always)]
pub fn cost(builtin: Builtin, value: &Value) -> usize {
    match (value, builtin) {
        (Value::Map(_), Builtin::Length | Builtin::Get | Builtin::Overlaps)
        | (Value::List(_), Builtin::Length) => 0,
        _ => value.cost(),
    }
}

/// A function of a text, with its results for the last few. A walk that goes through a text by
/// position asks about the same one again and again.
pub struct Recent {
    function: fn(&Value) -> Fallible<Value>,
    known: RefCell<VecDeque<(Text, Value)>>,
}

impl Recent {
    const KEPT: usize = 4;

    pub fn new(function: fn(&Value) -> Fallible<Value>) -> Recent {
        Recent { function, known: RefCell::default() }
    }

    pub fn of(&self, argument: &Value) -> Fallible<Value> {
        let (text, mut known) = (argument.text()?, self.known.borrow_mut());
        if let Some((_, result)) = known.iter().find(|(other, _)| other.is(&text)) {
            return Ok(result.clone());
        }
        let result = (self.function)(argument)?;
        known.truncate(Recent::KEPT - 1);
        known.push_front((text, result.clone()));
        Ok(result)
    }
}
