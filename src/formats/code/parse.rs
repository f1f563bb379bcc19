//! Runs tree-sitter on a text, within a limit on its work.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, Parser, Tree};

use super::Language;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;

/// The parser reports its progress every hundred operations, and needs a few for each token. Its
/// recovery from errors can take far more.
const REPORTS_PER_KILOBYTE: usize = 400;

pub fn parse(language: &Language, file: &File) -> Result<Tree> {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
    }
    PARSER.with_borrow_mut(|parser| {
        parser.set_language(&language.grammar.into()).map_err(|error| {
            Error::usage(format!("this grammar is for another version of tree-sitter: {error}"))
        })?;
        let (bytes, mut reports) = (file.text.as_bytes(), 0);
        let mut progress = |_: &_| {
            reports += 1;
            let is_spent = reports > REPORTS_PER_KILOBYTE * (bytes.len() / 1_000 + 10);
            if is_spent { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = ParseOptions::new().progress_callback(&mut progress);
        let mut text = |at: usize, _| bytes.get(at..).unwrap_or_default();
        parser.parse_with_options(&mut text, None, Some(options)).ok_or_else(|| {
            let message =
                format!("{} is too far from {} for its grammar to read", file.name, language.name);
            Error::new(ErrorKind::Limit, message)
        })
    })
}
