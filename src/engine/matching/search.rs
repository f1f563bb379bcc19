//! What it means for a value to match a pattern.
//!
//! This is a backtracking search in continuation-passing style: each part of the pattern is given
//! the rest of the match to try. So a guard or a repeated name that fails sends the search back to
//! the latest choice that it made, wherever in the pattern that was.

use std::ops::Range;
use std::rc::Rc;

use super::Matcher;
use crate::engine::fault::Fallible;
use crate::engine::machine::Machine;
use crate::engine::value::{List, Value};
use crate::script::{Guard, Pattern};
use crate::tree::{Cursor, Label, Member, Symbol, Text, deeper};

/// Whether a value matches. The variables of the pattern are bound on the way.
pub fn matches(matcher: &Matcher, value: &Value, machine: &mut Machine) -> Fallible<bool> {
    Search { machine, matcher, runs: Vec::new() }.first_match(&matcher.pattern, value)
}

/// Whether a value matches a pattern that has no parts and binds nothing. None for any other.
#[inline(always)]
pub fn matches_atom(pattern: &Pattern, value: &Value) -> Option<bool> {
    Some(match (pattern, value) {
        (Pattern::Any, _) => true,
        (Pattern::Literal(label), Value::Tree(node)) => label == node.label(),
        (Pattern::Literal(Label::String(text)), _) => value.string() == Some(text),
        (Pattern::Literal(label), _) => Value::of_label(label) == *value,
        (Pattern::Labelled(keys), _) => value.key().is_some_and(|key| keys.contains(&key)),
        (Pattern::AnySymbol, Value::Tree(node)) => node.symbol().is_some(),
        _ => return None,
    })
}

struct Search<'a, 'b> {
    machine: &'a mut Machine<'b>,
    matcher: &'a Matcher,
    /// What each `..xs` has matched so far. Building the list takes time, so that waits until
    /// something reads it.
    runs: Vec<Run>,
}

/// What one `..xs` has matched: a range of the children or items of `owner`.
struct Run {
    slot: usize,
    owner: Value,
    range: Range<usize>,
}

/// The continuation: tries the rest of the match, and says whether it succeeded.
type Then<'t, 'a, 'b> = &'t mut dyn FnMut(&mut Search<'a, 'b>) -> Fallible<bool>;

impl<'a, 'b> Search<'a, 'b> {
    /// Finds the first way in which a value matches, and binds its variables for good.
    fn first_match(&mut self, pattern: &Pattern, value: &Value) -> Fallible<bool> {
        let earlier = self.runs.len();
        self.solve(pattern, value, 0, &mut |it| it.bind_runs(earlier, |_| true).map(|()| true))
    }

    /// Tries each way in which the value matches the pattern, until `then` accepts one. `level` is
    /// how far above the current node the value is, if it is on the walk's path.
    fn solve(
        &mut self,
        pattern: &Pattern,
        value: &Value,
        level: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        self.machine.count_work(1)?;
        deeper(|| self.part(pattern, value, level, then))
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
                (Pattern::Bind(slot), _) => {
                    self.local(*slot).set(value.clone());
                    true
                }
                (Pattern::Same(slot), _) => {
                    self.bind_runs(0, |run| run == *slot)?;
                    self.local(*slot) == value
                }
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
                    return self.shape(parts, value, node.arity(), then);
                }
                (Pattern::Shape(Some(Symbol::LIST), parts), Value::List(list)) => {
                    return self.shape(parts, value, list.len(), then);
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
                _ => matches_atom(pattern, value) == Some(true),
            };
        Ok(fits && then(self)?)
    }

    /// Tries the pattern on up to `levels` ancestors, starting with the one above `level`.
    fn above(
        &mut self,
        pattern: &Pattern,
        level: usize,
        levels: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        // A replacement further down cannot have changed the label of an ancestor.
        if !pattern.tests_only_labels() {
            self.machine.settle(level.saturating_add(levels))?;
        }
        any((level + 1..=self.machine.cursor.depth()).take(levels), |higher| {
            let ancestor = self.machine.cursor.ancestor(higher).cloned();
            self.solve(pattern, &ancestor.map_or(Value::Null, Value::Tree), higher, then)
        })
    }

    /// Matches a record pattern such as `{name: n}` against a map or a node.
    fn members(
        &mut self,
        members: &[(Text, Pattern)],
        owner: &Value,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        let [(key, pattern), others @ ..] = members else { return then(self) };
        let held = match owner {
            Value::Map(map) => map.get(&Value::Text(key.clone())).cloned(),
            Value::Tree(node) => match node.find(key) {
                Some(Member::Field(at)) => Some(Value::Tree(node.children()[at].clone())),
                Some(Member::Holder(at)) => match node.children()[at].children() {
                    [only] => Some(Value::Tree(only.clone())),
                    _ => None,
                },
                None => None,
            },
            _ => None,
        };
        held.map_or(Ok(false), |held| {
            self.solve(pattern, &held, 0, &mut |it| it.members(others, owner, then))
        })
    }

    /// Matches the children of a node or the items of a list, after checking their number.
    fn shape(
        &mut self,
        parts: &[Pattern],
        owner: &Value,
        count: usize,
        then: Then<'_, 'a, 'b>,
    ) -> Fallible<bool> {
        let single = parts.iter().filter(|part| !part.is_run()).count();
        let fits = if single < parts.len() { single <= count } else { single == count };
        Ok(fits && self.sequence(parts, owner, 0..count, then)?)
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
                let is_last = !later.iter().any(Pattern::is_run);
                let earliest =
                    if is_last { end.saturating_sub(later.len()).max(start) } else { start };
                let runs = self.runs.len();
                any(earliest..=end, |cut| {
                    self.machine.count_work(1)?;
                    self.runs.extend(slot.map(|slot| Run {
                        slot,
                        owner: owner.clone(),
                        range: start..cut,
                    }));
                    let rest = || self.sequence(later, owner, cut..end, then);
                    let found = deeper(rest);
                    self.runs.truncate(runs);
                    found
                })
            }
            _ if start == end => Ok(false),
            [part, later @ ..] => {
                let item = match owner {
                    Value::Tree(node) => Value::Tree(node.children()[start].clone()),
                    _ => owner.list()?[start].clone(),
                };
                if !self.matcher.has_dependent_parts {
                    // If the rest fails, another way to match this part would not help it.
                    return Ok(self.first_match(part, &item)?
                        && self.sequence(later, owner, start + 1..end, then)?);
                }
                self.solve(part, &item, 0, &mut |it| {
                    it.sequence(later, owner, start + 1..end, then)
                })
            }
        }
    }

    fn holds(&mut self, guard: &Rc<Guard>) -> Fallible<bool> {
        self.bind_runs(0, |slot| guard.reads.contains(&slot))?;
        let compiled = self.matcher.guards.iter().find(|(other, _)| Rc::ptr_eq(other, guard));
        compiled.map_or(Ok(false), |(_, test)| test(self.machine))
    }

    /// Makes the lists for the wanted runs, from the one at index `first` on.
    fn bind_runs(&mut self, first: usize, is_wanted: impl Fn(usize) -> bool) -> Fallible<()> {
        for Run { slot, owner, range } in
            self.runs[first..].iter().filter(|run| is_wanted(run.slot))
        {
            let list = match owner {
                Value::Tree(node) => List::of_nodes(&node.children()[range.clone()]).into(),
                _ => Value::list_of(owner.list()?[range.clone()].iter().cloned())?,
            };
            self.machine.locals.set(self.matcher.offset + slot, list);
            self.machine.count_work(range.len() / 8)?;
        }
        Ok(())
    }

    fn local(&mut self, slot: usize) -> &mut Value {
        self.machine.locals.get_mut(self.matcher.offset + slot)
    }
}

/// Like `Iterator::any`, for a test that can fail.
fn any<T>(
    choices: impl IntoIterator<Item = T>,
    test: impl FnMut(T) -> Fallible<bool>,
) -> Fallible<bool> {
    choices.into_iter().map(test).find(|found| !matches!(found, Ok(false))).unwrap_or(Ok(false))
}
