//! Prints a program after a step by running a `local` printer only near what the step changed.
//!
//! The printer starts at the part that the [`Trail`] leads to, and all the text around that is
//! copied from the program before. So is the text of each subtree that it meets again in the same
//! state.

use super::spans::SpanRecorder;
use crate::engine::machine::{Flow, Machine, Watcher};
use crate::engine::printed::{Printed, Span};
use crate::engine::state::{KnownStates, Output};
use crate::engine::trail::{Change, Trail};
use crate::engine::value::Value;
use crate::script::Lookahead;
use crate::tree::Node;

/// How many spans are searched for a subtree that was printed before.
const SEARCH: usize = 100;

/// Watches the printer, and skips each subtree whose text can be copied.
pub struct Reprint<'a> {
    recorder: &'a mut SpanRecorder,
    before: &'a Printed,
    states: &'a mut KnownStates,
    lookahead: &'a Lookahead,
    trail: &'a Trail,
    /// The span in `before` that is being printed anew, if there is one.
    replaced: Option<usize>,
    /// The span after the one that was copied last. It is tried first, since children mostly keep
    /// their order.
    expected: usize,
    /// The number of the state that the printer started in.
    first_state: Option<u32>,
    /// The number of the state that was looked up last, which is tried first.
    last_state: usize,
}

impl<'a> Reprint<'a> {
    pub fn new(
        recorder: &'a mut SpanRecorder,
        before: &'a Printed,
        states: &'a mut KnownStates,
        lookahead: &'a Lookahead,
        trail: &'a Trail,
    ) -> Reprint<'a> {
        Reprint {
            recorder,
            before,
            states,
            lookahead,
            trail,
            replaced: None,
            expected: 0,
            first_state: None,
            last_state: 0,
        }
    }

    /// Copies the text before the part that must be printed.
    pub fn begin(&mut self, out: &mut Output, change: &Change) {
        self.recorder.copy_start(
            out,
            self.before,
            change.span,
            self.trail.ancestor_spans().skip(change.kept),
        );
        (self.replaced, self.expected) = (Some(change.span), change.span);
    }

    /// Copies the text after what was printed.
    pub fn finish(&mut self, out: &mut Output) {
        self.recorder.close_all(out.len());
        if let Some(replaced) = self.replaced {
            self.recorder.copy_rest(out, self.before, replaced, self.trail.ancestor_spans());
        }
    }

    /// Is called when the printer comes down to a node. If the node's text can be copied, it copies
    /// that and sends the printer back up.
    #[inline(never)]
    fn enter(&mut self, machine: &mut Machine) -> Option<Flow> {
        let before = self.before;
        let state = match self.first_state {
            Some(first) if machine.states.scoped_are_unassigned() => first,
            _ => self.current_state(machine),
        };
        self.recorder.latest().state = state;
        let found = self.find_earlier_span(machine.cursor.current(), state)?;
        self.expected = found + before.spans[found].size();
        self.recorder.copy(
            &mut machine.output,
            before,
            before.spans[found].range(),
            found + 1..self.expected,
        );
        Some(Flow::Ascend)
    }

    /// Numbers the printer's state. On the first visit of a part, it first gives the printer the
    /// state that it had there before.
    #[inline(never)]
    fn current_state(&mut self, machine: &mut Machine) -> u32 {
        let variables = machine.states.variables(self.lookahead.variables());
        let state = match (self.first_state, self.replaced) {
            // A part is printed as if the walk had come down to it from the root.
            (None, Some(replaced @ 1..)) => {
                let Span { state, branch, .. } = self.before.spans[replaced];
                variables.clone_from_slice(&self.states[state as usize]);
                self.recorder.latest().branch = branch;
                state
            }
            _ => self.state_number(variables),
        };
        self.first_state.get_or_insert(state);
        state
    }

    #[inline]
    fn state_number(&mut self, state: &[Value]) -> u32 {
        let is_last = |last: &Vec<Value>| last.iter().zip(state).all(|(a, b)| is_identical(a, b));
        if !self.states.get_index(self.last_state).is_some_and(is_last) {
            if !state.iter().all(is_interchangeable) {
                return Span::UNKNOWN_STATE;
            }
            let known = self.states.get_index_of(state);
            self.last_state = known.unwrap_or_else(|| self.states.insert_full(state.to_vec()).0);
        }
        self.last_state as u32
    }

    /// Looks for a span of the program before in which this very node was printed in this state.
    #[inline]
    fn find_earlier_span(&self, node: &Node, state: u32) -> Option<usize> {
        // A leaf is printed sooner than it is found. A node that the old tree has too is held by
        // its parents there and here, and by the cursor.
        if node.arity() == 0 || node.owners() < 3 {
            return None;
        }
        let (first, spans) =
            (self.replaced.filter(|_| state != Span::UNKNOWN_STATE)?, &self.before.spans);
        let end = first + spans[first].size();
        let from = |start: usize| {
            let near = &spans[start..end.min(start + SEARCH)];
            near.iter()
                .position(|span| span.node == node.identity() && span.state == state)
                .map(|offset| start + offset)
        };
        from(self.expected).or_else(|| from(first))
    }
}

#[inline(always)]
fn is_identical(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::Boolean(a), Value::Boolean(b)) => a == b,
        (Value::Number(a), Value::Number(b)) => a.to_bits() == b.to_bits(),
        (a, b) => matches!((a, b), (Value::Null, Value::Null)),
    }
}

/// Whether every value that equals this one also behaves as it does. That is not so for a leaf,
/// which equals what it holds; for a map, which is equal in any order; or for -0.
#[inline]
fn is_interchangeable(value: &Value) -> bool {
    match value {
        Value::Null | Value::Boolean(_) | Value::Text(_) => true,
        Value::Number(number) => number.to_bits() != (-0.0_f64).to_bits() && !number.is_nan(),
        Value::List(list) => list.iter().all(is_interchangeable),
        _ => false,
    }
}

impl Watcher for Reprint<'_> {
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let is_new = self.recorder.arrive(&machine.cursor, machine.output.len());
        if is_new { self.enter(machine) } else { None }
    }
}
