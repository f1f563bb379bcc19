//! Equality of trees, without recursion.

use rustc_hash::FxHashSet;

use super::Node;

/// How many pairs of inner nodes are compared before it pays to record which pairs have been.
const UNRECORDED_PAIRS: usize = 1_000;

impl PartialEq for Node {
    #[inline]
    fn eq(&self, other: &Node) -> bool {
        self.is(other)
            || (same_label_and_arity(self, other) && (self.arity() == 0 || same_below(self, other)))
    }
}

#[inline]
fn same_label_and_arity(a: &Node, b: &Node) -> bool {
    a.arity() == b.arity() && a.label() == b.label()
}

/// Whether two nodes of the same arity have equal children.
fn same_below(a: &Node, b: &Node) -> bool {
    let mut pending = vec![(a, b)];
    // A shared subtree is compared once, or sharing could make this take exponential time.
    let mut seen = FxHashSet::default();
    let mut compared = 0;
    while let Some((a, b)) = pending.pop() {
        compared += 1;
        if compared > UNRECORDED_PAIRS && !seen.insert((a.identity(), b.identity())) {
            continue;
        }
        for (a, b) in a.children().iter().zip(b.children()).filter(|(a, b)| !a.is(b)) {
            if !same_label_and_arity(a, b) {
                return false;
            }
            if a.arity() > 0 {
                pending.push((a, b));
            }
        }
    }
    true
}
