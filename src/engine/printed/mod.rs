//! A printed program, and the part of it that each node printed.

use std::ops::Range;

use crate::tree::{Node, Symbol};

#[derive(Clone, Default)]
pub struct Printed {
    pub text: String,
    /// The nodes that the printer visited, each before its children. Empty if the walk gave text.
    pub spans: Vec<Span>,
    /// Details, by their index in `spans`.
    pub details: Vec<(usize, Detail)>,
    /// What was printed, if one run of the printer went over all of it, as it does for details.
    pub subject: Option<Node>,
    /// Whether it is in term notation, for want of a printer.
    pub is_notation: bool,
}

/// What a printer says of a node with `emit detail:`.
#[derive(Clone)]
pub enum Detail {
    Text(String),
    Picture(Node),
}

/// One node of a printed program.
#[derive(Clone, Copy)]
pub struct Span {
    /// None for a literal.
    pub label: Option<Symbol>,
    /// Which child of its parent it is.
    pub branch: u32,
    /// How many spans it and those inside it are.
    pub(super) size: u32,
    pub(super) start: u32,
    pub(super) length: u32,
    /// The node's identity, while the trail has the node, or else 0.
    pub(super) node: usize,
    /// A number for the printer's state on arriving.
    pub(super) state: u32,
}

impl Span {
    /// The number of a state that equality cannot tell from others which would print differently.
    pub(super) const UNKNOWN: u32 = u32::MAX;

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }

    /// Whether the printer can start here, in the state that it had.
    pub(super) fn resumes(&self) -> bool {
        self.state != Span::UNKNOWN
    }

    pub(super) fn size(&self) -> usize {
        self.size as usize
    }
}

impl Printed {
    /// Text that no printer made.
    pub fn plain(text: String) -> Printed {
        Printed { text, ..Printed::default() }
    }

    /// The index of the span at the end of a path from another, if that node was printed.
    pub fn find(&self, from: usize, path: impl IntoIterator<Item = usize>) -> Option<usize> {
        self.spans.get(from)?;
        path.into_iter().try_fold(from, |parent, branch| {
            let (mut at, end) = (parent + 1, parent + self.spans[parent].size());
            while self.spans[..end].get(at)?.branch as usize != branch {
                at += self.spans[at].size();
            }
            Some(at)
        })
    }

    /// The span of the child on a branch, unless it was printed twice, or not at all.
    #[inline]
    pub(super) fn only_child(&self, parent: usize, branch: usize) -> Option<usize> {
        let (mut at, end, mut found) = (parent + 1, parent + self.spans[parent].size(), None);
        while at < end {
            let span = &self.spans[at];
            if span.branch as usize == branch && found.replace(at).is_some() {
                return None;
            }
            at += span.size();
        }
        found
    }

    /// The program with other text in place of some ranges, which are in order, and the former index
    /// of each span. A span with no text left at either end is dropped, and its parent has its children.
    pub fn replacing(&self, cuts: &Cuts) -> (Printed, Vec<usize>) {
        let (mut text, mut copied) = (String::new(), 0);
        for (range, caption) in &cuts.cuts {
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

    /// The indexes of a span and of all those inside it.
    pub fn within(&self, span: usize) -> Range<usize> {
        span..span + self.spans[span].size()
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let end = parent + self.spans[parent].size();
        let within = move |index: usize| (index < end).then_some(index);
        std::iter::successors(within(parent + 1), move |child| {
            within(child + self.spans[*child].size())
        })
    }
}

/// Ranges of a text, in order, each with the text that takes its place.
#[derive(Default)]
pub struct Cuts {
    cuts: Vec<(Range<usize>, String)>,
    /// Where each one's text ends in the new text.
    ends: Vec<usize>,
}

impl Cuts {
    pub fn push(&mut self, range: Range<usize>, caption: String) {
        let last = self.cuts.last().zip(self.ends.last());
        self.ends.push(
            last.map_or(range.start, |(last, end)| end + range.start - last.0.end) + caption.len(),
        );
        self.cuts.push((range, caption));
    }

    pub fn is_empty(&self) -> bool {
        self.cuts.is_empty()
    }

    /// Where a range is in the new text. It takes in the text of any cut that an end is inside of,
    /// and what is inserted at its end.
    pub fn moved(&self, range: &Range<usize>) -> Range<usize> {
        let after = |count: usize, at: usize| match count.checked_sub(1) {
            Some(last) => self.ends[last] + at.saturating_sub(self.cuts[last].0.end),
            None => at,
        };
        let before = self.cuts.partition_point(|it| it.0.end <= range.start);
        let start = after(
            before,
            self.cuts.get(before).map_or(range.start, |it| it.0.start.min(range.start)),
        );
        let begun = self.cuts.partition_point(|it| it.0.start < range.end || it.0.end <= range.end);
        start..after(begun, range.end).max(start)
    }

    fn hides(&self, at: usize) -> bool {
        self.cuts
            .get(self.cuts.partition_point(|it| it.0.end <= at))
            .is_some_and(|it| it.0.start <= at)
    }
}
