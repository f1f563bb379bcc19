//! The buffer that a style writes into. It is a `String` that also knows two margins, the node's
//! own and its children's, so a style can start a line without counting its depth.

use std::ops::{Deref, DerefMut, Range};

#[derive(Default)]
pub struct Draft {
    text: String,
    /// The text that `own` and `inner` are ranges of.
    margins: String,
    /// A line break and the margin of the node's own line.
    own: Range<usize>,
    /// A line break and the margin of its children's lines.
    inner: Range<usize>,
    /// Whether the node is to stay on one line: see [`Draft::new_line_or`].
    flat: bool,
    /// The width of the margin that was written last.
    line_margin: usize,
}

/// Whose indentation a new line gets.
#[derive(Clone, Copy)]
pub enum Indent {
    /// That of the node's first line, as for a closing bracket.
    Own,
    /// The line is indented as the node's children are.
    Child,
}

impl Draft {
    /// Empties the draft, for a node with these margins. The editor does so for each piece.
    pub fn restart(&mut self, own: &str, inner: &str, flat: bool) {
        self.text.clear();
        self.margins.clear();
        self.margins.extend(["\n", own, "\n", inner]);
        (self.own, self.inner) = (0..1 + own.len(), 1 + own.len()..self.margins.len());
        self.flat = flat;
    }

    /// Keeps the text, and sets the margins to so many spaces. Writing anew does so for each piece.
    /// It does not mix with [`Draft::restart`].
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

    /// Makes the next node's later lines start so many columns further in.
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

    /// Starts a line, or appends `flat` if the node is to stay on one line.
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
