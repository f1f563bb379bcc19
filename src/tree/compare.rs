//! Equality of trees, without recursion.

use rustc_hash::FxHashSet;

use super::Node;

/// Inner nodes compared before it pays to remember which pairs were.
const SMALL: usize = 1_000;

impl PartialEq for Node {
    #[inline]
    fn eq(&self, other: &Node) -> bool {
        self.is(other) || (alike(self, other) && (self.arity() == 0 || same_below(self, other)))
    }
}

#[inline]
fn alike(a: &Node, b: &Node) -> bool {
    a.arity() == b.arity() && a.label() == b.label()
}

fn same_below(a: &Node, b: &Node) -> bool {
    let mut pending = vec![(a, b)];
    // A shared subtree is compared once, or sharing could make this take exponential time.
    let mut seen = FxHashSet::default();
    let mut compared = 0;
    while let Some((a, b)) = pending.pop() {
        compared += 1;
        if compared > SMALL && !seen.insert((a.identity(), b.identity())) {
            continue;
        }
        for (a, b) in a.children().iter().zip(b.children()).filter(|(a, b)| !a.is(b)) {
            if !alike(a, b) {
                return false;
            }
            if a.arity() > 0 {
                pending.push((a, b));
            }
        }
    }
    true
}
