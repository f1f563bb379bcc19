//! Maps that keep the order of their keys.
//!
//! Most maps are small records with keys that are written in the script. Such a map is a short
//! vector, and its keys are interned, so they are compared by address. A larger map is a hash
//! table.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{DeepSize, Value};
use crate::engine::fault::Fallible;
use crate::tree::Text;

/// Up to this many keys, searching is faster than hashing.
const FEW: usize = 8;

#[derive(Clone, Default)]
pub struct Map {
    few: SmallVec<[(Value, Value); 3]>,
    /// Holds all the entries once there are more than a few.
    many: Option<Box<IndexMap<Value, Value, FxBuildHasher>>>,
    /// Whether some key is not interned text, so that addresses do not tell keys apart.
    has_uninterned_keys: bool,
    pub(super) deep_size: DeepSize,
}

impl Map {
    pub fn of(entries: impl IntoIterator<Item = (Value, Value)>) -> Fallible<Map> {
        let mut map = Map::default();
        entries.into_iter().try_for_each(|(key, value)| map.insert(key, value))?;
        Ok(map)
    }

    pub fn len(&self) -> usize {
        self.many.as_ref().map_or(self.few.len(), |many| many.len())
    }

    #[inline(always)]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.get_by_address(key).unwrap_or_else(|| self.search(key))
    }

    /// Looks a key up by its address alone. The outer `None` means that this did not settle the
    /// question.
    #[inline(always)]
    fn get_by_address(&self, key: &Value) -> Option<Option<&Value>> {
        let text = key.string()?;
        for (known, value) in &self.few {
            if matches!(known, Value::Text(known) if known.is(text)) {
                return Some(Some(value));
            }
        }
        (text.is_interned() && !self.has_uninterned_keys && self.many.is_none()).then_some(None)
    }

    #[inline(never)]
    fn search(&self, key: &Value) -> Option<&Value> {
        match &self.many {
            None => self.offset(key).map(|offset| &self.few[offset].1),
            Some(many) => many.get(key),
        }
    }

    #[inline(always)]
    fn offset(&self, key: &Value) -> Option<usize> {
        let Some(text) = key.string() else {
            return self.few.iter().position(|(known, _)| known == key);
        };
        // No key is a leaf, so only a text can equal a text.
        self.few.iter().position(|(known, _)| matches!(known, Value::Text(known) if known == text))
    }

    /// Whether these keys suit a record: they are few, interned and distinct.
    pub fn are_record_keys(keys: &[Text]) -> bool {
        let is_new =
            |(index, key): (usize, &Text)| key.is_interned() && !keys[..index].contains(key);
        keys.len() <= FEW && keys.iter().enumerate().all(is_new)
    }

    /// Makes a map of up to three entries, whose keys suit a record.
    #[inline(always)]
    pub fn record<const N: usize>(keys: &[Text; N], values: [Value; N]) -> Fallible<Value> {
        let deep_size = deep_size_of(&values)?;
        let mut entries = keys.iter().map(|key| Value::Text(key.clone())).zip(values);
        let mut next = || entries.next().unwrap_or_default();
        let few = SmallVec::from_buf_and_len([next(), next(), next()], N);
        Ok(Map { few, many: None, has_uninterned_keys: false, deep_size }.into())
    }

    /// Moves the values in if it is a record with these very keys, and says whether it is.
    #[inline(always)]
    pub fn refill<const N: usize>(
        &mut self,
        keys: &[Text; N],
        values: &mut [Value; N],
    ) -> Fallible<bool> {
        let Ok(entries) = <&mut [_; N]>::try_from(&mut self.few[..]) else { return Ok(false) };
        if !(0..N).all(|at| matches!(&entries[at].0, Value::Text(known) if known.is(&keys[at]))) {
            return Ok(false);
        }
        self.deep_size = deep_size_of(values)?;
        for (entry, value) in entries.iter_mut().zip(values) {
            entry.1.set(std::mem::take(value));
        }
        Ok(true)
    }

    /// Adds an entry without a search. The key must be interned and new, and the map small.
    #[inline(always)]
    pub fn push(&mut self, key: Text, value: Value) -> Fallible<()> {
        self.deep_size.values += 1;
        self.deep_size.add(&value)?;
        self.few.push((Value::Text(key), value));
        Ok(())
    }

    /// Adds or replaces an entry. A leaf as a key stands for what it holds.
    #[inline]
    pub fn insert(&mut self, key: Value, value: Value) -> Fallible<()> {
        if let (Some(text), Some(None)) = (key.string(), self.get_by_address(&key))
            && self.few.len() < FEW
        {
            let pushed = self.push(text.clone(), value);
            key.discard();
            return pushed;
        }
        self.insert_any(key, value)
    }

    #[inline(never)]
    fn insert_any(&mut self, key: Value, value: Value) -> Fallible<()> {
        let key = key.leaf_data().unwrap_or(key);
        self.deep_size.add(&value)?;
        if let Some(known) = self.get_mut(&key) {
            self.deep_size.values -= 1 + std::mem::replace(known, value).deep_size().values;
            return Ok(());
        }
        self.deep_size.add(&key)?;
        self.has_uninterned_keys |= !matches!(&key, Value::Text(text) if text.is_interned());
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
        self.deep_size.values -= value.deep_size().values;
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

/// The deep size of a record with these values.
#[inline(always)]
fn deep_size_of(values: &[Value]) -> Fallible<DeepSize> {
    let mut deep_size = DeepSize { values: values.len() as u32, ..DeepSize::default() };
    for value in values {
        deep_size.add(value)?;
    }
    Ok(deep_size)
}

impl From<Map> for Value {
    #[inline]
    fn from(map: Map) -> Value {
        Value::Map(Rc::new(map))
    }
}
