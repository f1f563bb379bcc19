//! A file's text.

mod saved;

pub use saved::{OddEnd, Saved};

/// A named text that errors can point into.
pub struct File {
    pub name: String,
    pub text: String,
    pub saved: Saved,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> File {
        File { name: name.into(), text: text.into(), saved: Saved::default() }
    }

    /// The line and the column of a byte offset, counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = 1 + before.bytes().filter(|byte| *byte == b'\n').count();
        (line, 1 + before[line_start..].chars().count())
    }

    /// The offset, or the start of the character that it is in.
    pub fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|at| self.text.is_char_boundary(*at)).unwrap_or(0)
    }
}
