//! Matches the patterns that have guards or records in them.
//!
//! Each part is given the rest of the match to try. So a guard that fails sends the search back to
//! the latest choice that it made, wherever in the pattern that was.

use std::ops::Range;
use std::rc::Rc;

use crate::engine::fault::Fallible;
use crate::engine::machine::{Closure, Machine};
use crate::engine::value::{List, Value, parts};
use crate::script::{Guard, Pattern};
use crate::tree::{Cursor, Symbol, Text};

/// A pattern, with its guards compiled.
pub struct Query {
    pub pattern: Pattern,
    pub guards: Vec<(Rc<Guard>, Closure<bool>)>,
    /// Where the slots of its routine start in the frame.
    pub offset: usize,
}

struct Search<'a, 'b> {
    machine: &'a mut Machine<'b>,
    query: &'a Query,
    /// The slot of each `..xs` so far, and the parts that it takes. Making the list takes time, so
    /// that waits until something reads it.
    runs: Vec<(usize, Value, Range<usize>)>,
}

/// The rest of the match.
type Then<'t, 'a, 'b> = &'t mut dyn FnMut(&mut Search<'a, 'b>) -> Fallible<bool>;

impl Query {
    /// Whether a value matches. The variables of the pattern are bound on the way.
    pub fn matches(&self, machine: &mut Machine, value: &Value) -> Fallible<bool> {
        let mut search = Search { machine, query: self, runs: Vec::new() };
        search
            .solve(&self.pattern, value, 0, &mut |search| search.bind_runs(|_| true).map(|()| true))
    }
}

impl<'a, 'b> Search<'a, 'b> {
    /// `level` is how far above the current node the value is, if it is on the walk's path.
    fn solve(
        &mut self,
        pattern: &Pattern,
        value: &Value,
        level: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        self.machine.count_work(1)?;
        stacker::maybe_grow(128 << 10, 2 << 20, || self.part(pattern, value, level, then))
    }

    fn part(
        &mut self,
        pattern: &Pattern,
        value: &Value,
        level: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        let fits =
            match (pattern, value) {
                (Pattern::Any, _) => true,
                (Pattern::Bind(slot), _) => {
                    self.local(*slot).set(value.clone());
                    true
                }
                (Pattern::Same(slot), _) => {
                    self.bind_runs(|run| run == *slot)?;
                    self.local(*slot) == value
                }
                (Pattern::Literal(label), Value::Tree(node)) => label == node.label(),
                (Pattern::Literal(label), _) => Value::of_label(label) == *value,
                (Pattern::Labelled(keys), _) => value.key().is_some_and(|key| keys.contains(&key)),
                (Pattern::AnySymbol, Value::Tree(node)) => node.symbol().is_some(),
                (Pattern::Both(both), _) => {
                    return self.solve(&both[0], value, level, &mut |it| {
                        it.solve(&both[1], value, level, then)
                    });
                }
                (Pattern::Either(options), _) => {
                    return any(options, |option| self.solve(option, value, level, then));
                }
                (Pattern::Guarded(inner, guard), _) => {
                    return self
                        .solve(inner, value, level, &mut |it| Ok(it.holds(guard)? && then(it)?));
                }
                (Pattern::Record(members), _) => return self.members(members, value, then),
                (Pattern::Shape(label, parts), Value::Tree(node))
                    if label.is_none() || *label == node.symbol() =>
                {
                    return self.sequence(parts, value, 0..node.arity(), then);
                }
                (Pattern::Shape(Some(Symbol::LIST), parts), Value::List(list)) => {
                    return self.sequence(parts, value, 0..list.len(), then);
                }
                (Pattern::Parent(inner), _) => return self.above(inner, level, 1, then),
                (Pattern::Ancestor(inner), _) => return self.above(inner, level, usize::MAX, then),
                (Pattern::Descendant(inner), Value::Tree(node)) => {
                    let mut cursor = Cursor::new(node.clone());
                    let visits = std::iter::from_fn(|| {
                        cursor
                            .advance()
                            .then(|| (cursor.from() == 0).then(|| cursor.current().clone()))
                    });
                    return any(visits.flatten(), |below| {
                        self.solve(inner, &Value::Tree(below), 0, then)
                    });
                }
                _ => false,
            };
        Ok(fits && then(self)?)
    }

    fn above(
        &mut self,
        pattern: &Pattern,
        level: usize,
        levels: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        self.machine.settle(level.saturating_add(levels))?;
        any((level + 1..=self.machine.cursor.depth()).take(levels), |higher| {
            let ancestor = self.machine.cursor.ancestor(higher).cloned();
            self.solve(pattern, &ancestor.map_or(Value::Null, Value::Tree), higher, then)
        })
    }

    fn members(
        &mut self,
        members: &[(Text, Pattern)],
        owner: &Value,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        let [(key, pattern), others @ ..] = members else { return then(self) };
        let held = match owner {
            Value::Map(map) => map.get(&Value::Text(key.clone())).cloned(),
            Value::Tree(node) => match node.member(key).map(|at| node.children()[at].children()) {
                Some([only]) => Some(Value::Tree(only.clone())),
                _ => None,
            },
            _ => None,
        };
        held.map_or(Ok(false), |held| {
            self.solve(pattern, &held, 0, &mut |it| it.members(others, owner, then))
        })
    }

    /// Matches the children or items that are left, where each `..` takes as few as it can.
    fn sequence(
        &mut self,
        parts: &[Pattern],
        owner: &Value,
        left: Range<usize>,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        let Range { start, end } = left;
        match parts {
            [] => Ok(start == end && then(self)?),
            [Pattern::Rest(slot), later @ ..] => {
                let is_last = !later.iter().any(|part| matches!(part, Pattern::Rest(_)));
                let earliest =
                    if is_last { end.saturating_sub(later.len()).max(start) } else { start };
                let runs = self.runs.len();
                any(earliest..=end, |cut| {
                    self.machine.count_work(1)?;
                    self.runs.extend(slot.map(|slot| (slot, owner.clone(), start..cut)));
                    let rest = || self.sequence(later, owner, cut..end, then);
                    let found = stacker::maybe_grow(128 << 10, 2 << 20, rest);
                    self.runs.truncate(runs);
                    found
                })
            }
            _ if start == end => Ok(false),
            [part, later @ ..] => {
                let item = parts::index(owner, &(start + 1).into())?;
                self.solve(part, &item, 0, &mut |it| {
                    it.sequence(later, owner, start + 1..end, then)
                })
            }
        }
    }

    fn holds(&mut self, guard: &Rc<Guard>) -> Fallible<bool> {
        self.bind_runs(|slot| guard.reads.contains(&slot))?;
        let compiled = self.query.guards.iter().find(|(other, _)| Rc::ptr_eq(other, guard));
        compiled.map_or(Ok(false), |(_, test)| test(self.machine))
    }

    fn bind_runs(&mut self, is_wanted: impl Fn(usize) -> bool) -> Fallible<()> {
        for (slot, owner, run) in self.runs.iter().filter(|(slot, ..)| is_wanted(*slot)) {
            let list = match owner {
                Value::Tree(node) => List::of_nodes(&node.children()[run.clone()]).into(),
                _ => Value::list_of(owner.list()?[run.clone()].iter().cloned())?,
            };
            self.machine.locals.set(self.query.offset + slot, list);
            self.machine.count_work(run.len() / 8)?;
        }
        Ok(())
    }

    fn local(&mut self, slot: usize) -> &mut Value {
        self.machine.locals.get_mut(self.query.offset + slot)
    }
}

fn any<T>(
    choices: impl IntoIterator<Item = T>,
    test: impl FnMut(T) -> Fallible<bool>,
) -> Fallible<bool> {
    choices.into_iter().map(test).find(|found| !matches!(found, Ok(false))).unwrap_or(Ok(false))
}
