//! Finds which part of a printed program each node printed, by watching the printing walk.
//!
//! A node's text is all that is printed from the walk's arrival until it goes back up. So any walk
//! that prints a tree can mark a redex, without knowing that it does.

use std::ops::Range;

use crate::engine::fault::Fallible;
use crate::engine::machine::{Flow, Machine, Watcher};
use crate::engine::printed::{Printed, Span};
use crate::engine::state::Output;
use crate::tree::{Cursor, Node};

pub struct Layout {
    spans: Vec<Span>,
    details: Vec<(usize, String)>,
    /// The spans of the current node and its ancestors.
    open: Vec<usize>,
    /// The spans around the walk's root, if it prints only part of a program.
    around: Vec<usize>,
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

    /// The span of the node that the walk has just come down to.
    #[inline(always)]
    pub fn latest(&mut self) -> &mut Span {
        self.spans.last_mut().expect("the span that `arrive` opened")
    }

    /// Appends what precedes a span of an earlier program. `around` has the spans that it is inside,
    /// each with the identity of the node that is there now.
    pub fn copy_start(
        &mut self,
        out: &mut Output,
        earlier: &Printed,
        replaced: usize,
        around: impl Iterator<Item = (usize, usize)>,
    ) {
        self.copy(out, earlier, 0..earlier.spans[replaced].range().start, 0..replaced);
        for (span, node) in around {
            self.spans[span].node = node;
            self.around.push(span);
        }
    }

    /// Appends some text of an earlier program, and the spans that lie in it.
    #[inline]
    pub fn copy(
        &mut self,
        out: &mut Output,
        earlier: &Printed,
        text: Range<usize>,
        spans: Range<usize>,
    ) {
        let shift = (out.len() as u32).wrapping_sub(text.start as u32);
        let first = self.spans.len();
        self.spans.extend_from_slice(&earlier.spans[spans]);
        if shift != 0 {
            for span in &mut self.spans[first..] {
                (span.start, span.end) =
                    (span.start.wrapping_add(shift), span.end.wrapping_add(shift));
            }
        }
        out.push(&earlier.text[text]);
    }

    /// Appends what follows a span of an earlier program, when its replacement has been printed.
    pub fn copy_rest(&mut self, out: &mut Output, earlier: &Printed, replaced: usize) {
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

    pub fn into_printed(self, text: String, tree: Option<Node>) -> Printed {
        Printed { text, spans: self.spans, details: self.details, tree, ..Printed::default() }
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
        self.arrive(&machine.cursor, machine.output.len());
        None
    }

    #[inline(always)]
    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        if let Some(detail) = machine.stepping.take_detail() {
            self.details.extend(self.open.last().map(|span| (*span, detail)));
        }
        flow
    }

    fn pass(&mut self, machine: &mut Machine) {
        self.arrive(&machine.cursor, machine.output.len());
    }

    fn finish(&mut self, machine: &mut Machine) {
        self.close_all(machine.output.len());
    }
}
