//! A checked script: what the resolver makes and the engine runs.

use std::rc::Rc;

use super::effects::EffectSources;
use super::load::TreeFile;
use super::{Diagnostic, Effects, Expression, Index, Statement};
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::{Node, Place, Text};

/// How many errors or warnings are worth showing at once.
const MOST_DIAGNOSTICS: usize = 50;

/// A script and all that it uses, as one list of routines, with some facts about the whole.
pub struct Program {
    /// The script first, then each file that it uses.
    pub files: Vec<File>,
    /// The files that are named in `const c = file "…";`.
    pub trees: Vec<Rc<TreeFile>>,
    pub routines: Vec<Routine>,
    /// The name and the arity of each function that the host provides.
    pub hosted: Vec<(String, usize)>,
    /// The warnings that only a check shows, such as of unused names.
    pub(super) warnings: Vec<Diagnostic>,
    /// The warnings that a run shows too: of code that is almost surely not what was meant.
    pub(super) traps: Vec<Diagnostic>,
    /// Whether to warn of a replacement that fires twice on one node. In a predefined walk, or a
    /// script with `walk again`, that is taken to be meant.
    pub(super) warns_of_refiring: bool,
    /// The statements that change the current node under no test such as `down` or `up`.
    pub(super) on_every_visit: Vec<Site>,
    /// Whether the script has a `find P;`. Each line that this prints names its file, so files need
    /// no headings.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub lists_places: bool,
    /// Whether the script may build or splice in nodes that have symbols, and not only leaves.
    pub builds_nodes: bool,
    /// The family of languages of each template, such as `"js"`, and the template's site.
    pub families: Vec<(&'static str, Site)>,
    /// The labels in the patterns of the first file, to compare with those that a format has.
    pub matched_labels: Vec<(Text, Site)>,
    /// If this is known, the script does nothing to a file of code that has none of these words, so
    /// such a file need not be parsed.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub needed_words: Option<Vec<String>>,
    /// Where the names are declared and used. It is empty unless the tests are compiled too.
    pub index: Index,
    /// Nodes that are only kept alive. The first list has one for each symbol that the routines
    /// name, which keeps that symbol valid. The second has the files' syntax trees, since a short
    /// run is over before they are worth freeing.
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
    /// The parameters, which take the first slots.
    pub parameters: Vec<Parameter>,
    /// The `state` and `scoped` variables.
    pub states: Vec<State>,
    pub body: Vec<Statement>,
    /// The number of slots in the routine's frame. Each holds a parameter or a local variable, and
    /// is reused once that is out of scope.
    pub slots: usize,
    /// The number of statements that inline a walk. Each keeps its own copy of that walk's state.
    pub inlinings: usize,
    /// Whether the body has a `for` or a `while` statement.
    pub loops: bool,
    /// A rough count of the statements, expressions and patterns in the body. The engine expands
    /// small routines where they are used.
    pub size: usize,
    /// Levels of nesting in the body, which the engine makes room for on the stack.
    pub nesting: usize,
    /// The effects that the routine is expected to have: its own, those of the routines that it
    /// names, and the events and replacements of those that it passes as values. This decides what
    /// a run of it writes.
    pub effects: Effects,
    /// Every effect that the routine could have, whichever routines it is given as values.
    /// Optimisations must go by this.
    pub possible: Effects,
    /// What `effects` and `possible` are computed from.
    pub sources: EffectSources,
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

/// A walk's modifier, which lets the engine skip some visits.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Plain,
    /// The walk's result is memoised for each node.
    Memo,
    /// The walk rewrites a shared subtree only once, however often it occurs.
    Once,
    /// The walk is a printer that looks at nothing outside the current subtree. After a step, the
    /// text of the unchanged subtrees can therefore be copied.
    Local,
}

pub struct Parameter {
    pub name: String,
    pub default: Option<Expression>,
    /// Whether the body assigns to this parameter, which only a function may do.
    pub changes: bool,
}

/// A variable that is kept between visits.
pub struct State {
    pub name: String,
    /// Whether an assignment at a node is undone on leaving that node upwards.
    pub scoped: bool,
    pub initial: Expression,
}

impl Program {
    /// The traps in the first file, its unused names, and its code that cannot be reached.
    pub fn warnings(&self) -> Vec<Error> {
        self.located(self.traps.iter().chain(&self.warnings))
    }

    /// The warnings that are worth showing even when the script is run.
    #[cfg(feature = "cli")]
    pub fn traps(&self) -> Vec<Error> {
        self.located(self.traps.iter())
    }

    /// Whether to warn if the replacement at this site fires twice on a node.
    pub fn warns_if_refired(&self, site: Site) -> bool {
        self.warns_of_refiring && site.file == 0 && !self.traps.iter().any(|trap| trap.site == site)
    }

    /// Whether the change at this site is made on each visit to a node, and not on just one.
    pub fn fires_on_every_visit(&self, site: Site) -> bool {
        self.on_every_visit.contains(&site)
    }

    /// Points an error at a place in a script.
    pub fn locate(&self, error: Error, site: Site) -> Error {
        error.at(&self.files[site.file], site.place.range())
    }

    /// The first few diagnostics in the order of the text, each as an error with its excerpt.
    pub(super) fn located<'a>(&self, found: impl Iterator<Item = &'a Diagnostic>) -> Vec<Error> {
        let mut found: Vec<_> = found.collect();
        found.sort_by_key(|it| (it.site.file, it.site.place.start));
        let found = found.into_iter().take(MOST_DIAGNOSTICS);
        found.map(|it| self.locate(it.error.clone(), it.site)).collect()
    }

    /// The walk to run. It is the one that is `wanted`, or else the one named like its file, or
    /// else `main`, or else the first.
    pub fn entry(&self, wanted: Option<&str>) -> Result<RoutineId> {
        let file = &self.files[0].name;
        let own = |id: &RoutineId| self.routines[*id].site.file == 0;
        let of_kind = |kind| {
            (0..self.routines.len()).filter(own).filter(move |id| self.routines[*id].kind == kind)
        };
        let named = |name: &str, kind| of_kind(kind).find(|id| &*self.routines[*id].name == name);
        if let Some(name) = wanted {
            let names: Vec<&str> = of_kind(Kind::Walk).map(|id| &*self.routines[id].name).collect();
            return named(name, Kind::Walk).or_else(|| named(name, Kind::Action)).ok_or_else(
                || {
                    Error::usage(format!("{file} has no walk `{name}`"))
                        .suggesting(name, &names)
                        .or_help(&format!("its walks are: {}", names.join(", ")))
                },
            );
        }
        let stem = std::path::Path::new(file).file_stem().and_then(|stem| stem.to_str());
        let chosen =
            [stem.unwrap_or_default(), "main"].into_iter().find_map(|name| named(name, Kind::Walk));
        chosen.or_else(|| of_kind(Kind::Walk).next()).ok_or_else(|| {
            Error::rejected(format!("{file} has no walk to run"))
                .with_help("declare one: `walk main { ... }`")
        })
    }

    /// The scripts, and then the files of trees.
    pub fn all_files(&self) -> impl Iterator<Item = &File> + Clone {
        self.files.iter().chain(self.trees.iter().map(|tree| &tree.file))
    }
}

impl Kind {
    /// The kind with its article, for messages.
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
    /// Whether the routine has state, inlines one that has, or inlines one that is not known until
    /// it runs.
    pub fn may_keep_state(&self) -> bool {
        self.effects.has(Effects::KEEPS_STATE | Effects::INLINES_A_VALUE)
    }

    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        let required = self.parameters.iter().rposition(|parameter| parameter.default.is_none());
        (required.map_or(0, |last| last + 1), self.parameters.len())
    }
}

/// The error message, if a call has the wrong number of arguments.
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
