//! Compiles `?P`, `x is P` and `match`. A `match` jumps on the label, to the arms that could match
//! it and to what is left of their patterns.

use super::Compiler;
use super::expand::Alias;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::machine::{Condition, Machine, Operand};
use crate::engine::patterns::{Matcher, Test};
use crate::engine::value::Value;
use crate::script::{Arm, Expression, Pattern};
use crate::tree::{Key, Node};

/// What is matched. A node that is at hand is looked at where it is.
struct Subject {
    at_hand: Option<Alias>,
    operand: Operand,
}

pub struct Arms<Body> {
    subject: Subject,
    arms: Vec<(Option<Condition>, Body)>,
    /// For each key, its entry in `candidates`.
    table: Box<[u32]>,
    /// The first list is for labels that no pattern names.
    candidates: Vec<Box<[Candidate]>>,
    reach: usize,
    spot: Spot,
}

/// What is left of an arm's pattern once the label is known.
struct Candidate {
    matcher: Matcher,
    arm: usize,
    /// Whether a node that fits takes the arm, with nothing to bind and no guard.
    decides: bool,
}

impl Subject {
    #[inline(always)]
    fn node<'a>(&self, machine: &'a Machine) -> Option<&'a Node> {
        match self.at_hand.as_ref()? {
            Alias::Current => Some(machine.cursor.current()),
            Alias::Child(offset) => machine.cursor.current().children().get(*offset),
            Alias::Local(slot) => match machine.locals.get(*slot) {
                Value::Tree(node) => Some(node),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Compiler<'_> {
    fn subject(&self, subject: &Expression) -> Subject {
        Subject { at_hand: self.alias(subject), operand: self.operand(subject) }
    }

    pub(super) fn test(&self, subject: &Expression, pattern: &Pattern, spot: Spot) -> Condition {
        let test = Test::new(pattern, self.offset);
        let (reach, subject, mut matcher) =
            (test.reach(), self.subject(subject), Matcher::new(test));
        if let Some(Alias::Current) = subject.at_hand {
            matcher = match matcher.into_outline() {
                Ok(outline) => {
                    return Condition::computed(move |machine| {
                        Ok(outline.fits(machine.cursor.current()))
                    });
                }
                Err(matcher) => matcher,
            };
        }
        Condition::computed(move |machine| {
            let value = match subject.node(machine) {
                Some(node) if !matcher.fits(node) => return Ok(false),
                Some(_) if matcher.is_settled() => return Ok(true),
                Some(node) => {
                    let node = node.clone();
                    if reach > 0 {
                        machine.settle(reach).at(spot)?;
                    }
                    return matcher.bind(machine, &node).at(spot);
                }
                None => subject.operand.get(machine)?,
            };
            let matched = matcher.matches(machine, &value).at(spot);
            value.discard();
            matched
        })
    }

    pub(super) fn arms<Source, Body>(
        &self,
        subject: &Expression,
        arms: &[Arm<Source>],
        body: impl Fn(&Source) -> Body,
    ) -> Arms<Body> {
        let tests: Vec<Test> =
            arms.iter().map(|arm| Test::new(&arm.pattern, self.offset)).collect();
        let (table, lists) = by_label(&tests);
        let candidate = |(test, arm): (Test, usize)| {
            let matcher = Matcher::new(test);
            Candidate { decides: matcher.is_settled() && arms[arm].guard.is_none(), matcher, arm }
        };
        Arms {
            subject: self.subject(subject),
            arms: arms
                .iter()
                .map(|arm| (arm.guard.as_ref().map(|guard| self.condition(guard)), body(&arm.body)))
                .collect(),
            table: table.into(),
            candidates: lists
                .into_iter()
                .map(|list| list.into_iter().map(candidate).collect())
                .collect(),
            reach: tests.iter().map(Test::reach).max().unwrap_or(0),
            spot: self.spot(subject.site),
        }
    }
}

/// For each key the index of a list, and the lists: what is left of each test that could match.
fn by_label(tests: &[Test]) -> (Vec<u32>, Vec<Vec<(Test, usize)>>) {
    let (mut table, mut candidates) = (Vec::new(), vec![Vec::new()]);
    let (mut keys, mut key_of_list) = (Vec::new(), vec![None]);
    for (arm, test) in tests.iter().enumerate() {
        keys.clear();
        test.named_keys(&mut keys);
        for &key in &keys {
            table.resize(table.len().max(key + 1), 0);
            if table[key] == 0 {
                table[key] = candidates.len() as u32;
                candidates.push(candidates[0].clone());
                key_of_list.push(Some(key));
            }
        }
        let mut lists: Vec<usize> = match test.given(None) {
            Some(_) => (0..candidates.len()).collect(),
            None => keys.iter().map(|key| table[*key] as usize).collect(),
        };
        lists.sort_unstable();
        lists.dedup();
        lists.into_iter().for_each(|list| {
            candidates[list].extend(test.given(key_of_list[list]).map(|test| (test, arm)))
        });
    }
    (table, candidates)
}

impl<Body> Arms<Body> {
    /// The body of the first arm that matches. `otherwise` gets the subject if none does.
    #[inline(always)]
    pub fn choose(
        &self,
        machine: &mut Machine,
        otherwise: impl FnOnce(&Value) -> Fallible<()>,
    ) -> Fallible<Option<&Body>> {
        let Some(node) = self.subject.node(machine) else {
            return self.for_value(machine, otherwise);
        };
        let mut candidates = self.candidates(Some(node.key()));
        while let [first, later @ ..] = candidates {
            if !first.matcher.fits_below(node) {
                candidates = later;
            } else if first.decides {
                return Ok(Some(&self.arms[first.arm].1));
            } else {
                let node = node.clone();
                return match self.for_node(machine, candidates, &node)? {
                    None => otherwise(&Value::Tree(node)).map(|()| None),
                    body => Ok(body),
                };
            }
        }
        otherwise(&Value::Tree(node.clone())).map(|()| None)
    }

    #[inline(always)]
    fn candidates(&self, key: Option<Key>) -> &[Candidate] {
        &self.candidates[key.and_then(|key| self.table.get(key)).map_or(0, |list| *list as usize)]
    }

    /// The node is known to fit the first of the candidates.
    #[inline(always)]
    fn for_node(
        &self,
        machine: &mut Machine,
        candidates: &[Candidate],
        node: &Node,
    ) -> Fallible<Option<&Body>> {
        if self.reach > 0 {
            machine.settle(self.reach).at(self.spot)?;
        }
        for (index, Candidate { matcher, arm, .. }) in candidates.iter().enumerate() {
            if (index == 0 || matcher.fits_below(node))
                && matcher.bind(machine, node).at(self.spot)?
                && let Some(body) = self.guarded(machine, *arm)?
            {
                return Ok(Some(body));
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn for_value(
        &self,
        machine: &mut Machine,
        otherwise: impl FnOnce(&Value) -> Fallible<()>,
    ) -> Fallible<Option<&Body>> {
        let value = self.subject.operand.get(machine)?;
        for Candidate { matcher, arm, .. } in self.candidates(value.key()) {
            if matcher.matches(machine, &value).at(self.spot)?
                && let Some(body) = self.guarded(machine, *arm)?
            {
                value.discard();
                return Ok(Some(body));
            }
        }
        otherwise(&value).map(|()| None)
    }

    #[inline(always)]
    fn guarded(&self, machine: &mut Machine, arm: usize) -> Fallible<Option<&Body>> {
        let (guard, body) = &self.arms[arm];
        Ok(guard.as_ref().map_or(Ok(true), |guard| guard.holds(machine))?.then_some(body))
    }
}
