//! Compiles expressions whose value is tested.

use super::Compiler;
use super::expand::Alias;
use crate::engine::fault::{At, Fallible, Fault, Spot};
use crate::engine::machine::{Condition, Operand, TypeNames};
use crate::engine::standard::{self, Native};
use crate::engine::value::{Value, operators};
use crate::script::vocabulary::Observer;
use crate::script::{Callee, Comparison, Expression, Form, Item};
use crate::tree::Label;

impl Compiler<'_> {
    pub(super) fn condition(&self, expression: &Expression) -> Condition {
        let spot = self.spot(expression.site);
        match &expression.form {
            Form::Observer(Observer::Down) => Condition::DOWN,
            Form::Observer(Observer::Up) => Condition::UP,
            Form::Observer(Observer::Leaf) => {
                Condition::computed(|machine| Ok(machine.cursor.current().arity() == 0))
            }
            Form::Observer(Observer::Root) => {
                Condition::computed(|machine| Ok(machine.cursor.depth() == 0))
            }
            Form::Observer(Observer::Start) => {
                Condition::computed(|machine| Ok(machine.is_first_visit()))
            }
            Form::Not(inner) => self.condition(inner).not(),
            Form::All(parts) if parts.len() <= 4 => {
                parts.iter().rfold(Condition::ALWAYS, |rest, part| self.condition(part).and(rest))
            }
            Form::All(parts) => self.until::<false>(parts),
            Form::Any(parts) if parts.len() <= 4 => parts
                .iter()
                .rfold(Condition::ALWAYS, |rest, part| self.condition(part).not().and(rest))
                .not(),
            Form::Any(parts) => self.until::<true>(parts),
            Form::Compare(comparison, left, right) => {
                self.comparison(*comparison, left, right, spot)
            }
            Form::Is(subject, pattern) => self.test(subject, pattern, spot),
            _ => {
                if let Some(predicate) = self.predicate(expression, spot) {
                    return predicate;
                }
                let operand = self.operand(expression);
                Condition::computed(move |machine| {
                    operand.with(machine, |_, value| truth(value).at(spot))
                })
            }
        }
    }

    /// A call of a standard function that gives a boolean, if this is one.
    fn predicate(&self, call: &Expression, spot: Spot) -> Option<Condition> {
        let Form::Call(Callee::Builtin(builtin), arguments) = &call.form else { return None };
        let (
            Native::Predicate(test),
            [Item { spread: false, value: first }, Item { spread: false, value: second }],
        ) = (standard::native(*builtin), &arguments[..])
        else {
            return None;
        };
        let (first, second) = (self.operand(first), self.operand(second));
        Some(Condition::computed(move |machine| {
            let (holds, work) =
                first.with_other(&second, machine, |first, second| test(first, second).at(spot))?;
            machine.count_work(work).at(spot).map(|()| holds)
        }))
    }

    /// `&&` stops at the first false part, and `||` at the first true one.
    fn until<const DECISIVE: bool>(&self, parts: &[Expression]) -> Condition {
        let parts: Vec<Condition> = parts.iter().map(|part| self.condition(part)).collect();
        Condition::computed(move |machine| {
            for part in &parts {
                if part.holds(machine)? == DECISIVE {
                    return Ok(DECISIVE);
                }
            }
            Ok(!DECISIVE)
        })
    }

    fn comparison(
        &self,
        comparison: Comparison,
        left: &Expression,
        right: &Expression,
        spot: Spot,
    ) -> Condition {
        let equal = comparison == Comparison::Equal;
        match (&left.form, self.alias(right).filter(|_| equal || comparison == Comparison::Unequal))
        {
            (Form::Observer(Observer::Type), Some(Alias::Constant(Value::Text(name)))) => {
                let answers = TypeNames::NAMES.map(|known| (known == &*name) == equal);
                return Condition::computed(move |machine| {
                    Ok(answers[machine.cursor.current().key().min(Label::FIRST_SYMBOL)])
                });
            }
            (Form::Observer(Observer::From), Some(Alias::Constant(Value::Number(branch)))) => {
                return Condition::computed(move |machine| {
                    Ok((machine.cursor.from() as u32 as f64 == branch) == equal)
                });
            }
            _ => {}
        }
        let (left, right) = (self.operand(left), self.operand(right));
        // A closure for each operator, so that the operator is not looked at again.
        macro_rules! specialised {
            ($($operator:ident)*) => {
                match comparison {
                    $(Comparison::$operator => Condition::computed(move |machine| {
                        left.with_other(&right, machine, |left, right| {
                            operators::compare(Comparison::$operator, left, right).at(spot)
                        })
                    }),)*
                    Comparison::In => membership(left, right, spot),
                }
            };
        }
        specialised!(Equal Unequal Less AtMost Greater AtLeast)
    }
}

fn membership(item: Operand, container: Operand, spot: Spot) -> Condition {
    Condition::computed(move |machine| {
        let (found, cost) = item.with_other(&container, machine, |item, container| {
            let cost = if matches!(container, Value::Map(_)) { 0 } else { container.cost() / 4 };
            Ok((operators::contains(container, item).at(spot)?, cost))
        })?;
        machine.count_work(cost).at(spot).map(|()| found)
    })
}

#[inline(always)]
fn truth(value: &Value) -> Fallible<bool> {
    match value {
        Value::Boolean(truth) => Ok(*truth),
        other => not_boolean(other),
    }
}

/// A leaf that holds a boolean will do.
#[cold]
fn not_boolean(value: &Value) -> Fallible<bool> {
    match value.leaf_data() {
        Some(Value::Boolean(truth)) => Ok(truth),
        _ => Err(Fault::new(format!(
            "a condition must be true or false, but this is {}",
            value.described()
        ))
        .with_help("compare it with something, as in `arity > 0`")),
    }
}
