//! What a run tells its caller.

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

    fn step(&mut self, _step: &Step) -> Result<()> {
        Ok(())
    }

    /// Comes in place of the steps, for [`Selection::Calls`].
    fn stage(&mut self, _stage: &Stage) -> Result<()> {
        Ok(())
    }

    /// The program that a run has failed in, and the bytes at fault.
    fn halt(&mut self, _program: &Printed, _redex: Option<Range<usize>>) -> Result<()> {
        Ok(())
    }

    /// A drawing, as the walk gave it. It is none unless pictures are wanted.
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

/// The events that cost something. Those not wanted are never computed.
#[derive(Clone, Copy, Default)]
pub struct Wants {
    pub steps: bool,
    pub selection: Selection,
    /// How many steps to take before the start is shown.
    pub skip: u64,
    /// What a printer says of a node with `emit detail:`.
    pub details: bool,
    pub pictures: bool,
    /// The rows and the question of each scene, and the styles of its nodes.
    pub scenes: bool,
    pub styles: bool,
    /// Even if no steps are.
    pub remarks: bool,
    pub visits: bool,
    /// However many there are.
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

/// A hint for each label that has one.
pub type Breaks = FxHashMap<String, Hint>;

/// Where a line may break in the text that a node prints itself, between that of its children.
#[derive(Default)]
pub struct Hint {
    pub before: Vec<String>,
    pub after: Vec<String>,
    /// Whether a node that does not fit its line breaks at all of these places.
    pub together: bool,
}

/// A program between two steps, where calls end or one begins.
pub struct Stage<'a> {
    /// The steps that led to it.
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
    /// Bytes of `before`.
    pub redex: Option<Range<usize>>,
    /// Bytes of `after`.
    pub result: &'a [Range<usize>],
    /// The numbers of the steps that it is concluded from, if it is part of a derivation.
    pub premises: Option<&'a [u64]>,
    /// The statements that have run in this visit, if visits are wanted.
    pub statements: &'a [Site],
}

pub struct Visit<'a> {
    pub number: u64,
    /// The node as the visit found it, and the branch that it came by.
    pub node: &'a Node,
    pub from: usize,
    /// Where it stands, with the node as the visit left it.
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
    /// Whether the script chose that, by `walk to` or otherwise.
    pub chosen: bool,
    pub ending: Option<Ending<'a>>,
}

pub enum Ending<'a> {
    AboveRoot,
    BelowLeaf,
    Stopped,
    Returned(&'a Value),
    Failed,
}
