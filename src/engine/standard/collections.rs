//! Functions on lists and maps, and those that treat text as a list of characters.

use std::cmp::Ordering;

use super::Native::{self, Any, One, Two};
use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::operators::{contains, order};
use crate::engine::value::{FEW, Map, Value, members, union};
use crate::script::vocabulary::Builtin;
use crate::tree::Text;

pub fn native(builtin: Builtin) -> Option<Native> {
    Some(match builtin {
        Builtin::Length => {
            One(|value| arity(value).map_or_else(|| length(value), |it| Ok(it.into())))
        }
        Builtin::Slice => Any(|arguments| slice(&arguments[0], &arguments[1], arguments.get(2))),
        Builtin::Position => Two(position),
        Builtin::Reverse => One(reverse),
        Builtin::Sort => One(|list| sort(list.list()?)),
        Builtin::Range => Two(|from, to| {
            Value::list_of(
                (from.integer()?..=to.integer()?).map(|whole| Value::Number(whole as f64)),
            )
        }),
        Builtin::Union => Any(union),
        Builtin::Without => Two(without),
        Builtin::Overlaps => Native::Predicate(|some, others| match (some, others) {
            (Value::List(list), Value::Map(map)) if !list.is_lazy_union() => {
                Ok((list.iter().any(|item| map.get(item).is_some()), list.len()))
            }
            _ => Ok((overlaps(some, others)?, some.cost() + others.cost())),
        }),
        Builtin::Keys => One(|owner| match owner {
            Value::Tree(node) => members::keys(node),
            _ => Value::list_of(owner.map()?.keys().cloned()),
        }),
        Builtin::Values => {
            One(|map| Value::list_of(map.map()?.iter().map(|(_, value)| value.clone())))
        }
        Builtin::Get => Any(|arguments| match &arguments[0] {
            Value::Tree(node) => {
                Ok(members::get(node, &arguments[1])?.unwrap_or_else(|| arguments[2].clone()))
            }
            map => Ok(map.map()?.get(&arguments[1]).unwrap_or(&arguments[2]).clone()),
        }),
        Builtin::Zip => Two(|keys, values| zip(keys.list()?, values.list()?)),
        _ => return None,
    })
}

/// The arity of a node that stands for a row of things. Any other leaf stands for its text.
fn arity(value: &Value) -> Option<usize> {
    let Value::Tree(node) = value else { return None };
    let is_empty_row = |label: Text| ["array", members::OBJECT, "[]"].contains(&&*label);
    (node.arity() > 0 || is_empty_row(node.symbol()?.text())).then(|| node.arity())
}

fn length(value: &Value) -> Fallible<Value> {
    Ok(Value::from(match value {
        Value::List(list) => list.len(),
        Value::Map(map) => map.len(),
        _ => value.text().map_err(|_| value.is_not("a list, a map or text"))?.length(),
    }))
}

/// From one position to another, both included. Positions beyond the ends are the ends.
fn slice(value: &Value, from: &Value, to: Option<&Value>) -> Fallible<Value> {
    let length = length(value)?.integer()?;
    let counted = |position: isize| if position < 0 { position + length + 1 } else { position };
    let start = counted(from.integer()?).max(1).min(length + 1) as usize - 1;
    let end = counted(to.map_or(Ok(-1), Value::integer)?).clamp(start as isize, length) as usize;
    match value {
        Value::List(list) => Value::list_of(list[start..end].iter().cloned()),
        _ => Ok(Text::characters(&value.text()?).take(end).skip(start).collect::<String>().into()),
    }
}

/// Where an item or a piece of text first is, or 0.
fn position(whole: &Value, part: &Value) -> Fallible<Value> {
    let offset = match whole {
        Value::List(list) => list.iter().position(|item| item == part),
        _ => {
            let text = whole.text()?;
            text.find(&*part.text()?).map(|at| Text::characters(&text[..at]).count())
        }
    };
    Ok(offset.map_or(0, |offset| offset + 1).into())
}

fn reverse(value: &Value) -> Fallible<Value> {
    match value {
        Value::List(list) => Value::list_of(list.iter().rev().cloned()),
        _ => {
            let text = value.text().map_err(|_| value.is_not("a list or text"))?;
            let characters: Vec<&str> = Text::characters(&text).collect();
            Ok(Value::Text(Text::joined(characters.into_iter().rev())))
        }
    }
}

/// A merge sort, because comparing can fail, which the standard one does not allow for.
fn sort(list: &[Value]) -> Fallible<Value> {
    fn sorted(items: &[Value]) -> Fallible<Vec<&Value>> {
        if items.len() < 2 {
            return Ok(items.iter().collect());
        }
        let (left, right) = items.split_at(items.len() / 2);
        let (mut merged, mut right) =
            (Vec::with_capacity(items.len()), sorted(right)?.into_iter().peekable());
        for item in sorted(left)? {
            while let Some(other) = right.peek()
                && order(other, item)? == Some(Ordering::Less)
            {
                merged.extend(right.next());
            }
            merged.push(item);
        }
        merged.extend(right);
        Ok(merged)
    }
    Value::list_of(sorted(list)?.into_iter().cloned())
}

/// A list without some items, or a map without some keys.
fn without(all: &Value, unwanted: &Value) -> Fallible<Value> {
    if !overlaps(all, unwanted)? {
        return Ok(all.clone());
    }
    let unwanted = searchable(unwanted)?;
    let kept = |item: &Value| !contains(&unwanted, item).unwrap_or(false);
    match all {
        Value::Map(map) => Ok(Map::of(
            map.iter()
                .filter(|(key, _)| kept(key))
                .map(|(key, value)| (key.clone(), value.clone())),
        )?
        .into()),
        _ => Value::list_of(all.list()?.iter().filter(|item| kept(item)).cloned()),
    }
}

/// Whether two lists have an item in common. A map stands for its keys.
#[inline]
fn overlaps(some: &Value, others: &Value) -> Fallible<bool> {
    match (some, others) {
        (Value::List(large), Value::Map(map)) | (Value::Map(map), Value::List(large))
            if large.is_lazy_union() =>
        {
            Ok(map.keys().any(|key| large.has(key, &mut 0)))
        }
        (Value::List(large), Value::List(list)) | (Value::List(list), Value::List(large))
            if large.is_lazy_union() =>
        {
            Ok(list.iter().any(|item| large.has(item, &mut 0)))
        }
        (Value::List(list), Value::Map(map)) | (Value::Map(map), Value::List(list)) => {
            Ok(list.iter().any(|item| map.get(item).is_some()))
        }
        (Value::List(list), Value::List(others)) if list.len().min(others.len()) <= FEW => {
            Ok(list.iter().any(|item| others.contains(item)))
        }
        (Value::Map(map), Value::Map(others)) => {
            Ok(map.keys().any(|key| others.get(key).is_some()))
        }
        (Value::List(_), Value::List(_)) => overlaps(some, &searchable(others)?),
        (Value::List(_) | Value::Map(_), wrong) | (wrong, _) => {
            Err(wrong.is_not("a list or a map"))
        }
    }
}

/// The same items, in a form that is quick to search.
fn searchable(items: &Value) -> Fallible<Value> {
    match items {
        Value::List(list) if !list.is_lazy_union() && list.len() > FEW => {
            Ok(Map::of(list.iter().map(|item| (item.clone(), Value::Null)))?.into())
        }
        _ => Ok(items.clone()),
    }
}

fn zip(keys: &[Value], values: &[Value]) -> Fallible<Value> {
    if keys.len() != values.len() {
        return Err(Fault::new(format!(
            "`zip` needs a value for each key, but has {} for {}",
            values.len(),
            keys.len()
        )));
    }
    Ok(Map::of(keys.iter().cloned().zip(values.iter().cloned()))?.into())
}
