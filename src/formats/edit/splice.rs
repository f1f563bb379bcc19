//! The edited text, as it is put together from old text and new.

use std::borrow::Cow;
use std::ops::Range;

use crate::file::{File, OddEnd};
use crate::formats::writing::Style;

/// A margin that is longer is cut, to keep the size linear.
const WIDEST: usize = 200;

pub struct Splice<'a> {
    file: &'a File,
    style: &'a dyn Style,
    text: String,
    odd_ends: Vec<OddEnd>,
    /// Where the last copy ended in the file, if nothing has been added since.
    copied_to: Option<usize>,
    /// Where the last line starts, as far as the text has been searched.
    line_start: usize,
    searched: usize,
    shift: Shift,
}

/// For a node that has moved to another depth: the characters in its old margin, and its new one.
pub type Shift = Option<(usize, String)>;

impl<'a> Splice<'a> {
    pub fn new(file: &'a File, style: &'a dyn Style) -> Splice<'a> {
        Splice {
            file,
            style,
            text: String::with_capacity(file.text.len() + file.text.len() / 16),
            odd_ends: Vec::new(),
            copied_to: None,
            line_start: 0,
            searched: 0,
            shift: None,
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Appends a range of the file.
    #[inline]
    pub fn copy(&mut self, range: Range<usize>) {
        let old = &self.file.text[range.clone()];
        if self.shift.is_some() {
            return self.put_old(old);
        }
        if self.copied_to != Some(range.start) {
            self.keep_apart(old);
        }
        if !old.is_empty() {
            self.copied_to = Some(range.end);
        }
        for (at, end) in self.file.saved.odd_ends_in(range.clone()) {
            self.odd_ends.push((self.text.len() + at - range.start, end));
        }
        self.text.push_str(old);
    }

    /// Appends new text.
    #[inline]
    pub fn put(&mut self, text: &str) {
        self.keep_apart(text);
        self.copied_to = self.copied_to.filter(|_| text.is_empty());
        self.text.push_str(text);
    }

    /// Appends text whose lines are indented as in the file.
    pub fn put_old(&mut self, text: &str) {
        self.put(&self.shifted(text));
    }

    pub fn shifted<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let Some((old, new)) = &self.shift else { return text.into() };
        let mut lines = text.split_inclusive('\n');
        let mut out = lines.next().unwrap_or_default().to_owned();
        for line in lines.chain(text.ends_with('\n').then_some("")) {
            let cut = line.char_indices().nth(*old).map_or(line.len(), |(at, _)| at);
            let is_blank = line.ends_with('\n') && line.trim().is_empty();
            out.extend(if is_blank { ["", line] } else { [new, &line[cut..]] });
        }
        out.into()
    }

    /// Says that the node whose text began at `start` begins here. Gives the shift to go back to.
    pub fn shift_for(&mut self, start: usize) -> Shift {
        self.style.significant_margin()?;
        let before = &self.file.text[..start];
        let (old, line) = (&before[before.rfind('\n').map_or(0, |at| at + 1)..], self.line_start());
        let new = &self.text[line..];
        let shift = (old != new).then(|| (old.chars().count(), new.to_owned()));
        std::mem::replace(&mut self.shift, shift)
    }

    pub fn shift_back(&mut self, shift: Shift) {
        self.shift = shift;
    }

    #[inline]
    pub fn line_start(&mut self) -> usize {
        if let Some(at) = self.text.as_bytes()[self.searched..].iter().rposition(|it| *it == b'\n')
        {
            self.line_start = self.searched + at + 1;
        }
        self.searched = self.text.len();
        self.line_start
    }

    /// The indentation of the line that starts at this offset.
    pub fn margin_at(&self, line_start: usize) -> &str {
        self.margin_of(&self.text[line_start..])
    }

    pub fn margin_of<'t>(&self, line: &'t str) -> &'t str {
        match self.style.significant_margin() {
            Some(margin) => margin(line),
            None => &line[..line.bytes().take(WIDEST).take_while(|it| b" \t".contains(it)).count()],
        }
    }

    /// Goes to a new line with this margin, unless the present one is still empty.
    pub fn ensure_line(&mut self, margin: &str) {
        let (line, end) = (self.line_start(), self.text.trim_end_matches([' ', '\t']).len());
        if end > line {
            self.text.truncate(end);
            self.searched = end;
            self.put(&format!("\n{margin}"));
        }
    }

    /// The whole text, with the file's own line ends.
    pub fn finish(mut self) -> String {
        if self.file.text.ends_with('\n') && !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.file.saved.with_line_ends(self.text, &self.odd_ends)
    }

    #[inline]
    fn keep_apart(&mut self, next: &str) {
        if next.chars().next().is_some_and(|first| self.style.joins(&self.text, first)) {
            self.text.push(' ');
        }
    }
}
