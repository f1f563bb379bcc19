//! x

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

    /// Where a range is in the new text. It takes in the text of any cut that an end is inside of,
    /// and what is inserted at its end.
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

    fn hides(&self, at: usize) -> bool {
        self.cuts
            .get(self.cuts.partition_point(|it| it.range.end <= at))
            .is_some_and(|it| it.range.start <= at)
    }
}

impl Printed {
    /// The program with other text in place of some ranges, which are in order, and the former index
    /// of each span. A span with no text left at either end is dropped, and its parent has its children.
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
