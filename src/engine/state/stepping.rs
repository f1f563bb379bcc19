//! What a run remembers between the steps of a reduction. The code that acts on it is in `steps/`.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::CallStack;
use crate::engine::events::Wants;
use crate::engine::printed::{Detail, Printed};
use crate::engine::trail::Trail;
use crate::engine::value::Value;
use crate::script::Lookahead;
use crate::tree::Node;

/// The most notes that one step's explanation takes.
const NOTES: usize = 20;

/// The state of a reduction. The default wants no events, which is how `attempt` runs one.
#[derive(Default)]
pub struct Stepping {
    wants: Wants,
    /// The operand of `emit start:`, or `None` before that. It is a walk that prints programs, or a
    /// text if each step brings its own program, or null for term notation.
    printer: Option<Value>,
    history: Option<Box<History>>,
    has_history: bool,
    /// Sentences for the next step's explanation, each once.
    notes: Vec<String>,
    /// Whether a program is being printed, as opposed to some text that the printer needs.
    printing: bool,
    detail: Option<Detail>,
    /// What goes before the message of a failure that points at a place.
    contexts: FxHashMap<Range<usize>, String>,
    /// The calls that an error lists. They are kept in every run, from `emit call:`.
    pub calls: CallStack,
    /// The walk that gives what is written if the run fails.
    pub partial: Option<Value>,
    /// The tree and the path at which the run failed.
    pub failed_at: Option<(Node, Vec<usize>)>,
    /// How a lesson is shown, once the walk has said anything about that.
    pub presentation: Option<Box<Presentation>>,
    /// The tree that the steps start from, while it waits for the walk to say how it is drawn.
    pub unshown_start: Option<Node>,
}

/// The operands of the latest `emit style:`, `emit row:` and `emit code:`.
#[derive(Default)]
pub struct Presentation {
    pub style: Option<Value>,
    pub row: Option<Value>,
    pub code: Option<Rc<str>>,
}

/// What is kept from printing one program to the next.
#[derive(Default)]
pub struct History {
    /// The program after the last step.
    pub program: Printed,
    /// The program before that, whose buffers are used again for the next.
    pub spare: Printed,
    /// The tree of `program`, if the next program is to be printed as a change to it.
    pub trail: Trail,
    pub states: KnownStates,
    /// What the printer looks at, if it is a `local` one that can print part of a program.
    pub lookahead: Option<Lookahead>,
    /// The calls under way, outermost first, if not every step is shown. Unlike the [`CallStack`]
    /// they have whole paths, which would cost too much in other runs.
    pub calls: Vec<Call>,
    /// The count of steps when one was last shown.
    pub last_shown: u64,
    /// The numbers of the steps of a derivation that have not yet been used as a premise.
    pub unused_premises: Vec<u64>,
}

/// A call in the stepped program that `--steps own` or `--steps calls` is following.
pub struct Call {
    pub path: Vec<usize>,
    /// The number of its first step.
    pub first: u64,
}

impl History {
    #[inline]
    pub fn advance(&mut self, program: Printed) {
        self.spare = std::mem::replace(&mut self.program, program);
    }
}

/// The distinct values that a printer's scoped variables have had. A span holds an index into this.
pub type KnownStates = IndexSet<Vec<Value>, FxBuildHasher>;

impl Stepping {
    pub fn new(wants: Wants) -> Stepping {
        Stepping { wants, ..Stepping::default() }
    }

    #[inline]
    pub fn wants(&self) -> Wants {
        self.wants
    }

    #[inline]
    pub fn has_started(&self) -> bool {
        self.printer.is_some()
    }

    pub fn start(&mut self, printer: Value) {
        self.printer = Some(printer);
    }

    pub fn printer(&self) -> Option<&Value> {
        self.printer.as_ref()
    }

    /// Whether the start has been shown. This stays true while the history is taken out.
    #[inline]
    pub fn has_history(&self) -> bool {
        self.has_history
    }

    /// Takes the history out, so that it can be used while the machine runs the printer.
    /// [`Stepping::put_history`] gives it back.
    pub fn take_history(&mut self) -> Box<History> {
        self.history.take().unwrap_or_default()
    }

    pub fn put_history(&mut self, history: Box<History>) {
        (self.history, self.has_history) = (Some(history), true);
    }

    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) && self.notes.len() < NOTES {
            self.notes.push(note);
        }
    }

    /// Moves the notes to the end of an explanation.
    pub fn add_notes(&mut self, explanation: &mut Cow<str>) {
        for note in self.notes.drain(..) {
            let separator = if explanation.is_empty() { "" } else { "; " };
            explanation.to_mut().extend([separator, &note]);
        }
    }

    pub fn drop_notes(&mut self) {
        self.notes.clear();
    }

    pub fn contexts(&self) -> &FxHashMap<Range<usize>, String> {
        &self.contexts
    }

    pub fn set_context(&mut self, place: Range<usize>, context: Option<String>) {
        match context {
            Some(context) => self.contexts.insert(place, context),
            None => self.contexts.remove(&place),
        };
    }

    pub fn set_printing(&mut self, printing: bool) {
        self.printing = printing;
    }

    #[inline]
    pub fn wants_a_detail(&self) -> bool {
        self.wants.details && self.printing
    }

    pub fn set_detail(&mut self, detail: Detail) {
        self.detail = Some(detail);
    }

    /// What the printer has said of the node that it is at.
    #[inline(always)]
    pub fn take_detail(&mut self) -> Option<Detail> {
        self.detail.take()
    }
}
