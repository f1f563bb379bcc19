//! Turns routines into closures, so that what can be decided from the script is decided once.
//!
//! There are three kinds, by what they give: an [`Operand`] gives a value, a `Condition` a boolean,
//! and a [`Block`] of statements says how the visit goes on. The commonest of each are plain data
//! and not closures, and small routines are expanded where they are used.

mod arms;
mod assignment;
mod call;
mod collection;
mod condition;
mod expand;
mod expression;
mod nest;
mod statement;

use std::cell::Cell;

use super::fault::{Fallible, Spot};
use super::machine::{Block, Code, Compiled, Flow, Machine, Operand};
use super::value::Value;
use crate::script::{Do, Kind, Routine, RoutineId, Site};
use expand::Alias;

#[cold]
pub fn compile(code: &Code, id: RoutineId) -> Compiled {
    let routine = &code.program.routines[id];
    let slots = &Cell::new(routine.slots);
    let compiler = Compiler {
        code,
        routine,
        aliases: &[],
        offset: 0,
        free: routine.slots,
        slots,
        expanded: None,
        depth: 0,
    };
    let needed = (64 + routine.nesting) * (16 << 10);
    stacker::maybe_grow(needed, needed, || {
        let (body, value) = match routine.kind {
            Kind::Walk | Kind::Action => {
                (compiler.block(&routine.body), Operand::Constant(Value::Null))
            }
            _ => (Block::default(), compiler.function_body()),
        };
        let defaults = routine.parameters.iter().map(|parameter| parameter.default.as_ref());
        Compiled {
            body,
            value,
            defaults: defaults
                .map(|default| default.map(|value| compiler.operand(value)))
                .collect(),
            initial_states: routine
                .states
                .iter()
                .map(|state| compiler.operand(&state.initial))
                .collect(),
            slots: slots.get(),
            state_slots: if routine.may_keep_state() {
                routine.states.len() + routine.inlinings
            } else {
                0
            },
            nesting: routine.nesting,
            mode: routine.mode,
        }
    })
}

/// Compiles the parts of one routine, on its own or expanded in another.
#[derive(Clone, Copy)]
struct Compiler<'a> {
    code: &'a Code<'a>,
    routine: &'a Routine,
    /// What stands for each parameter that has no slot of its own.
    aliases: &'a [Option<Alias>],
    /// Where the routine's slots start in the frame, and the first that nothing is using.
    offset: usize,
    free: usize,
    /// How many slots the frame needs so far.
    slots: &'a Cell<usize>,
    /// This routine and the call that it is expanded at, and how many expansions are around it.
    expanded: Option<(RoutineId, Spot)>,
    depth: usize,
}

impl Compiler<'_> {
    fn spot(&self, site: Site) -> Spot {
        self.code.spots.borrow_mut().add(site, self.expanded)
    }

    /// What the routine returns, or null if it reaches its end.
    fn function_body(&self) -> Operand {
        if let [only] = &self.routine.body[..]
            && let Do::Return(value) = &only.form
            && !self.code.traced
        {
            return self.operand(value);
        }
        let body = self.block(&self.routine.body);
        Operand::computed(move |machine: &mut Machine| -> Fallible<Value> {
            Ok(if body.run(machine)? == Flow::Return {
                machine.take_returned()
            } else {
                Value::Null
            })
        })
    }
}
