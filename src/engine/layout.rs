//! Finds which part of a printed program each node printed, by watching the printing walk.
//!
//! A node's text is all that is printed from the walk's arrival until it goes back up. So any walk
//! that prints a tree can mark a redex, without knowing that it does.

use std::ops::Range;

use super::events::Printed;
use super::fault::Outcome;
use super::machine::{Flow, Machine};
use super::walk::Watcher;
use crate::tree::{Cursor, Symbol};

/// One node of a printed program.
#[derive(Clone, Copy)]
pub struct Span {
    /// None for a literal.
    pub label: Option<Symbol>,
    /// Which child of its parent it is.
    pub branch: u32,
    /// How many spans it and those inside it are.
    size: u32,
    start: u32,
    end: u32,
    /// The node's identity, which holds as long as [`Printed::tree`] does.
    pub(super) node: usize,
    /// A number for the printer's state on arriving.
    pub(super) state: u32,
}

impl Span {
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(super) fn size(&self) -> usize {
        self.size as usize
    }
}

impl Printed {
    /// The index of the span at the end of a path from another, if that node was printed.
    pub fn find(&self, from: usize, path: impl IntoIterator<Item = usize>) -> Option<usize> {
        self.spans.get(from)?;
        path.into_iter().try_fold(from, |parent, branch| {
            self.children(parent).find(|child| self.spans[*child].branch as usize == branch)
        })
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let end = parent + self.spans[parent].size();
        let within = move |index: usize| (index < end).then_some(index);
        std::iter::successors(within(parent + 1), move |child| {
            within(child + self.spans[*child].size())
        })
    }
}

pub struct Layout {
    pub spans: Vec<Span>,
    pub details: Vec<(usize, String)>,
    /// The spans of the current node and its ancestors.
    open: Vec<usize>,
    /// The spans around the walk's root, if it prints only part of a program.
    pub around: Vec<usize>,
}

impl Layout {
    /// `spans` is there for its memory.
    pub fn new(mut spans: Vec<Span>) -> Layout {
        spans.clear();
        Layout { spans, details: Vec::new(), open: Vec::new(), around: Vec::new() }
    }

    /// Notes that a visit starts when `length` bytes have been printed, and says whether the walk
    /// has just come down to the node.
    #[inline(always)]
    pub fn arrive(&mut self, cursor: &Cursor, length: usize) -> bool {
        let is_new = self.open.len() == cursor.depth();
        if is_new {
            self.open.push(self.spans.len());
            let (label, node) = (cursor.current().symbol(), cursor.current().identity());
            self.spans.push(Span {
                label,
                branch: cursor.branch() as u32,
                size: 0,
                start: length as u32,
                end: 0,
                node,
                state: 0,
            });
        } else if self.open.len() > cursor.depth() + 1 {
            self.close(length);
        }
        is_new
    }

    /// Appends some text of an earlier program, and the spans that lie in it.
    #[inline]
    pub fn copy(
        &mut self,
        out: &mut String,
        earlier: &Printed,
        text: Range<usize>,
        spans: Range<usize>,
    ) {
        let shift = (out.len() as u32).wrapping_sub(text.start as u32);
        let moved = |span: &Span| Span {
            start: span.start.wrapping_add(shift),
            end: span.end.wrapping_add(shift),
            ..*span
        };
        self.spans.extend(earlier.spans[spans].iter().map(moved));
        out.push_str(&earlier.text[text]);
    }

    /// Appends what follows a span of an earlier program, when its replacement has been printed.
    pub fn copy_rest(&mut self, out: &mut String, earlier: &Printed, replaced: usize) {
        let (old, new) = (earlier.spans[replaced], self.spans[replaced]);
        for index in &self.around {
            let span = &mut self.spans[*index];
            (span.size, span.end) = (span.size - old.size + new.size, span.end - old.end + new.end);
        }
        self.copy(
            out,
            earlier,
            old.range().end..earlier.text.len(),
            replaced + old.size()..earlier.spans.len(),
        );
    }

    pub fn close_all(&mut self, length: usize) {
        while !self.open.is_empty() {
            self.close(length);
        }
    }

    #[inline(always)]
    fn close(&mut self, length: usize) {
        if let Some(index) = self.open.pop() {
            (self.spans[index].size, self.spans[index].end) =
                ((self.spans.len() - index) as u32, length as u32);
        }
    }
}

impl Watcher for Layout {
    #[inline(always)]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        self.arrive(&machine.cursor, machine.out.len());
        None
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Outcome<Flow>) -> Outcome<Flow> {
        if machine.stepping.detail.is_some() {
            self.details.extend(self.open.last().copied().zip(machine.stepping.detail.take()));
        }
        flow
    }

    fn finish(&mut self, machine: &mut Machine) {
        self.close_all(machine.out.len());
    }
}
