//! Turns routines into closures, so that what can be decided from the script is decided once.
//!
//! There are three kinds, by what they give: [`Operand`] a value, [`Condition`] a boolean, and
//! [`Exec`] a statement's [`Flow`]. The commonest operands and conditions are not closures at all.

mod arms;
mod call;
mod condition;
mod expression;
mod operand;
mod statement;

use std::cell::OnceCell;
use std::sync::atomic::{AtomicU64, Ordering};

pub use operand::Operand;

use super::fault::Outcome;
use super::machine::{Flow, Machine};
use super::value::Value;
use crate::script::{Do, Kind, Mode, Program, Routine, RoutineId};

type Exec = Box<dyn Fn(&mut Machine) -> Outcome<Flow>>;

pub struct Code<'a> {
    pub program: &'a Program,
    /// Whether statements say that they ran.
    pub traced: bool,
    routines: Vec<OnceCell<Compiled>>,
}

pub struct Compiled {
    pub body: Exec,
    /// The body of a function that is one expression.
    expression: Option<Operand>,
    /// One for each parameter.
    pub defaults: Vec<Option<Operand>>,
    pub initial_states: Vec<Operand>,
    pub slots: usize,
    /// Its state variables and inlinings, or 0 if neither it nor anything it inlines has state.
    pub state_slots: usize,
    pub nesting: usize,
    pub mode: Mode,
    /// What a `memo` walk's results are remembered under. Trees can outlive a run.
    pub topic: u64,
}

impl<'a> Code<'a> {
    pub fn new(program: &'a Program, traced: bool) -> Code<'a> {
        Code {
            program,
            traced,
            routines: program.routines.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    #[inline(always)]
    pub fn routine(&self, id: RoutineId) -> &Compiled {
        self.routines[id].get_or_init(|| self.compile(id))
    }

    #[cold]
    fn compile(&self, id: RoutineId) -> Compiled {
        static TOPICS: AtomicU64 = AtomicU64::new(0);
        let routine = &self.program.routines[id];
        let compiler = Compiler { code: self, routine };
        let needed = (64 + routine.nesting) * (16 << 10);
        stacker::maybe_grow(needed, needed, || {
            let expression = match &routine.body[..] {
                [only]
                    if routine.kind != Kind::Walk
                        && routine.kind != Kind::Action
                        && !self.traced =>
                {
                    match &only.form {
                        Do::Return(value) => Some(compiler.operand(value)),
                        _ => None,
                    }
                }
                _ => None,
            };
            let defaults = routine.parameters.iter().map(|parameter| parameter.default.as_ref());
            Compiled {
                body: compiler.block(if expression.is_some() { &[] } else { &routine.body }),
                expression,
                defaults: defaults
                    .map(|default| default.map(|value| compiler.operand(value)))
                    .collect(),
                initial_states: routine
                    .states
                    .iter()
                    .map(|state| compiler.operand(&state.initial))
                    .collect(),
                slots: routine.slots,
                state_slots: if routine.may_keep_state() {
                    routine.states.len() + routine.inlinings
                } else {
                    0
                },
                nesting: routine.nesting,
                mode: routine.mode,
                topic: TOPICS.fetch_add(1, Ordering::Relaxed),
            }
        })
    }
}

impl Compiled {
    /// Runs a function's body. One that reaches its end gives null.
    #[inline(always)]
    pub fn value(&self, machine: &mut Machine) -> Outcome<Value> {
        match &self.expression {
            Some(expression) => expression.get(machine),
            None if (self.body)(machine)? == Flow::Return => {
                Ok(std::mem::take(&mut machine.returned))
            }
            None => Ok(Value::Null),
        }
    }
}

/// Compiles the parts of one routine.
struct Compiler<'a> {
    code: &'a Code<'a>,
    routine: &'a Routine,
}
