//! A binary tree in level order: `[3, 9, 20, null, null, 15, 7]` is `3(9, 20(15, 7))`.
//!
//! A node's text is its key alone, and its children stand elsewhere in the list. The editor needs
//! children inside their parents, so it is not used. An edit writes the whole list again, with the
//! old separator and the old spellings.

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

/// The label of the leaf that stands for an absent child, as in `1(_, 2)`.
const MISSING: &str = "_";
/// The words that stand for an absent child in a list.
const NULLS: [&str; 7] = ["null", "NULL", "Null", "None", "nil", "#", MISSING];
