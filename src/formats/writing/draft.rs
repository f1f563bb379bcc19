//! Text being written, which knows how its lines are indented.

use std::ops::{Deref, DerefMut, Range};

#[derive(Default)]
pub struct Draft {
    text: String,
    /// Holds both margins, each after a line break.
    margins: String,
    own: Range<usize>,
    inner: Range<usize>,
    /// Whether a line is broken only where it must be.
    flat: bool,
    /// The width of the margin that was written last.
    line_margin: usize,
}

/// Whose indentation a new line gets.
#[derive(Clone, Copy)]
pub enum Indent {
    Own,
    Child,
}

impl Draft {
    /// Starts again, for a node with these margins.
    pub fn restart(&mut self, own: &str, inner: &str, flat: bool) {
        self.text.clear();
        self.margins.clear();
        self.margins.extend(["\n", own, "\n", inner]);
        (self.own, self.inner) = (0..1 + own.len(), 1 + own.len()..self.margins.len());
        self.flat = flat;
    }

    /// Goes on, for a node whose margins are so many spaces.
    #[inline(always)]
    pub fn indent_by(&mut self, own: usize, inner: usize) {
        if self.margins.len() <= inner {
            self.margins = format!("\n{}", " ".repeat(2 * inner));
        }
        (self.own.end, self.inner.end) = (1 + own, 1 + inner);
    }

    #[inline]
    pub fn line_margin(&self) -> usize {
        self.line_margin
    }

    /// How much further in a child's line starts than the node's own.
    pub fn step(&self) -> usize {
        self.inner.len().saturating_sub(self.own.len())
    }

    /// Appends a bullet or further indentation, which the next node's later lines are to line up
    /// after.
    pub fn hang(&mut self, text: &str) {
        self.text.push_str(text);
        self.deepen(text.len());
    }

    /// Has the next node's later lines start so many columns further in.
    pub fn deepen(&mut self, columns: usize) {
        self.line_margin += columns;
    }

    #[inline(always)]
    pub fn new_line(&mut self, indent: Indent) {
        let line = match indent {
            Indent::Own => &self.margins[self.own.clone()],
            Indent::Child => &self.margins[self.inner.clone()],
        };
        self.line_margin = line.len() - 1;
        self.text.push_str(line);
    }

    /// Starts a line, unless the text around the node is all on one.
    #[inline(always)]
    pub fn new_line_or(&mut self, indent: Indent, flat: &str) {
        if self.flat { self.text.push_str(flat) } else { self.new_line(indent) }
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

impl Deref for Draft {
    type Target = String;

    #[inline]
    fn deref(&self) -> &String {
        &self.text
    }
}

impl DerefMut for Draft {
    #[inline]
    fn deref_mut(&mut self) -> &mut String {
        &mut self.text
    }
}
