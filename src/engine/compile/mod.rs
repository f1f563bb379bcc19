//! Compiles a routine, so that whatever can be decided from the script is decided once.
//!
//! Conditions and `match` become jumps in a [`Block`]. Other expressions become an [`Operand`],
//! which is a closure unless it is a variable or a constant. Small routines are *expanded*:
//! compiled into the place that uses them, as an optimising compiler inlines. The word "inline" is
//! kept for the walk language's own `w;`.
//!
//! `statement.rs` and `values/expression.rs` have one arm for each form, and are the places to
//! start.

mod arms;
mod assembler;
mod assignment;
mod condition;
mod routines;
mod statement;
mod values;

use std::cell::Cell;

use super::fault::Spot;
use super::instructions::{Block, Instruction, Operand, entries};
use super::machine::{Code, Compiled, Entries, Entry};
use super::value::Value;
use crate::script::{Expression, Form, Kind, Routine, RoutineId, Site};
use assembler::{Assembler, Mark};
use routines::Alias;

#[cold]
pub fn compile(code: &Code, id: RoutineId) -> Compiled {
    let routine = &code.program.routines[id];
    let (slots, state_slots) = (&Cell::new(routine.slots), &Cell::new(routine.states.len()));
    let compiler = Compiler {
        code,
        routine,
        out: &Assembler::default(),
        exit: None,
        aliases: &[],
        offset: 0,
        free: routine.slots,
        slots,
        state_slots,
        growth: &Cell::new(0),
        expanded: None,
        depth: 0,
    };
    let needed = (64 + routine.nesting) * (16 << 10);
    stacker::maybe_grow(needed, needed, || {
        let defaults = routine.parameters.iter().map(|parameter| parameter.default.as_ref());
        let states = routine.states.iter();
        let body = compiler.block(|this| match routine.kind {
            Kind::Walk | Kind::Action => this.statements(&routine.body),
            _ => this.function_body(),
        });
        let closure = |value| compiler.operand(value).into_closure();
        Compiled {
            entries: match routine.kind {
                Kind::Walk | Kind::Action => entries(body.instructions()),
                _ => Entries::new(0, |_, _| Entry::At(0)),
            },
            body: Box::new(move |address, machine| body.run_from(address, machine)),
            defaults: defaults.map(|value| value.map(closure)).collect(),
            initial_states: states.map(|state| closure(&state.initial)).collect(),
            slots: slots.get(),
            state_slots: state_slots.get(),
            nesting: routine.nesting,
            mode: routine.mode,
        }
    })
}

/// Where a value goes. Each branch of a conditional expression sends its value there by itself, so
/// that a constant in a branch is never stored and then tested.
#[derive(Clone, Copy)]
enum Sink<'a> {
    /// Into a slot of the frame.
    Slot(usize),
    /// To a function that adds the instructions which use it.
    Use(&'a dyn Fn(Operand)),
}

/// Compiles the parts of one routine, on its own or expanded in another.
#[derive(Clone, Copy)]
struct Compiler<'a> {
    code: &'a Code<'a>,
    routine: &'a Routine,
    /// The block that instructions are added to.
    out: &'a Assembler,
    /// In a function that is expanded in this block: where `return` sends its value, and the mark
    /// that it jumps to.
    exit: Option<(Sink<'a>, Mark)>,
    /// What stands for each parameter that has no slot of its own.
    aliases: &'a [Option<Alias>],
    /// Where the routine's slots start in the frame.
    offset: usize,
    /// The first slot that nothing is using.
    free: usize,
    /// How many slots the frame needs so far.
    slots: &'a Cell<usize>,
    /// How many slots the state variables and the inlining statements need so far.
    state_slots: &'a Cell<usize>,
    /// The size of all that has been expanded so far.
    growth: &'a Cell<usize>,
    /// If this routine is being expanded: the routine, and the call that it is expanded at.
    expanded: Option<(RoutineId, Spot)>,
    /// How many expansions are around this one.
    depth: usize,
}

impl Compiler<'_> {
    /// Registers a place in the script, for a fault to point to.
    fn spot(&self, site: Site) -> Spot {
        self.code.spots.borrow_mut().add(site, self.expanded)
    }

    /// Whether this is an observer that may be reached from a constant. It is then compiled to a
    /// closure that checks for that, and none of the shortcuts for observers apply.
    fn needs_check(&self, expression: &Expression) -> bool {
        matches!(expression.form, Form::Observer(_)) && self.may_serve_a_constant()
    }

    /// Whether this routine might run while a constant is computed, when there is no current node.
    fn may_serve_a_constant(&self) -> bool {
        self.code.constants_may_observe
            && matches!(self.routine.kind, Kind::Function | Kind::Constant)
    }

    /// Compiles something into a block of its own, which runs in the same frame.
    fn block(&self, compile: impl FnOnce(&Compiler)) -> Block {
        let out = Assembler::default();
        compile(&Compiler { out: &out, exit: None, ..*self });
        out.finish()
    }

    /// Gives a compiler that leaves the next `slots` slots alone.
    fn reserving(&self, slots: usize) -> Self {
        self.slots.set(self.slots.get().max(self.free + slots));
        Compiler { free: self.free + slots, ..*self }
    }

    /// Compiles the body of a function, which gives null if it reaches its end.
    fn function_body(&self) {
        self.statements(&self.routine.body);
        self.return_value(Operand::Constant(Value::Null));
    }

    fn put(&self, value: Operand, sink: Sink) {
        match sink {
            Sink::Slot(slot) => self.out.add(Instruction::Set(slot, value)),
            Sink::Use(compile) => compile(value),
        }
    }

    /// Compiles `return`.
    fn return_value(&self, value: Operand) {
        match self.exit {
            Some((sink, end)) => {
                self.put(value, sink);
                self.out.add(Instruction::Jump(end));
            }
            None => self.out.add(Instruction::Return(value)),
        }
    }
}
