//! Computes the observers, which are the names by which a walk sees where it stands: `down`,
//! `value`, `depth` and the like. Those that describe a node can also be asked of any other, as in
//! `x.arity`.

use super::Machine;
use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::parts::missing_key;
use crate::engine::value::{List, Value};
use crate::limits;
use crate::script::vocabulary::{Observer, View};
use crate::tree::{Label, Node, Place, notation};

impl Machine<'_> {
    #[inline(always)]
    pub fn is_first_visit(&self) -> bool {
        self.is_first_visit
    }

    /// Fails while a constant is computed, since its value would depend on where it was first used.
    /// A walk that the constant runs on a tree of its own does stand at a node.
    pub fn check_stands_at_a_node(&self, observer: Observer) -> Fallible<()> {
        if self.constant_level != Some(self.cursor.level()) {
            return Ok(());
        }
        let message = format!("a constant stands at no node, so it has no `{}`", observer.name());
        Err(Fault::new(message).with_help("make it a function, or a `state` of the walk"))
    }

    /// Computes an observer at the current node.
    #[inline(always)]
    pub fn observe(&mut self, observer: Observer) -> Fallible<Value> {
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
            Observer::Filename => (&*self.file.name).into(),
            Observer::Family => self.family.clone(),
            Observer::Finding => self.finding().into(),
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

    /// Makes the line that `find` prints: the current node's place, and the first line of its text.
    #[inline(never)]
    fn finding(&self) -> String {
        let (node, file) = (self.cursor.current(), self.file);
        let (line, column) = file.position(self.cursor.place().range().start);
        let text = match file.text.get(node.place().range()).filter(|_| node.place().is_known()) {
            Some(text) => {
                let line = text.chars().take_while(|it| *it != '\n').take(limits::FOUND_LINE + 1);
                notation::shortened(line.collect::<String>().trim_end(), limits::FOUND_LINE)
            }
            None => notation::brief(node),
        };
        format!("{}:{line}:{column}: {text}", file.name)
    }

    /// Computes `tree`, `path` or `ancestors`, which cost as much as the node is deep.
    fn observe_above(&mut self, observer: Observer) -> Fallible<Value> {
        self.count_work(self.cursor.depth() / 2)?;
        if observer == Observer::Path {
            return Value::list_of(self.cursor.path().map(Value::from));
        }
        self.settle(usize::MAX)?;
        if observer == Observer::Tree {
            self.count_work(self.cursor.uncommitted())?;
            return Ok(Value::Tree(self.cursor.tree()));
        }
        let ancestors = (1..).map_while(|levels| self.cursor.ancestor(levels).cloned());
        Value::list_of(ancestors.map(Value::Tree))
    }

    /// Computes an observer that needs only a node, and no cursor.
    #[inline(always)]
    pub fn observe_node(&self, observer: Observer, node: &Node) -> Value {
        match observer {
            Observer::Data => Value::of_label(node.label()),
            Observer::Type => {
                Value::Text(self.type_names[node.key().min(Label::FIRST_SYMBOL)].clone())
            }
            Observer::Arity => node.arity().into(),
            Observer::Leaf => Value::Boolean(node.arity() == 0),
            Observer::Child | Observer::Children => List::of_nodes(node.children()).into(),
            Observer::Spelling => spelling(node.label()),
            Observer::Source | Observer::Line | Observer::Column => {
                self.observe_place(observer, node.place())
            }
            _ => Value::Text(node.label().text()),
        }
    }

    #[inline(never)]
    fn observe_place(&self, observer: Observer, place: Place) -> Value {
        let position = || self.file.position(place.range().start);
        match (self.file.text.get(place.range()).filter(|_| place.is_known()), observer) {
            (None, _) => Value::Null,
            (_, Observer::Line) => position().0.into(),
            (_, Observer::Column) => position().1.into(),
            (Some(text), _) => text.into(),
        }
    }

    /// Computes `owner.name`. `observer` is the observer of that name, if there is one.
    #[inline(always)]
    pub fn field(
        &self,
        owner: &Value,
        name: &Value,
        observer: Option<Observer>,
    ) -> Fallible<Value> {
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
    ) -> Fallible<Value> {
        if let (Some(observer), false) =
            (observer, matches!(owner, Value::List(_) | Value::Routine(_)))
        {
            return Ok(self.observe_node(observer, &owner.clone().into_node()?));
        }
        let fault = Fault::new(format!("{} has no `{}`", owner.described(), name.shown()?));
        let observers = Observer::names()
            .filter(|name| Observer::named(name).is_some_and(|it| it.facts() == View::Node));
        Err(fault.with_help(match owner {
            Value::Tree(_) => format!(
                "for what its child with that label holds, write `[{}]` in place of `.{}`; a node itself has {}",
                name.brief(),
                name.shown()?,
                observers.collect::<Vec<_>>().join(", ")
            ),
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
