//! Finds the smallest part of a program that must be printed again after a step.
//!
//! When `1 + (2 + 3 * 4)` becomes `1 + (2 + 12)`, that part is `2 + 12`. It is the parent of the
//! result, since what a node prints may depend on the labels of its children.
//!
//! The [`Trail`] keeps the tree that was printed last, as the path of ancestors down to that part.
//! Those ancestors are the very nodes that the walk's cursor holds. If the cursor still holds one
//! at the next step, nothing beside its path can have changed. So the nodes far above a step cost
//! one comparison of pointers each, and are neither rebuilt nor printed. Their text is still
//! copied.

use super::printed::Printed;
use crate::script::Lookahead;
use crate::tree::{Label, Node};

/// The path to the part that was printed last. The default is for when nothing has been printed.
#[derive(Default)]
pub struct Trail {
    /// The ancestors of the part, from the root down.
    levels: Vec<Level>,
    /// The subtree that was printed anew.
    part: Option<Node>,
    /// The index of the part's span in the printed program.
    span: usize,
}

/// An ancestor of the part. Its child on `branch` may be out of date, and its others are not.
struct Level {
    node: Node,
    branch: usize,
    span: usize,
}

/// How a tree differs from the one before.
pub struct Change {
    /// The span that must be printed anew.
    pub span: usize,
    /// How many of the spans around it were around the last change too.
    pub kept: usize,
    /// Old nodes are known by their identities, so they must live while the new ones are printed.
    _old: Node,
}

impl Trail {
    /// Moves on to the next tree, and gives the part of it to print.
    ///
    /// That tree has `node` below the ancestors `above`, and the step happened at the end of
    /// `path`. The part is the lowest node on that path outside which nothing has changed, and into
    /// which the printer never looks from further up. If there was no tree before, the part is the
    /// whole tree and there is no [`Change`].
    pub fn follow(
        &mut self,
        above: &[(Node, usize)],
        node: Node,
        path: &[usize],
        before: &Printed,
        lookahead: &Lookahead,
    ) -> (Node, Option<Change>) {
        // Below the ancestors that have not changed, rebuild the new subtree and the old one.
        let to_parent = path.split_last().map_or(path, |(_, to_parent)| to_parent);
        let pairs = self.levels.iter().zip(above).take(to_parent.len());
        let unchanged =
            pairs.take_while(|(own, it)| own.node.is(&it.0) && own.branch == it.1).count();
        let rest = above[unchanged..].iter();
        let top = rest.rfold(node, |child, (parent, branch)| parent.with_child(branch - 1, child));
        let Some(mut old_top) = self.part.take() else {
            return (self.part.insert(top).clone(), None);
        };
        while self.levels.len() > unchanged {
            old_top = self.rise(old_top);
        }

        // Go down both towards the step, while they differ only in that direction and the printer
        // does not look at the whole subtree.
        let (mut new, mut old) = (&top, &old_top);
        let is_alike = alike(new, old);
        for (depth, &branch) in to_parent.iter().enumerate().skip(unchanged) {
            let child = before.only_child(self.span, branch).filter(|_| {
                is_alike && !lookahead.is_deep_at(new) && differs_only_below(new, old, branch)
            });
            let Some(child) = child else { break };
            let node = above.get(depth).map_or(new, |(ancestor, _)| ancestor).clone();
            self.levels.push(Level { node, branch, span: self.span });
            self.span = child;
            (new, old) = (&new.children()[branch - 1], &old.children()[branch - 1]);
        }

        // Go up again while the printer looks into the part from above, or its state there is not
        // known. A parent always sees the labels and arities of its children.
        let mut part = if is_alike { new.clone() } else { self.rise(top) };
        while !self.levels.is_empty()
            && (lookahead.opens(&part) || !before.spans[self.span].has_known_state())
        {
            part = self.rise(part);
        }
        let change =
            Change { span: self.span, kept: unchanged.min(self.levels.len()), _old: old_top };
        (self.part.insert(part).clone(), Some(change))
    }

    /// The spans around the part, from the root down.
    pub fn ancestor_spans(&self) -> impl Iterator<Item = usize> {
        self.levels.iter().map(|level| level.span)
    }

    /// Gives the depth of the part, and the index of its span. Both are the same in the program
    /// before.
    pub fn depth_and_span(&self) -> (usize, usize) {
        (self.levels.len(), self.span)
    }

    /// The whole tree, if there is one.
    pub fn into_tree(mut self) -> Option<Node> {
        let part = self.part.take()?;
        Some((0..self.levels.len()).fold(part, |child, _| self.rise(child)))
    }

    /// Leaves the lowest level, and gives its node with this child. The root stays as it is.
    fn rise(&mut self, child: Node) -> Node {
        let Some(Level { mut node, branch, span }) = self.levels.pop() else { return child };
        self.span = span;
        node.set_child(branch - 1, child);
        node
    }
}

/// Whether two inner nodes have the same label, arity and place.
#[inline(always)]
fn alike(new: &Node, old: &Node) -> bool {
    new.key() >= Label::FIRST_SYMBOL
        && (new.key(), new.arity(), new.place()) == (old.key(), old.arity(), old.place())
}

/// Whether two nodes that are alike have the same children, but for what is inside one of them.
#[inline(always)]
fn differs_only_below(new: &Node, old: &Node, branch: usize) -> bool {
    let mut pairs = new.children().iter().zip(old.children()).enumerate();
    pairs.all(|(at, (new, old))| if at + 1 == branch { alike(new, old) } else { new.is(old) })
}
