//! Replaces ranges of a printed program with other text, and moves its spans to match.
//!
//! `render` uses this to abridge a tall program, and to number functions that have the same name.

use std::ops::Range;

use super::{Printed, Span};

/// Ranges of a text, in order, each with the text that takes its place.
#[derive(Default)]
pub struct Cuts {
    cuts: Vec<Cut>,
}

struct Cut {
    /// The bytes of the old text that the caption replaces.
    range: Range<usize>,
    caption: String,
    /// Where the caption ends in the new text.
    new_end: usize,
}

impl Cuts {
    /// Adds a cut, which must lie after all the earlier ones.
    pub fn push(&mut self, range: Range<usize>, caption: String) {
        let new_start = self
            .cuts
            .last()
            .map_or(range.start, |last| last.new_end + range.start - last.range.end);
        self.cuts.push(Cut { range, new_end: new_start + caption.len(), caption });
    }

    pub fn is_empty(&self) -> bool {
        self.cuts.is_empty()
    }

    /// Maps a range of the old text to the new text. An end that lies inside a cut moves out to
    /// take in the whole caption, and text that is inserted at the range's end is included.
    pub fn moved(&self, range: &Range<usize>) -> Range<usize> {
        // Where an offset moves to, if the first `count` cuts come before it.
        let after = |count: usize, at: usize| match count.checked_sub(1) {
            Some(last) => self.cuts[last].new_end + at.saturating_sub(self.cuts[last].range.end),
            None => at,
        };
        let before = self.cuts.partition_point(|it| it.range.end <= range.start);
        let start = after(
            before,
            self.cuts.get(before).map_or(range.start, |it| it.range.start.min(range.start)),
        );
        let begun =
            self.cuts.partition_point(|it| it.range.start < range.end || it.range.end <= range.end);
        start..after(begun, range.end).max(start)
    }

    /// Whether the byte at this offset is cut out.
    fn hides(&self, at: usize) -> bool {
        self.cuts
            .get(self.cuts.partition_point(|it| it.range.end <= at))
            .is_some_and(|it| it.range.start <= at)
    }
}

impl Printed {
    /// Applies the cuts. Also gives the old index of each span that is left. A span whose first and
    /// last bytes are both cut out is dropped, and its parent adopts its children.
    pub fn replacing(&self, cuts: &Cuts) -> (Printed, Vec<usize>) {
        let (mut text, mut copied) = (String::new(), 0);
        for Cut { range, caption, .. } in &cuts.cuts {
            text.extend([&self.text[copied..range.start], caption]);
            copied = range.end;
        }
        text.push_str(&self.text[copied..]);
        let is_kept = |at: &usize| {
            let range = self.spans[*at].range();
            *at == 0
                || !(cuts.hides(range.start)
                    && cuts.hides(range.end.saturating_sub(1).max(range.start)))
        };
        let kept = Vec::from_iter((0..self.spans.len()).filter(is_kept));
        let spans = kept.iter().enumerate().map(|(index, at)| {
            let (span, range) = (self.spans[*at], cuts.moved(&self.spans[*at].range()));
            let size = kept.partition_point(|it| *it < at + span.size()) - index;
            Span {
                size: size as u32,
                start: range.start as u32,
                length: range.len() as u32,
                ..span
            }
        });
        let details = self
            .details
            .iter()
            .filter_map(|(at, it)| Some((kept.binary_search(at).ok()?, it.clone())));
        (
            Printed {
                text,
                spans: spans.collect(),
                details: details.collect(),
                subject: None,
                is_notation: self.is_notation,
            },
            kept,
        )
    }
}
