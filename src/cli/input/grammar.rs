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
    /// Its text and its first rule, from which each thread makes its own.
    Pest(Box<File>, Option<String>),
    #[cfg(feature = "code")]
    Compiled(Box<crate::formats::code::Language>),
}

impl SharedGrammar {
    pub fn open(path: &Path, rule: Option<String>) -> Result<SharedGrammar> {
        #[cfg(feature = "code")]
        if ["so", "dylib", "dll"].contains(&&*crate::formats::extension(&path.to_string_lossy())) {
            return Ok(SharedGrammar::Compiled(crate::cli::disk::library::load(path)?.into()));
        }
        let grammar = SharedGrammar::Pest(files::read(path, limits::PROGRAM_FILE)?.into(), rule);
        grammar.reader().map(|_| grammar)
    }

    /// This thread's copy.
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
