//! Fits a printed program to a width, and hides what is far from a change. The terminal and the
//! page both use it.
//!
//! ```text
//! return n === 0 ? 1 : n * f(n - 1);      return n === 0
//!                                                ? 1
//!                                                : n * f(n - 1);
//! ```
//!
//! Fitting never rewrites the text. Each [`Line`] is a range of it with an indentation, so the
//! offsets of a redex or a result stay right. It has four stages, best read in this order:
//!
//! - `scan` finds the *breaks*, where a line may end, and the nested *groups* that they belong to.
//! - `document` measures the groups, and the text after each break.
//! - `fit` chooses which breaks to take.
//! - `lines` collects the lines, and cuts any that is still too long.
//!
//! Two files make a tall program shorter. `fold` hides whole statements, and `abridge`, for when
//! that is not enough, replaces subtrees by `…`. `../steps/view.rs` chooses between them, by the
//! `Room` that each report gives it.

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
    /// Made at the first width that the program does not fit, and kept for other widths.
    document: OnceCell<Document>,
}

impl<'a> Layout<'a> {
    pub fn new(program: &'a Printed, breaks: &'a Breaks) -> Layout<'a> {
        Layout { program, breaks, ruler: Ruler::new(&program.text), document: OnceCell::new() }
    }

    /// Gives the program's lines at a width. If it fits, they are the lines that it was printed
    /// with.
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
