//! What a walk sees: the observers, and the parts of values.

use super::fault::{Fault, Outcome};
use super::machine::Machine;
use super::value::{List, Value};
use crate::script::vocabulary::{Observer, Sight};
use crate::tree::{Label, Node, Text, notation};

/// The results of `type`, by the label's key.
pub struct TypeNames([Text; Label::FIRST_SYMBOL + 1]);

impl TypeNames {
    pub const NAMES: [&str; Label::FIRST_SYMBOL + 1] =
        ["number", "string", "boolean", "boolean", "null", "symbol"];

    pub fn new() -> TypeNames {
        TypeNames(Self::NAMES.map(Text::shared))
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub fn observe(&mut self, observer: Observer) -> Outcome<Value> {
        let cursor = &self.cursor;
        Ok(match observer {
            Observer::Current => Value::Tree(cursor.current().clone()),
            Observer::From => cursor.from().into(),
            Observer::Down => Value::Boolean(cursor.from() == 0),
            Observer::Up => Value::Boolean(cursor.is_up()),
            Observer::Parent => 0.into(),
            Observer::First => 1.into(),
            Observer::Last => cursor.current().arity().into(),
            Observer::Next => cursor.next().into(),
            Observer::Start => Value::Boolean(self.is_first_visit()),
            Observer::Root => Value::Boolean(cursor.depth() == 0),
            Observer::Branch => cursor.branch().into(),
            Observer::Depth => cursor.depth().into(),
            Observer::Tree | Observer::Path | Observer::Ancestors => {
                return self.observe_above(observer);
            }
            _ => {
                let value = self.observe_node(observer, cursor.current());
                if matches!(observer, Observer::Child | Observer::Children) {
                    self.count_work(value.cost())?;
                }
                value
            }
        })
    }

    fn observe_above(&mut self, observer: Observer) -> Outcome<Value> {
        self.count_work(self.cursor.depth() / 2)?;
        if observer == Observer::Path {
            return Value::list_of(self.cursor.path().map(Value::from));
        }
        self.settle(usize::MAX)?;
        let tree = self.cursor.tree();
        let ancestors = (1..).map_while(|levels| self.cursor.ancestor(levels).cloned());
        if observer == Observer::Tree {
            Ok(Value::Tree(tree))
        } else {
            Value::list_of(ancestors.map(Value::Tree))
        }
    }

    #[inline(always)]
    pub fn observe_node(&self, observer: Observer, node: &Node) -> Value {
        match observer {
            Observer::Data => Value::of_label(node.label()),
            Observer::Type => {
                Value::Text(self.type_names.0[node.key().min(Label::FIRST_SYMBOL)].clone())
            }
            Observer::Arity => node.arity().into(),
            Observer::Leaf => Value::Boolean(node.arity() == 0),
            Observer::Child | Observer::Children => List::of_nodes(node.children()).into(),
            Observer::Spelling => spelling(node.label()),
            Observer::Source => self.source_of(node),
            _ => Value::Text(node.label().text()),
        }
    }

    #[inline(never)]
    fn source_of(&self, node: &Node) -> Value {
        let text = self.file.text.get(node.place().range()).filter(|_| node.place().is_known());
        text.map_or(Value::Null, Value::from)
    }

    /// `owner.name`, where `observer` is the observer of that name, if there is one.
    #[inline(always)]
    pub fn field(&self, owner: &Value, name: &Value, observer: Option<Observer>) -> Outcome<Value> {
        match (owner, observer) {
            (Value::Tree(node), Some(observer)) => Ok(self.observe_node(observer, node)),
            (Value::Map(map), _) => map.get(name).cloned().ok_or_else(|| missing_key(owner, name)),
            _ => self.unusual_field(owner, name, observer),
        }
    }

    /// A number, a text and the like are observed as the leaves that they would make.
    #[inline(never)]
    fn unusual_field(
        &self,
        owner: &Value,
        name: &Value,
        observer: Option<Observer>,
    ) -> Outcome<Value> {
        if let (Some(observer), false) =
            (observer, matches!(owner, Value::List(_) | Value::Routine(_)))
        {
            return Ok(self.observe_node(observer, &owner.clone().into_node()?));
        }
        let fault = Fault::new(format!("{} has no `{}`", owner.described(), name.shown()?));
        let observers = Observer::names()
            .filter(|name| Observer::named(name).is_some_and(|it| it.facts() == Sight::Node));
        Err(fault.with_help(match owner {
            Value::Tree(_) => format!("a node has {}", observers.collect::<Vec<_>>().join(", ")),
            _ => "standard functions take their subject first, as in `length(x)`".into(),
        }))
    }
}

fn spelling(label: &Label) -> Value {
    match label {
        Label::Spelled(spelled) => Value::Text(spelled.1.clone()),
        Label::Symbol(symbol) => Value::Text(symbol.text()),
        literal => {
            let mut text = String::new();
            notation::write_literal(&mut text, literal);
            text.into()
        }
    }
}

/// `owner[key]`.
#[inline]
pub fn index(owner: &Value, key: &Value) -> Outcome<Value> {
    match owner {
        Value::Map(map) => map.get(key).cloned().ok_or_else(|| missing_key(owner, key)),
        Value::List(list) => Ok(list[position(key, list.len(), "item")?].clone()),
        Value::Tree(node) => child(node, key),
        Value::Text(text) => {
            let at = position(key, text.length(), "character")?;
            Ok(Text::characters(text).nth(at).unwrap_or_default().into())
        }
        _ => Err(owner.is_not("a list, a map, a node or text")),
    }
}

#[inline(always)]
pub fn child(node: &Node, branch: &Value) -> Outcome<Value> {
    Ok(Value::Tree(node.children()[position(branch, node.arity(), "child")?].clone()))
}

#[inline(always)]
pub fn child_at(node: &Node, offset: usize) -> Outcome<Value> {
    let child = node
        .children()
        .get(offset)
        .ok_or_else(|| out_of_range(offset as isize + 1, node.arity(), "child"));
    child.cloned().map(Value::Tree)
}

/// The offset for an index that counts from 1, or from -1 at the end.
#[inline(always)]
pub fn position(index: &Value, length: usize, noun: &str) -> Outcome<usize> {
    let index = index.integer()?;
    let offset = if index < 0 {
        length.wrapping_add_signed(index)
    } else {
        (index as usize).wrapping_sub(1)
    };
    if offset < length { Ok(offset) } else { Err(out_of_range(index, length, noun)) }
}

#[cold]
fn out_of_range(index: isize, length: usize, noun: &str) -> Fault {
    let there = if length == 1 { "is 1".into() } else { format!("are {length}") };
    Fault::new(format!("there is no {noun} {index}: there {there}"))
        .with_help("they count from 1, and -1 is the last")
}

#[cold]
pub fn missing_key(map: &Value, key: &Value) -> Fault {
    Fault::new(format!("{} has no key {}", map.described(), key.brief()))
        .with_help("test with `key in map`, or write `get(map, key, otherwise)`")
}
