//! Everything that changes while a script runs.

use super::compile::Code;
use super::events::Listener;
use super::fault::{Fault, Outcome};
use super::matching::Search;
use super::meter::Meter;
use super::observe::TypeNames;
use super::steps::Stepping;
use super::value::{Value, check_printed};
use crate::error::File;
use crate::limits;
use crate::script::{RoutineId, Site};
use crate::tree::{Cursor, Label, Node, Place};

/// Output is handed over in pieces of about this many bytes.
const OUTPUT_PIECE: usize = 32 << 10;

pub struct Machine<'a> {
    pub code: &'a Code<'a>,
    pub listener: &'a mut dyn Listener,
    pub meter: Meter<'a>,
    /// The file that the tree came from.
    pub file: &'a File,

    /// Where the innermost walk stands.
    pub cursor: Cursor,
    /// The cursors of walks that wait for a nested one, and then spare ones.
    pub cursors: Vec<Cursor>,
    pub walks: usize,
    /// The visit count at the innermost walk's first visit.
    pub first_visit: u64,
    /// The child that `walk to` chose.
    pub branch: usize,
    pub search: Search,
    /// What `return` gave.
    pub returned: Value,

    /// Local variables. The running routine's start at `base`; from `top` on, all are null.
    pub locals: Vec<Value>,
    pub base: usize,
    pub top: usize,
    pub calls: usize,
    pub states: States,
    pub constants: Vec<Constant>,

    pub out: String,
    /// Whether `out` is a text being built, and not output.
    pub capturing: bool,
    pub stepping: Stepping,
    /// The statements that ran in this visit, if it is traced.
    pub statements: Vec<Site>,
    pub type_names: TypeNames,
    /// What a cursor stands on while it has no tree.
    pub nowhere: Node,
}

/// The state of every walk that is running or inlined. A nested walk's lies above its caller's.
#[derive(Default)]
pub struct States {
    /// For each instance, its state variables and then where each of its inlinings has theirs.
    pub slots: Vec<Value>,
    /// Where the running routine's start.
    pub current: usize,
    pub instances: Vec<Instance>,
    /// Scoped variables to restore, the deepest last. The innermost walk's start at `first_saved`.
    pub saved: Vec<Saved>,
    pub first_saved: usize,
}

pub struct Instance {
    pub routine: RoutineId,
    pub start: usize,
    /// The slot of the statement that inlined it.
    pub inlined_by: Option<usize>,
}

pub struct Saved {
    pub depth: usize,
    pub slot: usize,
    pub value: Value,
}

#[derive(Clone)]
pub enum Constant {
    Unknown,
    Computing,
    Known(Value),
}

/// How a statement ended.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)] // so that an `Outcome` of it comes back in registers
pub enum Flow {
    /// Go on with the next statement, and after the last one take the default branch.
    Proceed,
    /// To the default branch at once.
    Next,
    Ascend,
    /// To the child [`Machine::branch`].
    Descend,
    /// To the first child of a leaf, which ends the walk.
    StepOff,
    Again,
    Stop,
    /// With [`Machine::returned`].
    Return,
}

impl<'a> Machine<'a> {
    pub fn new(
        code: &'a Code<'a>,
        meter: Meter<'a>,
        file: &'a File,
        listener: &'a mut dyn Listener,
    ) -> Machine<'a> {
        let nowhere = Node::leaf(Label::Null, Place::default());
        Machine {
            code,
            stepping: Stepping::new(listener.wants()),
            listener,
            meter,
            file,
            cursor: Cursor::new(nowhere.clone()),
            cursors: Vec::new(),
            walks: 0,
            first_visit: 0,
            branch: 0,
            search: Search::default(),
            returned: Value::Null,
            locals: Vec::new(),
            base: 0,
            top: 0,
            calls: 0,
            states: States::default(),
            constants: vec![Constant::Unknown; code.program.routines.len()],
            out: String::new(),
            capturing: false,
            statements: Vec::new(),
            type_names: TypeNames::new(),
            nowhere,
        }
    }

    #[inline(always)]
    pub fn local(&mut self, slot: usize) -> &mut Value {
        &mut self.locals[self.base + slot]
    }

    #[inline(always)]
    pub fn state(&mut self, slot: usize) -> &mut Value {
        &mut self.states.slots[self.states.current + slot]
    }

    #[inline(always)]
    pub fn is_first_visit(&self) -> bool {
        self.meter.visits.used == self.first_visit
    }

    /// Brings the nearest ancestors up to date with the replacements below them.
    pub fn settle(&mut self, levels: usize) -> Outcome<()> {
        let copied = self.cursor.settle(levels);
        self.count_work(copied / 4)
    }

    /// A scoped variable that is about to change. Leaving this node will restore it.
    #[inline]
    pub fn scoped(&mut self, slot: usize) -> &mut Value {
        let States { slots, saved, first_saved, current, .. } = &mut self.states;
        let (slot, depth) = (*current + slot, self.cursor.depth());
        let mut here = saved[*first_saved..].iter().rev().take_while(|saved| saved.depth == depth);
        if !here.any(|saved| saved.slot == slot) {
            saved.push(Saved { depth, slot, value: slots[slot].clone() });
        }
        &mut slots[slot]
    }

    /// Undoes what was assigned to scoped variables at the current node.
    #[inline(always)]
    pub fn restore_scoped(&mut self) {
        let States { slots, saved, first_saved, .. } = &mut self.states;
        while saved.len() > *first_saved
            && let Some(last) = saved.pop_if(|last| last.depth == self.cursor.depth())
        {
            slots[last.slot].set(last.value);
        }
    }

    /// Adds an argument for the next call.
    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        self.reserve(self.top + 1);
        // The slot is null, so nothing is leaked.
        std::mem::forget(std::mem::replace(&mut self.locals[self.top], value));
        self.top += 1;
    }

    #[inline(always)]
    pub fn reserve(&mut self, top: usize) {
        if top > self.locals.len() {
            self.grow(top);
        }
    }

    #[cold]
    fn grow(&mut self, top: usize) {
        self.locals.resize(top + 256, Value::Null);
    }

    /// Drops the locals from `top` on.
    #[inline(always)]
    pub fn pop_to(&mut self, top: usize) {
        self.locals[top..self.top].iter_mut().for_each(|local| local.set(Value::Null));
        self.top = top;
    }

    /// Appends a piece of the text that is being printed from `start` on.
    #[inline]
    pub fn write(&mut self, value: &Value, start: usize) -> Outcome<()> {
        value.write(&mut self.out, limits::VALUE + if self.capturing { 0 } else { start })
    }

    #[inline(always)]
    pub fn print_text(&mut self, text: &str) -> Outcome<()> {
        let before = self.out.len();
        self.out.push_str(text);
        self.printed(before)
    }

    #[inline(always)]
    pub fn printed(&mut self, before: usize) -> Outcome<()> {
        if self.out.len() > OUTPUT_PIECE { self.printed_much(before) } else { Ok(()) }
    }

    fn printed_much(&mut self, before: usize) -> Outcome<()> {
        let added = self.out.len() - before;
        if self.capturing || self.code.traced {
            check_printed(self.out.len())?;
        } else if !self.stepping.has_started() || self.out.len() > limits::MIB {
            self.flush_output()?;
        }
        self.count_work(added / 8)
    }

    /// A stepper's output waits for its step, since the limit may yet refuse that step.
    pub fn flush_unless_stepping(&mut self) -> Outcome<()> {
        if self.capturing || self.code.traced || self.stepping.has_started() {
            Ok(())
        } else {
            self.flush_output()
        }
    }

    pub fn flush_output(&mut self) -> Outcome<()> {
        if self.out.is_empty() {
            return Ok(());
        }
        let result = self.listener.output(&self.out);
        self.out.clear();
        result.map_err(Fault::from)
    }

    /// Runs something, and gives what it prints in place of printing it.
    pub fn capture<T>(&mut self, buffer: String, run: impl FnOnce(&mut Self) -> T) -> (T, String) {
        let outer = (
            std::mem::replace(&mut self.out, buffer),
            std::mem::replace(&mut self.capturing, true),
        );
        let result = run(self);
        self.capturing = outer.1;
        (result, std::mem::replace(&mut self.out, outer.0))
    }
}
