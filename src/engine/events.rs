//! The events of a run, and the [`Listener`] that receives them.
//!
//! This is the engine's only way out. Each output format in `render` is a listener, and says in
//! [`Wants`] which events are worth computing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::printed::Printed;
use super::scene::Scene;
use super::value::Value;
use crate::error::{Error, Result};
use crate::script::{RoutineId, Site};
use crate::tree::{Cursor, Node};

/// Receives the events of a run. An error from any method ends the run with that error.
pub trait Listener {
    /// Says which events this listener needs. The answer must not change during a run.
    fn wants(&self) -> Wants;

    /// Text that the walk printed. Between two steps, it comes before the step that made it.
    fn output(&mut self, _text: &str) -> Result<()> {
        Ok(())
    }

    /// Where the lines of the programs that follow may break.
    fn breaks(&mut self, _breaks: Breaks) {}

    /// The title of the run's page.
    fn title(&mut self, _title: &str) {}

    /// How to show the program of the start or the step that comes next.
    fn scene(&mut self, _scene: Scene) {}

    /// The program before the first step.
    fn start(&mut self, _program: &Printed) -> Result<()> {
        Ok(())
    }

    /// The walk has emitted a step.
    fn step(&mut self, _step: &Step) -> Result<()> {
        Ok(())
    }

    /// Comes in place of the steps, for [`Selection::Calls`].
    fn stage(&mut self, _stage: &Stage) -> Result<()> {
        Ok(())
    }

    /// The run has failed in this program. `redex` is the range of bytes at fault.
    fn halt(&mut self, _program: &Printed, _redex: Option<Range<usize>>) -> Result<()> {
        Ok(())
    }

    /// The walk has emitted a picture. It is `None` unless [`Wants::pictures`] is set.
    fn picture(&mut self, _picture: Option<&Node>) -> Result<()> {
        Ok(())
    }

    /// A sentence about the result, for a reader.
    fn remark(&mut self, _sentence: &str) -> Result<()> {
        Ok(())
    }

    /// A test is about to run a walk of its own on a tree.
    fn trial(&mut self, _trial: Trial) {}

    /// A warning, as it is given. The run also ends with all of them.
    fn warning(&mut self, _warning: &Error) -> Result<()> {
        Ok(())
    }

    /// A visit of the outermost walk has ended.
    fn visit(&mut self, _visit: &Visit) -> Result<()> {
        Ok(())
    }

    /// Comes every few milliseconds, so that nothing waits long in a buffer.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// One run of a walk in a test, with all that it takes to run it again.
#[derive(Clone)]
pub struct Trial {
    pub walk: RoutineId,
    pub arguments: Vec<Value>,
    pub tree: Node,
}

/// Which of the costly events a listener needs. The engine never computes the others.
#[derive(Clone, Copy, Default)]
pub struct Wants {
    pub steps: bool,
    pub selection: Selection,
    /// How many steps to take before the start is shown.
    pub skip: u64,
    /// What a printer says of a node with `emit detail:`.
    pub details: bool,
    pub pictures: bool,
    /// The rows and the question of each [`Scene`].
    pub scenes: bool,
    /// The style of each node in a scene.
    pub styles: bool,
    /// The sentences of `emit remark:`. A listener that wants steps gets them anyway.
    pub remarks: bool,
    pub visits: bool,
    /// All the warnings, where a run would otherwise keep only the first few.
    pub every_warning: bool,
}

impl Wants {
    pub const VISITS: Wants = Wants {
        steps: false,
        selection: Selection::All,
        skip: 0,
        details: false,
        pictures: false,
        scenes: false,
        styles: false,
        remarks: false,
        visits: true,
        every_warning: false,
    };
}

/// Which steps are shown. The limit on steps counts only those.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Selection {
    #[default]
    All,
    /// A call of the library is one step.
    Own,
    /// Only the programs in which a call is next, or has just given its value.
    Calls,
}

/// A printer's hints for breaking lines, by the label of the node.
pub type Breaks = FxHashMap<String, Hint>;

/// Where a line may break in the text that a node prints itself, between that of its children.
#[derive(Default)]
pub struct Hint {
    /// The words before which a line may break.
    pub before: Vec<String>,
    /// The words after which a line may break.
    pub after: Vec<String>,
    /// Whether a node that does not fit its line breaks at all of these places.
    pub together: bool,
}

/// A program between two steps, at which calls have just ended or one is about to begin.
pub struct Stage<'a> {
    /// How many steps led to it.
    pub number: u64,
    pub program: &'a Printed,
    /// The bytes of the value that each call which has just ended gave, the innermost call first.
    pub values: &'a [Range<usize>],
    /// The bytes of the call that is next.
    pub call: Option<Range<usize>>,
}

/// One step of a reduction.
pub struct Step<'a> {
    pub number: u64,
    pub rule: &'a str,
    pub explanation: &'a str,
    /// `call`, `library`, `declaration`, `breakpoint` or nothing.
    pub kind: &'a str,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub before: &'a Printed,
    pub after: &'a Printed,
    /// The branches from the root to the redex.
    pub path: &'a [usize],
    /// The bytes of `before` that the step reduced.
    pub redex: Option<Range<usize>>,
    /// The bytes of `after` that the step made.
    pub result: &'a [Range<usize>],
    /// The numbers of the steps that it is concluded from, if it is part of a derivation.
    pub premises: Option<&'a [u64]>,
    /// The statements that have run in this visit, if visits are wanted.
    pub statements: &'a [Site],
}

/// One visit of the outermost walk, as a trace shows it.
pub struct Visit<'a> {
    pub number: u64,
    /// The node as the visit found it.
    pub node: &'a Node,
    /// The branch that the walk came by, where 0 is the parent.
    pub from: usize,
    /// Where the walk stands, with the node as the visit left it.
    pub cursor: &'a Cursor,
    pub output: &'a str,
    pub state: &'a [(String, Value)],
    /// The statements that ran.
    pub statements: &'a [Site],
    /// The branch taken, or none if the walk jumped, stayed to visit the node again, or ended.
    pub to: Option<usize>,
    /// The nodes that take this one's place, if the visit removed it.
    pub removal: Option<&'a [Node]>,
    /// The path that it jumped to.
    pub jump: Option<&'a [usize]>,
    /// Whether the script chose the move, by `walk to` or otherwise. If not, it is the default
    /// move.
    pub chosen: bool,
    /// How the walk ended, if this was its last visit.
    pub ending: Option<Ending<'a>>,
}

pub enum Ending<'a> {
    AboveRoot,
    BelowLeaf,
    Stopped,
    Returned(&'a Value),
    Failed,
}
