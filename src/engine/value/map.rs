//! Maps that keep the order of their keys.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Bulk, Value};
use crate::engine::fault::Outcome;

/// Up to this many keys, searching is faster than hashing.
const FEW: usize = 8;

#[derive(Clone, Default)]
pub struct Map {
    few: SmallVec<[(Value, Value); 3]>,
    /// Holds all the entries once there are more than a few.
    many: Option<Box<IndexMap<Value, Value, FxBuildHasher>>>,
    pub(super) bulk: Bulk,
}

impl Map {
    pub fn of(entries: impl IntoIterator<Item = (Value, Value)>) -> Outcome<Map> {
        let mut map = Map::default();
        entries.into_iter().try_for_each(|(key, value)| map.insert(key, value))?;
        Ok(map)
    }

    pub fn len(&self) -> usize {
        self.many.as_ref().map_or(self.few.len(), |many| many.len())
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        match &self.many {
            None => self.offset(key).map(|offset| &self.few[offset].1),
            Some(many) => many.get(key),
        }
    }

    #[inline(always)]
    fn offset(&self, key: &Value) -> Option<usize> {
        match key {
            // No key is a leaf, so only text can equal text.
            Value::Text(text) => self
                .few
                .iter()
                .position(|(known, _)| matches!(known, Value::Text(known) if known == text)),
            _ => self.few.iter().position(|(known, _)| known == key),
        }
    }

    /// A leaf as a key stands for what it holds.
    #[inline]
    pub fn insert(&mut self, key: Value, value: Value) -> Outcome<()> {
        let key = key.leaf_data().unwrap_or(key);
        self.bulk.add(&value)?;
        if let Some(known) = self.get_mut(&key) {
            self.bulk.values -= 1 + std::mem::replace(known, value).bulk().values;
            return Ok(());
        }
        self.bulk.add(&key)?;
        if self.many.is_none() && self.few.len() < FEW {
            self.few.push((key, value));
        } else {
            self.many
                .get_or_insert_with(|| Box::new(self.few.drain(..).collect()))
                .insert(key, value);
        }
        Ok(())
    }

    /// Takes a value out to change it in place. [`Map::insert`] puts it back.
    pub fn take(&mut self, key: &Value) -> Option<Value> {
        let value = std::mem::take(self.get_mut(key)?);
        self.bulk.values -= value.bulk().values;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.few
            .iter()
            .map(|(key, value)| (key, value))
            .chain(self.many.iter().flat_map(|many| many.iter()))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Value> {
        self.iter().map(|(key, _)| key)
    }

    #[inline]
    fn get_mut(&mut self, key: &Value) -> Option<&mut Value> {
        let offset = self.offset(key);
        match &mut self.many {
            None => Some(&mut self.few[offset?].1),
            Some(many) => many.get_mut(key),
        }
    }
}

impl From<Map> for Value {
    #[inline]
    fn from(map: Map) -> Value {
        Value::Map(Rc::new(map))
    }
}
