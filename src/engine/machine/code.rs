//! The compiled routines of a program.

use std::cell::{OnceCell, RefCell};

use super::{Block, Operand};
use crate::engine::fault::Spots;
use crate::script::{Mode, Program, RoutineId};

pub struct Code<'a> {
    pub program: &'a Program,
    /// Whether statements say that they ran.
    pub traced: bool,
    pub spots: RefCell<Spots>,
    routines: Vec<OnceCell<Compiled>>,
    compile: Compile,
}

/// Compiles a routine, when it is first used.
type Compile = fn(&Code, RoutineId) -> Compiled;

pub struct Compiled {
    pub body: Block,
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
    pub fn new(program: &'a Program, traced: bool, compile: Compile) -> Code<'a> {
        let routines = program.routines.iter().map(|_| OnceCell::new()).collect();
        Code { program, traced, spots: RefCell::default(), routines, compile }
    }

    #[inline(always)]
    pub fn routine(&self, id: RoutineId) -> &Compiled {
        self.routines[id].get_or_init(|| (self.compile)(self, id))
    }
}
