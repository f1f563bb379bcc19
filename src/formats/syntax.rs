//! What the pest parsers share: a stack to parse on, places, and errors in plain words.

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

use super::scanner;
use crate::error::{Error, File, Result};
use crate::limits;
use crate::tree::{Label, Node, Place};

/// Where a parse failed, and the rules that could have gone on from there.
pub struct Failure<R> {
    pub at: usize,
    pub expected: Vec<R>,
}

/// Parses a text, and gives the pair of the rule that it starts from. pest stops before the stack
/// runs out. A larger stack is slow to set up, so only a text that fails is tried on one.
pub fn parse<'a, R: RuleType>(
    file: &File,
    parse: impl Fn() -> Result<Pairs<'a, R>, pest::error::Error<R>>,
    explain: impl FnOnce(Failure<R>) -> Error,
) -> Result<Pair<'a, R>> {
    let pairs = parse().or_else(|_| stacker::grow(limits::PARSER_STACK, parse));
    Ok(pairs
        .map_err(|failure| error(file, failure, explain))?
        .next()
        .expect("the first rule is not silent"))
}

/// Converts a pair that may lie deep in others.
#[inline]
pub fn deeper<T>(convert: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, convert)
}

/// Words a pest error. `explain` gets the ordinary failures.
pub fn error<R: RuleType>(
    file: &File,
    error: pest::error::Error<R>,
    explain: impl FnOnce(Failure<R>) -> Error,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            explain(Failure { at, expected: positives })
        }
        ErrorVariant::CustomError { .. } => too_deep(file, at),
    }
}

fn too_deep(file: &File, at: usize) -> Error {
    Error::rejected("this is nested deeper than the limit of 1,000 levels").at(file, at..at + 1)
}

impl<R: RuleType> Failure<R> {
    /// Says what was expected, in the words that `describe` has for the rules.
    pub fn explain(&self, file: &File, describe: impl Fn(R) -> Option<&'static str>) -> Error {
        let mut words: Vec<&str> = Vec::new();
        for word in self.expected.iter().filter_map(|rule| describe(*rule)) {
            if !words.contains(&word) {
                words.push(word);
            }
        }
        let what = if words.is_empty() { "something else".into() } else { words.join(" or ") };
        let (before, rest) = file.text.split_at(self.at);
        let previous = before.trim_end().len();
        let next_line = before[previous..].contains('\n');
        let closer = words.iter().find(|word| ["`)`", "`]`", "`}`"].contains(word));
        match closer.and_then(|closer| Some((closer, innermost_open(before)?))) {
            Some((closer, open)) if rest.is_empty() => {
                Error::rejected(format!("this bracket is never closed with {closer}"))
                    .at(file, open..open + 1)
            }
            _ if rest.starts_with([')', ']', '}']) && innermost_open(before).is_none() => {
                Error::rejected("this bracket closes nothing").at(file, self.at..self.at + 1)
            }
            _ if next_line && words.first().is_some_and(|word| ["`;`", "`)`"].contains(word)) => {
                Error::rejected(format!("expected {what} at the end of this line"))
                    .at(file, previous..previous)
            }
            _ if rest.starts_with("/*") => {
                Error::rejected("this comment is never closed with `*/`")
                    .at(file, self.at..self.at + 2)
            }
            _ if is_unclosed_string(rest) => {
                Error::rejected("this quote is not closed on its line")
                    .at(file, self.at..self.at + 1)
            }
            _ => scanner::expected(file, self.at, &what),
        }
    }
}

fn is_unclosed_string(rest: &str) -> bool {
    let line = rest.lines().next().unwrap_or_default().replace("\\\\", "");
    ['"', '\'', '`'].into_iter().any(|quote| {
        line.starts_with(quote)
            && line.matches(quote).count() == 1 + line.matches(&format!("\\{quote}")).count()
    })
}

/// The last bracket that this text opens and does not close, outside strings and comments.
fn innermost_open(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    let mut until: Option<&str> = None;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        let rest = &text[at..];
        match (until, character) {
            (Some("\"" | "'" | "`"), '\\') => drop(characters.next()),
            (Some(end), _) => until = until.filter(|_| !rest.starts_with(end)),
            (None, '"' | '\'' | '`') => until = Some(&rest[..1]),
            (None, '/') if rest.starts_with("//") => until = Some("\n"),
            (None, '/') if rest.starts_with("/*") => until = Some("*/"),
            (None, '(' | '[' | '{') => open.push(at),
            (None, ')' | ']' | '}') => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

pub fn place<R: RuleType>(pair: &Pair<R>) -> Place {
    let span = pair.as_span();
    Place::new(span.start(), span.start() + span.as_str().trim_ascii_end().len())
}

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

/// Groups `first` and the operators and operands after it, tighter operators first and equal ones
/// from the left. An operator's node is labelled with its sign.
pub fn group_operators(first: Node, rest: Vec<(&str, Node)>) -> Node {
    let join =
        |left: Node, sign, right: Node| node(sign, left.place().to(right.place()), [left, right]);
    let mut waiting: Vec<(Node, &str)> = Vec::new();
    let mut right = first;
    for (sign, operand) in rest {
        while let Some((left, tighter)) =
            waiting.pop_if(|(_, earlier)| precedence(earlier) >= precedence(sign))
        {
            right = join(left, tighter, right);
        }
        waiting.push((std::mem::replace(&mut right, operand), sign));
    }
    waiting.into_iter().rfold(right, |right, (left, sign)| join(left, sign, right))
}

/// The precedence of a binary operator, in JavaScript and in walks alike.
fn precedence(operator: &str) -> u8 {
    match operator {
        "||" => 1,
        "&&" => 2,
        "==" | "!=" | "===" | "!==" => 3,
        "+" | "-" => 5,
        "*" | "/" | "%" => 6,
        _ => 4,
    }
}
