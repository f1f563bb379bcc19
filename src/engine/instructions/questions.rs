//! What the instructions that compare and match ask.

use std::cmp::Ordering;

use super::Operand;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::machine::Machine;
use crate::engine::patterns::{Binding, Matcher, Test};
use crate::engine::value::{List, Value, operators};
use crate::script::Comparison;
use crate::tree::{Label, Node};

/// A comparison, other than `in`.
pub struct Sides {
    comparison: Comparison,
    left: Operand,
    right: Operand,
    spot: Spot,
    /// The same question, if it is of a local variable and a number.
    threshold: Option<Threshold>,
}

struct Threshold {
    slot: usize,
    number: f64,
    /// The answer if the variable is less, equal or greater.
    answers: [bool; 3],
}

/// What is matched, where it is.
#[derive(Clone, Copy)]
pub enum Subject {
    Current,
    Local(u32),
}

impl Sides {
    pub fn new(comparison: Comparison, left: Operand, right: Operand, spot: Spot) -> Sides {
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let threshold = match (&left, &right) {
            (&Operand::Local(slot), &Operand::Constant(Value::Number(number))) => {
                Some(Threshold { slot, number, answers: orders.map(|it| holds(comparison, it)) })
            }
            (&Operand::Constant(Value::Number(number)), &Operand::Local(slot)) => {
                let answers = orders.map(|it| holds(comparison, it.reverse()));
                Some(Threshold { slot, number, answers })
            }
            _ => None,
        };
        Sides { comparison, left, right, spot, threshold }
    }

    #[inline(always)]
    pub(super) fn compare(&self, machine: &mut Machine) -> Fallible<bool> {
        if let Some(Threshold { slot, number, answers }) = &self.threshold
            && let Some(value) = machine.locals.get(*slot).plain_number()
            && let Some(order) = value.partial_cmp(number)
        {
            return Ok(answers[(order as i8 + 1) as usize]);
        }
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
        let (node, bindings) = match (self.look(machine), matcher.bindings.as_deref()) {
            (Ok(node), _) if !matcher.outline.fits(node) => return Ok(false),
            (Ok(_), Some([])) => return Ok(true),
            (Ok(node), Some(&[Binding::Child(slot, offset)])) => {
                let child = Value::Tree(node.children()[offset].clone());
                machine.locals.set(slot, child);
                return Ok(true);
            }
            (Ok(node), Some(bindings)) => (node.clone(), bindings),
            (Err(Value::Text(text)), _) => match &matcher.test {
                Test::Literal(Label::String(wanted)) => return Ok(text == wanted),
                _ => return in_registers(self.search(matcher, machine)),
            },
            _ => return in_registers(self.search(matcher, machine)),
        };
        for binding in bindings {
            match binding {
                Binding::Child(slot, offset) => bind(*slot, &node.children()[*offset], machine),
                Binding::Part(slot, path) => bind(*slot, part(&node, path), machine),
                Binding::Rest(slot, path, skipped) => {
                    bind_rest(*slot, &part(&node, path).children()[*skipped..], machine)
                        .at(matcher.spot)?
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

#[inline(always)]
fn part<'a>(subject: &'a Node, path: &[usize]) -> &'a Node {
    path.iter().fold(subject, |node, offset| &node.children()[*offset])
}

#[inline(always)]
fn bind(slot: usize, node: &Node, machine: &mut Machine) {
    machine.locals.set(slot, Value::Tree(node.clone()));
}

#[inline(never)]
fn bind_rest(slot: usize, nodes: &[Node], machine: &mut Machine) -> Fallible<()> {
    machine.locals.set(slot, List::of_nodes(nodes).into());
    machine.count_work(nodes.len() / 8)
}
