//! Text being written, which knows how its lines are indented.

use std::ops::{Deref, DerefMut, Range};

#[derive(Default)]
pub struct Draft {
    text: String,
    /// Holds both margins.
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
        self.margins.extend([own, inner]);
        (self.own, self.inner, self.flat) = (0..own.len(), own.len()..self.margins.len(), flat);
    }

    /// Goes on, for a node whose margins are so many spaces.
    #[inline]
    pub fn indent_by(&mut self, own: usize, inner: usize) {
        while self.margins.len() < inner {
            self.margins.push(' ');
        }
        (self.own, self.inner) = (0..own, 0..inner);
    }

    #[inline]
    pub fn line_margin(&self) -> usize {
        self.line_margin
    }

    #[inline]
    pub fn new_line(&mut self, indent: Indent) {
        let margin = match indent {
            Indent::Own => &self.margins[self.own.clone()],
            Indent::Child => &self.margins[self.inner.clone()],
        };
        self.line_margin = margin.len();
        self.text.push('\n');
        self.text.push_str(margin);
    }

    /// Starts a line, unless the text around the node is all on one.
    #[inline]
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
