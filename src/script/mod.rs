//! A `.walk` file: loaded with all that it uses, resolved and checked.
//!
//! The result is a [`Program`], in which every name has become a number. Nothing here runs it.

mod effects;
pub mod format;
mod forms;
mod index;
mod load;
mod lookahead;
mod modifiers;
mod origin;
mod pattern;
pub mod predefined;
mod program;
mod resolve;
pub mod vocabulary;

pub use effects::{Effects, Way};
pub use forms::*;
pub use index::{Declaration, Index};
pub use lookahead::Lookahead;
pub use modifiers::refusal;
pub use origin::{Link, Origin, ReadFile, no_files};
pub use pattern::{Guard, Pattern};
pub use program::*;

use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Symbol;

/// How many errors or warnings are worth showing at once.
const MOST_REPORTS: usize = 50;

/// Whether the tests in the first file are compiled too.
#[derive(Clone, Copy, PartialEq)]
pub enum Tests {
    Include,
    Skip,
}

/// The names that a script gets from whoever runs it.
#[derive(Default)]
pub struct Given {
    /// Functions of the program that runs it, and how many arguments each takes.
    pub hosted: Vec<(String, usize)>,
    /// The arguments of the run, which a bare script has no parameters for.
    pub arguments: Vec<String>,
    /// A script that is being marked. It supplies the names that the first file has no meaning for.
    pub submission: Option<File>,
}

/// Compiles a script. The error is the first one found, with the others related to it.
pub fn compile(file: File, origin: Origin, read_file: ReadFile, tests: Tests) -> Result<Program> {
    compile_with(file, origin, read_file, Given::default(), tests)
}

/// The same for a script that is given more names.
pub fn compile_with(
    file: File,
    origin: Origin,
    read_file: ReadFile,
    given: Given,
    tests: Tests,
) -> Result<Program> {
    let (program, mut errors) = analyse(file, origin, read_file, given, tests)?;
    match errors.is_empty() {
        true => Ok(program),
        false => Err(errors.remove(0).and(errors)),
    }
}

/// All that can be made of a script, and its errors. With any of those it must not be run.
pub fn analyse(
    file: File,
    origin: Origin,
    read_file: ReadFile,
    mut given: Given,
    tests: Tests,
) -> Result<(Program, Vec<Error>)> {
    Symbol::collect();
    let has_submission = given.submission.is_some();
    let modules = load::load(file, origin, given.submission.take(), read_file)?;
    let (mut program, mut errors) = resolve::resolve(modules, given, has_submission, tests);
    effects::propagate(&mut program.routines);
    errors.extend(modifiers::check(&mut program));
    let errors = program.located(errors.iter());
    Ok((program, errors))
}

/// An error or a warning that has yet to be given its line.
pub struct Report {
    site: Site,
    error: Error,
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
    pub fn may_fire_twice(&self, site: Site) -> bool {
        self.rewrites_once && site.file == 0 && !self.traps.iter().any(|trap| trap.site == site)
    }

    /// Whether the change at this site is made on each visit to a node, and not on just one.
    pub fn fires_on_every_visit(&self, site: Site) -> bool {
        self.on_every_visit.contains(&site)
    }

    /// Points an error at a place in a script.
    pub fn locate(&self, error: Error, site: Site) -> Error {
        error.at(&self.files[site.file], site.place.range())
    }

    fn located<'a>(&self, reports: impl Iterator<Item = &'a Report>) -> Vec<Error> {
        let mut reports: Vec<_> = reports.collect();
        reports.sort_by_key(|report| (report.site.file, report.site.place.start));
        let reports = reports.into_iter().take(MOST_REPORTS);
        reports.map(|report| self.locate(report.error.clone(), report.site)).collect()
    }

    /// The walk to run: the one asked for, else the one named like its file, else `main`, else the
    /// first.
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
}
