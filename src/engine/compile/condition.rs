//! Compiles conditions into jumps.
//!
//! A condition never becomes a boolean value. `&&`, `||` and `!` only decide where the jumps of
//! their parts go, which also gives short-circuit evaluation.

use super::routines::Alias;
use super::{Compiler, Mark};
use crate::engine::fault::{At, Fallible, Fault, Spot};
use crate::engine::instructions::{Instruction, Operand, Sides};
use crate::engine::machine::{Machine, TYPE_NAMES};
use crate::engine::matching::Subject;
use crate::engine::standard::{self, Native};
use crate::engine::value::{Value, operators};
use crate::script::vocabulary::Observer;
use crate::script::{Callee, Comparison, Expression, Form, Item};

impl Compiler<'_> {
    /// Compiles a jump to the mark that is taken if the condition's value equals `when`.
    pub(super) fn branch(&self, condition: &Expression, when: bool, to: Mark) {
        let (out, spot) = (self.out, self.spot(condition.site));
        match &condition.form {
            _ if self.needs_check(condition) => self.branch_on_value(condition, when, to, spot),
            Form::Observer(Observer::Down) => out.add(Instruction::Down(when, to)),
            Form::Observer(Observer::Up) => out.add(Instruction::Up(when, to)),
            Form::Observer(Observer::Root) => out.add(Instruction::Root(when, to)),
            Form::Observer(Observer::Leaf) => {
                self.jump_if_at(Instruction::Up, when, to, |machine| {
                    Ok(machine.cursor.current().arity() == 0)
                });
            }
            Form::Observer(Observer::Start) => {
                self.jump_if_at(
                    Instruction::Root,
                    when,
                    to,
                    |machine| Ok(machine.is_first_visit()),
                );
            }
            Form::Not(inner) => self.branch(inner, !when, to),
            Form::All(parts) | Form::Any(parts) => {
                // `&&` is settled by a false part, and `||` by a true one.
                let (decisive, after) = (matches!(condition.form, Form::Any(_)), out.mark());
                let Some((last, others)) = parts.split_last() else { return };
                let settled = if decisive == when { to } else { after };
                others.iter().for_each(|part| self.branch(part, decisive, settled));
                self.branch(last, when, to);
                out.place(after);
            }
            Form::Compare(Comparison::In, item, container) => {
                self.jump_if(
                    when,
                    to,
                    membership(self.operand(item), self.operand(container), spot),
                );
            }
            Form::Compare(comparison, left, right) => {
                self.comparison(*comparison, [left, right], when, to, spot)
            }
            Form::Is(subject, pattern) => self.branch_on_pattern(subject, pattern, when, to, spot),
            _ if self.predicate(condition, when, to, spot) => {}
            _ => self.branch_on_value(condition, when, to, spot),
        }
    }

    /// Compiles the general case, which computes the value and tests it.
    fn branch_on_value(&self, condition: &Expression, when: bool, to: Mark, spot: Spot) {
        self.with_value(condition, &|value| match value {
            Operand::Constant(Value::Boolean(truth)) if truth == when => {
                self.out.add(Instruction::Jump(to))
            }
            Operand::Constant(Value::Boolean(_)) => {}
            _ => self.jump_if(when, to, move |machine| {
                value.with(machine, |_, value| truth(value).at(spot))
            }),
        })
    }

    pub(super) fn jump_if(
        &self,
        when: bool,
        to: Mark,
        test: impl Fn(&mut Machine) -> Fallible<bool> + 'static,
    ) {
        self.out.add(Instruction::Test { when, to, test: Box::new(test) });
    }

    /// Like [`Compiler::jump_if`], for a test that can be true only at a join point. The join point
    /// is tested first, so that the table of entries can often skip the test.
    fn jump_if_at(
        &self,
        join_point: fn(bool, Mark) -> Instruction,
        when: bool,
        to: Mark,
        test: impl Fn(&mut Machine) -> Fallible<bool> + 'static,
    ) {
        let after = self.out.mark();
        self.out.add(join_point(false, if when { after } else { to }));
        self.jump_if(when, to, test);
        self.out.place(after);
    }

    /// Compiles one of two things, by a condition.
    pub(super) fn if_else(&self, condition: &Expression, yes: impl FnOnce(), no: impl FnOnce()) {
        let (otherwise, end) = (self.out.mark(), self.out.mark());
        self.branch(condition, false, otherwise);
        yes();
        self.out.add(Instruction::Jump(end));
        self.out.place(otherwise);
        no();
        self.out.place(end);
    }

    /// Compiles a call of a standard function that gives a boolean. If the expression is not one,
    /// it compiles nothing and gives false.
    fn predicate(&self, call: &Expression, when: bool, to: Mark, spot: Spot) -> bool {
        let Form::Call(Callee::Builtin(builtin), arguments) = &call.form else { return false };
        let (
            Native::Predicate(test),
            [Item { spread: false, value: first }, Item { spread: false, value: second }],
        ) = (standard::native(*builtin), &arguments[..])
        else {
            return false;
        };
        let (first, second) = (self.operand(first), self.operand(second));
        self.jump_if(when, to, move |machine| {
            let (holds, work) = first.with_other(&second, machine, test).at(spot)?;
            machine.count_work(work).at(spot).map(|()| holds)
        });
        true
    }

    /// Compiles a comparison. One of two constants is decided now, and one of `type` or `from` with
    /// a constant becomes a table.
    fn comparison(
        &self,
        comparison: Comparison,
        [left, right]: [&Expression; 2],
        when: bool,
        to: Mark,
        spot: Spot,
    ) {
        let compare = |left: Operand| {
            let right = self.operand(right);
            let constants = left.constant().zip(right.constant());
            match constants.and_then(|(a, b)| operators::compare(comparison, a, b).ok()) {
                Some(holds) if holds == when => self.out.add(Instruction::Jump(to)),
                Some(_) => {}
                None => {
                    let sides = Box::new(Sides::new(comparison, left, right, spot));
                    self.out.add(Instruction::Compare { when, to, sides });
                }
            }
        };
        match (&left.form, comparison, self.alias(right)) {
            _ if self.needs_check(left) => compare(self.operand(left)),
            (
                Form::Observer(Observer::Type),
                Comparison::Equal | Comparison::Unequal,
                Some(Alias::Constant(Value::Text(name))),
            ) => {
                let equal = comparison == Comparison::Equal;
                let after = self.out.mark();
                let target = |known| if ((known == &*name) == equal) == when { to } else { after };
                let [literals @ .., otherwise] = TYPE_NAMES.map(target);
                let (subject, table) = (Subject::Current, literals.into());
                self.out.add(Instruction::Switch { otherwise, subject, table });
                self.out.place(after);
            }
            (
                Form::Observer(Observer::From),
                _,
                Some(Alias::Constant(number @ Value::Number(..31.0))),
            ) => {
                let holds =
                    |from: usize| operators::compare(comparison, &from.into(), &number).ok();
                let branches = (0..32).map(|from| u32::from(holds(from) == Some(when)) << from);
                self.out.add(Instruction::From(branches.sum(), to));
            }
            (_, _, Some(_)) => self.with_value(left, &compare),
            _ => compare(self.operand(left)),
        }
    }
}

fn membership(
    item: Operand,
    container: Operand,
    spot: Spot,
) -> impl Fn(&mut Machine) -> Fallible<bool> {
    move |machine| {
        let (found, cost) = item.with_other(&container, machine, |item, container| {
            Ok(match container {
                Value::Map(map) => (map.get(item).is_some(), 0),
                Value::Tree(_) => (operators::contains(container, item).at(spot)?, 0),
                _ => (operators::contains(container, item).at(spot)?, container.cost() / 4),
            })
        })?;
        machine.count_work(cost).at(spot).map(|()| found)
    }
}

#[inline(always)]
pub(super) fn truth(value: &Value) -> Fallible<bool> {
    match value {
        Value::Boolean(truth) => Ok(*truth),
        other => not_boolean(other),
    }
}

/// Accepts a leaf that holds a boolean, and fails for anything else.
#[cold]
fn not_boolean(value: &Value) -> Fallible<bool> {
    match value.leaf_data() {
        Some(Value::Boolean(truth)) => Ok(truth),
        _ => Err(Fault::new(format!(
            "a condition must be true or false, but this is {}",
            value.described()
        ))
        .with_help(match value {
            Value::Routine(_) => "call a function with `f(…)`, and run a walk with `~w`",
            _ => "compare it with something, as in `arity > 0`",
        })),
    }
}
