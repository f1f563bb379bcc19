//! A checked script: what the resolver makes and the engine runs.

use std::rc::Rc;

use super::effects::DirectEffects;
use super::load::TreeFile;
use super::{Effects, Expression, Index, Report, Statement};
use crate::file::File;
use crate::tree::{Node, Place, Text};

pub struct Program {
    /// The script first, then each file that it uses.
    pub files: Vec<File>,
    /// The files of trees that the scripts hold as constants.
    pub trees: Vec<Rc<TreeFile>>,
    pub routines: Vec<Routine>,
    /// The functions that the program which runs the script gives it: each name, and how many
    /// arguments it takes.
    pub hosted: Vec<(String, usize)>,
    pub(super) warnings: Vec<Report>,
    pub(super) traps: Vec<Report>,
    /// Whether a rewrite that fires twice on one node is a mistake here. With `walk again` it is meant.
    pub(super) rewrites_once: bool,
    /// The changes to the current node that no join point limits to one visit.
    pub(super) on_every_visit: Vec<Site>,
    /// Whether it has a `find P;`, whose lines name their file.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub lists_places: bool,
    /// Whether it makes or moves nodes that have labels, and not only leaves.
    pub builds_nodes: bool,
    /// The language of each template, and where that is.
    pub families: Vec<(&'static str, Site)>,
    /// The labels in the patterns of the first file.
    pub matched_labels: Vec<(Text, Site)>,
    /// Words of which a file of code must have one, if the script is to do anything with it.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub needed_words: Option<Vec<String>>,
    /// Empty unless its tests are compiled too.
    pub index: Index,
    /// A node for each symbol that the routines name, which keeps it valid; and the files' trees,
    /// since a short run is over before they are worth freeing.
    pub(super) _kept: [Vec<Node>; 2],
}

/// An index into [`Program::routines`].
pub type RoutineId = usize;

/// A place in one of [`Program::files`].
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Site {
    pub file: usize,
    pub place: Place,
}

/// Anything with a body. A constant is a routine that runs once.
#[derive(Default)]
pub struct Routine {
    pub name: String,
    pub site: Site,
    pub kind: Kind,
    pub mode: Mode,
    /// They take the first slots.
    pub parameters: Vec<Parameter>,
    pub states: Vec<State>,
    pub body: Vec<Statement>,
    /// Local variables that are alive at once.
    pub slots: usize,
    /// Statements that inline a walk. Each keeps its own copy of that walk's state.
    pub inlinings: usize,
    /// Whether the body has a `for` or a `while` statement.
    pub loops: bool,
    /// The statements, expressions and patterns in the body.
    pub size: usize,
    /// Levels of nesting in the body, which the engine makes room for on the stack.
    pub nesting: usize,
    /// What the body does: itself, through what it names, and through the routines that it holds
    /// in values. This decides what a run of it writes.
    pub effects: Effects,
    /// All that it could do, whichever routines it is given. Optimisations go by this.
    pub possible: Effects,
    pub direct: DirectEffects,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Walk,
    Action,
    Function,
    Constant,
    Test,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Plain,
    /// Its result is remembered for each node.
    Memo,
    /// It rewrites a shared subtree once.
    Once,
    /// It prints a node from the node and its children alone, so a step changes little of its text.
    Local,
}

pub struct Parameter {
    pub name: String,
    pub default: Option<Expression>,
    /// Whether the body assigns to it.
    pub changes: bool,
}

pub struct State {
    pub name: String,
    pub scoped: bool,
    pub initial: Expression,
}

impl Program {
    /// The scripts, and then the files of trees.
    pub fn all_files(&self) -> impl Iterator<Item = &File> + Clone {
        self.files.iter().chain(self.trees.iter().map(|tree| &tree.file))
    }
}

impl Kind {
    /// "a walk", "an action".
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Walk => "a walk",
            Kind::Action => "an action",
            Kind::Function => "a function",
            Kind::Constant => "a constant",
            Kind::Test => "a test",
        }
    }
}

impl Routine {
    /// Whether it has state, or inlines a routine that has or one that is not known until it runs.
    pub fn may_keep_state(&self) -> bool {
        self.effects.has(Effects::KEEPS_STATE | Effects::INLINES_A_VALUE)
    }

    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        let required = self.parameters.iter().rposition(|parameter| parameter.default.is_none());
        (required.map_or(0, |last| last + 1), self.parameters.len())
    }
}

/// Says that a call has the wrong number of arguments, if it has.
#[inline]
pub fn miscount(name: &str, (fewest, most): (usize, usize), given: usize) -> Option<String> {
    if (fewest..=most).contains(&given) {
        return None;
    }
    let wanted = match most {
        usize::MAX => format!("at least {}", crate::wording::counted(fewest, "argument")),
        _ if fewest == most => crate::wording::counted(most, "argument"),
        _ => format!("{fewest} to {most} arguments"),
    };
    Some(format!("`{name}` takes {wanted}, but is given {given}"))
}
