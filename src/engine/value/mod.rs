//! The values of the walk language.

mod list;
mod map;

use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub use list::List;
pub use map::Map;

use super::fault::{Fault, Outcome};
use crate::limits;
use crate::script::RoutineId;
use crate::script::vocabulary::Builtin;
use crate::tree::{Label, Node, Place, Symbol, Text, notation, write_number};

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(f64),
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

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Routine(RoutineId),
    Builtin(Builtin),
}

/// How much a list or a map holds, counting what is shared each time. Bounding this keeps printing,
/// comparing and dropping one quick and shallow.
#[derive(Clone, Copy, Default)]
pub struct Bulk {
    values: u32,
    nesting: u32,
}

impl Bulk {
    #[inline]
    fn add(&mut self, value: &Value) -> Outcome<()> {
        let inner = value.bulk();
        self.values += 1 + inner.values;
        self.nesting = self.nesting.max(inner.nesting);
        if self.values as usize > limits::VALUE / size_of::<Value>() {
            return Err(too_large("a list or a map"));
        }
        if self.nesting >= limits::VALUE_NESTING {
            let message = format!(
                "lists and maps are nested deeper than the limit of {}",
                limits::VALUE_NESTING
            );
            return Err(Fault::limit(message).with_help("build a tree, which can be far deeper"));
        }
        Ok(())
    }
}

#[cold]
fn too_large(what: &str) -> Fault {
    Fault::limit(format!("{what} grew past the limit of {} MiB", limits::VALUE / limits::MIB))
}

#[inline]
pub fn check_length(bytes: usize) -> Outcome<()> {
    if bytes > limits::VALUE { Err(too_large("a text")) } else { Ok(()) }
}

#[inline]
pub fn check_printed(bytes: usize) -> Outcome<()> {
    if bytes > limits::VALUE { Err(too_large("a printed text")) } else { Ok(()) }
}

impl Value {
    /// What a leaf with this label holds. A symbol is its name.
    #[inline]
    pub fn of_label(label: &Label) -> Value {
        match label.plain() {
            Label::Number(number) => Value::Number(*number),
            Label::String(text) => Value::Text(text.clone()),
            Label::Symbol(symbol) => Value::Text(symbol.text()),
            Label::Boolean(truth) => Value::Boolean(*truth),
            _ => Value::Null,
        }
    }

    /// The value that a tree denotes as an argument: a leaf what it holds, `[..]` a list, and any
    /// other tree itself. With `json`, arrays are lists and objects are maps.
    pub fn of_tree(tree: &Node, json: bool) -> Option<Value> {
        let inner = |tree| stacker::maybe_grow(64 << 10, 1 << 20, || Value::of_tree(tree, json));
        let children = tree.children().iter();
        match tree.symbol() {
            Some(symbol) if json && &*symbol.text() == "object" => {
                let entries = children
                    .map(|key| Some((Value::Text(key.label().text()), inner(&key.children()[0])?)));
                Some(Map::of(entries.collect::<Option<Vec<_>>>()?).ok()?.into())
            }
            Some(symbol) if json || symbol == Symbol::LIST => {
                Value::list_of(children.map(inner).collect::<Option<Vec<_>>>()?).ok()
            }
            _ if tree.arity() == 0 => Some(Value::of_label(tree.label())),
            _ => Some(Value::Tree(tree.clone())),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        std::mem::replace(self, value).discard();
    }

    /// Drops the value, without the call that dropping a plain one would cost.
    #[inline(always)]
    pub fn discard(self) {
        match self {
            plain @ (Value::Null | Value::Boolean(_) | Value::Number(_)) => std::mem::forget(plain),
            Value::Tree(node) => drop(node),
            other => drop(other),
        }
    }

    /// The value as part of a tree: a leaf, or for a list an ATerm list.
    #[inline]
    pub fn into_node(self) -> Outcome<Node> {
        let label = match self {
            Value::Tree(node) => return Ok(node),
            Value::Null => Label::Null,
            Value::Boolean(truth) => Label::Boolean(truth),
            Value::Number(number) => Label::Number(number),
            Value::Text(text) => Label::String(text),
            other => return other.list_node(),
        };
        Ok(Node::leaf(label, Place::default()))
    }

    #[inline(never)]
    fn list_node(self) -> Outcome<Node> {
        match self {
            Value::List(list) => build(Label::Symbol(Symbol::LIST), &list),
            other => Err(other.is_not("something that a tree can hold")),
        }
    }

    /// A number, or a leaf that holds one.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Value::Number(number) => Some(*number),
            Value::Tree(node) => match node.label().plain() {
                Label::Number(number) => Some(*number),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn number(&self) -> Outcome<f64> {
        self.as_number().ok_or_else(|| self.is_not("a number"))
    }

    #[inline]
    pub fn integer(&self) -> Outcome<isize> {
        let number = self.number()?;
        let whole = number as isize;
        if whole as f64 == number { Ok(whole) } else { Err(self.is_not("a whole number")) }
    }

    /// Text, or a leaf that holds a string or a symbol.
    pub fn text(&self) -> Outcome<Text> {
        match self.leaf_data().as_ref().unwrap_or(self) {
            Value::Text(text) => Ok(text.clone()),
            _ => Err(self.is_not("text")),
        }
    }

    #[inline]
    pub fn list(&self) -> Outcome<&List> {
        match self {
            Value::List(list) => Ok(list),
            _ => Err(self.is_not("a list")),
        }
    }

    pub fn map(&self) -> Outcome<&Map> {
        match self {
            Value::Map(map) => Ok(map),
            _ => Err(self.is_not("a map")),
        }
    }

    #[inline]
    pub fn leaf_data(&self) -> Option<Value> {
        match self {
            Value::Tree(node) if node.arity() == 0 => Some(Value::of_label(node.label())),
            _ => None,
        }
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Value::Null => "null",
            Value::Boolean(_) => "boolean",
            Value::Number(_) => "number",
            Value::Text(_) => "text",
            Value::Tree(_) => "tree",
            Value::List(_) => "list",
            Value::Map(_) => "map",
            Value::Routine(_) => "routine",
        }
    }

    /// "the list [1, 2]".
    pub fn described(&self) -> String {
        match self {
            Value::Null => "null".into(),
            _ => format!("the {} {}", self.kind(), self.brief()),
        }
    }

    #[cold]
    pub fn is_not(&self, wanted: &str) -> Fault {
        Fault::new(format!("expected {wanted}, but got {}", self.described()))
    }

    /// The start of the value's notation.
    pub fn brief(&self) -> String {
        let mut out = String::new();
        self.write_quoted(&mut out, 400);
        notation::shortened(&out, 60)
    }

    /// Appends the value as `print` shows it, which may make `out` as long as `limit`.
    #[inline]
    pub fn write(&self, out: &mut String, limit: usize) -> Outcome<()> {
        match self {
            Value::Text(text) => out.push_str(text),
            Value::Number(number) => write_number(out, *number),
            _ => self.write_quoted(out, limit),
        }
        if out.len() > limit { Err(too_large("a text")) } else { Ok(()) }
    }

    pub fn shown(&self) -> Outcome<String> {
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

    /// Whether changing the value would copy it first.
    pub fn is_shared(&self) -> bool {
        match self {
            Value::Text(text) => text.is_shared(),
            Value::List(list) => Rc::strong_count(list) > 1,
            Value::Map(map) => Rc::strong_count(map) > 1,
            _ => false,
        }
    }

    /// About how many units of work it takes to copy or search the value.
    #[inline]
    pub fn cost(&self) -> usize {
        match self {
            Value::Text(text) => text.len() / 32,
            Value::List(_) | Value::Map(_) => self.bulk().values as usize / 2,
            Value::Tree(node) => node.arity() / 2,
            _ => 0,
        }
    }

    #[inline]
    fn bulk(&self) -> Bulk {
        let inner = match self {
            Value::List(list) => list.bulk,
            Value::Map(map) => map.bulk,
            Value::Routine(bound) => bound.arguments.bulk,
            _ => return Bulk::default(),
        };
        Bulk { nesting: inner.nesting + 1, ..inner }
    }
}

pub fn build(label: Label, children: &[Value]) -> Outcome<Node> {
    let nodes = children.iter().map(|child| child.clone().into_node());
    Ok(Node::new(
        label,
        Place::default(),
        nodes.collect::<Outcome<smallvec::SmallVec<[Node; 4]>>>()?,
    ))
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
            Value::Boolean(truth) => truth.hash(state),
            Value::List(list) => list[..].hash(state),
            Value::Tree(node) if node.arity() == 0 => Value::of_label(node.label()).hash(state),
            // The first nodes tell trees apart well enough, in bounded time.
            Value::Tree(node) => {
                let mut cursor = crate::tree::Cursor::new(node.clone());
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
