//! Compiles assignments: to a variable, to a part of one as in `x[i] += e`, and to a part of the
//! current node.

use smallvec::SmallVec;

use super::Compiler;
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::Machine;
use crate::engine::value::{Assignment, Value, operators};
use crate::script::{Change, Operator, Site, Variable};

impl Compiler<'_> {
    pub(super) fn assignment(&self, variable: Variable, change: &Change, spot: Spot) {
        let variable = match variable {
            Variable::Local(slot) => Variable::Local(self.offset + slot),
            state => state,
        };
        match (variable, change.operator) {
            _ if !change.indexes.is_empty() => {
                let compiled = self.compile_change(change);
                self.out.statement(move |machine| {
                    let (indexes, mut assignment) = compiled.compute(machine)?;
                    assignment.apply(variable_mut(machine, variable), &indexes).at(spot)?;
                    machine.count_work(assignment.work).at(spot)
                })
            }
            (Variable::Local(slot), None) => self.set(slot, &change.value),
            (_, None) => self.with_value(&change.value, &|value| {
                self.out.statement(move |machine| {
                    value.get(machine).map(|value| variable_mut(machine, variable).set(value))
                })
            }),
            (_, Some(operator)) => self.with_value(&change.value, &|value| {
                self.out.statement(move |machine| {
                    let value = value.get(machine)?;
                    let work = operators::apply(operator, variable_mut(machine, variable), &value);
                    value.discard();
                    work.and_then(|work| machine.count_work(work)).at(spot)
                })
            }),
        }
    }

    pub(super) fn assignment_in_current(&self, change: &Change, site: Site, spot: Spot) {
        let (compiled, is_watched) =
            (self.compile_change(change), self.code.program.warns_if_refired(site));
        let on_every_visit = self.code.program.fires_on_every_visit(site);
        self.out.statement(move |machine| {
            let (indexes, mut assignment) = compiled.compute(machine)?;
            let mut assign = |machine: &mut Machine| {
                machine
                    .change(|node| assignment.apply_in_node(node, &indexes[0], &indexes[1..]))?;
                machine.count_work(assignment.work)
            };
            if is_watched {
                machine.watch_change(site, on_every_visit, assign)
            } else {
                assign(machine)
            }
            .at(spot)
        })
    }

    fn compile_change(&self, change: &Change) -> CompiledChange {
        let indexes = change.indexes.iter().map(|index| self.operand(index)).collect();
        CompiledChange { indexes, operator: change.operator, value: self.operand(&change.value) }
    }
}

/// A compiled [`Change`].
struct CompiledChange {
    indexes: Vec<Operand>,
    operator: Option<Operator>,
    value: Operand,
}

impl CompiledChange {
    fn compute(&self, machine: &mut Machine) -> Fallible<(SmallVec<[Value; 2]>, Assignment)> {
        let mut indexes = SmallVec::new();
        for index in &self.indexes {
            indexes.push(index.get(machine)?);
        }
        Ok((
            indexes,
            Assignment { operator: self.operator, value: self.value.get(machine)?, work: 0 },
        ))
    }
}

#[inline(always)]
fn variable_mut<'a>(machine: &'a mut Machine, variable: Variable) -> &'a mut Value {
    match variable {
        Variable::Local(slot) => machine.locals.get_mut(slot),
        Variable::State(slot) => machine.states.get_mut(slot),
        Variable::Scoped(slot) => machine.states.scoped(slot, machine.cursor.depth()),
    }
}
