//! Compiles `?P`, `x is P` and `match`. A `match` jumps on the label, to the arms that could match
//! it and to what is left of their patterns.

use super::condition::Condition;
use super::expand::Alias;
use super::{Compiler, Operand};
use crate::engine::fault::{At, Outcome, Spot};
use crate::engine::machine::Machine;
use crate::engine::matching::key;
use crate::engine::pattern::Test;
use crate::engine::value::Value;
use crate::script::{Arm, Expression, Pattern};
use crate::tree::{Key, Node};

/// What is matched. The current node and its children are looked at where they are.
enum Subject {
    Current,
    /// The operand is for the error, if there is no such child.
    Child(usize, Operand),
    Other(Operand),
}

pub struct Arms<Body> {
    subject: Subject,
    arms: Vec<(Option<Condition>, Body)>,
    /// For each key, its entry in `candidates`.
    table: Box<[u32]>,
    /// Each test with its arm. The first list is for labels that no pattern names.
    candidates: Vec<Box<[(Test, usize)]>>,
    reach: usize,
    spot: Spot,
}

impl Compiler<'_> {
    fn subject(&self, subject: &Expression) -> Subject {
        match self.alias(subject) {
            Some(Alias::Current) => Subject::Current,
            Some(Alias::Child(offset)) => Subject::Child(offset, self.operand(subject)),
            _ => Subject::Other(self.operand(subject)),
        }
    }

    pub(super) fn test(&self, subject: &Expression, pattern: &Pattern, spot: Spot) -> Condition {
        let test = Test::new(pattern, self.offset);
        let reach = test.reach();
        match (self.subject(subject), test) {
            (Subject::Current, Test::Keys(table)) => Condition::computed(move |machine| {
                Ok(table.get(machine.cursor.current().key()) == Some(&true))
            }),
            (Subject::Current, test) => Condition::computed(move |machine| {
                if reach > 0 {
                    machine.settle(reach).at(spot)?;
                }
                let matched = machine.node_matches(&test, &machine.cursor.current().clone());
                machine.verdict(matched).at(spot)
            }),
            (Subject::Child(_, subject) | Subject::Other(subject), test) => {
                Condition::computed(move |machine| {
                    let value = subject.get(machine)?;
                    let matched = machine.matches(&test, &value);
                    value.discard();
                    machine.verdict(matched).at(spot)
                })
            }
        }
    }

    pub(super) fn arms<Source, Body>(
        &self,
        subject: &Expression,
        arms: &[Arm<Source>],
        body: impl Fn(&Source) -> Body,
    ) -> Arms<Body> {
        let tests: Vec<Test> =
            arms.iter().map(|arm| Test::new(&arm.pattern, self.offset)).collect();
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
        Arms {
            subject: self.subject(subject),
            arms: arms
                .iter()
                .map(|arm| (arm.guard.as_ref().map(|guard| self.condition(guard)), body(&arm.body)))
                .collect(),
            table: table.into(),
            candidates: candidates.into_iter().map(Vec::into).collect(),
            reach: tests.iter().map(Test::reach).max().unwrap_or(0),
            spot: self.spot(subject.site),
        }
    }
}

impl<Body> Arms<Body> {
    /// The body of the first arm that matches. `otherwise` gets the subject if none does.
    #[inline(always)]
    pub fn choose(
        &self,
        machine: &mut Machine,
        otherwise: impl FnOnce(&Value) -> Outcome<()>,
    ) -> Outcome<Option<&Body>> {
        let current = machine.cursor.current();
        let node = match &self.subject {
            Subject::Current => current,
            Subject::Child(offset, _) if *offset < current.arity() => &current.children()[*offset],
            Subject::Child(_, subject) | Subject::Other(subject) => {
                let value = subject.get(machine)?;
                let body = match &value {
                    Value::Tree(node) => {
                        self.for_node(machine, self.candidates(Some(node.key())), node)
                    }
                    _ => self.first(machine, self.candidates(key(&value)), |machine, test| {
                        machine.matches(test, &value)
                    }),
                };
                if let Ok(None) = body {
                    otherwise(&value)?;
                }
                value.discard();
                return body;
            }
        };
        // Often the label alone decides.
        let candidates = self.candidates(Some(node.key()));
        if let [(Test::Any, arm), ..] = candidates
            && let (None, body) = &self.arms[*arm]
        {
            return Ok(Some(body));
        }
        let node = node.clone();
        match self.for_node(machine, candidates, &node)? {
            None => otherwise(&Value::Tree(node)).map(|()| None),
            body => Ok(body),
        }
    }

    #[inline(always)]
    fn candidates(&self, key: Option<Key>) -> &[(Test, usize)] {
        &self.candidates[key.and_then(|key| self.table.get(key)).map_or(0, |list| *list as usize)]
    }

    #[inline(never)]
    fn for_node(
        &self,
        machine: &mut Machine,
        candidates: &[(Test, usize)],
        node: &Node,
    ) -> Outcome<Option<&Body>> {
        if self.reach > 0 {
            machine.settle(self.reach).at(self.spot)?;
        }
        self.first(machine, candidates, |machine, test| machine.node_matches(test, node))
    }

    #[inline(always)]
    fn first(
        &self,
        machine: &mut Machine,
        candidates: &[(Test, usize)],
        matches: impl Fn(&mut Machine, &Test) -> bool,
    ) -> Outcome<Option<&Body>> {
        for (test, arm) in candidates {
            let matched = matches(machine, test);
            if machine.verdict(matched).at(self.spot)? {
                let (guard, body) = &self.arms[*arm];
                if guard.as_ref().map_or(Ok(true), |guard| guard.holds(machine))? {
                    return Ok(Some(body));
                }
            }
        }
        Ok(None)
    }
}
