//! The style of the formats that have no writer: scripts, and what a user's grammar reads.
//!
//! A leaf is its text. Any other new node is written like one with its label that the file has.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::edit::Before;
use super::syntax::{Syntax, checked_edit};
use super::with_children;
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
) -> Result<String> {
    let style = VerbatimStyle { before, notation, examples: OnceCell::new() };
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
}

impl<'a> VerbatimStyle<'a> {
    fn is_typed(&self) -> bool {
        matches!(self.notation, Notation::Typed { .. })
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

    fn reordered(&self, node: &Node) -> Option<Node> {
        let Notation::Typed { in_text_order } = self.notation else { return None };
        in_text_order(node).map(|it| with_children(node, it))
    }

    /// A grammar's leaves are all text.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let is_literal = !self.is_typed() && spot.node.symbol().is_none();
        is_literal.then(|| Node::leaf(Label::String(spot.node.label().text()), spot.node.place()))
    }
}
