//! Folds the statements that are far from a change into a line such as `… 3 statements`.
//!
//! This knows no language: a statement is any node that has its lines to itself.

use std::ops::Range;

use super::punctuation::after_spaces;
use crate::engine::Printed;
use crate::wording::counted;

/// A program of at most this many lines is shown whole.
const SHORT: usize = 12;
/// Lines that stay on each side of a change.
const CONTEXT: usize = 2;
/// The fewest lines that are worth a fold.
const FEWEST: usize = 3;

/// The statements of a printed program.
pub struct Statements {
    line_starts: Vec<usize>,
    /// The range of each statement, before those of the statements inside it.
    statements: Vec<Range<usize>>,
}

/// Statements in a row, from the first character of one to the last of another.
pub struct Fold {
    pub range: Range<usize>,
    count: usize,
}

impl Fold {
    pub fn caption(&self) -> String {
        format!("… {}", counted(self.count, "statement"))
    }
}

impl Statements {
    pub fn of(program: &Printed) -> Statements {
        let text = &program.text;
        let newlines = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<usize> = std::iter::once(0).chain(newlines).collect();
        let mut statements: Vec<Range<usize>> = Vec::new();
        for span in program.spans.iter().skip(1).filter(|_| line_starts.len() > SHORT) {
            let range = span.range();
            let ends_line = range.end == text.len() || text[range.end..].starts_with('\n');
            let line = || line_starts.partition_point(|start| *start <= range.start) - 1;
            if ends_line
                && !range.is_empty()
                && after_spaces(text, line_starts[line()]) >= range.start
            {
                // A node that only holds statements is none itself.
                statements.pop_if(|outer| outer.start == range.start);
                statements.push(range);
            }
        }
        Statements { line_starts, statements }
    }

    /// The folds to make, in the order of the text. With no change, nothing is folded.
    pub fn folds(&self, changes: &[Range<usize>]) -> Vec<Fold> {
        if changes.is_empty() || self.statements.is_empty() {
            return Vec::new();
        }
        let around = |lines: Range<usize>| lines.start.saturating_sub(CONTEXT)..lines.end + CONTEXT;
        let mut near: Vec<usize> = changes.iter().flat_map(|it| around(self.lines(it))).collect();
        near.sort_unstable();
        let is_near = |lines: &Range<usize>| {
            let first = near.get(near.partition_point(|line| *line < lines.start));
            first.is_some_and(|line| lines.contains(line))
        };
        let mut folds: Vec<Fold> = Vec::new();
        for statement in &self.statements {
            let lines = self.lines(statement);
            match folds.last_mut() {
                Some(fold) if statement.start < fold.range.end => {}
                _ if is_near(&lines) => {}
                Some(fold) if self.lines(&fold.range).end == lines.start => {
                    (fold.range.end, fold.count) = (statement.end, fold.count + 1);
                }
                _ => folds.push(Fold { range: statement.clone(), count: 1 }),
            }
        }
        folds.retain(|fold| self.lines(&fold.range).len() >= FEWEST);
        folds
    }

    /// The numbers of the lines that a range of the text touches, counted from 0.
    fn lines(&self, range: &Range<usize>) -> Range<usize> {
        let begun = |at: usize| self.line_starts.partition_point(|start| *start <= at);
        begun(range.start) - 1..begun(range.end)
    }
}
