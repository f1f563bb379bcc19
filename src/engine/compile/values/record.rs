//! Compiles records: small maps whose keys are distinct texts that are written in the script, such
//! as `{rule: r, result: x}`.
//!
//! A stepper builds one for every step. Since the keys are known to differ, the entries are stored
//! without any search.

use std::rc::Rc;

use crate::engine::compile::Compiler;
use crate::engine::compile::routines::Alias;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::instructions::{Instruction, Operand};
use crate::engine::machine::Machine;
use crate::engine::value::{Map, Value};
use crate::script::Expression;
use crate::tree::Text;

type Entry = (Expression, Expression);

/// A record of `N` entries. The commonest sizes are compiled separately, so that their loops
/// unroll.
struct Record<const N: usize> {
    keys: [Text; N],
    values: [Operand; N],
    spot: Spot,
}

impl Compiler<'_> {
    pub fn is_record(&self, entries: &[Entry]) -> bool {
        let keys: Option<Vec<_>> = entries.iter().map(|(key, _)| self.key(key)).collect();
        keys.is_some_and(|keys| !keys.is_empty() && Map::are_record_keys(&keys))
    }

    pub fn record(&self, entries: &[Entry], spot: Spot) -> Operand {
        match entries.len() {
            2 => self.sized::<2>(entries, spot).operand(),
            3 => self.sized::<3>(entries, spot).operand(),
            _ => {
                let entries: Vec<_> = entries.iter().map(|entry| self.entry(entry)).collect();
                Operand::computed(move |machine| {
                    let mut map = Map::default();
                    for (key, value) in &entries {
                        value.get(machine).and_then(|it| map.push(key.clone(), it)).at(spot)?;
                    }
                    Ok(map.into())
                })
            }
        }
    }

    pub fn set_record(&self, slot: usize, entries: &[Entry], spot: Spot) {
        self.out.add(match entries.len() {
            2 => self.sized::<2>(entries, spot).assignment(slot),
            3 => self.sized::<3>(entries, spot).assignment(slot),
            _ => Instruction::Set(slot, self.record(entries, spot)),
        });
    }

    fn key(&self, key: &Expression) -> Option<Text> {
        let Alias::Constant(Value::Text(text)) = self.alias(key)? else { return None };
        Some(text)
    }

    fn entry(&self, (key, value): &Entry) -> (Text, Operand) {
        (self.key(key).expect("a record's keys are texts"), self.operand(value))
    }

    fn sized<const N: usize>(&self, entries: &[Entry], spot: Spot) -> Record<N> {
        let entries: [_; N] = std::array::from_fn(|index| self.entry(&entries[index]));
        let keys = entries.each_ref().map(|(key, _)| key.clone());
        Record { keys, values: entries.map(|(_, value)| value), spot }
    }
}

impl<const N: usize> Record<N> {
    fn operand(self) -> Operand {
        Operand::computed(move |machine| {
            let mut values = [const { Value::Null }; N];
            self.compute(&mut values, machine)?;
            Map::record(&self.keys, values).at(self.spot)
        })
    }

    /// Stores the record in a slot. The slot often holds the same kind of record from the last
    /// time, whose memory is then used again.
    fn assignment(self, slot: usize) -> Instruction {
        Instruction::Do(Box::new(move |machine| {
            let mut values = [const { Value::Null }; N];
            self.compute(&mut values, machine)?;
            let variable = machine.locals.get_mut(slot);
            if let Value::Map(old) = variable
                && let Some(old) = Rc::get_mut(old)
                && old.refill(&self.keys, &mut values).at(self.spot)?
            {
                // They are all null by now.
                std::mem::forget(values);
                return Ok(());
            }
            Map::record(&self.keys, values).map(|new| variable.set(new)).at(self.spot)
        }))
    }

    #[inline(always)]
    fn compute(&self, values: &mut [Value; N], machine: &mut Machine) -> Fallible<()> {
        for (value, operand) in values.iter_mut().zip(&self.values) {
            value.set(operand.get(machine)?);
        }
        Ok(())
    }
}
