//! Says what became of an old node, which is the reverse of the question in `origin.rs`.
//!
//! The answer takes a pass over the whole new tree. That is made once, and only if it is asked for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::Editor;
use super::old_node::OldNode;
use super::origin::nearest_place;
use crate::tree::{Key, Node, Place};

/// What is left of the old tree in the new one.
#[derive(Default)]
pub struct Survivors {
    /// The places of the old nodes that survive, and how each does.
    places: FxHashMap<Place, Survival>,
    /// Those of the places that hold comments, with the label of each new node that is there.
    labelled: FxHashSet<(Place, Key)>,
}

/// How an old node survives. If it does in both ways, the later variant counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Survival {
    /// A new node with no place has its label and one of its children.
    Rebuilt,
    /// A new node has its very place.
    Taken,
}

impl Editor<'_> {
    /// Whether the new tree has a node that is, replaces or rebuilds the old one at this place.
    pub(super) fn survives(&self, place: Place) -> bool {
        self.survivors().places.contains_key(&place)
    }

    /// Whether an old node survives as a node with the same label. It is known only for old nodes
    /// that hold comments.
    pub(super) fn survives_with_label(&self, old: &OldNode) -> bool {
        self.survivors().labelled.contains(&(old.spot.source, old.node().key()))
    }

    /// Whether the new tree has a node with this very place, so that no other can stand for it.
    pub(super) fn is_taken(&self, place: Place) -> bool {
        self.survivors().places.get(&place) == Some(&Survival::Taken)
    }

    /// Whether a node with no place has the label and a child of this old one.
    pub(super) fn is_rebuilt(&self, old: &Node) -> bool {
        self.survivors().places.get(&old.place()) == Some(&Survival::Rebuilt)
    }

    fn survivors(&self) -> &Survivors {
        self.survivors.get_or_init(|| {
            let (mut found, mut seen) = (Survivors::default(), FxHashSet::default());
            let mut pending = vec![self.wanted];
            while let Some(node) = pending.pop() {
                // A shared subtree is visited only once.
                if node.arity() > 0 && !seen.insert(node.identity()) {
                    continue;
                }
                let rebuilt = || {
                    let parent = self.old_file.find(nearest_place(node)?, self.style)?.parent?;
                    (parent.node().key() == node.key()).then_some(parent.spot.source)
                };
                let place = Some(node.place()).filter(|it| it.is_known()).or_else(rebuilt);
                if let Some(place) = place {
                    let survival =
                        if node.place().is_known() { Survival::Taken } else { Survival::Rebuilt };
                    let known = found.places.entry(place).or_insert(survival);
                    *known = survival.max(*known);
                    if !self.unfiltered.comments_in(place.range()).is_empty() {
                        found.labelled.insert((place, node.key()));
                    }
                }
                pending.extend(node.children());
            }
            found
        })
    }
}
