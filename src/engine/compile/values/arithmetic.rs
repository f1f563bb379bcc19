//! Compiles chains of `+`, `-`, `*`, `/` and `%`, such as `a + b - c`.
//!
//! One operator on two numbers has a fast path, and so has a chain of `+` that joins short texts.

use crate::engine::compile::Compiler;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::Machine;
use crate::engine::value::{Value, operators};
use crate::limits;
use crate::script::{Expression, Operator};
use crate::tree::Text;

/// A text shorter than this is joined to the rest in a new buffer, and a longer one in place.
const SHORT: usize = 64;

impl Compiler<'_> {
    pub fn arithmetic(
        &self,
        first: &Expression,
        rest: &[(Operator, Expression)],
        spot: Spot,
    ) -> Operand {
        let first = self.operand(first);
        let rest: Vec<_> =
            rest.iter().map(|(operator, operand)| (*operator, self.operand(operand))).collect();
        let joins_from =
            rest.iter().rposition(|(it, _)| *it != Operator::Add).map_or(0, |at| at + 1);
        let chain = Chain { first, rest, joins_from, spot };
        let [(operator, _)] = chain.rest[..] else {
            return Operand::computed(move |machine| chain.compute(machine));
        };
        if let (Operand::Computed(_), Some(&Value::Number(b))) =
            (&chain.first, chain.rest[0].1.constant())
        {
            return Operand::computed(move |machine| match chain.first.get(machine)? {
                Value::Number(a) => Ok(Value::Number(operators::on_numbers(operator, a, b))),
                other => out_of_line(|| chain.compute_from(other, machine)),
            });
        }
        Operand::computed(move |machine| {
            match chain.first.number(machine).zip(chain.rest[0].1.number(machine)) {
                Some((a, b)) => Ok(Value::Number(operators::on_numbers(operator, a, b))),
                None => chain.compute(machine),
            }
        })
    }
}

/// Keeps a rare case out of the code for the common one.
#[inline(never)]
fn out_of_line<T>(run: impl FnOnce() -> T) -> T {
    run()
}

/// Operators applied from the left.
struct Chain {
    first: Operand,
    rest: Vec<(Operator, Operand)>,
    /// From this index on, every operator is `+`.
    joins_from: usize,
    spot: Spot,
}

impl Chain {
    #[inline(never)]
    fn compute(&self, machine: &mut Machine) -> Fallible<Value> {
        self.compute_from(self.first.get(machine)?, machine)
    }

    /// Goes on from the value of the first operand.
    #[inline(always)]
    fn compute_from(&self, mut value: Value, machine: &mut Machine) -> Fallible<Value> {
        for (index, (operator, operand)) in self.rest.iter().enumerate() {
            if let Value::Text(start) = &value
                && index >= self.joins_from
                && start.len() < SHORT
            {
                return self.join(start, index, machine).at(self.spot);
            }
            let work = operand.with(machine, |_, operand| {
                operators::apply(*operator, &mut value, operand).at(self.spot)
            })?;
            machine.count_work(work).at(self.spot)?;
        }
        Ok(value)
    }

    /// Appends the operands from `index` on to a text, in one buffer.
    #[inline(always)]
    fn join(&self, start: &str, index: usize, machine: &mut Machine) -> Fallible<Value> {
        let mut text = String::with_capacity(SHORT);
        text.push_str(start);
        for (_, operand) in &self.rest[index..] {
            let seam = text.len();
            operand.with(machine, |_, piece| piece.write(&mut text, limits::VALUE))?;
            Text::mend(&mut text, seam);
        }
        machine.count_work(text.len() / 32).map(|()| text.into())
    }
}
