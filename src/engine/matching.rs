//! Tests a value against a pattern, and binds the pattern's variables.

use std::cell::Cell;

use super::fault::Outcome;
use super::machine::Machine;
use super::value::{List, Value};
use crate::script::Pattern;
use crate::tree::{Cursor, Key, Label, Node, Symbol};

/// A search may take this many units of work before it gives up, to be refused by the meter.
const PATIENCE: usize = 200_000_000;

pub struct Matcher<'a> {
    locals: &'a mut [Value],
    cursor: &'a Cursor,
    /// How far above the current node the node being matched is.
    level: usize,
    work: Cell<usize>,
}

impl Machine<'_> {
    /// Runs a test with a matcher, and counts the work of any searches in it.
    #[inline(always)]
    pub fn matching(&mut self, test: impl FnOnce(&mut Matcher) -> bool) -> Outcome<bool> {
        let mut matcher = Matcher {
            locals: &mut self.locals[self.base..],
            cursor: &self.cursor,
            level: 0,
            work: Cell::new(0),
        };
        let matched = test(&mut matcher);
        match matcher.work.get() {
            0 => Ok(matched),
            work => self
                .count_work(if work > PATIENCE { usize::MAX / 4 } else { work })
                .map(|()| matched),
        }
    }
}

impl Matcher<'_> {
    #[inline(always)]
    pub fn current(&mut self, pattern: &Pattern) -> bool {
        let cursor = self.cursor;
        self.node(pattern, cursor.current())
    }

    #[inline(always)]
    pub fn value(&mut self, pattern: &Pattern, value: &Value) -> bool {
        match value {
            Value::Tree(node) => self.node(pattern, node),
            _ => self.plain(pattern, value),
        }
    }

    /// The commonest patterns, without a call.
    #[inline(always)]
    pub fn node(&mut self, pattern: &Pattern, node: &Node) -> bool {
        match pattern {
            Pattern::Any => true,
            Pattern::Bind(slot) => {
                self.locals[*slot].set(Value::Tree(node.clone()));
                true
            }
            Pattern::Labelled(keys) => has_key(keys, node.key()),
            _ => self.compound(pattern, node),
        }
    }

    fn compound(&mut self, pattern: &Pattern, node: &Node) -> bool {
        let labelled = |label: &Option<Symbol>| label.is_none() || *label == node.symbol();
        match pattern {
            Pattern::Shape(label, parts) => {
                parts.len() == node.arity()
                    && labelled(label)
                    && parts.iter().zip(node.children()).all(|(part, child)| self.node(part, child))
            }
            Pattern::OpenShape(label, parts) => {
                labelled(label) && self.sequence(parts, node.children())
            }
            Pattern::Both(both) => self.node(&both[0], node) && self.node(&both[1], node),
            Pattern::Either(options) => options.iter().any(|option| self.node(option, node)),
            Pattern::Literal(label) => label == node.label(),
            Pattern::AnySymbol => node.symbol().is_some(),
            Pattern::Same(slot) => self.locals[*slot] == Value::Tree(node.clone()),
            _ => self.search(pattern, node),
        }
    }

    /// The patterns that look beyond a node and its children.
    fn search(&mut self, pattern: &Pattern, node: &Node) -> bool {
        let (cursor, level) = (self.cursor, self.level);
        let mut above = |inner: &Pattern, levels: usize| {
            (level + 1..=cursor.depth()).take(levels).any(|higher| {
                self.level = higher;
                self.works(1)
                    && cursor.ancestor(higher).is_some_and(|ancestor| self.node(inner, ancestor))
            })
        };
        let found = match pattern {
            Pattern::Parent(inner) => above(inner, 1),
            Pattern::Ancestor(inner) => above(inner, usize::MAX),
            Pattern::Descendant(inner) => {
                let mut below = Cursor::new(node.clone());
                let mut found = false;
                while !found && self.works(1) && below.advance() {
                    found = below.from() == 0 && self.node(inner, below.current());
                }
                found
            }
            _ => false,
        };
        self.level = level;
        found
    }

    /// A number, a text and the like match as the leaves that they would make, and a list as `[..]`.
    fn plain(&mut self, pattern: &Pattern, value: &Value) -> bool {
        let list =
            |label: &Option<Symbol>| value.list().ok().filter(|_| *label == Some(Symbol::LIST));
        match (pattern, value) {
            (Pattern::Any, _) => true,
            (Pattern::Literal(Label::String(wanted)), Value::Text(text)) => wanted == text,
            (Pattern::Literal(label), _) => Value::of_label(label) == *value,
            (Pattern::Bind(slot), _) => {
                self.locals[*slot].set(value.clone());
                true
            }
            (Pattern::Same(slot), _) => self.locals[*slot] == *value,
            (Pattern::Both(both), _) => both.iter().all(|part| self.plain(part, value)),
            (Pattern::Either(options), _) => options.iter().any(|option| self.plain(option, value)),
            (Pattern::Labelled(keys), _) => key(value).is_some_and(|key| has_key(keys, key)),
            (Pattern::Shape(label, parts) | Pattern::OpenShape(label, parts), Value::List(_)) => {
                list(label).is_some_and(|items| self.sequence(parts, items))
            }
            _ => false,
        }
    }

    /// Matches children or items, where each `..` takes as few as it can.
    fn sequence<T: Part>(&mut self, mut parts: &[Pattern], mut items: &[T]) -> bool {
        while let [part, later @ ..] = parts {
            if let Pattern::Rest(slot) = part {
                return self.rest(*slot, later, items);
            }
            let [item, others @ ..] = items else { return false };
            if !item.matches(part, self) {
                return false;
            }
            (parts, items) = (later, others);
        }
        items.is_empty()
    }

    #[inline]
    fn rest<T: Part>(&mut self, slot: Option<usize>, later: &[Pattern], items: &[T]) -> bool {
        let taken = if later.is_empty() {
            Some(items.len())
        } else if later.iter().any(|part| matches!(part, Pattern::Rest(_))) {
            let mut starts = 0..=items.len();
            stacker::maybe_grow(64 << 10, 1 << 20, || {
                starts.find(|taken| self.works(1) && self.sequence(later, &items[*taken..]))
            })
        } else {
            items
                .len()
                .checked_sub(later.len())
                .filter(|taken| self.sequence(later, &items[*taken..]))
        };
        if let (Some(slot), Some(taken)) = (slot, taken) {
            self.works(taken / 8);
            self.locals[slot].set(T::list(&items[..taken]).into());
        }
        taken.is_some()
    }

    /// Counts work, and says whether the search may go on.
    #[inline]
    fn works(&self, units: usize) -> bool {
        self.work.set(self.work.get() + units);
        self.work.get() <= PATIENCE
    }
}

#[inline(always)]
fn has_key(keys: &[Key], key: Key) -> bool {
    keys.iter().any(|known| *known == key)
}

/// The key of the node that a value is or would make.
#[inline(always)]
pub fn key(value: &Value) -> Option<Key> {
    Some(match value {
        Value::Tree(node) => node.key(),
        Value::Null => Label::NULL,
        Value::Boolean(truth) => Label::Boolean(*truth).key(),
        Value::Number(_) => Label::NUMBER,
        Value::Text(_) => Label::STRING,
        Value::List(_) => Label::Symbol(Symbol::LIST).key(),
        Value::Map(_) | Value::Routine(_) => return None,
    })
}

/// A child of a node, or an item of a list.
trait Part: Sized {
    fn matches(&self, pattern: &Pattern, matcher: &mut Matcher) -> bool;
    fn list(parts: &[Self]) -> List;
}

impl Part for Node {
    #[inline(always)]
    fn matches(&self, pattern: &Pattern, matcher: &mut Matcher) -> bool {
        matcher.node(pattern, self)
    }

    fn list(parts: &[Node]) -> List {
        List::of_nodes(parts)
    }
}

impl Part for Value {
    fn matches(&self, pattern: &Pattern, matcher: &mut Matcher) -> bool {
        matcher.value(pattern, self)
    }

    fn list(parts: &[Value]) -> List {
        // Part of a list is within the limits that the whole list is.
        List::of(parts.iter().cloned()).unwrap_or_default()
    }
}

impl Pattern {
    /// The keys of all that the pattern can match, unless it may match any.
    pub fn keys(&self) -> Option<Vec<Key>> {
        match self {
            Pattern::Labelled(keys) => Some(keys.clone()),
            Pattern::Literal(label) => Some(vec![label.key()]),
            Pattern::Shape(label, _) | Pattern::OpenShape(label, _) => {
                Some(vec![Label::Symbol((*label)?).key()])
            }
            Pattern::Both(both) => both[0].keys(),
            Pattern::Either(options) => options
                .iter()
                .map(Pattern::keys)
                .collect::<Option<Vec<_>>>()
                .map(|keys| keys.concat()),
            _ => None,
        }
    }

    /// How many ancestors must be up to date for the pattern to see them as they now stand.
    pub fn reach(&self) -> usize {
        match self {
            Pattern::Parent(inner) => inner.reach().saturating_add(1),
            Pattern::Ancestor(inner) if matches!(**inner, Pattern::Labelled(_)) => 0,
            Pattern::Ancestor(_) => usize::MAX,
            Pattern::Both(both) => both[0].reach(),
            Pattern::Either(options) => options.iter().map(Pattern::reach).max().unwrap_or(0),
            _ => 0,
        }
    }
}
