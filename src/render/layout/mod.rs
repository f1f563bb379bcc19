//! Fits a program to a width, and folds what is far from a change. The terminal and the page both
//! use it. The text is never rewritten: a line is a range of it, so marks stay right.
//!
//! `scan` finds the groups and the places to break, `document` ranks them, `fit` chooses among them,
//! and `lines` cuts what is still too long.

mod abridge;
mod document;
mod fit;
mod fold;
mod lines;
mod punctuation;
mod scan;

pub use abridge::abridged;
pub use fold::{Fold, Statements};
pub use lines::Line;

use std::cell::OnceCell;

use crate::engine::{Breaks, Printed};
use document::Document;
use lines::{Lines, Ruler};

/// A program that can be fitted to any width.
pub struct Layout<'a> {
    program: &'a Printed,
    breaks: &'a Breaks,
    ruler: Ruler,
    document: OnceCell<Document>,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Printed, breaks: &'a Breaks) -> Layout<'a> {
        Layout { program, breaks, ruler: Ruler::new(&program.text), document: OnceCell::new() }
    }

    /// A program that fits keeps the lines that it was printed with.
    pub fn fit(&self, width: usize) -> Vec<Line> {
        let text = &self.program.text;
        let printed = lines::as_printed(text);
        if printed.iter().all(|line| line.indent + self.ruler.columns(line.range.clone()) <= width)
        {
            return printed;
        }
        let document =
            self.document.get_or_init(|| Document::new(self.program, self.breaks, &self.ruler));
        fit::fit(document, Lines::new(text, &self.ruler, width, &printed[0]))
    }
}

/// Fits text that may hold terms, going by its brackets, commas and spaces.
#[cfg(feature = "cli")]
pub fn fit_text(text: &str, width: usize) -> Vec<Line> {
    Layout::new(&Printed::plain(text.to_owned()), &Breaks::default()).fit(width)
}

/// Fills lines with the words of a sentence.
#[cfg(feature = "cli")]
pub fn fit_sentence(sentence: &str, width: usize) -> Vec<Line> {
    let (ruler, first) = (Ruler::new(sentence), Line { indent: 0, range: 0..0 });
    let mut lines = Lines::new(sentence, &ruler, width, &first);
    lines.overflow_at(0);
    lines.finish()
}
