//! A fast path for the commonest edit: a small subtree in which only leaves changed.
//!
//! Its text is copied with the new leaves spliced in, and no frames or alignments are made.

use super::editor::Editor;
use crate::formats::writing::{DependsOn, Spot};
use crate::tree::{Node, Place};

/// The most bytes in such a subtree. It bounds the recursion, and the work that is wasted on a
/// subtree that turns out to have other changes.
const SMALL: usize = 1_000;

pub struct ChangedLeaf {
    /// The place of the leaf's old text.
    place: Place,
    /// Where its new text ends in the draft. It starts where that of the leaf before it ends.
    end: usize,
}

impl Editor<'_> {
    /// Writes a node that stands where `old` did, if it differs from that only in some leaves. Says
    /// whether it has done so.
    pub(super) fn patch(&mut self, spot: &Spot, old: &Node) -> bool {
        let whole = old.place().range();
        if whole.len() > SMALL || self.style.pieces_depend_on() == DependsOn::Context {
            return false;
        }
        let mut leaves = std::mem::take(&mut self.leaves);
        leaves.clear();
        self.draft.restart("", "", true);
        let fits = self.changed_leaves(spot, old, &mut leaves, SMALL)
            && leaves.is_sorted_by(|one, other| one.place.end <= other.place.start);
        if fits {
            let (mut copied, mut written) = (whole.start, 0);
            for ChangedLeaf { place, end } in &leaves {
                self.out.copy(copied..place.range().start);
                self.out.put_verbatim(&self.draft[written..*end]);
                (copied, written) = (place.range().end, *end);
            }
            self.out.copy(copied..whole.end);
        }
        self.leaves = leaves;
        fits
    }

    /// Writes each changed leaf of a subtree to the draft, and adds it to `leaves`. Gives false if
    /// anything else has changed, or if a leaf needs the full editor.
    fn changed_leaves(
        &mut self,
        spot: &Spot,
        old: &Node,
        leaves: &mut Vec<ChangedLeaf>,
        depth: usize,
    ) -> bool {
        let (node, by_label) = (&spot.node, self.style.pieces_depend_on() == DependsOn::Label);
        if node.place() != old.place() || node.arity() != old.arity() || depth == 0 {
            return false;
        }
        if node.arity() == 0 && node.label() != old.label() {
            let has_comments = !self.unfiltered.comments_in(old.place().range()).is_empty();
            // The draft has no margins here, which a leaf of several lines may need.
            let has_lines = || {
                node.label().text().contains('\n')
                    || self.before.file.text[old.place().range()].contains('\n')
            };
            let is_alike = by_label || (node.key() == old.key() && !has_lines());
            let start = self.draft.len();
            let fits = is_alike
                && !has_comments
                && self.style.write(&mut self.draft, spot, 0).is_ok()
                && (by_label || !self.draft[start..].contains('\n'));
            leaves.push(ChangedLeaf { place: old.place(), end: self.draft.len() });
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
                let child = Spot::child(new.clone(), self.style.role(spot, offset));
                self.changed_leaves(&child, old, leaves, depth - 1)
            })
    }
}
