//! A compiled expression, and the ways to get its value.
//!
//! Variables and constants are not closures, so they can be read in place, without a call or a
//! clone.

use crate::engine::fault::Fallible;
use crate::engine::machine::{Closure, Machine};
use crate::engine::value::Value;

#[repr(u8)] // so that the tag needs no decoding
pub enum Operand {
    Local(usize),
    State(usize),
    Constant(Value),
    /// The observer `from`.
    From,
    Computed(Closure<Value>),
}

impl Operand {
    pub fn computed(compute: impl Fn(&mut Machine) -> Fallible<Value> + 'static) -> Operand {
        Operand::Computed(Box::new(compute))
    }

    pub fn into_closure(self) -> Closure<Value> {
        Box::new(move |machine| self.get(machine))
    }

    pub fn constant(&self) -> Option<&Value> {
        if let Operand::Constant(value) = self { Some(value) } else { None }
    }

    /// Computes the value, or clones it.
    #[inline(always)]
    pub fn get(&self, machine: &mut Machine) -> Fallible<Value> {
        match self {
            Operand::Computed(compute) => compute(machine),
            Operand::From => Ok(machine.cursor.from().into()),
            _ => Ok(match self.view(machine, &Value::Null) {
                Value::Tree(node) => Value::Tree(node.clone()),
                other => other.clone(),
            }),
        }
    }

    /// The number that it is or that its leaf holds, if that is known without computing anything.
    #[inline(always)]
    pub fn number(&self, machine: &Machine) -> Option<f64> {
        if let Operand::Local(slot) = self {
            return machine.locals.get(*slot).plain_number();
        }
        match self {
            Operand::Constant(Value::Number(number)) => Some(*number),
            Operand::State(slot) => machine.states.get(*slot).plain_number(),
            _ => None,
        }
    }

    /// The first half of borrowing the value: computes it if it is not stored anywhere, and gives
    /// null otherwise.
    #[inline(always)]
    pub fn prepare(&self, machine: &mut Machine) -> Fallible<Value> {
        match self {
            Operand::Computed(compute) => compute(machine),
            Operand::From => Ok(machine.cursor.from().into()),
            _ => Ok(Value::Null),
        }
    }

    /// The second half of borrowing the value. No expression changes a variable, so other operands
    /// may be prepared in between.
    #[inline(always)]
    pub fn view<'a>(&'a self, machine: &'a Machine, prepared: &'a Value) -> &'a Value {
        match self {
            Operand::Local(slot) => machine.locals.get(*slot),
            Operand::State(slot) => machine.states.get(*slot),
            Operand::Constant(value) => value,
            Operand::From | Operand::Computed(_) => prepared,
        }
    }

    /// Lends the value to `look`.
    #[inline(always)]
    pub fn with<T>(
        &self,
        machine: &mut Machine,
        look: impl FnOnce(&Machine, &Value) -> Fallible<T>,
    ) -> Fallible<T> {
        let prepared = self.prepare(machine)?;
        let result = look(machine, self.view(machine, &prepared));
        prepared.discard();
        result
    }

    /// Lends the values of two operands to `look`.
    #[inline(always)]
    pub fn with_other<T>(
        &self,
        other: &Operand,
        machine: &mut Machine,
        look: impl FnOnce(&Value, &Value) -> Fallible<T>,
    ) -> Fallible<T> {
        let (first, second) = (self.prepare(machine)?, other.prepare(machine)?);
        let result = look(self.view(machine, &first), other.view(machine, &second));
        first.discard();
        second.discard();
        result
    }
}
