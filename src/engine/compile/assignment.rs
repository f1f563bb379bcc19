//! Compiles assignments.

use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::instructions::{Instruction, Operand};
use crate::engine::machine::Machine;
use crate::engine::value::{Value, operators};
use crate::script::{Operator, Variable};

#[inline(always)]
fn place<'a>(machine: &'a mut Machine, variable: Variable) -> &'a mut Value {
    match variable {
        Variable::Local(slot) => machine.locals.get_mut(slot),
        Variable::State(slot) => machine.states.get_mut(slot),
        Variable::Scoped(slot) => machine.states.scoped(slot, machine.cursor.depth()),
    }
}

pub(super) fn assignment(
    variable: Variable,
    operator: Option<Operator>,
    value: Operand,
    spot: Spot,
) -> Instruction {
    match (variable, operator, value) {
        (_, None, value) => statement(move |machine| {
            value.get(machine).map(|value| place(machine, variable).set(value))
        }),
        (Variable::State(slot), Some(Operator::Add), Operand::Constant(Value::Number(amount))) => {
            statement(move |machine| {
                operators::apply(
                    Operator::Add,
                    machine.states.get_mut(slot),
                    &Value::Number(amount),
                )
                .map(drop)
                .at(spot)
            })
        }
        (_, Some(operator), value) => statement(move |machine| {
            let value = value.get(machine)?;
            let work = operators::apply(operator, place(machine, variable), &value).at(spot)?;
            value.discard();
            machine.count_work(work).at(spot)
        }),
    }
}

pub(super) fn entry_assignment(
    variable: Variable,
    index: Operand,
    operator: Option<Operator>,
    value: Operand,
    spot: Spot,
) -> Instruction {
    statement(move |machine| {
        let (index, value) = (index.get(machine)?, value.get(machine)?);
        let work = operators::apply_to_entry(operator, place(machine, variable), index, &value)
            .at(spot)?;
        machine.count_work(work).at(spot)
    })
}

fn statement(run: impl Fn(&mut Machine) -> Fallible<()> + 'static) -> Instruction {
    Instruction::Do(Box::new(run))
}
