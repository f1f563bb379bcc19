//! Matches any pattern against any value, by trying its parts in turn.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::machine::Machine;
use crate::engine::patterns::{Shape, Test};
use crate::engine::value::{List, Value};
use crate::tree::{Cursor, Key, Label, Node};

struct Search<'a, 'b> {
    machine: &'a mut Machine<'b>,
    /// How far above the current node the node being matched is.
    level: usize,
    /// Why it gave up. Keeping this aside lets the tests return a plain boolean.
    fault: Option<Fault>,
}

impl Machine<'_> {
    /// Whether a value matches. The variables of the pattern are bound on the way.
    #[inline(never)]
    pub fn search(&mut self, test: &Test, value: &Value) -> Fallible<bool> {
        let mut search = Search { machine: self, level: 0, fault: None };
        let matched = search.matches(test, value);
        search.fault.map_or(Ok(matched), Err)
    }
}

impl Search<'_, '_> {
    #[inline(always)]
    fn local(&mut self, slot: usize) -> &mut Value {
        self.machine.locals.get_mut(slot)
    }

    #[inline(always)]
    fn matches(&mut self, test: &Test, value: &Value) -> bool {
        match value {
            Value::Tree(node) => self.node_matches(test, node),
            _ => self.plain_matches(test, value),
        }
    }

    /// The commonest tests, without a call.
    #[inline(always)]
    fn node_matches(&mut self, test: &Test, node: &Node) -> bool {
        match test {
            Test::Any => true,
            Test::Bind(slot) => {
                self.local(*slot).set(Value::Tree(node.clone()));
                true
            }
            Test::Keys(table) => table.get(node.key()) == Some(&true),
            Test::Shape(shape) => {
                (*shape.arity.start()..=*shape.arity.end()).contains(&node.arity())
                    && shape.key.is_none_or(|key| key == node.key())
                    && ((shape.parts.is_empty() && shape.rest.is_none())
                        || self.parts_match(shape, node.children()))
            }
            _ => self.compound_matches(test, node),
        }
    }

    #[inline(never)]
    fn parts_match<T: Part>(&mut self, shape: &Shape, items: &[T]) -> bool {
        shape.parts.iter().all(|(offset, part)| items[*offset].matches(part, self))
            && shape.rest.is_none_or(|slot| self.bind_rest(slot, &items[*shape.arity.start()..]))
    }

    #[inline(never)]
    fn compound_matches(&mut self, test: &Test, node: &Node) -> bool {
        match test {
            Test::Both(both) => both.iter().all(|part| self.node_matches(part, node)),
            Test::Either(options) => options.iter().any(|option| self.node_matches(option, node)),
            Test::Literal(label) => label == node.label(),
            _ => self.search_matches(test, node),
        }
    }

    #[inline(never)]
    fn search_matches(&mut self, test: &Test, node: &Node) -> bool {
        match test {
            Test::AnySymbol => node.symbol().is_some(),
            Test::Same(slot) => *self.local(*slot) == Value::Tree(node.clone()),
            Test::Sequence(key, parts) => {
                key.is_none_or(|key| key == node.key())
                    && self.sequence_matches(parts, node.children())
            }
            Test::Parent(inner) => self.ancestor_matches(inner, 1),
            Test::Ancestor(inner) => self.ancestor_matches(inner, usize::MAX),
            Test::Descendant(inner) => {
                let mut below = Cursor::new(node.clone());
                while self.may_search(1) && below.advance() {
                    if below.from() == 0 && self.node_matches(inner, below.current()) {
                        return true;
                    }
                }
                false
            }
            _ => false,
        }
    }

    fn ancestor_matches(&mut self, test: &Test, levels: usize) -> bool {
        let level = self.level;
        let found = (level + 1..=self.machine.cursor.depth()).take(levels).any(|higher| {
            self.level = higher;
            self.may_search(1)
                && self
                    .machine
                    .cursor
                    .ancestor(higher)
                    .cloned()
                    .is_some_and(|ancestor| self.node_matches(test, &ancestor))
        });
        self.level = level;
        found
    }

    /// A number, a text and the like match as the leaves that they would make, and a list as `[..]`.
    fn plain_matches(&mut self, test: &Test, value: &Value) -> bool {
        let is_list = |wanted: Option<Key>| wanted == value.key();
        match (test, value) {
            (Test::Any, _) => true,
            (Test::Literal(Label::String(wanted)), Value::Text(text)) => wanted == text,
            (Test::Literal(label), _) => Value::of_label(label) == *value,
            (Test::Bind(slot), _) => {
                self.local(*slot).set(value.clone());
                true
            }
            (Test::Same(slot), _) => self.local(*slot) == value,
            (Test::Both(both), _) => both.iter().all(|part| self.plain_matches(part, value)),
            (Test::Either(options), _) => {
                options.iter().any(|option| self.plain_matches(option, value))
            }
            (Test::Keys(table), _) => value.key().is_some_and(|key| table.get(key) == Some(&true)),
            (Test::Shape(shape), Value::List(items)) => {
                is_list(shape.key)
                    && shape.arity.contains(&items.len())
                    && self.parts_match(shape, items)
            }
            (Test::Sequence(key, parts), Value::List(items)) => {
                is_list(*key) && self.sequence_matches(parts, items)
            }
            _ => false,
        }
    }

    /// Matches children or items, where each `..` takes as few as it can.
    fn sequence_matches<T: Part>(&mut self, mut parts: &[Test], mut items: &[T]) -> bool {
        while let [part, later @ ..] = parts {
            if let Test::Rest(slot) = part {
                let several = later.iter().any(|part| matches!(part, Test::Rest(_)));
                let mut counts =
                    if several { 0 } else { items.len().saturating_sub(later.len()) }..=items.len();
                let fits = |taken: &usize| {
                    self.may_search(1) && self.sequence_matches(later, &items[*taken..])
                };
                let taken = stacker::maybe_grow(64 << 10, 1 << 20, || counts.find(fits));
                return taken.is_some_and(|taken| {
                    slot.is_none_or(|slot| self.bind_rest(slot, &items[..taken]))
                });
            }
            let [item, others @ ..] = items else { return false };
            if !item.matches(part, self) {
                return false;
            }
            (parts, items) = (later, others);
        }
        items.is_empty()
    }

    #[inline(never)]
    fn bind_rest<T: Part>(&mut self, slot: usize, items: &[T]) -> bool {
        self.local(slot).set(T::list(items).into());
        self.may_search(items.len() / 8)
    }

    /// Counts work, and says whether the search may go on.
    #[inline]
    fn may_search(&mut self, units: usize) -> bool {
        if self.fault.is_none() {
            self.fault = self.machine.count_work(units).err();
        }
        self.fault.is_none()
    }
}

/// A child of a node, or an item of a list.
trait Part: Sized {
    fn matches(&self, test: &Test, search: &mut Search) -> bool;
    fn list(parts: &[Self]) -> List;
}

impl Part for Node {
    #[inline(always)]
    fn matches(&self, test: &Test, search: &mut Search) -> bool {
        search.node_matches(test, self)
    }

    fn list(parts: &[Node]) -> List {
        List::of_nodes(parts)
    }
}

impl Part for Value {
    fn matches(&self, test: &Test, search: &mut Search) -> bool {
        search.matches(test, self)
    }

    fn list(parts: &[Value]) -> List {
        // Part of a list is within the limits that the whole list is.
        List::of(parts.iter().cloned()).unwrap_or_default()
    }
}
