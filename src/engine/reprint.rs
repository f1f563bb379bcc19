//! Prints a program after a step by running a `local` printer only near what the step changed.
//!
//! The rest is copied from the program before: each subtree that is still the same, and the text
//! that the nodes above the step's parent put around it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::events::Printed;
use super::layout::Layout;
use super::machine::{Flow, Machine};
use super::value::Value;
use super::walk::Watcher;
use crate::tree::Node;

/// The printer's states, numbered, so that a span can hold one.
pub type KnownStates = IndexSet<Vec<Value>, FxBuildHasher>;

pub struct Reprint<'a> {
    layout: &'a mut Layout,
    before: &'a Printed,
    states: &'a mut KnownStates,
    /// The branches from the root to where the step happened.
    path: &'a [usize],
    /// For the current node and each ancestor, what stood in its place before, if that was alike.
    earlier: Vec<Option<Earlier<'a>>>,
    /// The number of the state that was seen last.
    state: usize,
    /// How many scoped variables the printer has.
    variables: usize,
}

#[derive(Clone, Copy)]
struct Earlier<'a> {
    node: &'a Node,
    span: usize,
    /// The first span of its children that the walk has not passed.
    next_child: usize,
    on_path: bool,
    /// The span of the one child that is being printed anew, if the rest of the node is copied.
    changed_child: Option<usize>,
}

impl<'a> Reprint<'a> {
    pub fn new(
        layout: &'a mut Layout,
        before: &'a Printed,
        states: &'a mut KnownStates,
        path: &'a [usize],
        variables: usize,
    ) -> Reprint<'a> {
        Reprint {
            layout,
            before,
            states,
            path,
            earlier: Vec::with_capacity(path.len() + 8),
            state: 0,
            variables,
        }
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

    /// What was printed at the place that the walk has just come down to.
    #[inline]
    fn counterpart(&mut self, branch: usize) -> Option<Earlier<'a>> {
        let (spans, depth) = (&self.before.spans, self.earlier.len());
        let (node, span, on_path) = match self.earlier.last_mut() {
            None => (self.before.tree.as_ref()?, 0, true),
            Some(parent) => {
                let parent = parent.as_mut()?;
                let span = parent.next_child;
                (span < parent.span + spans[parent.span].size()
                    && spans[span].branch as usize == branch)
                    .then_some(())?;
                parent.next_child += spans[span].size();
                (
                    &parent.node.children()[branch - 1],
                    span,
                    parent.on_path && self.path.get(depth - 1) == Some(&branch),
                )
            }
        };
        Some(Earlier { node, span, next_child: span + 1, on_path, changed_child: None })
    }

    /// The span of the only child that differs, if the node is far enough above the step for its
    /// own text to be the same, and passed its state on unchanged.
    #[inline]
    fn only_change(&self, earlier: &Earlier, node: &Node) -> Option<usize> {
        let depth = self.earlier.len();
        let branch =
            *self.path.get(depth).filter(|_| earlier.on_path && depth + 1 < self.path.len())?;
        let mut pairs = (1..).zip(node.children().iter().zip(earlier.node.children()));
        pairs
            .all(|(at, (new, old))| if at == branch { is_alike(new, old) } else { new.is(old) })
            .then_some(())?;
        let spans = &self.before.spans;
        let mut visits = self
            .before
            .children(earlier.span)
            .filter(|child| spans[*child].branch as usize == branch);
        visits.next().filter(|child| {
            spans[*child].state == spans[earlier.span].state && visits.next().is_none()
        })
    }
}

fn is_alike(new: &Node, old: &Node) -> bool {
    new.arity() == old.arity() && new.symbol() == old.symbol()
}

impl Watcher for Reprint<'_> {
    #[inline]
    fn before(&mut self, machine: &mut Machine) -> Option<Flow> {
        let (before, depth) = (self.before, machine.cursor.depth());
        if self.layout.arrive(&machine.cursor, machine.out.len()).is_none() {
            self.earlier.truncate(depth + 1);
            let earlier = self.earlier[depth]?;
            let (outer, inner, child) = earlier
                .changed_child
                .map(|child| (before.spans[earlier.span], before.spans[child], child))?;
            self.layout.copy(
                &mut machine.out,
                before,
                inner.range().end..outer.range().end,
                child + inner.size()..earlier.span + outer.size(),
            );
            return Some(Flow::Ascend);
        }
        // A node that is copied has run nothing that could change the state.
        let state = match self.earlier.last() {
            Some(Some(Earlier { changed_child: Some(child), .. })) => before.spans[*child].state,
            _ => self.state_number(machine),
        };
        self.layout.spans.last_mut()?.state = state;
        let node = machine.cursor.current();
        let found = self.counterpart(machine.cursor.branch());
        let Some(mut earlier) = found.filter(|earlier| {
            is_alike(node, earlier.node) && before.spans[earlier.span].state == state
        }) else {
            self.earlier.push(None);
            return None;
        };
        let (outer, inside) = (before.spans[earlier.span], earlier.span + 1);
        let flow = if node.is(earlier.node) {
            self.layout.copy(
                &mut machine.out,
                before,
                outer.range(),
                inside..earlier.span + outer.size(),
            );
            Some(Flow::Ascend)
        } else if let Some(child) = self.only_change(&earlier, node) {
            self.layout.copy(
                &mut machine.out,
                before,
                outer.range().start..before.spans[child].range().start,
                inside..child,
            );
            (earlier.next_child, earlier.changed_child, machine.branch) =
                (child, Some(child), self.path[depth]);
            Some(Flow::Descend)
        } else {
            None
        };
        self.earlier.push(Some(earlier));
        flow
    }

    fn finish(&mut self, machine: &mut Machine) {
        self.layout.finish(machine);
    }
}
