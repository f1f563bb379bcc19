//! The commonest edit, done with the least work: a small subtree in which only leaves changed.

use super::editor::{Editor, Leaves};
use crate::formats::writing::{DependsOn, Spot};
use crate::tree::Node;

/// The most bytes in such a subtree. It bounds the recursion, and the work lost on one that is not.
const SMALL: usize = 1_000;

impl Editor<'_> {
    /// Writes a node that stands where `old` did, if it differs from that only in some leaves.
    pub(super) fn patch(&mut self, spot: &Spot, old: &Node) -> bool {
        let whole = old.place().range();
        if whole.len() > SMALL || self.style.pieces_depend_on() == DependsOn::Context {
            return false;
        }
        let mut leaves = std::mem::take(&mut self.leaves);
        leaves.clear();
        self.draft.restart("", "", true);
        let fits = self.changed_leaves(spot, old, &mut leaves, SMALL)
            && leaves.is_sorted_by(|(one, _), (other, _)| one.end <= other.start);
        let (mut copied, mut written) = (whole.start, 0);
        for (place, end) in leaves.iter().filter(|_| fits) {
            self.out.copy(copied..place.range().start);
            self.out.put_leaf(&self.draft[written..*end]);
            (copied, written) = (place.range().end, *end);
        }
        if fits {
            self.out.copy(copied..whole.end);
        }
        self.leaves = leaves;
        fits
    }

    /// Writes each changed leaf to the draft, and notes its old place and where it ends there.
    fn changed_leaves(
        &mut self,
        spot: &Spot,
        old: &Node,
        leaves: &mut Leaves,
        depth: usize,
    ) -> bool {
        let (node, by_label) = (&spot.node, self.style.pieces_depend_on() == DependsOn::Label);
        if node.place() != old.place() || node.arity() != old.arity() || depth == 0 {
            return false;
        }
        if node.arity() == 0 && node.label() != old.label() {
            let has_comments = !self.whole.comments_in(old.place().range()).is_empty();
            // The draft has no margins here, which a leaf of several lines may need.
            let has_lines = || {
                node.label().text().contains('\n')
                    || self.before.file.text[old.place().range()].contains('\n')
            };
            let is_alike = by_label || (node.key() == old.key() && !has_lines());
            let fits =
                is_alike && !has_comments && self.style.write(&mut self.draft, spot, 0).is_ok();
            leaves.push((old.place(), self.draft.len()));
            return fits;
        }
        let pairs = node.children().iter().zip(old.children()).enumerate();
        let keeps_gaps = || {
            let old = Spot { node: old.clone(), ..spot.clone() };
            (0..=node.arity()).all(|from| self.style.keeps_gap((spot, from), (&old, from), ""))
        };
        node.key() == old.key()
            && (by_label || keeps_gaps())
            && pairs.filter(|(_, (new, old))| !new.is(old)).all(|(offset, (new, old))| {
                let child = Spot::of(new.clone(), self.style.role(spot, offset), false);
                self.changed_leaves(&child, old, leaves, depth - 1)
            })
    }
}
