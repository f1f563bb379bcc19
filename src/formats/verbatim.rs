//! The style of the formats that have no writer: scripts, and what a user's grammar reads.
//!
//! A leaf is its text. Any other new node is written like one with its label that the file has.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::edit::{Before, Edited};
use super::syntax::{Syntax, checked_edit};
use super::writing::{Draft, Spot, Style};
use crate::error::{Error, ErrorKind, Result};
use crate::tree::{Key, Label, Node, notation};

/// What the trees of such a format are like.
#[derive(Clone, Copy)]
pub enum Notation {
    /// Every leaf is a string that holds its own text, and children are in the order of theirs.
    Text,
    /// Leaves are numbers, quoted strings and so on. The function gives the children of a node in
    /// the order of their text, if that is another.
    Typed { in_text_order: fn(&Node) -> Option<Vec<Node>> },
}

/// Edits a file whose format has no writer.
pub fn edit(
    syntax: &dyn Syntax,
    notation: Notation,
    before: Before,
    tree: &Node,
) -> Result<Edited> {
    let style =
        VerbatimStyle { before, notation, examples: OnceCell::new(), signs: OnceCell::new() };
    checked_edit(syntax, &style, before, tree).map_err(|error| {
        let cause = Error::note("its format has no writer, so new text follows the old");
        error.into_kind(ErrorKind::Usage).and([cause])
    })
}

struct VerbatimStyle<'a> {
    before: Before<'a>,
    notation: Notation,
    /// A node for each label and arity, and for each label alone its widest.
    examples: OnceCell<FxHashMap<(Key, Option<usize>), &'a Node>>,
    /// The first two different texts that the file has in each kind of gap.
    signs: OnceCell<FxHashMap<(Key, Gap), Vec<String>>>,
}

/// A kind of gap among the nodes with one label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gap {
    Exactly { from: usize, arity: usize },
    First,
    Middle,
    Last,
}

impl Gap {
    /// The kinds of the gap that follows `from` children, the narrower one first.
    fn kinds(node: &Node, from: usize) -> [(Key, Gap); 2] {
        let wider = match from {
            0 => Gap::First,
            _ if from == node.arity() => Gap::Last,
            _ => Gap::Middle,
        };
        [Gap::Exactly { from, arity: node.arity() }, wider].map(|gap| (node.key(), gap))
    }
}

impl<'a> VerbatimStyle<'a> {
    fn is_typed(&self) -> bool {
        matches!(self.notation, Notation::Typed { .. })
    }

    fn collect_signs(&self) -> FxHashMap<(Key, Gap), Vec<String>> {
        let (mut signs, mut pending) = (FxHashMap::default(), vec![self.before.root]);
        while let Some(node) = pending.pop() {
            let places = || node.children().iter().map(|child| child.place().range());
            let starts = [node.place().range().start].into_iter().chain(places().map(|it| it.end));
            let ends = places().map(|it| it.start).chain([node.place().range().end]);
            for (from, (start, end)) in starts.zip(ends).enumerate().filter(|_| node.arity() > 0) {
                let mut sign = self.before.separator(start..end.max(start));
                // Space, grouping brackets and a closing separator are no part of the meaning.
                sign.retain(|it| !it.is_whitespace() && !"()".contains(it));
                sign.retain(|it| from < node.arity() || !",;".contains(it));
                for kind in Gap::kinds(node, from) {
                    let known: &mut Vec<String> = signs.entry(kind).or_default();
                    if known.len() < 2 && !known.contains(&sign) {
                        known.push(sign.clone());
                    }
                }
            }
            pending.extend(node.children().iter().rev());
        }
        signs
    }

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
            _ => Vec::from(
                [from.min(children.len() - 1)].map(|it| place(it - 1).end..place(it).start),
            ),
        };
        gaps.into_iter()
            .filter(|gap| !gap.is_empty())
            .for_each(|gap| out.push_str(&self.before.separator(gap)));
        Ok(())
    }

    /// A grammar may keep an operator out of the tree, and then only the old text can tell it.
    fn check_choice(&self, spot: &Spot, from: usize) -> Result<(), String> {
        if self.is_typed() || spot.node.symbol().is_none() {
            return Ok(());
        }
        let signs = self.signs.get_or_init(|| self.collect_signs());
        match Gap::kinds(&spot.node, from).iter().find_map(|kind| signs.get(kind)).map(|it| &it[..])
        {
            Some([one, other]) => Err(format!(
                "without a guess between `{one}` and `{other}`; give those a rule of their own"
            )),
            _ => Ok(()),
        }
    }

    fn reordered(&self, node: &Node) -> Option<Node> {
        let Notation::Typed { in_text_order } = self.notation else { return None };
        in_text_order(node).map(|it| node.with_children(it))
    }

    /// A grammar's leaves are all text.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let is_literal = !self.is_typed() && spot.node.symbol().is_none();
        is_literal.then(|| Node::leaf(Label::String(spot.node.label().text()), spot.node.place()))
    }
}
