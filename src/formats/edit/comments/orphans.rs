//! Finds the comments that a replacement would lose, and writes them where the old node stood.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::edit::editor::Editor;
use crate::formats::edit::origin::{Old, nearest_place};
use crate::formats::reading::Comment;
use crate::formats::writing::indentation;
use crate::tree::{Key, Node, Place};

/// What is left of the old tree in the new one.
#[derive(Default)]
pub struct Survivors {
    /// For each place that the new tree has or rebuilds, whether it has it.
    places: FxHashMap<Place, bool>,
    /// The places that have comments, with the label of each node that is there.
    labelled: FxHashSet<(Place, Key)>,
}

impl<'a> Editor<'a> {
    /// The comments inside an old node that go with nothing in the new tree. `keeps_children` says
    /// that its children which are gone were deleted, and so take their comments with them.
    pub fn orphans(&self, old: &Old, keeps_children: bool) -> Vec<&'a Comment> {
        let inside = self.whole.comments_in(old.spot.source.range());
        let (mut carried, mut pending) =
            (Vec::new(), Vec::from_iter(inside.first().map(|_| old.clone())));
        while let Some(parent) = pending.pop() {
            for child in (0..parent.node().arity()).map(|at| parent.child(at, self.style)) {
                // A child with all of its parent's text shares its place with the replacement.
                let survives = match child.spot.source == parent.spot.source {
                    true => {
                        self.survivors().labelled.contains(&(child.spot.source, child.node().key()))
                    }
                    false => self.survives(child.spot.source),
                };
                if survives || (keeps_children && !self.style.is_replaced(child.node())) {
                    carried.push(child.spot.source.range());
                    carried.extend(self.before.attached(&child));
                } else if !self.whole.comments_in(child.spot.source.range()).is_empty() {
                    pending.push(child);
                }
            }
        }
        let carried = carried.into_iter().flat_map(|range| self.whole.comments_in(range));
        let carried: FxHashSet<_> = carried.map(|comment| comment.range.start).collect();
        inside.iter().filter(|comment| !carried.contains(&comment.range.start)).collect()
    }

    /// The comments in and beside a child that its parent's replacement has no place for.
    pub fn orphans_with(&self, child: &Old) -> Vec<&'a Comment> {
        let [lead, near, far] = self.before.attached(child).map(|it| self.before.comments_in(it));
        lead.iter().chain(self.orphans(child, false)).chain(near).chain(far).collect()
    }

    /// Writes comments that have lost their node, before whatever comes next. Each stays what it
    /// was: on a line of its own, at the end of a line, or inside one.
    pub fn write_orphans(&mut self, comments: Vec<&'a Comment>) {
        let text = &self.before.file.text;
        for comment in comments.into_iter().filter(|_| self.style.keeps_orphans()) {
            let (line, after) =
                (self.before.line_before(comment.range.start), &text[comment.range.end..]);
            let blank_after = after.len() - after.trim_start().len();
            let breaks_after = after[..blank_after].matches('\n').count();
            let is_alone = line.trim_start().is_empty() && (breaks_after > 0 || comment.ends_line);
            let own = &text[comment.range.clone()];
            if is_alone || (comment.ends_line && self.out.is_at_margin()) {
                self.out.put_above(own, indentation(line));
                if is_alone && breaks_after > 1 && self.out.is_at_margin() {
                    self.out.put_above("", "");
                }
            } else if comment.ends_line {
                let space = line.len() - line.trim_end().len();
                self.out.put_at_line_end(&text[comment.range.start - space..comment.range.end]);
            } else {
                self.out.put_leaf(&format!("{own} "));
            }
        }
    }

    /// Whether the new tree has a node that is, replaces or rebuilds the old one at this place.
    pub fn survives(&self, place: Place) -> bool {
        self.survivors().places.contains_key(&place)
    }

    /// Whether the new tree has a node with this very place, so that no other can stand for it.
    pub fn is_taken(&self, place: Place) -> bool {
        self.survivors().places.get(&place) == Some(&true)
    }

    /// Whether a node with no place has the label and a child of this old one.
    pub fn is_rebuilt(&self, old: &Node) -> bool {
        self.survivors().places.get(&old.place()) == Some(&false)
    }

    fn survivors(&self) -> &Survivors {
        self.survivors.get_or_init(|| {
            let (mut found, mut seen) = (Survivors::default(), FxHashSet::default());
            let mut pending = vec![self.wanted];
            while let Some(node) = pending.pop() {
                if node.arity() > 0 && !seen.insert(node.identity()) {
                    continue;
                }
                let rebuilt = || {
                    let parent = self.top.find(nearest_place(node)?, self.style)?.1?;
                    (parent.node().key() == node.key()).then_some(parent.spot.source)
                };
                let place = Some(node.place()).filter(|it| it.is_known()).or_else(rebuilt);
                if let Some(place) = place {
                    *found.places.entry(place).or_default() |= node.place().is_known();
                    if !self.whole.comments_in(place.range()).is_empty() {
                        found.labelled.insert((place, node.key()));
                    }
                }
                pending.extend(node.children());
            }
            found
        })
    }
}
