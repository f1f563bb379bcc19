//! Converts labels and trees to values, and values to trees.

use std::rc::Rc;

use super::{Map, Value, members};
use crate::engine::fault::Fallible;
use crate::tree::{Label, Node, Place, Symbol, deeper};

impl Value {
    /// What a leaf with this label holds. A symbol is its name.
    #[inline]
    pub fn of_label(label: &Label) -> Value {
        match label {
            Label::Number(number) => Value::Number(*number),
            Label::String(text) => Value::Text(text.clone()),
            Label::Symbol(symbol) => Value::Text(symbol.text()),
            Label::Boolean(truth) => Value::Boolean(*truth),
            Label::Null => Value::Null,
            Label::Spelled(_) => Value::of_spelled(label),
        }
    }

    #[inline(never)]
    fn of_spelled(label: &Label) -> Value {
        match label.long_digits() {
            Some(_) => Value::Long(Rc::new(label.clone())),
            None => Value::of_label(label.plain()),
        }
    }

    /// Converts a tree that was given as an argument. A leaf becomes what it holds, `[..]` becomes
    /// a list, and any other tree stays a tree. With `json`, arrays become lists and objects become
    /// maps.
    pub fn of_tree(tree: &Node, json: bool) -> Option<Value> {
        let inner = |tree| deeper(|| Value::of_tree(tree, json));
        let children = tree.children().iter();
        match tree.symbol() {
            Some(symbol) if json && &*symbol.text() == members::OBJECT => {
                let entries = children
                    .map(|key| Some((Value::Text(key.label().text()), inner(&key.children()[0])?)));
                Some(Map::of(entries.collect::<Option<Vec<_>>>()?).ok()?.into())
            }
            Some(symbol) if json || symbol == Symbol::LIST => {
                Value::list_of(children.map(inner).collect::<Option<Vec<_>>>()?).ok()
            }
            // The zeros of `011` may matter, as in a list of bit strings, so the number keeps them.
            None if matches!(tree.label().text().as_bytes(), [b'0', b'0'..=b'9', ..])
                && tree.key() == Label::NUMBER =>
            {
                Some(Value::Long(Rc::new(tree.label().clone())))
            }
            _ if tree.arity() == 0 => Some(Value::of_label(tree.label())),
            _ => Some(Value::Tree(tree.clone())),
        }
    }

    /// Converts the value to a node. A list becomes a node `[..]`, a map becomes an `object`, and a
    /// number or a text becomes a leaf.
    #[inline(always)]
    pub fn into_node(self) -> Fallible<Node> {
        match self {
            Value::Tree(node) => Ok(node),
            other => other.new_node(),
        }
    }

    #[inline(never)]
    fn new_node(self) -> Fallible<Node> {
        let leaf = |label| Ok(Node::leaf(label, Place::default()));
        let node = match &self {
            Value::Null => leaf(Label::Null),
            Value::Boolean(truth) => leaf(Label::Boolean(*truth)),
            Value::Number(number) => leaf(Label::Number(*number)),
            other => other.unusual_node(),
        };
        self.discard();
        node
    }

    #[inline(never)]
    fn unusual_node(&self) -> Fallible<Node> {
        match self {
            Value::Text(text) => Ok(Node::leaf(Label::String(text.clone()), Place::default())),
            Value::Long(label) => Ok(Node::leaf((**label).clone(), Place::default())),
            Value::List(list) => build(Label::Symbol(Symbol::LIST), list),
            Value::Map(map) => members::object(map),
            other => Err(other.is_not("something that a tree can hold")),
        }
    }
}

pub fn build(label: Label, children: &[Value]) -> Fallible<Node> {
    let nodes = children.iter().map(|child| child.clone().into_node());
    Ok(Node::new(
        label,
        Place::default(),
        nodes.collect::<Fallible<smallvec::SmallVec<[Node; 4]>>>()?,
    ))
}
