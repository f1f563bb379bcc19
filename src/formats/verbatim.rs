//! The style of the formats that have no writer: scripts, and what a user's grammar reads.
//!
//! A leaf is written as its text. Any other new node copies its punctuation from an *example*, a
//! node in the old file with the same label. If the file has `call(f, x)` as `f(x)`, a new
//! `call(g, y)` is written `g(y)`.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::edit::{Before, Edited};
use super::syntax::{Syntax, checked_edit};
use super::writing::{Draft, Spot, Style};
use crate::error::{Error, ErrorKind, Result};
use crate::tree::{Key, Label, Node, notation};

/// What the trees of such a format are like.
#[derive(Clone, Copy)]
pub enum TreeKind {
    /// A grammar's tree. Every leaf is a string that holds its own text, and children are in the
    /// order of their text.
    Text,
    /// A script's tree. Leaves are numbers, quoted strings and so on. The function gives the
    /// children of a node in the order of their text, if that differs from their own order.
    Typed { in_text_order: fn(&Node) -> Option<Vec<Node>> },
}

/// Edits a file whose format has no writer.
pub fn edit(syntax: &dyn Syntax, kind: TreeKind, before: Before, tree: &Node) -> Result<Edited> {
    let style =
        VerbatimStyle { before, kind, examples: OnceCell::new(), separators: OnceCell::new() };
    checked_edit(syntax, &style, before, tree).map_err(|error| {
        let cause = Error::note("its format has no writer, so new text follows the old");
        error.into_kind(ErrorKind::Usage).and([cause])
    })
}

struct VerbatimStyle<'a> {
    before: Before<'a>,
    kind: TreeKind,
    /// The file's first node of each label and arity. With no arity, its node of that label with
    /// the most children.
    examples: OnceCell<FxHashMap<(Key, Option<usize>), &'a Node>>,
    /// For each label and kind of gap, the first two different texts that the file has there.
    separators: OnceCell<FxHashMap<(Key, GapKind), Vec<String>>>,
}

/// A class of gaps, by their position in a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GapKind {
    Exactly { from: usize, arity: usize },
    First,
    Middle,
    Last,
}

impl GapKind {
    /// The kinds of the gap that follows `from` children, the narrower one first.
    fn kinds(node: &Node, from: usize) -> [(Key, GapKind); 2] {
        let wider = match from {
            0 => GapKind::First,
            _ if from == node.arity() => GapKind::Last,
            _ => GapKind::Middle,
        };
        [GapKind::Exactly { from, arity: node.arity() }, wider].map(|gap| (node.key(), gap))
    }
}

impl<'a> VerbatimStyle<'a> {
    fn is_typed(&self) -> bool {
        matches!(self.kind, TreeKind::Typed { .. })
    }

    /// Computes [`VerbatimStyle::separators`].
    fn collect_separators(&self) -> FxHashMap<(Key, GapKind), Vec<String>> {
        let (mut separators, mut pending) = (FxHashMap::default(), vec![self.before.root]);
        while let Some(node) = pending.pop() {
            let places = || node.children().iter().map(|child| child.place().range());
            let starts = [node.place().range().start].into_iter().chain(places().map(|it| it.end));
            let ends = places().map(|it| it.start).chain([node.place().range().end]);
            for (from, (start, end)) in starts.zip(ends).enumerate().filter(|_| node.arity() > 0) {
                let mut separator = self.before.separator(start..end.max(start));
                // Space, grouping brackets and a closing separator are no part of the meaning.
                separator.retain(|it| !it.is_whitespace() && !"()".contains(it));
                separator.retain(|it| from < node.arity() || !",;".contains(it));
                for kind in GapKind::kinds(node, from) {
                    let known: &mut Vec<String> = separators.entry(kind).or_default();
                    if known.len() < 2 && !known.contains(&separator) {
                        known.push(separator.clone());
                    }
                }
            }
            pending.extend(node.children().iter().rev());
        }
        separators
    }

    /// The old node to copy punctuation from: one with this node's label, and its arity if
    /// possible.
    fn example(&self, node: &Node) -> Option<&'a Node> {
        let examples = self.examples.get_or_init(|| {
            let (mut examples, mut pending) = (FxHashMap::default(), vec![self.before.root]);
            while let Some(node) = pending.pop() {
                examples.entry((node.key(), Some(node.arity()))).or_insert(node);
                let widest = examples.entry((node.key(), None)).or_insert(node);
                *widest = std::cmp::max_by_key(node, *widest, |it| it.arity());
                pending.extend(node.children().iter().rev());
            }
            examples
        });
        let of_arity = |arity| examples.get(&(node.key(), arity)).copied();
        of_arity(Some(node.arity())).or_else(|| of_arity(None))
    }
}

impl Style for VerbatimStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let node = &spot.node;
        if node.symbol().is_none() {
            match self.is_typed() && spot.source_in(self.before.file).starts_with(['"', '\'']) {
                true => notation::write_literal(out, node.label()),
                false => out.push_str(&node.label().text()),
            }
            return Ok(());
        }
        let is_between = from > 0 && from < node.arity();
        let example = self.example(node).map(|it| self.reordered(it).unwrap_or_else(|| it.clone()));
        let Some(example) = example.filter(|it| it.arity() > usize::from(is_between)) else {
            out.push_str(if is_between { " " } else { "" });
            return Ok(());
        };
        let (whole, children) = (example.place().range(), example.children());
        let place = |offset: usize| children[offset].place().range();
        let (head, tail) = (whole.start..place(0).start, place(children.len() - 1).end..whole.end);
        let gaps = match from {
            _ if node.arity() == 0 => vec![head, tail],
            0 => vec![head],
            _ if !is_between => vec![tail],
            _ => {
                // A node with more children than its example repeats the last separator.
                let next = from.min(children.len() - 1);
                let between = place(next - 1).end..place(next).start;
                vec![between]
            }
        };
        for gap in gaps.into_iter().filter(|gap| !gap.is_empty()) {
            out.push_str(&self.before.separator(gap));
        }
        Ok(())
    }

    /// A grammar may leave an operator out of the tree, so that `a + b` and `a - b` have the same
    /// one. If the file has two different texts in this kind of gap, choosing would be a guess.
    fn check_choice(&self, spot: &Spot, from: usize) -> Result<(), String> {
        if self.is_typed() || spot.node.symbol().is_none() {
            return Ok(());
        }
        let separators = self.separators.get_or_init(|| self.collect_separators());
        match GapKind::kinds(&spot.node, from)
            .iter()
            .find_map(|kind| separators.get(kind))
            .map(|it| &it[..])
        {
            Some([one, other]) => Err(format!(
                "without a guess between `{one}` and `{other}`; give those a rule of their own"
            )),
            _ => Ok(()),
        }
    }

    fn reordered(&self, node: &Node) -> Option<Node> {
        let TreeKind::Typed { in_text_order } = self.kind else { return None };
        in_text_order(node).map(|it| node.with_children(it))
    }

    /// A grammar's leaves are all text.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let is_literal = !self.is_typed() && spot.node.symbol().is_none();
        is_literal.then(|| Node::leaf(Label::String(spot.node.label().text()), spot.node.place()))
    }
}
