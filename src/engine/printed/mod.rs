//! A printed program, and the part of it that each node printed.

mod cuts;

pub use cuts::Cuts;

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
    pub(super) const UNKNOWN_STATE: u32 = u32::MAX;

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }

    /// Whether the printer can start here, in the state that it had.
    pub(super) fn has_known_state(&self) -> bool {
        self.state != Span::UNKNOWN_STATE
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
