//! What an edit gives: the new text, and which parts of it are the old text.

use std::ops::Range;

use crate::error::Result;
use crate::file::{File, OddEnd, Saved};
use crate::formats::decode::decode;

/// A file's new text. As in a [`File`], its lines end with `\n`.
pub struct Edited {
    pub text: String,
    /// The line ends in `text` that the file had saved unlike most of its others, such as a lone
    /// `\r\n`.
    pub(super) odd_ends: Vec<OddEnd>,
    /// The ranges that were copied from the old text, in the order of the new. A diff is made from
    /// these, with no search.
    pub copies: Vec<Copied>,
    /// Pairs of a seam's identity and an offset in `text`: one where the seam starts, and one where
    /// it ends. See [`Style::seam`](crate::formats::writing::Style::seam).
    pub seams: Vec<(usize, usize)>,
}

/// A range of the old text, and where it starts in the new.
pub struct Copied {
    pub old: Range<usize>,
    pub start: usize,
}

impl Copied {
    pub fn end(&self) -> usize {
        self.start + self.old.len()
    }
}

impl From<String> for Edited {
    fn from(text: String) -> Edited {
        Edited { text, odd_ends: Vec::new(), copies: Vec::new(), seams: Vec::new() }
    }
}

impl Edited {
    pub fn unchanged(file: &File) -> Edited {
        Edited { odd_ends: file.saved.odd_ends.clone(), ..file.text.clone().into() }
    }

    /// The text with the line ends that its file was saved with.
    pub fn with_line_ends(&self, saved: &Saved) -> String {
        saved.with_line_ends(self.text.clone(), &self.odd_ends)
    }

    /// The file that a reader would get if this were saved in place of `old`. An edit is checked on
    /// that, since putting line ends back can change a text, as when `\r` meets `\n`.
    pub fn reopened(&self, old: &File) -> Result<File> {
        decode(&old.name, self.with_line_ends(&old.saved))
    }

    /// Replaces the text by one with as many lines, some of them changed. After that, only the line
    /// ends count as copied.
    pub(in crate::formats::edit) fn revise(&mut self, text: String) {
        let ends = |text: &str| Vec::from_iter(memchr::memchr_iter(b'\n', text.as_bytes()));
        let (old, new) = (ends(&self.text), ends(&text));
        let moved = |at: usize| new.get(old.binary_search(&at).ok()?).copied();
        self.odd_ends =
            self.odd_ends.iter().filter_map(|(at, end)| Some((moved(*at)?, *end))).collect();
        let line_ends = self.copies.iter().flat_map(|copy| {
            let inside = &old[old.partition_point(|at| *at < copy.start)..];
            inside.iter().take_while(|at| **at < copy.end()).filter_map(|at| {
                let end = copy.old.start + at - copy.start;
                Some(Copied { old: end..end + 1, start: moved(*at)? })
            })
        });
        (self.copies, self.text) = (line_ends.collect(), text);
    }

    /// Inserts text, and moves the recorded offsets after it. It is quick if `at` is near the end.
    pub(super) fn insert(&mut self, at: usize, text: &str) {
        self.text.insert_str(at, text);
        let later_ends = self.odd_ends.iter_mut().rev().take_while(|(end, _)| *end >= at);
        later_ends.for_each(|(end, _)| *end += text.len());
        self.seams.iter_mut().rev().take_while(|it| it.1 >= at).for_each(|it| it.1 += text.len());
        let first = self.copies.partition_point(|copy| copy.end() <= at);
        let mut later = self.copies.split_off(first);
        // A copy that spans the insertion is split in two.
        if let Some(cut) = later.first_mut().filter(|copy| copy.start < at) {
            let middle = cut.old.start + at - cut.start;
            self.copies.push(Copied { old: cut.old.start..middle, start: cut.start });
            *cut = Copied { old: middle..cut.old.end, start: at };
        }
        self.copies
            .extend(later.into_iter().map(|it| Copied { start: it.start + text.len(), ..it }));
    }

    /// Shortens the text, to remove space at the end of its last line.
    pub(super) fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.seams.iter_mut().rev().take_while(|it| it.1 > length).for_each(|it| it.1 = length);
        while self.copies.pop_if(|copy| copy.start >= length).is_some() {}
        if let Some(last) = self.copies.last_mut() {
            last.old.end -= last.end().saturating_sub(length);
        }
    }
}
