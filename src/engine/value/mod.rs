//! The values of the walk language, and the conversions between them and Rust's types.
//!
//! Values behave as if they were immutable. Texts, lists, maps and trees are reference-counted, and
//! are copied on write only if they are shared. A leaf of a tree is accepted wherever the number or
//! text that it holds would be.

mod assignment;
mod equality;
mod list;
mod map;
pub mod members;
pub mod operators;
pub mod parts;
mod show;
mod size;
mod trees;
mod union;

use std::rc::Rc;

pub use assignment::Assignment;
pub use list::List;
pub use map::Map;
pub use size::{DeepSize, check_length, check_printed};
pub use trees::build;
pub use union::{FEW, union};

use super::fault::Fallible;
use crate::script::RoutineId;
use crate::script::vocabulary::Builtin;
use crate::tree::{Key, Label, Node, Symbol, Text};

#[derive(Clone, Default)]
#[repr(u64)] // so that a value moves as two whole words
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(f64),
    /// A number that must keep its digits: an integer that an `f64` would round, or an argument
    /// such as `1.50`. Computing with it gives an ordinary number.
    Long(Rc<Label>),
    Text(Text),
    Tree(Node),
    List(Rc<List>),
    Map(Rc<Map>),
    Routine(Rc<Bound>),
}

/// A walk, action or function, with the arguments that it has been given so far.
pub struct Bound {
    pub target: Target,
    pub name: Text,
    pub arguments: List,
}

/// What a routine value calls.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Routine(RoutineId),
    Builtin(Builtin),
    /// One of [`Program::hosted`](crate::script::Program::hosted).
    Hosted(usize),
}

impl Value {
    /// Assigns to the value, and drops the old one as [`Value::discard`] does.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        std::mem::replace(self, value).discard();
    }

    /// Makes the value null, at no cost if it is.
    #[inline(always)]
    pub fn clear(&mut self) {
        if !matches!(self, Value::Null) {
            self.set(Value::Null);
        }
    }

    /// Drops the value. This is faster than `drop`, which makes a call even for a number.
    #[inline(always)]
    pub fn discard(self) {
        match self {
            plain @ (Value::Null | Value::Boolean(_) | Value::Number(_)) => std::mem::forget(plain),
            Value::Tree(node) => drop(node),
            Value::Text(text) => drop(text),
            other => drop(other),
        }
    }

    /// Gives the number, if the value is one or is a leaf that holds one.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        let label = match self {
            Value::Number(number) => return Some(*number),
            Value::Tree(node) => node.label(),
            Value::Long(label) => label,
            _ => return None,
        };
        if let Label::Number(number) = label.plain() { Some(*number) } else { None }
    }

    /// A faster [`Value::as_number`], which gives `None` for a number that keeps its spelling.
    #[inline(always)]
    pub fn plain_number(&self) -> Option<f64> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Tree(node) => match node.label() {
                Label::Number(number) => Some(*number),
                _ => None,
            },
            _ => None,
        }
    }

    /// The label of a leaf or a number, which has all of its digits.
    pub fn label(&self) -> Option<Label> {
        match self {
            Value::Number(number) => Some(Label::Number(*number)),
            Value::Long(label) => Some((**label).clone()),
            Value::Tree(node) => Some(node.label().clone()),
            _ => None,
        }
    }

    #[inline]
    pub fn number(&self) -> Fallible<f64> {
        self.as_number().ok_or_else(|| self.is_not("a number"))
    }

    #[inline]
    pub fn integer(&self) -> Fallible<isize> {
        let number = self.number()?;
        let whole = number as isize;
        if whole as f64 == number { Ok(whole) } else { Err(self.is_not("a whole number")) }
    }

    /// Gives the text, if the value is one or is a leaf that holds a string.
    #[inline(always)]
    pub fn string(&self) -> Option<&Text> {
        match self {
            Value::Text(text) => Some(text),
            Value::Tree(node) => match node.label() {
                Label::String(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    /// Gives the text of a text, a string leaf or a symbol leaf, and fails for anything else.
    #[inline]
    pub fn text(&self) -> Fallible<Text> {
        if let Value::Text(text) = self { Ok(text.clone()) } else { self.text_of_leaf() }
    }

    #[inline(never)]
    fn text_of_leaf(&self) -> Fallible<Text> {
        match self.leaf_data() {
            Some(Value::Text(text)) => Ok(text),
            _ => match self {
                Value::Long(label) if label.long_digits().is_none() => Ok(label.text()),
                _ => Err(self.is_not("text")),
            },
        }
    }

    /// Whether the value is a text, or a leaf that holds a string or a symbol.
    pub fn is_text(&self) -> bool {
        matches!(self.leaf_data().as_ref().unwrap_or(self), Value::Text(_))
    }

    #[inline]
    pub fn list(&self) -> Fallible<&List> {
        match self {
            Value::List(list) => Ok(list),
            _ => Err(self.is_not("a list")),
        }
    }

    pub fn map(&self) -> Fallible<&Map> {
        match self {
            Value::Map(map) => Ok(map),
            _ => Err(self.is_not("a map")),
        }
    }

    /// Gives what a leaf holds, and `None` for any other value.
    #[inline]
    pub fn leaf_data(&self) -> Option<Value> {
        match self {
            Value::Tree(node) if node.arity() == 0 => Some(Value::of_label(node.label())),
            _ => None,
        }
    }

    /// The key of the node that the value is or would make.
    #[inline(always)]
    pub fn key(&self) -> Option<Key> {
        Some(match self {
            Value::Tree(node) => node.key(),
            Value::Null => Label::NULL,
            Value::Boolean(truth) => Label::Boolean(*truth).key(),
            Value::Number(_) | Value::Long(_) => Label::NUMBER,
            Value::Text(_) => Label::STRING,
            Value::List(_) => Label::Symbol(Symbol::LIST).key(),
            Value::Map(_) | Value::Routine(_) => return None,
        })
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Value::Null => "null",
            Value::Boolean(_) => "boolean",
            Value::Number(_) | Value::Long(_) => "number",
            Value::Text(_) => "text",
            Value::Tree(_) => "tree",
            Value::List(_) => "list",
            Value::Map(_) => "map",
            Value::Routine(_) => "routine",
        }
    }

    /// Whether changing the value would copy it first.
    pub fn is_shared(&self) -> bool {
        match self {
            Value::Text(text) => text.is_shared(),
            Value::List(list) => Rc::strong_count(list) > 1,
            Value::Map(map) => Rc::strong_count(map) > 1,
            _ => false,
        }
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Value {
        Value::Number(count as u32 as f64)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Text(text.into())
    }
}
