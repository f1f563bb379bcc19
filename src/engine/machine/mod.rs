//! What compiled code acts on: the parts of a run, with the calls and the visits that join them.

mod backtrack;
mod block;
mod call;
mod code;
mod entries;
mod observe;
mod operand;
mod questions;
mod search;
mod walk;
mod warnings;

pub use backtrack::Query;
pub use block::{Address, Block, Flow, Instruction};
pub use call::Host;
pub use code::{Code, Compiled};
pub use observe::TypeNames;
pub use operand::Operand;
pub use questions::{Sides, Subject};
pub use walk::{End, SingleVisit, Walked, Watcher};

use super::events::Listener;
use super::fault::Fallible;
use super::standard::Writer;
use super::state::{Locals, Memory, Meter, Output, States, Stepping};
use super::value::Value;
use crate::file::File;
use crate::script::Site;
use crate::tree::{Cursor, Label, Node, Place};
use call::Constant;
use walk::Promise;
use warnings::Warnings;

pub type Closure<T> = Box<dyn Fn(&mut Machine) -> Fallible<T>>;

/// The public fields are parts that guard themselves. The rest is known only in this folder.
pub struct Machine<'a> {
    pub code: &'a Code<'a>,
    /// Where the innermost walk stands.
    pub cursor: Cursor,
    pub locals: Locals,
    pub states: States,
    pub output: Output<'a>,
    pub stepping: Stepping,
    pub meter: Meter<'a>,
    pub memory: Memory,
    pub warnings: Warnings,

    /// The file that the tree came from.
    file: &'a File,
    host: Host<'a>,
    writer: Writer<'a>,
    /// Whether this is the innermost walk's first visit.
    is_first_visit: bool,
    /// The child that `walk to` chose.
    branch: usize,
    /// The path that `walk to` chose.
    target: Vec<usize>,
    /// What `return` gave.
    returned: Value,
    /// Calls inside calls.
    calls: usize,
    constants: Vec<Constant>,
    promise: Option<Promise>,
    /// The statements that ran in this visit, if it is traced.
    statements: Vec<Site>,
    type_names: TypeNames,
}

impl<'a> Machine<'a> {
    pub fn new(
        code: &'a Code<'a>,
        meter: Meter<'a>,
        file: &'a File,
        listener: &'a mut dyn Listener,
        host: Host<'a>,
        writer: Writer<'a>,
    ) -> Machine<'a> {
        let routines = code.program.routines.len();
        Machine {
            code,
            cursor: Cursor::new(Node::leaf(Label::Null, Place::default())),
            locals: Locals::default(),
            states: States::default(),
            stepping: Stepping::new(listener.wants()),
            output: Output::new(listener),
            meter,
            memory: Memory::new(routines),
            file,
            host,
            writer,
            warnings: Warnings::default(),
            is_first_visit: false,
            branch: 0,
            target: Vec::new(),
            returned: Value::Null,
            calls: 0,
            constants: vec![Constant::Unknown; routines],
            promise: None,
            statements: Vec::new(),
            type_names: TypeNames::new(),
        }
    }

    /// What `return` does.
    #[inline(always)]
    pub fn give(&mut self, value: Value) -> Flow {
        self.returned.set(value);
        Flow::Return
    }

    /// What the `return` that has just ended a routine gave.
    pub fn returned(&self) -> &Value {
        &self.returned
    }

    #[inline(always)]
    pub fn take_returned(&mut self) -> Value {
        std::mem::take(&mut self.returned)
    }

    #[inline(always)]
    pub fn count_work(&mut self, units: usize) -> Fallible<()> {
        if self.meter.count_work(units) { self.check_meter() } else { Ok(()) }
    }

    #[cold]
    fn check_meter(&mut self) -> Fallible<()> {
        self.meter.check()?;
        if !self.stepping.has_started() {
            self.output.offer()?;
        }
        self.output.listener().flush()?;
        Ok(self.meter.pulse()?)
    }

    /// Brings the nearest ancestors up to date with the replacements below them.
    pub fn settle(&mut self, levels: usize) -> Fallible<()> {
        let copied = self.cursor.settle(levels);
        self.count_work(copied / 4)
    }

    /// Ends a statement that has printed so many bytes.
    #[inline(always)]
    pub fn printed(&mut self, added: usize) -> Fallible<()> {
        if self.output.is_long() { self.printed_much(added) } else { Ok(()) }
    }

    #[inline(never)]
    fn printed_much(&mut self, added: usize) -> Fallible<()> {
        self.output.relieve(self.stepping.has_started())?;
        self.count_work(added / 8)
    }

    /// Runs something, and gives what it prints in place of printing it.
    #[inline]
    pub fn capture<T>(&mut self, buffer: String, run: impl FnOnce(&mut Self) -> T) -> (T, String) {
        let around = self.output.begin_capture(buffer);
        (run(self), self.output.end_capture(around))
    }

    /// Notes that a statement runs. Nested walks have visits of their own, which are not traced.
    pub fn trace(&mut self, statement: Site) {
        if self.cursor.level() == 1 && self.statements.len() < 1_000 {
            self.statements.push(statement);
        }
    }

    /// The statements that have run in this visit so far.
    pub fn statements(&self) -> &[Site] {
        &self.statements
    }

    /// The statements that have run since this was last asked.
    pub fn take_statements(&mut self) -> Vec<Site> {
        std::mem::take(&mut self.statements)
    }
}
