//! Compiles `x.name` and `x[i]`.

use crate::engine::compile::Compiler;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::Machine;
use crate::engine::value::{Value, parts};
use crate::script::vocabulary::Observer;
use crate::script::{Expression, Form};
use crate::tree::Text;

impl Compiler<'_> {
    /// Compiles `owner[index]`. For `child[i]` and `x.child[i]`, the list of all children is not
    /// built.
    pub fn index(&self, owner: &Expression, index: Operand, spot: Spot) -> Operand {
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
            _ => match (self.operand(owner), index) {
                (Operand::Local(owner), Operand::Local(index)) => {
                    Operand::computed(move |machine| {
                        let (owner, index) = (machine.locals.get(owner), machine.locals.get(index));
                        if let Value::Map(map) = owner
                            && let Some(value) = map.get(index)
                        {
                            return Ok(value.clone());
                        }
                        parts::index(owner, index).at(spot)
                    })
                }
                (Operand::Local(owner), Operand::Constant(index)) => {
                    Operand::computed(move |machine| {
                        parts::index(machine.locals.get(owner), &index).at(spot)
                    })
                }
                (owner, index) => Operand::computed(move |machine| {
                    owner.with_other(&index, machine, |owner, index| {
                        parts::index(owner, index).at(spot)
                    })
                }),
            },
        }
    }
}

/// Compiles `owner.name`. `observer` is the observer of that name, if there is one.
pub fn field(owner: Operand, name: &Text, observer: Option<Observer>, spot: Spot) -> Operand {
    let field = Field { owner, name: Value::Text(name.clone()), observer, spot };
    // The commonest fields are read where they are, by closures that do little else.
    match (&field.owner, observer) {
        (&Operand::Local(slot), Some(Observer::Data)) => {
            Operand::computed(move |machine| match machine.locals.get(slot) {
                Value::Tree(node) => Ok(Value::of_label(node.label())),
                Value::Number(number) => Ok(Value::Number(*number)),
                Value::Boolean(truth) => Ok(Value::Boolean(*truth)),
                _ => field.get(machine),
            })
        }
        (&Operand::Local(slot), None) => Operand::computed(move |machine| {
            if let Value::Map(map) = machine.locals.get(slot)
                && let Some(value) = map.get(&field.name)
            {
                return Ok(value.clone());
            }
            field.get(machine)
        }),
        _ => Operand::computed(move |machine| field.get(machine)),
    }
}

struct Field {
    owner: Operand,
    name: Value,
    observer: Option<Observer>,
    spot: Spot,
}

impl Field {
    #[inline(never)]
    fn get(&self, machine: &mut Machine) -> Fallible<Value> {
        let Field { owner, name, observer, spot } = self;
        let value = owner
            .with(machine, |machine, owner| machine.field(owner, name, *observer).at(*spot))?;
        if *observer == Some(Observer::Children) {
            machine.count_work(value.cost()).at(*spot)?;
        }
        Ok(value)
    }
}
