//! The machine that compiled code acts on, and the code that it runs.
//!
//! The [`Machine`] is all the state of one run: the cursor, the variables, the output and the
//! counts. Compiled code is made of closures that take the machine, and the machine holds the
//! [`Code`], so the two are declared together here. The other files add what the machine can do:
//! `walk/` makes the visits, `call.rs` enters routines, `observe.rs` answers questions about the
//! current node, and `warnings.rs` and `traps.rs` warn of likely mistakes.

mod call;
mod flow;
mod observe;
mod traps;
mod walk;
mod warnings;

pub use flow::{Address, Entries, Entry, Flow, JoinPoints};
pub use walk::{End, Walked, Watcher};

use std::cell::{OnceCell, RefCell};

use super::events::Listener;
use super::fault::{Fallible, Spots};
use super::standard::Writer;
use super::state::{Locals, MemoCache, Meter, Output, States, Stepping, Warnings};
use super::value::Value;
use crate::file::File;
use crate::script::{Effects, Kind, Mode, Program, RoutineId, Site};
use crate::tree::{Cursor, Label, Node, Place, Text};

/// Calls a function that the embedding Rust program has provided, by its index.
pub type Host<'a> = &'a dyn Fn(usize, &[Value]) -> Fallible<Value>;

/// The results of `type`, by the label's key. All symbols share the last.
pub const TYPE_NAMES: [&str; Label::FIRST_SYMBOL + 1] =
    ["number", "string", "boolean", "boolean", "null", "symbol"];

/// A compiled expression or statement.
pub type Closure<T> = Box<dyn Fn(&mut Machine) -> Fallible<T>>;

/// The state of one run. Each public field keeps its own invariant, and the others are used only in
/// this folder.
pub struct Machine<'a> {
    pub code: &'a Code<'a>,
    /// Where the innermost walk stands.
    pub cursor: Cursor,
    pub locals: Locals,
    pub states: States,
    pub output: Output<'a>,
    pub stepping: Stepping,
    pub meter: Meter<'a>,
    pub memo_cache: MemoCache,
    pub warnings: Warnings,
    /// See [`Job::family`](crate::engine::Job::family).
    pub family: Value,

    /// The file that the tree came from.
    file: &'a File,
    host: Host<'a>,
    writer: Writer<'a>,
    /// Whether this is the innermost walk's first visit.
    is_first_visit: bool,
    /// Whether `skip` has run at a leaf in this visit.
    has_skipped_leaf: bool,
    /// The count of visits when the innermost walk started.
    walk_start: u64,
    /// The child that `walk to` chose.
    branch: usize,
    /// The path that `walk to` chose.
    jump_path: Vec<usize>,
    /// What `return` gave.
    returned: Value,
    /// How many calls and nested walks are under way.
    call_depth: usize,
    /// For each routine that is a constant, its value once it has been computed.
    constants: Vec<Constant>,
    /// The cursor's level at which a constant is being computed, if one is.
    constant_level: Option<usize>,
    running_memo: Option<RunningMemo>,
    /// The statements that ran in this visit, if it is traced.
    statements: Vec<Site>,
    type_names: [Text; TYPE_NAMES.len()],
}

#[derive(Clone)]
enum Constant {
    Unknown,
    Computing,
    Known(Value),
}

/// A `memo` walk that is under way. The checker cannot see into routines that are passed as values,
/// so the machine checks at run time that those are pure enough.
#[derive(Clone, Copy)]
struct RunningMemo {
    walk: RoutineId,
    /// The cursor's level and the number of captures during the walk's own visits.
    level: usize,
    captures: usize,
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
        let warnings = Warnings::new(listener.wants().every_warning);
        Machine {
            code,
            cursor: Cursor::new(Node::leaf(Label::Null, Place::default())),
            locals: Locals::default(),
            states: States::default(),
            stepping: Stepping::new(listener.wants()),
            output: Output::new(listener),
            meter,
            memo_cache: MemoCache::new(routines),
            file,
            host,
            writer,
            warnings,
            family: "".into(),
            is_first_visit: false,
            has_skipped_leaf: false,
            walk_start: 0,
            branch: 0,
            jump_path: Vec::new(),
            returned: Value::Null,
            call_depth: 0,
            constants: vec![Constant::Unknown; routines],
            constant_level: None,
            running_memo: None,
            statements: Vec::new(),
            type_names: TYPE_NAMES.map(Text::shared),
        }
    }

    /// Carries out `return`, by keeping the value for the caller.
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

    /// Counts work that is not a visit against the run's limit. See [`Meter`].
    #[inline(always)]
    pub fn count_work(&mut self, units: usize) -> Fallible<()> {
        if self.meter.count_work(units) { self.check_meter() } else { Ok(()) }
    }

    /// Runs every few milliseconds: checks the limits, and passes on the output that has gathered.
    #[cold]
    fn check_meter(&mut self) -> Fallible<()> {
        self.meter.check()?;
        if !self.stepping.has_started() {
            self.output.flush_unless_traced()?;
        }
        self.output.listener().flush()?;
        Ok(self.meter.pulse()?)
    }

    /// Brings the nearest ancestors up to date with the replacements below them.
    pub fn settle(&mut self, levels: usize) -> Fallible<()> {
        let copied = self.cursor.settle(levels);
        self.count_work(copied / 4)
    }

    /// Ends a statement that has printed `added` bytes, by passing on the output if it has grown
    /// long.
    #[inline(always)]
    pub fn after_print(&mut self, added: usize) -> Fallible<()> {
        if self.output.is_long() { self.after_long_print(added) } else { Ok(()) }
    }

    #[inline(never)]
    fn after_long_print(&mut self, added: usize) -> Fallible<()> {
        self.output.handle_long_text(self.stepping.has_started())?;
        self.count_work(added / 8)
    }

    /// Runs something with its output appended to `buffer`, and gives that buffer back.
    #[inline]
    pub fn capture<T>(&mut self, buffer: String, run: impl FnOnce(&mut Self) -> T) -> (T, String) {
        let outer = self.output.begin_capture(buffer);
        (run(self), self.output.end_capture(outer))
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

/// The routines of a program, each compiled when it is first used.
pub struct Code<'a> {
    pub program: &'a Program,
    /// Whether each statement is compiled to record that it ran, for a trace.
    pub traced: bool,
    /// Whether computing some constant might lead to an observer, which must then fail.
    pub constants_may_observe: bool,
    pub spots: RefCell<Spots>,
    routines: Vec<OnceCell<Compiled>>,
    /// The compiler. It is passed in, since it depends on the machine and not the other way round.
    compile: Compile,
}

type Compile = fn(&Code, RoutineId) -> Compiled;

pub type Body = Box<dyn Fn(Address, &mut Machine) -> Fallible<Flow>>;

/// One routine, ready to run.
pub struct Compiled {
    /// Runs the instructions from an address on.
    pub body: Body,
    /// Where a visit enters the body of a walk or an action.
    pub entries: Entries,
    /// The default of each parameter, if it has one.
    pub defaults: Vec<Option<Closure<Value>>>,
    /// The first value of each state variable.
    pub initial_states: Vec<Closure<Value>>,
    /// The size of its frame: its locals, and those of the routines that are expanded in it.
    pub slots: usize,
    /// The number of its state variables and inlinings, or 0 if neither it nor anything that it
    /// inlines has state.
    pub state_slots: usize,
    /// How deeply its statements and expressions nest, which bounds the Rust stack that it needs.
    pub nesting: usize,
    pub mode: Mode,
}

impl<'a> Code<'a> {
    pub fn new(program: &'a Program, traced: bool, compile: Compile) -> Code<'a> {
        let routines = program.routines.iter().map(|_| OnceCell::new()).collect();
        let mut constants = program.routines.iter().filter(|it| it.kind == Kind::Constant);
        let constants_may_observe = constants.any(|it| it.possible.has(Effects::OBSERVES));
        Code {
            program,
            traced,
            constants_may_observe,
            spots: RefCell::default(),
            routines,
            compile,
        }
    }

    #[inline(always)]
    pub fn routine(&self, id: RoutineId) -> &Compiled {
        self.routines[id].get_or_init(|| (self.compile)(self, id))
    }
}

impl Compiled {
    /// Runs the body of a walk or an action for the current visit.
    #[inline(always)]
    pub fn visit(&self, machine: &mut Machine) -> Fallible<Flow> {
        match self.entries.find(&machine.cursor) {
            Entry::Ends(flow) => Ok(flow),
            Entry::At(address) => (self.body)(address, machine),
        }
    }

    /// Runs the body of any other routine, which always ends by `return`.
    #[inline(always)]
    pub fn evaluate(&self, machine: &mut Machine) -> Fallible<Value> {
        (self.body)(0, machine).map(|_| machine.take_returned())
    }
}
