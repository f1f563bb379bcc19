//! Runs a comparison such as `a < b`, with fast paths for numbers.

use std::cmp::Ordering;

use super::Operand;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::machine::Machine;
use crate::engine::value::{Value, operators};
use crate::script::Comparison;

/// A comparison other than `in`, with its two operands.
pub struct Sides {
    comparison: Comparison,
    left: Operand,
    right: Operand,
    spot: Spot,
    /// The comparison in a faster form, if it has one.
    threshold: Option<Threshold>,
}

/// A comparison of a local variable with a constant number, which is the commonest kind.
struct Threshold {
    slot: usize,
    number: f64,
    /// The answer if the variable is less, equal or greater.
    answers: [bool; 3],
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

/// Unpacks and repacks a result, which changes nothing but the machine code. A call returns a
/// `Fallible<bool>` through memory, and without this the fast paths beside it would do so too.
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
