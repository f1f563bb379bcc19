//! Turns routines into closures, so that what can be decided from the script is decided once.
//!
//! There are three kinds, by what they give: an [`Operand`] gives a value, a `Condition` a boolean,
//! and a [`Block`] of statements says how the visit goes on. The commonest of each are plain data
//! and not closures, and small routines are expanded where they are used.

mod arms;
mod block;
mod call;
mod condition;
mod expand;
mod expression;
mod operand;
mod statement;

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::atomic::{AtomicU64, Ordering};

pub use block::Block;
pub use operand::Operand;

use super::fault::{Outcome, Spot, Spots};
use super::machine::{Flow, Machine};
use super::value::Value;
use crate::script::{Do, Kind, Mode, Program, Routine, RoutineId, Site};
use expand::Alias;

type Closure<T> = Box<dyn Fn(&mut Machine) -> Outcome<T>>;

pub struct Code<'a> {
    pub program: &'a Program,
    /// Whether statements say that they ran.
    pub traced: bool,
    pub spots: RefCell<Spots>,
    routines: Vec<OnceCell<Compiled>>,
    /// Trees can outlive a run, so each run's `memo` walks have topics of their own.
    pub first_topic: u64,
}

pub struct Compiled {
    pub body: Block,
    /// A function's result, in place of a body.
    pub value: Operand,
    /// One for each parameter.
    pub defaults: Vec<Option<Operand>>,
    pub initial_states: Vec<Operand>,
    /// Its locals, and those of the routines that are expanded in it.
    pub slots: usize,
    /// Its state variables and inlinings, or 0 if neither it nor anything it inlines has state.
    pub state_slots: usize,
    pub nesting: usize,
    pub mode: Mode,
}

impl<'a> Code<'a> {
    pub fn new(program: &'a Program, traced: bool) -> Code<'a> {
        static TOPICS: AtomicU64 = AtomicU64::new(0);
        let routines = program.routines.iter().map(|_| OnceCell::new()).collect();
        let first_topic = TOPICS.fetch_add(program.routines.len() as u64, Ordering::Relaxed);
        Code { program, traced, spots: RefCell::default(), routines, first_topic }
    }

    #[inline(always)]
    pub fn routine(&self, id: RoutineId) -> &Compiled {
        self.routines[id].get_or_init(|| self.compile(id))
    }

    /// What a `memo` walk's results are remembered under.
    pub fn topic(&self, walk: RoutineId) -> u64 {
        self.first_topic + walk as u64
    }

    #[cold]
    fn compile(&self, id: RoutineId) -> Compiled {
        let routine = &self.program.routines[id];
        let slots = &Cell::new(routine.slots);
        let compiler = Compiler {
            code: self,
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
        Operand::computed(move |machine: &mut Machine| -> Outcome<Value> {
            Ok(if body.run(machine)? == Flow::Return {
                std::mem::take(&mut machine.returned)
            } else {
                Value::Null
            })
        })
    }
}
