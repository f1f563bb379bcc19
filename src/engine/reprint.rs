//! Prints a program after a step by running a `local` printer only near what the step changed.
//!
//! The printer starts at the step's parent, and all the text around that is copied from the program
//! before. So is the text of each subtree that it meets again.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::events::Printed;
use super::layout::Layout;
use super::machine::{Flow, Machine};
use super::value::Value;
use super::walk::Watcher;
use crate::tree::Node;

/// How many spans are searched for a subtree that was printed before.
const SEARCH: usize = 100;

/// The printer's states, numbered, so that a span can hold one.
pub type KnownStates = IndexSet<Vec<Value>, FxBuildHasher>;

pub struct Reprint<'a> {
    layout: &'a mut Layout,
    before: &'a Printed,
    states: &'a mut KnownStates,
    /// How many scoped variables the printer has.
    variables: usize,
    /// The span in `before` that is being printed anew, if there is one.
    replaced: Option<usize>,
    /// The span after the one that was last copied, which is most often the next to be.
    expected: usize,
    /// The number of the state that was seen last.
    state: usize,
}

impl<'a> Reprint<'a> {
    pub fn new(
        layout: &'a mut Layout,
        before: &'a Printed,
        states: &'a mut KnownStates,
        variables: usize,
    ) -> Reprint<'a> {
        Reprint { layout, before, states, variables, replaced: None, expected: 0, state: 0 }
    }

    /// Copies the text before the part of the tree that must be printed, and gives that part.
    /// `path` leads to where the step happened.
    pub fn begin(&mut self, out: &mut String, tree: &Node, path: &[usize]) -> Node {
        let before = self.before;
        let Some(mut old) = before.tree.as_ref() else { return tree.clone() };
        let (mut new, mut span, mut ancestors) = (tree, 0, Vec::with_capacity(path.len()));
        for &branch in path.split_last().map_or(path, |(_, to_parent)| to_parent) {
            let mut visits = before
                .children(span)
                .filter(|child| before.spans[*child].branch as usize == branch);
            let (Some(child), None, true) =
                (visits.next(), visits.next(), differs_only_below(new, old, branch))
            else {
                break;
            };
            ancestors.push((span, new.identity()));
            (new, old, span) = (&new.children()[branch - 1], &old.children()[branch - 1], child);
        }
        self.layout.copy(out, before, 0..before.spans[span].range().start, 0..span);
        ancestors.iter().for_each(|(span, node)| self.layout.spans[*span].node = *node);
        self.layout.around = ancestors.into_iter().map(|(span, _)| span).collect();
        (self.replaced, self.expected) = (Some(span), span);
        new.clone()
    }

    #[inline]
    fn state_number(&mut self, machine: &Machine) -> u32 {
        let state = &machine.states.slots[machine.states.current..][..self.variables];
        if self.states.get_index(self.state).is_none_or(|last| last != state) {
            self.state = self
                .states
                .get_index_of(state)
                .unwrap_or_else(|| self.states.insert_full(state.to_vec()).0);
        }
        self.state as u32
    }

    /// A span in which this very node was printed in this state.
    #[inline]
    fn earlier(&self, node: &Node, state: u32) -> Option<usize> {
        let (first, spans) = (self.replaced?, &self.before.spans);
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

/// Whether the two nodes print alike, but for what is inside the child on this branch.
#[inline]
fn differs_only_below(new: &Node, old: &Node, branch: usize) -> bool {
    let alike = |new: &Node, old: &Node| new.arity() == old.arity() && new.symbol() == old.symbol();
    let mut pairs = (1..).zip(new.children().iter().zip(old.children()));
    alike(new, old)
        && pairs.all(|(at, (new, old))| if at == branch { alike(new, old) } else { new.is(old) })
}

impl Watcher for Reprint<'_> {
    #[inline]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let (before, index) = (self.before, self.layout.spans.len());
        self.layout.arrive(&machine.cursor, machine.out.len()).then_some(())?;
        if let Some(replaced) = self.replaced.filter(|_| machine.cursor.depth() == 0) {
            let state = &self.states[before.spans[replaced].state as usize];
            machine.states.slots[machine.states.current..][..state.len()].clone_from_slice(state);
            self.layout.spans[index].branch = before.spans[replaced].branch;
        }
        let state = self.state_number(machine);
        self.layout.spans[index].state = state;
        let found = self.earlier(machine.cursor.current(), state)?;
        self.expected = found + before.spans[found].size();
        self.layout.copy(
            &mut machine.out,
            before,
            before.spans[found].range(),
            found + 1..self.expected,
        );
        Some(Flow::Ascend)
    }

    /// Copies the text after what was printed.
    fn finish(&mut self, machine: &mut Machine) {
        self.layout.finish(machine);
        if let Some(replaced) = self.replaced {
            self.layout.copy_rest(&mut machine.out, self.before, replaced);
        }
    }
}
