//! What the instructions that compare and match ask.

use std::cmp::Ordering;

use super::{Machine, Operand};
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::patterns::{Matcher, Test};
use crate::engine::value::{List, Value, operators};
use crate::script::Comparison;
use crate::tree::{Label, Node};

/// A comparison, other than `in`.
pub struct Sides {
    pub comparison: Comparison,
    pub left: Operand,
    pub right: Operand,
    pub spot: Spot,
}

/// What is matched, where it is.
#[derive(Clone, Copy)]
pub enum Subject {
    Current,
    Local(u32),
}

impl Sides {
    #[inline(always)]
    pub(super) fn compare(&self, machine: &mut Machine) -> Fallible<bool> {
        let numbers = || self.left.number(machine)?.partial_cmp(&self.right.number(machine)?);
        match numbers() {
            Some(order) => Ok(holds(self.comparison, order)),
            None => in_registers(self.compare_others(machine)),
        }
    }

    #[inline(never)]
    fn compare_others(&self, machine: &mut Machine) -> Fallible<bool> {
        self.left.with_other(&self.right, machine, |left, right| {
            operators::compare(self.comparison, left, right).at(self.spot)
        })
    }
}

/// A call gives this through memory. Unless it is taken apart at once, so do the quick ways to the
/// same answer.
#[inline(always)]
fn in_registers(answer: Fallible<bool>) -> Fallible<bool> {
    if answer? { Ok(true) } else { Ok(false) }
}

/// Whether a comparison holds of two numbers in this order.
#[inline(always)]
fn holds(comparison: Comparison, order: Ordering) -> bool {
    let less_equal_greater: u8 = match comparison {
        Comparison::Less => 0b100,
        Comparison::AtMost => 0b110,
        Comparison::Equal => 0b010,
        Comparison::AtLeast => 0b011,
        Comparison::Greater => 0b001,
        Comparison::Unequal => 0b101,
        Comparison::In => 0,
    };
    less_equal_greater >> (1 - order as i8) & 1 == 1
}

impl Subject {
    /// The node, or else the value that is not one.
    #[inline(always)]
    pub(super) fn look<'a>(self, machine: &'a Machine) -> Result<&'a Node, &'a Value> {
        match self {
            Subject::Current => Ok(machine.cursor.current()),
            Subject::Local(slot) => match machine.locals.get(slot as usize) {
                Value::Tree(node) => Ok(node),
                other => Err(other),
            },
        }
    }

    #[inline(always)]
    pub(super) fn matches(self, matcher: &Matcher, machine: &mut Machine) -> Fallible<bool> {
        let (node, bindings) = match (self.look(machine), &matcher.bindings) {
            (Ok(node), _) if !matcher.outline.fits(node) => return Ok(false),
            (Ok(_), Some(bindings)) if bindings.is_empty() => return Ok(true),
            (Ok(node), Some(bindings)) => (node.clone(), bindings),
            (Err(Value::Text(text)), _) => match &matcher.test {
                Test::Literal(Label::String(wanted)) => return Ok(text == wanted),
                _ => return in_registers(self.search(matcher, machine)),
            },
            _ => return in_registers(self.search(matcher, machine)),
        };
        for binding in bindings {
            let part = binding.find(&node);
            match binding.rest {
                None => machine.locals.get_mut(binding.slot).set(Value::Tree(part.clone())),
                Some(skipped) => {
                    bind_rest(binding.slot, &part.children()[skipped..], machine).at(matcher.spot)?
                }
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn search(self, matcher: &Matcher, machine: &mut Machine) -> Fallible<bool> {
        let key = self.look(machine).err().and_then(Value::key);
        if let Some(verdict) = key.and_then(|key| matcher.verdict(key)) {
            return Ok(verdict);
        }
        let value = self.look(machine).map_or_else(Value::clone, |node| Value::Tree(node.clone()));
        machine.search(&matcher.test, &value).at(matcher.spot)
    }
}

#[inline(never)]
fn bind_rest(slot: usize, nodes: &[Node], machine: &mut Machine) -> Fallible<()> {
    machine.locals.get_mut(slot).set(List::of_nodes(nodes).into());
    machine.count_work(nodes.len() / 8)
}
