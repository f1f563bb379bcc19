//! Compiles expressions whose value is used.

use super::Compiler;
use super::expand::Alias;
use crate::engine::fault::{At, Fault, Spot};
use crate::engine::machine::Operand;
use crate::engine::value::{Value, operators, parts};
use crate::error::ErrorKind;
use crate::script::vocabulary::Observer;
use crate::script::{Expression, Form, Operator};

impl Compiler<'_> {
    pub(super) fn operand(&self, expression: &Expression) -> Operand {
        let spot = self.spot(expression.site);
        match self.alias(expression) {
            Some(Alias::Constant(value)) => return Operand::Constant(value),
            Some(Alias::Local(slot)) => return Operand::Local(slot),
            Some(Alias::State(slot)) => return Operand::State(slot),
            Some(Alias::Current) => return observe(Observer::Current, spot),
            Some(Alias::Child(offset)) => {
                return Operand::computed(move |machine| {
                    parts::child_at(machine.cursor.current(), offset).at(spot)
                });
            }
            None => {}
        }
        match &expression.form {
            Form::Literal(_) | Form::Tree(_) | Form::Variable(_) => {
                unreachable!("these have aliases")
            }
            Form::File(file) => {
                let file = file.clone();
                Operand::computed(move |_| Ok(Value::Tree(file.tree()?)))
            }
            &Form::Constant(id) => Operand::computed(move |machine| machine.constant(id, spot)),
            Form::Observer(observer) => observe(*observer, spot),
            Form::Field(owner, name, observer) => {
                field(self.operand(owner), Value::Text(name.clone()), *observer, spot)
            }
            Form::Index(owner, index) => self.index(owner, self.operand(index), spot),
            Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Compare(..) | Form::Is(..) => {
                let condition = self.condition(expression);
                Operand::computed(move |machine| condition.holds(machine).map(Value::Boolean))
            }
            Form::Negate(operand) => {
                let operand = self.operand(operand);
                Operand::computed(move |machine| {
                    operand.with(machine, |_, value| Ok(Value::Number(-value.number().at(spot)?)))
                })
            }
            Form::Arithmetic(first, rest) => self.arithmetic(first, rest, spot),
            Form::Choose(parts) => {
                let (test, yes, no) =
                    (self.condition(&parts[0]), self.operand(&parts[1]), self.operand(&parts[2]));
                Operand::computed(move |machine| {
                    if test.holds(machine)? { &yes } else { &no }.get(machine)
                })
            }
            Form::Select(subject, arms) => {
                let arms = self.arms(subject, arms, |body| self.operand(body));
                Operand::computed(move |machine| {
                    match arms.choose(machine, |subject| Err(no_arm(subject).at(spot)))? {
                        Some(body) => body.get(machine),
                        None => Ok(Value::Null),
                    }
                })
            }
            Form::List(items, each) => self.list(items, each.as_deref(), spot),
            Form::Map(entries, each) => self.map(entries, each.as_deref(), spot),
            Form::Build(label, items) => self.build(*label, items, spot),
            Form::Call(callee, arguments) => self.call(callee, arguments, spot),
            Form::Bind(callee, arguments) => self.bind(callee, arguments, spot),
            Form::Nested { walk, arguments, subject } => {
                self.nested(walk, arguments, subject, spot)
            }
            Form::Attempt(arguments) => self.attempt(arguments, spot),
            Form::Printed(inner) => {
                let inner = self.operand(inner);
                Operand::computed(move |machine| {
                    let (result, text) =
                        machine.capture(String::new(), |machine| inner.get(machine));
                    result.map(|_| text.into())
                })
            }
            Form::Fail { rejects, message, at } => {
                let kind = if *rejects { ErrorKind::Rejected } else { ErrorKind::Failed };
                let (message, at) = (self.operand(message), at.as_ref().map(|at| self.operand(at)));
                Operand::computed(move |machine| {
                    let message = message.get(machine)?.shown().at(spot)?;
                    let node =
                        at.as_ref().map(|at| at.get(machine)?.into_node().at(spot)).transpose()?;
                    Err(Fault::raised(kind, &message, node.as_ref()).at(spot))
                })
            }
        }
    }

    /// `child[i]` and `x.child[i]` do not build the list of all children.
    fn index(&self, owner: &Expression, index: Operand, spot: Spot) -> Operand {
        match &owner.form {
            _ if self.is_current_or_children(owner) => Operand::computed(move |machine| {
                index.with(machine, |machine, index| {
                    parts::child(machine.cursor.current(), index).at(spot)
                })
            }),
            Form::Field(inner, name, Some(Observer::Child | Observer::Children)) => {
                let (inner, name) = (self.operand(inner), Value::Text(name.clone()));
                Operand::computed(move |machine| {
                    inner
                        .with_other(&index, machine, |inner, index| match inner {
                            Value::Tree(node) => parts::child(node, index),
                            Value::Map(_) => parts::index(&parts::index(inner, &name)?, index),
                            other => Err(other.is_not("a node")),
                        })
                        .at(spot)
                })
            }
            _ => {
                let owner = self.operand(owner);
                Operand::computed(move |machine| {
                    owner.with_other(&index, machine, |owner, index| {
                        parts::index(owner, index).at(spot)
                    })
                })
            }
        }
    }

    fn arithmetic(
        &self,
        first: &Expression,
        rest: &[(Operator, Expression)],
        spot: Spot,
    ) -> Operand {
        let first = self.operand(first);
        let rest: Vec<_> =
            rest.iter().map(|(operator, operand)| (*operator, self.operand(operand))).collect();
        Operand::computed(move |machine| {
            let mut value = first.get(machine)?;
            for (operator, operand) in &rest {
                let work = operand.with(machine, |_, operand| {
                    operators::apply(*operator, &mut value, operand).at(spot)
                })?;
                if work > 0 {
                    machine.count_work(work).at(spot)?;
                }
            }
            Ok(value)
        })
    }
}

/// A closure for each common observer, so that the observer is not looked at again.
fn observe(observer: Observer, spot: Spot) -> Operand {
    macro_rules! specialised {
        ($($common:ident)*) => {
            match observer {
                $(Observer::$common => Operand::computed(|machine| machine.observe(Observer::$common)),)*
                _ => Operand::computed(move |machine| machine.observe(observer).at(spot)),
            }
        };
    }
    specialised!(Current From Next Data Value Arity Depth Last)
}

fn field(owner: Operand, name: Value, observer: Option<Observer>, spot: Spot) -> Operand {
    match observer {
        Some(Observer::Data) => Operand::computed(move |machine| {
            owner.with(machine, |machine, owner| {
                machine.field(owner, &name, Some(Observer::Data)).at(spot)
            })
        }),
        _ => Operand::computed(move |machine| {
            let value = owner
                .with(machine, |machine, owner| machine.field(owner, &name, observer).at(spot))?;
            if observer == Some(Observer::Children) {
                machine.count_work(value.cost()).at(spot)?;
            }
            Ok(value)
        }),
    }
}

#[cold]
fn no_arm(subject: &Value) -> Fault {
    Fault::new(format!("no arm of this `match` fits {}", subject.described()))
        .with_help("add a last arm, `_ => ...`")
}
