//! The front end of the walk language: loads a script with all that it uses, resolves and checks
//! it.
//!
//! The result is a [`Program`], in which every name has become a number. Nothing here runs it: that
//! is the job of `engine`. A *routine* is anything with a body: a walk, an action, a function, a
//! constant or a test.
//!
//! First read what a program is made of: `program.rs` has the routines, `forms.rs` their statements
//! and expressions, `pattern.rs` the patterns, and `vocabulary.rs` the standard names. Then follow
//! the passes of [`analyse`]:
//!
//! | pass | what it does |
//! |---|---|
//! | `load.rs` | Parses the script and each file that it uses, with `origin.rs` and `predefined.rs` |
//! | `resolve/` | Turns the syntax trees into routines, and reports mistakes |
//! | `effects.rs` | Works out what each routine may do, such as print or replace nodes |
//! | `modifiers.rs` | Checks those effects against `memo`, `once`, `local` and `action` |
//!
//! Three parts stand aside. `lookahead/` analyses a printer for the engine, `index.rs` tells an
//! editor where names are declared, and `format.rs` is `sitta fmt`.
//!
//! Files are numbered, and file 0, the *first file*, is the script itself. Only it gets warnings.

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

/// Whether the tests in the first file are compiled too.
#[derive(Clone, Copy, PartialEq)]
pub enum Tests {
    Include,
    Skip,
}

/// The names that a script gets from whoever runs it.
#[derive(Default)]
pub struct Given {
    /// The name and the arity of each function that the host, a Rust program, provides.
    pub hosted: Vec<(String, usize)>,
    /// The names of the run's arguments. Statements outside any walk have no heading to declare
    /// parameters in, so they get these.
    pub arguments: Vec<String>,
    /// A student's script that is being marked. The first file then holds the tests, and a name
    /// that it does not declare is looked up here.
    pub submission: Option<File>,
}

/// Compiles a script. The error is the first one found, with the others related to it.
pub fn compile(file: File, origin: Origin, read_file: ReadFile, tests: Tests) -> Result<Program> {
    compile_with(file, origin, read_file, Given::default(), tests)
}

/// Compiles a script as [`compile`] does, with further names from the caller.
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

/// Compiles as much of a script as possible, and gives its errors too. A program with errors is of
/// use to an editor, but must not be run.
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

/// An error or a warning, and its site. Only those that are shown get an excerpt of their file,
/// from [`Program::locate`].
pub struct Diagnostic {
    site: Site,
    error: Error,
}
