//! Arithmetic, joining and comparison.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Value, check_length};
use crate::engine::fault::{Fallible, Fault};
use crate::script::{Comparison, Operator};

#[inline(always)]
pub fn on_numbers(operator: Operator, left: f64, right: f64) -> f64 {
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Remainder => left % right,
    }
}

/// Applies the operator, and leaves the result in `left`. A text or a list is extended in place if
/// nothing else holds it. Gives the units of work done.
#[inline(always)]
pub fn apply(operator: Operator, left: &mut Value, right: &Value) -> Fallible<usize> {
    if let (Value::Number(left), Value::Number(right)) = (&mut *left, right) {
        *left = on_numbers(operator, *left, *right);
        return Ok(0);
    }
    apply_to_others(operator, left, right)
}

#[inline(never)]
fn apply_to_others(operator: Operator, left: &mut Value, right: &Value) -> Fallible<usize> {
    let copied = if left.is_shared() { left.cost() } else { 0 };
    match (operator, &mut *left, right) {
        (Operator::Add, Value::Text(text), Value::Text(more)) => {
            check_length(text.len() + more.len())?;
            text.push(more);
        }
        (Operator::Add, Value::Text(_), other) => {
            let more = Value::from(other.shown()?);
            return apply_to_others(operator, left, &more);
        }
        (Operator::Add, other, Value::Text(_)) => {
            *left = other.shown()?.into();
            return Ok(left.cost() + apply_to_others(operator, left, right)?);
        }
        (Operator::Add, Value::List(list), Value::List(more)) => {
            Rc::make_mut(list).extend(more.iter().cloned())?
        }
        (Operator::Add, Value::Tree(node), Value::List(more)) if node.symbol().is_some() => {
            let copied = if node.is_shared() { node.arity() / 2 } else { 0 };
            for item in more.iter() {
                node.push_child(item.clone().into_node()?);
            }
            return Ok(copied + more.len());
        }
        (Operator::Add, Value::Map(map), Value::Map(more)) => {
            let map = Rc::make_mut(map);
            more.iter().try_for_each(|(key, value)| map.insert(key.clone(), value.clone()))?;
        }
        _ => match left.as_number().zip(right.as_number()) {
            Some((a, b)) => left.set(Value::Number(on_numbers(operator, a, b))),
            None => {
                return Err(mismatch(
                    ["add", "subtract", "multiply", "divide", "divide"][operator as usize],
                    left,
                    right,
                ));
            }
        },
    }
    Ok(copied + right.cost())
}

#[inline(always)]
pub fn compare(comparison: Comparison, left: &Value, right: &Value) -> Fallible<bool> {
    Ok(match comparison {
        Comparison::Equal => left == right,
        Comparison::Unequal => left != right,
        Comparison::Less => order(left, right)?.is_some_and(Ordering::is_lt),
        Comparison::AtMost => order(left, right)?.is_some_and(Ordering::is_le),
        Comparison::Greater => order(left, right)?.is_some_and(Ordering::is_gt),
        Comparison::AtLeast => order(left, right)?.is_some_and(Ordering::is_ge),
        Comparison::In => contains(right, left)?,
    })
}

/// Orders two values. Gives `None` if either is NaN.
#[inline(always)]
pub fn order(left: &Value, right: &Value) -> Fallible<Option<Ordering>> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => Ok(left.partial_cmp(right)),
        _ => order_others(left, right),
    }
}

/// Texts go by their characters, and lists by their first items that differ.
#[inline(never)]
fn order_others(left: &Value, right: &Value) -> Fallible<Option<Ordering>> {
    if let Some((a, b)) = left.as_number().zip(right.as_number()) {
        let exactly = || left.label()?.order(&right.label()?);
        return Ok(if a == b { exactly() } else { a.partial_cmp(&b) });
    }
    if let (Value::List(left), Value::List(right)) = (left, right) {
        let differing = left.iter().zip(right.iter()).find(|(a, b)| a != b);
        return differing.map_or(Ok(Some(left.len().cmp(&right.len()))), |(a, b)| order(a, b));
    }
    match (left.text(), right.text()) {
        (Ok(left), Ok(right)) => Ok(Some(left.compare(&right))),
        _ => Err(mismatch("compare", left, right)),
    }
}

#[inline]
pub fn contains(container: &Value, item: &Value) -> Fallible<bool> {
    match container {
        Value::Map(map) => Ok(map.get(item).is_some()),
        Value::List(list) => Ok(list.has(item, &mut 0)),
        Value::Text(text) => Ok(text.contains(&*item.text()?)),
        Value::Tree(node) if item.is_text() => Ok(node.find(&item.text()?).is_some()),
        Value::Tree(_) => Err(item.is_not("a label").with_help("`in` a node looks among its children's labels; for a child, write `x in node.children`")),
        _ => Err(container.is_not("a list, a map, a node or text")),
    }
}

#[cold]
fn mismatch(verb: &str, left: &Value, right: &Value) -> Fault {
    let fault = Fault::new(format!("cannot {verb} {} and {}", left.described(), right.described()));
    match (left, right) {
        (Value::Tree(node), _) if node.arity() > 0 && verb == "add" => {
            fault.with_help("to give a node one more child, write `node + [child]`")
        }
        (Value::Tree(_), _) | (_, Value::Tree(_)) => fault.with_help(
            "`x.data` is what the leaf x holds, and `number(x)` reads a number from text",
        ),
        (Value::Text(_), _) | (_, Value::Text(_)) => {
            fault.with_help("`number(text)` reads a number; `type` tells what a node holds")
        }
        (Value::List(_), _) => fault.with_help("to add an item to a list, write `list + [item]`"),
        _ => fault,
    }
}
