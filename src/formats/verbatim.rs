//! The style of the formats that have no writer: scripts, and what a user's grammar reads.
//!
//! A leaf is its text. Any other new node is written like one with its label that the file has.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::edit::Before;
use super::writing::{Draft, Spot, Style};
use super::{walk, with_children};
use crate::tree::{Key, Label, Node, notation};

pub struct VerbatimStyle<'a> {
    before: Before<'a>,
    is_script: bool,
    /// A node for each label and arity, and for each label alone its widest.
    examples: OnceCell<FxHashMap<(Key, Option<usize>), &'a Node>>,
}

impl<'a> VerbatimStyle<'a> {
    pub fn new(before: Before<'a>, is_script: bool) -> VerbatimStyle<'a> {
        VerbatimStyle { before, is_script, examples: OnceCell::new() }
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
            match self.is_script && spot.source_in(self.before.file).starts_with(['"', '\'']) {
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
        self.is_script.then(|| walk::in_text_order(node))?.map(|it| with_children(node, it))
    }

    /// A grammar's leaves are all text.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let is_literal = !self.is_script && spot.node.symbol().is_none();
        is_literal.then(|| Node::leaf(Label::String(spot.node.label().text()), spot.node.place()))
    }
}
