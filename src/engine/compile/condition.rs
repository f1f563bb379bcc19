//! Compiles expressions whose value is tested.

use super::{Compiler, Operand};
use crate::engine::fault::{At, Fault, Outcome};
use crate::engine::machine::Machine;
use crate::engine::observe::TypeNames;
use crate::engine::operators;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{Comparison, Expression, Form, Pattern, Site};
use crate::tree::Label;

pub enum Condition {
    Down(bool),
    Up(bool),
    Computed(Box<dyn Fn(&mut Machine) -> Outcome<bool>>),
}

impl Condition {
    fn computed(test: impl Fn(&mut Machine) -> Outcome<bool> + 'static) -> Condition {
        Condition::Computed(Box::new(test))
    }

    #[inline(always)]
    pub fn holds(&self, machine: &mut Machine) -> Outcome<bool> {
        match self {
            Condition::Computed(test) => test(machine),
            Condition::Down(wanted) => Ok((machine.cursor.from() == 0) == *wanted),
            Condition::Up(wanted) => Ok(machine.cursor.is_up() == *wanted),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn condition(&self, expression: &Expression) -> Condition {
        let site = expression.site;
        match &expression.form {
            Form::Observer(Observer::Down) => Condition::Down(true),
            Form::Observer(Observer::Up) => Condition::Up(true),
            Form::Observer(Observer::Leaf) => {
                Condition::computed(|machine| Ok(machine.cursor.current().arity() == 0))
            }
            Form::Observer(Observer::Root) => {
                Condition::computed(|machine| Ok(machine.cursor.depth() == 0))
            }
            Form::Not(inner) => match self.condition(inner) {
                Condition::Down(wanted) => Condition::Down(!wanted),
                Condition::Up(wanted) => Condition::Up(!wanted),
                Condition::Computed(test) => {
                    Condition::computed(move |machine| Ok(!test(machine)?))
                }
            },
            Form::All(parts) => self.until::<false>(parts),
            Form::Any(parts) => self.until::<true>(parts),
            Form::Compare(comparison, left, right) => {
                self.comparison(*comparison, left, right, site)
            }
            Form::Is(subject, pattern) => self.test(subject, pattern.clone(), site),
            _ => {
                let operand = self.operand(expression);
                Condition::computed(move |machine| {
                    operand.with(machine, |_, value| truth(value).at(site))
                })
            }
        }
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
        site: Site,
    ) -> Condition {
        if let (
            Form::Observer(Observer::Type),
            Comparison::Equal | Comparison::Unequal,
            Form::Literal(Label::String(name)),
        ) = (&left.form, comparison, &right.form)
        {
            let answers = TypeNames::NAMES
                .map(|known| (known == &**name) == (comparison == Comparison::Equal));
            return Condition::computed(move |machine| {
                Ok(answers[machine.cursor.current().key().min(Label::FIRST_SYMBOL)])
            });
        }
        let (left, right) = (self.operand(left), self.operand(right));
        // A closure for each operator, so that the operator is not looked at again.
        macro_rules! specialised {
            ($($operator:ident)*) => {
                match comparison {
                    $(Comparison::$operator => Condition::computed(move |machine| {
                        left.with_other(&right, machine, |left, right| operators::compare(Comparison::$operator, left, right).at(site))
                    }),)*
                    Comparison::In => membership(left, right, site),
                }
            };
        }
        specialised!(Equal Unequal Less AtMost Greater AtLeast)
    }

    fn test(&self, subject: &Expression, pattern: Pattern, site: Site) -> Condition {
        if !matches!(subject.form, Form::Observer(Observer::Current)) {
            let subject = self.operand(subject);
            return Condition::computed(move |machine| {
                let value = subject.get(machine)?;
                let matched = machine.matching(|matcher| matcher.value(&pattern, &value));
                value.discard();
                matched.at(site)
            });
        }
        let reach = pattern.reach();
        Condition::computed(move |machine| {
            if reach > 0 {
                machine.cursor.settle(reach);
            }
            machine.matching(|matcher| matcher.current(&pattern)).at(site)
        })
    }
}

fn membership(item: Operand, container: Operand, site: Site) -> Condition {
    Condition::computed(move |machine| {
        let (found, cost) = item.with_other(&container, machine, |item, container| {
            let cost = if matches!(container, Value::Map(_)) { 0 } else { container.cost() / 4 };
            Ok((operators::contains(container, item).at(site)?, cost))
        })?;
        machine.count_work(cost).at(site).map(|()| found)
    })
}

#[inline(always)]
fn truth(value: &Value) -> Outcome<bool> {
    match value {
        Value::Boolean(truth) => Ok(*truth),
        other => not_boolean(other),
    }
}

/// A leaf that holds a boolean will do.
#[cold]
fn not_boolean(value: &Value) -> Outcome<bool> {
    match value.leaf_data() {
        Some(Value::Boolean(truth)) => Ok(truth),
        _ => Err(Fault::new(format!(
            "a condition must be true or false, but this is {}",
            value.described()
        ))
        .with_help("compare it with something, as in `arity > 0`")),
    }
}
