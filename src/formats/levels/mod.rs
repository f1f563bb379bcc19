//! A binary tree in level order: `[3, 9, 20, null, null, 15, 7]` is `3(9, 20(15, 7))`.
//!
//! A node's text is its key alone, as its children stand elsewhere. So the editor does not serve,
//! and a rewrite is a new list in the old one's style.

mod read;
mod write;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing};
use crate::error::Result;
use crate::file::File;

pub struct Levels;

impl Syntax for Levels {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file).map(Parsed::from)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write::write(job.tree, job.file, job.is_same_format)
    }

    fn edit(&self, job: &Writing, _: Before) -> Result<Edited> {
        write::edited(job.tree, job.file).map(Edited::from)
    }

    fn keeps(&self) -> Keeps {
        Keeps::Nothing
    }
}

/// The leaf that holds the place of a child that is not there.
const MISSING: &str = "_";
/// How people and their languages spell that in a list.
const NULLS: [&str; 7] = ["null", "NULL", "Null", "None", "nil", "#", MISSING];
