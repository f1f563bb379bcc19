//! Matches patterns against values.
//!
//! `search.rs` defines what it means to match, by backtracking. Most patterns only ask for labels
//! and arities at fixed places, which the pattern's [`Skeleton`] tests with far less work. The
//! skeleton never gives an answer that the search would not: it rejects what cannot match, and it
//! accepts only where the pattern leaves no choice to make.

mod search;
mod skeleton;

use std::rc::Rc;

use super::fault::{At, Fallible, Spot};
use super::machine::{Closure, Machine};
use super::value::{List, Value};
use crate::script::{Guard, Pattern};
use crate::tree::{Key, Node};
use skeleton::{Binding, Skeleton};

/// A pattern that is ready to be matched in a routine's frame.
pub struct Matcher {
    pattern: Pattern,
    /// The compiled condition of each guard in the pattern.
    guards: Vec<(Rc<Guard>, Closure<bool>)>,
    /// Where the slots of the pattern's routine start in the frame.
    offset: usize,
    /// Whether the way in which one part matches can decide whether a later one does.
    has_dependent_parts: bool,
    skeleton: Skeleton,
    /// Where the variables are in a node that fits the skeleton. None if that takes a search.
    bindings: Option<Box<[Binding]>>,
    /// For `P if c` where `P` can match in only one way: the matcher of `P`.
    unguarded: Option<Box<Matcher>>,
    spot: Spot,
}

/// Where the value to match is: at the cursor, or in a slot of the frame.
#[derive(Clone, Copy)]
pub enum Subject {
    Current,
    Local(u32),
}

impl Matcher {
    pub fn new(
        pattern: &Pattern,
        offset: usize,
        spot: Spot,
        compile: &dyn Fn(&Guard) -> Closure<bool>,
    ) -> Matcher {
        let (mut guards, mut has_dependent_parts) = (Vec::new(), false);
        pattern.each(&mut |part| {
            has_dependent_parts |= matches!(part, Pattern::Same(_) | Pattern::Guarded(..));
            if let Pattern::Guarded(_, guard) = part {
                guards.push((guard.clone(), compile(guard)));
            }
        });
        let (skeleton, bindings) = Skeleton::of(pattern, offset);
        let unguarded = match pattern {
            Pattern::Guarded(inner, _) if is_settled_before_guard(inner) => {
                Some(Box::new(Matcher::new(inner, offset, spot, compile)))
            }
            _ => None,
        };
        let pattern = pattern.clone();
        Matcher {
            pattern,
            guards,
            offset,
            has_dependent_parts,
            skeleton,
            bindings,
            unguarded,
            spot,
        }
    }

    /// The first key past all those that the pattern names at its top.
    pub fn key_limit(&self) -> Key {
        self.skeleton.keys().map_or(0, <[bool]>::len)
    }

    /// Whether a value with this key matches, if the key is enough to tell.
    pub fn verdict(&self, key: Key) -> Option<bool> {
        let has_key = self.skeleton.keys()?.get(key) == Some(&true);
        (!has_key || self.pattern.tests_only_labels()).then_some(has_key)
    }

    /// Whether the subject matches. If it does, the pattern's variables are bound.
    #[inline(always)]
    pub fn matches(&self, subject: Subject, machine: &mut Machine) -> Fallible<bool> {
        let (node, bindings) = match (subject.look(machine), self.bindings.as_deref()) {
            (Ok(node), _) if !self.skeleton.fits(node) => return Ok(false),
            (Ok(_), Some([])) => return Ok(true),
            (Ok(node), Some(bindings)) => (node.clone(), bindings),
            // Taking the answer apart lets the other arms give theirs in registers.
            _ => return if self.matches_slowly(subject, machine)? { Ok(true) } else { Ok(false) },
        };
        for binding in bindings {
            match binding {
                Binding::Child(slot, offset) => bind(*slot, &node.children()[*offset], machine),
                Binding::Part(slot, path) => bind(*slot, node_at(&node, path), machine),
                Binding::Same(slot, path) if is_same(*slot, node_at(&node, path), machine) => {}
                Binding::Same(..) => return Ok(false),
                Binding::Rest(slot, path, skipped) => {
                    bind_rest(*slot, &node_at(&node, path).children()[*skipped..], machine)
                        .at(self.spot)?
                }
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn matches_slowly(&self, subject: Subject, machine: &mut Machine) -> Fallible<bool> {
        if let Some(unguarded) = &self.unguarded {
            return Ok(unguarded.matches(subject, machine)? && self.guards[0].1(machine)?);
        }
        let verdict = match subject.look(machine) {
            Ok(_) => None,
            Err(Value::List(list)) if !self.skeleton.fits_count(list.len()) => Some(false),
            Err(value) => {
                search::matches_atom(&self.pattern, value).or_else(|| self.verdict(value.key()?))
            }
        };
        verdict.map_or_else(|| self.search(subject, machine), Ok)
    }

    #[inline(never)]
    fn search(&self, subject: Subject, machine: &mut Machine) -> Fallible<bool> {
        let value =
            subject.look(machine).map_or_else(Value::clone, |node| Value::Tree(node.clone()));
        search::matches(self, &value, machine).at(self.spot)
    }
}

impl Subject {
    /// Gives the node, or else the value that is not one.
    #[inline(always)]
    pub fn look<'a>(self, machine: &'a Machine) -> Result<&'a Node, &'a Value> {
        match self {
            Subject::Current => Ok(machine.cursor.current()),
            Subject::Local(slot) => match machine.locals.get(slot as usize) {
                Value::Tree(node) => Ok(node),
                other => Err(other),
            },
        }
    }
}

/// Whether a pattern can be matched in full before a guard after it is tested. One with a `..xs` is
/// left to the search, which builds that list only if something reads it.
fn is_settled_before_guard(pattern: &Pattern) -> bool {
    let binds_run = pattern.contains(|part| matches!(part, Pattern::Rest(Some(_))));
    !binds_run && !pattern.has_guard() && !pattern.has_choices()
}

#[inline(always)]
fn node_at<'a>(subject: &'a Node, path: &[usize]) -> &'a Node {
    path.iter().fold(subject, |node, offset| &node.children()[*offset])
}

#[inline(always)]
fn bind(slot: usize, node: &Node, machine: &mut Machine) {
    machine.locals.set(slot, Value::Tree(node.clone()));
}

#[inline(never)]
fn is_same(slot: usize, node: &Node, machine: &Machine) -> bool {
    *machine.locals.get(slot) == Value::Tree(node.clone())
}

#[inline(never)]
fn bind_rest(slot: usize, nodes: &[Node], machine: &mut Machine) -> Fallible<()> {
    machine.locals.set(slot, List::of_nodes(nodes).into());
    machine.count_work(nodes.len() / 8)
}
