//! The grammar that `--grammar` names, which every worker thread can have.

use std::cell::OnceCell;
use std::path::Path;

use crate::api::Grammar;
use crate::cli::disk::files;
use crate::error::Result;
use crate::file::File;
use crate::formats::Reader;
use crate::limits;

pub enum SharedGrammar {
    /// A pest grammar's file and the rule to start with, from which each thread makes its own
    /// reader.
    Pest(Box<File>, Option<String>),
    /// A tree-sitter grammar from a library.
    #[cfg(feature = "code")]
    Compiled(Box<crate::formats::code::Language>),
}

impl SharedGrammar {
    /// Loads a grammar, and reports its mistakes at once.
    pub fn open(path: &Path, rule: Option<String>) -> Result<SharedGrammar> {
        #[cfg(feature = "code")]
        if ["so", "dylib", "dll"].contains(&&*crate::formats::extension(&path.to_string_lossy())) {
            return Ok(SharedGrammar::Compiled(crate::cli::disk::library::load(path)?.into()));
        }
        let grammar = SharedGrammar::Pest(files::read(path, limits::PROGRAM_FILE)?.into(), rule);
        grammar.reader().map(|_| grammar)
    }

    /// This thread's reader for the grammar. A command has only one grammar, so one is cached.
    pub fn reader(&self) -> Result<Reader> {
        thread_local! {
            static READER: OnceCell<Result<Reader>> = const { OnceCell::new() };
        }
        let make = || match self {
            SharedGrammar::Pest(file, rule) => {
                Grammar::of_file(file, rule.as_deref()).map(|it| it.0)
            }
            #[cfg(feature = "code")]
            SharedGrammar::Compiled(language) => Ok(Reader::Grammar(std::rc::Rc::new(**language))),
        };
        READER.with(|known| known.get_or_init(make).clone())
    }
}
