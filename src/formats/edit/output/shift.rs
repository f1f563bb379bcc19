//! Indents the lines of a subtree anew when it has moved to another depth or column.

use std::borrow::Cow;

use crate::formats::writing::columns;

/// A change of indentation: at the start of each of a node's lines, the margin `old` is replaced by
/// `new`.
#[derive(Clone)]
pub struct Shift {
    pub old: String,
    pub new: String,
    /// Whether a margin may hold drawn lines, such as an outline's `│`, so that only its length can
    /// be compared.
    pub is_drawn: bool,
}

impl Shift {
    /// Gives how many bytes to take from the start of a line, and what to put there. A blank line
    /// stays as it is, and so does one that was indented less than its node.
    pub fn of_line(&self, line: &str) -> (usize, Cow<'_, str>) {
        let space = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        if line[space.len()..].starts_with('\n') {
            return (0, "".into());
        }
        if self.is_drawn {
            let cut = line.char_indices().nth(self.old.chars().count());
            return (cut.map_or(line.len(), |(at, _)| at), self.new.as_str().into());
        }
        // Lisp files mix tabs and spaces to reach a column.
        if space.starts_with('\t') && !self.old.contains('\t') && !self.new.contains('\t') {
            let Some(beyond) = columns(space).checked_sub(self.old.len()) else {
                return (0, "".into());
            };
            let width = self.new.len() + beyond;
            return (space.len(), ("\t".repeat(width / 8) + &" ".repeat(width % 8)).into());
        }
        match space.starts_with(&self.old) {
            true => (self.old.len(), self.new.as_str().into()),
            false => (0, "".into()),
        }
    }

    /// Shifts every line of a text but its first.
    pub fn apply(&self, text: &str) -> String {
        let (mut out, mut start) = (String::with_capacity(text.len()), 0);
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = text[end + 1..].split_inclusive('\n').next().unwrap_or_default();
            let (cut, margin) = self.of_line(line);
            out.extend([&text[start.min(end)..=end], &margin]);
            start = end + 1 + cut;
        }
        out + &text[start..]
    }
}
