//! Finds syntax colours for a printed program from its tree, without parsing the text.
//!
//! As in `crate::colours`, a word that no leaf holds is a keyword. So in `return x;`, `x` is a name
//! because a leaf has it, and `return` is a keyword because only the printer does. Strings and
//! numbers are known by their spelling.

use std::ops::Range;

use crate::colours::Colour;
use crate::engine::Printed;
use crate::tree::{Node, notation};

/// The most nodes that are searched for a word.
const SEARCHED: usize = 400;

/// The node of each span, where it is known. A printer that replaces nodes may have printed others
/// than these.
pub fn nodes_of(program: &Printed) -> Vec<Option<&Node>> {
    let mut nodes = vec![program.subject.as_ref(); program.spans.len()];
    for parent in 0..nodes.len() {
        for child in program.children(parent) {
            let at = program.spans[child].branch as usize - 1;
            nodes[child] = nodes[parent].and_then(|node| node.children().get(at));
        }
    }
    nodes
}

/// The colours of the text that a span has around its children. `branches` says which of the node's
/// children have spans of their own.
pub fn own_colours<'a>(
    program: &'a Printed,
    span: usize,
    node: Option<&'a Node>,
    branches: &[u32],
) -> impl Iterator<Item = (Range<usize>, &'static str)> + use<'a> {
    let mut sources = Vec::from_iter(node.filter(|node| node.arity() == 0));
    if let Some(node) = node.filter(|node| branches.len() < node.arity()) {
        let mut printed = branches.to_vec();
        printed.sort_unstable();
        let unprinted =
            (1..).zip(node.children()).filter(|it| printed.binary_search(&it.0).is_err());
        sources.extend(unprinted.map(|(_, child)| child));
    }
    let Range { mut start, end } = program.spans[span].range();
    let children = program.children(span).take(branches.len()).map(|it| program.spans[it].range());
    children.chain(std::iter::once(end..end)).flat_map(move |child| {
        let from = std::mem::replace(&mut start, child.end);
        let parts = colours(&program.text[from..child.start], &sources).into_iter();
        parts.map(move |(range, colour)| (from + range.start..from + range.end, colour.name()))
    })
}

/// The coloured parts of some text that a node printed itself. `sources` are the subtrees that a
/// name in it may have come from: the node itself if it is a leaf, or else its children that have
/// no span.
fn colours(text: &str, sources: &[&Node]) -> Vec<(Range<usize>, Colour)> {
    let (mut colours, mut at) = (Vec::new(), 0);
    while let Some(skipped) = text[at..].find(|it| it == '"' || is_in_word(it)) {
        let (start, rest) = (at + skipped, &text[at + skipped..]);
        let is_number = rest.starts_with(|it: char| it.is_ascii_digit());
        let end = rest.find(|it| !(is_in_word(it) || is_number && it == '.')).unwrap_or(rest.len());
        let (length, colour) = match &rest[..end] {
            "" => string_length(rest).map_or((1, None), |length| (length, Some(Colour::String))),
            word if notation::literal(word).is_some() => (end, Some(Colour::Number)),
            word => (end, (!is_number && !is_name(word, sources)).then_some(Colour::Keyword)),
        };
        at = start + length;
        colours.extend(colour.map(|colour| (start..at, colour)));
    }
    colours
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The length of the string that a text starts with, quotes included, if the string is closed.
fn string_length(text: &str) -> Option<usize> {
    // The opening quote is passed over as if it were escaped.
    let mut is_escaped = true;
    let end = text.find(|it| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = it == '\\' && !was_escaped;
        it == '"' && !was_escaped
    });
    end.map(|end| end + 1)
}

/// Whether a leaf in `sources` has the word. If they are too large to search, it is taken to be a
/// name.
fn is_name(word: &str, sources: &[&Node]) -> bool {
    let (mut nodes, mut next) = (sources.to_vec(), 0);
    while let Some(node) = nodes.get(next).copied().filter(|_| next < SEARCHED) {
        if node.arity() == 0 && node.label().text().split(|it| !is_in_word(it)).any(|it| it == word)
        {
            return true;
        }
        nodes.extend(node.children().iter().take(SEARCHED));
        next += 1;
    }
    next < nodes.len()
}
