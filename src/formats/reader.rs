//! What a tree was read with: one of the formats, or a grammar that the user gave.

use std::rc::Rc;

use super::syntax::Syntax;
use super::{Format, Parsed, check_size};
use crate::error::Result;
use crate::file::File;

#[derive(Clone)]
pub enum Reader {
    Format(Format),
    Grammar(Rc<dyn Syntax>),
}

impl Reader {
    /// The format, or none for a user's grammar.
    pub fn format(&self) -> Option<Format> {
        match self {
            Reader::Format(format) => Some(*format),
            Reader::Grammar(_) => None,
        }
    }

    pub fn syntax(&self) -> &dyn Syntax {
        match self {
            Reader::Format(format) => format.syntax(),
            Reader::Grammar(grammar) => &**grammar,
        }
    }

    /// Reads a file, unless it is over the limit on its size.
    pub fn read(&self, file: &File) -> Result<Parsed> {
        check_size(&file.name, file.text.len(), self.syntax().size_limit())?;
        self.syntax().read(file)
    }
}
