//! The text of a printed program, and the range of it that each node printed.
//!
//! The ranges are called spans. They form a tree, which is stored in preorder in one vector: each
//! span is followed by those inside it, and knows how many they are. With spans, a path to a redex
//! becomes a range to underline, and `render` can lay the text out without knowing the language.

mod cuts;

pub use cuts::Cuts;

use std::ops::Range;

use crate::tree::{Node, Symbol};

#[derive(Clone, Default)]
pub struct Printed {
    pub text: String,
    /// The nodes that the printer visited, each before its children. Empty if the walk gave text.
    pub spans: Vec<Span>,
    /// What the printer said of some nodes, each with the index of its span.
    pub details: Vec<(usize, Detail)>,
    /// The tree that was printed. It is kept only if one run of the printer went over all of it, as
    /// it does when details are wanted.
    pub subject: Option<Node>,
    /// Whether the text is term notation, because the walk named no printer.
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
    /// The node's label, or `None` for a literal.
    pub label: Option<Symbol>,
    /// Which child of its parent it is.
    pub branch: u32,
    /// The number of spans in this subtree, including this one.
    pub(super) size: u32,
    pub(super) start: u32,
    pub(super) length: u32,
    /// The node's identity for as long as the trail keeps the node alive, and 0 after that.
    pub(super) node: usize,
    /// The number of the state that the printer was in when it came to the node.
    pub(super) state: u32,
}

impl Span {
    /// Stands for a state that cannot be numbered, because an equal one might print differently.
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
    /// Wraps text that no printer made, and which therefore has no spans.
    pub fn plain(text: String) -> Printed {
        Printed { text, ..Printed::default() }
    }

    /// Follows a path of branches down from the span `from`. Gives `None` if that node was not
    /// printed.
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

    /// Finds the span of the child on a branch, unless it was printed twice or not at all.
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
