//! Runs a pest parser, and makes nodes of its pairs. A *pair* is pest's record of a rule that
//! matched: the rule, its span, and the pairs inside it.

use pest::RuleType;
use pest::iterators::{Pair, Pairs};

use super::{Failure, parse_error};
use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::{Label, Node, Place};

/// Runs `parse`, and gives the pair of the start rule. pest fails when the stack is about to run
/// out, so a text that fails is tried again on a larger stack, which is slow to set up.
pub fn parse<'a, R: RuleType>(
    file: &File,
    parse: impl Fn() -> Result<Pairs<'a, R>, pest::error::Error<R>>,
    explain: impl FnOnce(Failure<R>) -> Error,
) -> Result<Pair<'a, R>> {
    let pairs = parse().or_else(|_| stacker::grow(limits::PARSER_STACK, parse));
    Ok(pairs
        .map_err(|failure| parse_error(file, failure, explain))?
        .next()
        .expect("the first rule is not silent"))
}

/// A pair's span, without the space at its end.
pub fn place<R: RuleType>(pair: &Pair<R>) -> Place {
    let span = pair.as_span();
    Place::new(span.start(), span.start() + span.as_str().trim_ascii_end().len())
}

/// A node whose label is a symbol.
pub fn node(
    label: &str,
    place: Place,
    children: impl IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
) -> Node {
    Node::new(Label::symbol(label), place, children)
}

/// A string leaf with the pair's text.
pub fn text<R: RuleType>(pair: &Pair<R>) -> Node {
    Node::leaf(Label::String(crate::tree::Text::shared(pair.as_str())), place(pair))
}
