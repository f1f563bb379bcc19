//! Finds which part of a printed program each node printed, by watching the printing walk.
//!
//! A node's text is all that is printed from the walk's arrival until it goes back up. So any walk
//! that prints a tree can mark a redex, without knowing that it does.

use std::ops::Range;

use crate::engine::fault::Fallible;
use crate::engine::machine::{Flow, Machine, Watcher};
use crate::engine::printed::{Detail, Printed, Span};
use crate::engine::state::Output;
use crate::tree::{Cursor, Node};

pub struct SpanRecorder {
    spans: Vec<Span>,
    details: Vec<(usize, Detail)>,
    /// The spans of the current node and its ancestors.
    open: Vec<usize>,
}

impl SpanRecorder {
    /// Makes a recorder that uses the memory of an old vector of spans.
    pub fn new(mut spans: Vec<Span>) -> SpanRecorder {
        spans.clear();
        SpanRecorder { spans, details: Vec::new(), open: Vec::with_capacity(16) }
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
                length: 0,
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

    /// Appends all that precedes the span `replaced` in an earlier program. The spans in `changed`
    /// are of ancestors that have been rebuilt, so they lose their nodes' identities.
    pub fn copy_start(
        &mut self,
        out: &mut Output,
        earlier: &Printed,
        replaced: usize,
        changed: impl Iterator<Item = usize>,
    ) {
        self.copy(out, earlier, 0..earlier.spans[replaced].range().start, 0..replaced);
        changed.for_each(|span| self.spans[span].node = 0);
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
                span.start = span.start.wrapping_add(shift);
            }
        }
        out.push(&earlier.text[text]);
    }

    /// Appends all that follows the span `replaced` in an earlier program, once its replacement has
    /// been printed. The spans of its `ancestors` grow or shrink to fit.
    pub fn copy_rest(
        &mut self,
        out: &mut Output,
        earlier: &Printed,
        replaced: usize,
        ancestors: impl Iterator<Item = usize>,
    ) {
        let (old, new) = (earlier.spans[replaced], self.spans[replaced]);
        for index in ancestors {
            let span = &mut self.spans[index];
            span.size = span.size - old.size + new.size;
            span.length = span.length - old.length + new.length;
        }
        self.copy(
            out,
            earlier,
            old.range().end..earlier.text.len(),
            replaced + old.size()..earlier.spans.len(),
        );
    }

    pub fn into_printed(self, text: String, subject: Option<Node>) -> Printed {
        Printed { text, spans: self.spans, details: self.details, subject, is_notation: false }
    }

    pub fn close_all(&mut self, length: usize) {
        while !self.open.is_empty() {
            self.close(length);
        }
    }

    #[inline(always)]
    fn close(&mut self, length: usize) {
        if let Some(index) = self.open.pop() {
            let size = self.spans.len() - index;
            let span = &mut self.spans[index];
            (span.size, span.length) = (size as u32, (length as u32).wrapping_sub(span.start));
        }
    }
}

impl Watcher for SpanRecorder {
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        self.arrive(&machine.cursor, machine.output.len());
        None
    }

    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        if let Some(detail) = machine.stepping.take_detail() {
            self.details.extend(self.open.last().map(|span| (*span, detail)));
        }
        flow
    }

    fn pass(&mut self, machine: &mut Machine) {
        self.arrive(&machine.cursor, machine.output.len());
    }
}
