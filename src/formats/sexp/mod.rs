//! S-expressions: `(+ 1 (* 2 x))` is `+(1, *(2, x))`.
//!
//! A list that is empty, holds one item or starts with no name is a tuple, so `(f)` stays apart
//! from `f`. Square brackets make a list, and `'x` is `'(x)`.

mod dialect;
mod lexer;
mod read;
mod strings;
mod write;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Syntax, Writing, checked_edit};
use super::writing::write_anew;
use crate::error::Result;
use crate::file::File;
use write::SexpStyle;

pub struct Sexp;

impl Syntax for Sexp {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&SexpStyle::new(job.model()), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        checked_edit(self, &SexpStyle::new(job.model()), before, job.tree)
    }
}

/// The label of `{a b}`.
const BRACES: &str = "{}";

/// Whether a first line names the file's language, and is therefore one symbol.
fn is_heading(line: &str) -> bool {
    line.starts_with("#lang ") || line.starts_with("#!")
}
