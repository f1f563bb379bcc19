//! Compiles `match` to a jump on the label: only the arms that could match it are tried.

use super::condition::Condition;
use super::{Compiler, Operand};
use crate::engine::fault::{At, Outcome};
use crate::engine::machine::Machine;
use crate::engine::matching::key;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{Arm, Expression, Form, Pattern, Site};
use crate::tree::Key;

/// Keys that share a bucket only cost each other a failed test.
const BUCKETS: usize = 256;

pub struct Arms<Body> {
    /// None for the current node.
    subject: Option<Operand>,
    arms: Vec<(Pattern, Option<Condition>, Body)>,
    /// For each bucket of keys, its entry in `candidates`.
    buckets: Box<[u16; BUCKETS]>,
    /// Lists of arms. The first has those that may match any label.
    candidates: Vec<Vec<u32>>,
    reach: usize,
    site: Site,
}

impl Compiler<'_> {
    pub(super) fn arms<Source, Body>(
        &self,
        subject: &Expression,
        arms: &[Arm<Source>],
        body: impl Fn(&Source) -> Body,
    ) -> Arms<Body> {
        let (mut buckets, mut candidates) = (Box::new([0; BUCKETS]), vec![Vec::new()]);
        for (index, arm) in (0..).zip(arms) {
            let Some(keys) = arm.pattern.keys() else {
                candidates.iter_mut().for_each(|list| list.push(index));
                continue;
            };
            for key in keys {
                let bucket = &mut buckets[key % BUCKETS];
                if *bucket == 0 {
                    *bucket = candidates.len() as u16;
                    candidates.push(candidates[0].clone());
                }
                let list = &mut candidates[usize::from(*bucket)];
                list.extend((list.last() != Some(&index)).then_some(index));
            }
        }
        let compiled = |arm: &Arm<Source>| {
            (
                arm.pattern.clone(),
                arm.guard.as_ref().map(|guard| self.condition(guard)),
                body(&arm.body),
            )
        };
        Arms {
            subject: (!matches!(subject.form, Form::Observer(Observer::Current)))
                .then(|| self.operand(subject)),
            arms: arms.iter().map(compiled).collect(),
            buckets,
            candidates,
            reach: arms.iter().map(|arm| arm.pattern.reach()).max().unwrap_or(0),
            site: subject.site,
        }
    }
}

impl<Body> Arms<Body> {
    /// The body of the first arm that matches, or else the subject.
    #[inline(always)]
    pub fn choose(&self, machine: &mut Machine) -> Outcome<Result<&Body, Value>> {
        let Some(subject) = &self.subject else {
            if self.reach > 0 {
                machine.cursor.settle(self.reach);
            }
            let key = machine.cursor.current().key();
            let body = self.first(machine, Some(key), |machine, pattern| {
                machine.matching(|matcher| matcher.current(pattern))
            })?;
            return Ok(body.ok_or_else(|| Value::Tree(machine.cursor.current().clone())));
        };
        let value = subject.get(machine)?;
        match self.first(machine, key(&value), |machine, pattern| {
            machine.matching(|matcher| matcher.value(pattern, &value))
        })? {
            Some(body) => {
                value.discard();
                Ok(Ok(body))
            }
            None => Ok(Err(value)),
        }
    }

    #[inline(always)]
    fn first(
        &self,
        machine: &mut Machine,
        key: Option<Key>,
        matches: impl Fn(&mut Machine, &Pattern) -> Outcome<bool>,
    ) -> Outcome<Option<&Body>> {
        for index in &self.candidates[key.map_or(0, |key| usize::from(self.buckets[key % BUCKETS]))]
        {
            let (pattern, guard, body) = &self.arms[*index as usize];
            if matches(machine, pattern).at(self.site)?
                && guard.as_ref().map_or(Ok(true), |guard| guard.holds(machine))?
            {
                return Ok(Some(body));
            }
        }
        Ok(None)
    }
}
