//! Reads Source §2 programs into the trees that `docs/stepper.md` lists. `const x = 1 + 2;` is
//! `Program(Const(Name("x"), +(1, 2)))`. Names are not resolved here: the stepper's walks do that.
//!
//! This file turns pest's pairs into nodes. `errors.rs` words syntax errors, with the tables in
//! `unsupported.rs`, and `edits.rs` has what writing a program needs.

mod edits;
mod errors;
mod unsupported;

use pest::Parser;
use pest::iterators::Pair;

use super::printed::Printed;
use super::reading::pairs::{self, node, place};
use super::reading::{Escapes, group_operators, unescape};
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::{Label, Node, Place, deeper};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/source.pest"]
struct Grammar;

pub const SOURCE: Printed = Printed {
    name: "source",
    read,
    warnings: |_, _| Vec::new(),
    comment_marks: &["//", "#!", "/*"],
    quotes: "\"'`",
    can_be_empty: true,
    joins: edits::joins,
    as_read: edits::as_read,
    in_text_order: |_| None,
    with_spellings: edits::with_spellings,
};

fn read(file: &File) -> Result<Node> {
    let parse = || Grammar::parse(Rule::program, &file.text);
    convert(file, pairs::parse(file, parse, |failure| errors::explain(file, &failure))?)
}

/// The tree for one of pest's pairs.
fn convert(file: &File, pair: Pair<Rule>) -> Result<Node> {
    let at = extent(&pair);
    let label = match pair.as_rule() {
        Rule::name => return Ok(node("Name", at, [pairs::text(&pair)])),
        Rule::number => return Ok(Node::leaf(Label::Number(number(file, &pair)?), at)),
        Rule::string => return Ok(Node::leaf(string(file, &pair)?, at)),
        Rule::constant if pair.as_str() == "null" => return Ok(Node::leaf(Label::Null, at)),
        Rule::constant => return Ok(Node::leaf(Label::Boolean(pair.as_str() == "true"), at)),
        Rule::expression => return deeper(|| expression(file, pair)),
        Rule::group => return Ok(parts(file, pair)?.remove(0)),
        Rule::function_declaration => {
            let mut parts = parts(file, pair)?;
            let name = parts.remove(0);
            let function = node("Lambda", parts[0].place().to(at), parts);
            return Ok(node("Function", at, [name, function]));
        }
        // In an import's `a as b`, the `a` is not a name of this program, so it is a bare string.
        Rule::renamed => {
            let mut names = parts(file, pair)?;
            names[0] = names[0].children()[0].clone();
            return Ok(node("As", at, names));
        }
        Rule::lambda => {
            let bare = !pair.as_str().starts_with('(');
            let mut parts = parts(file, pair)?;
            if bare {
                parts[0] = node("Parameters", parts[0].place(), [parts[0].clone()]);
            }
            return Ok(node("Lambda", at, parts));
        }
        Rule::program => "Program",
        Rule::import_declaration => "Import",
        Rule::constant_declaration => "Const",
        Rule::return_statement => "Return",
        Rule::if_statement => "If",
        Rule::block => "Block",
        Rule::debugger_statement => "Debugger",
        Rule::parameters => "Parameters",
        _ => "Expression",
    };
    Ok(node(label, at, parts(file, pair)?))
}

/// The place of a pair. A statement with no `;` has also matched the comments after it, which are
/// left out.
fn extent(pair: &Pair<Rule>) -> Place {
    use Rule::{constant_declaration, expression_statement, import_declaration, return_statement};
    let ended = [constant_declaration, expression_statement, import_declaration, return_statement];
    let (whole, start) = (place(pair), pair.as_span().start());
    match pair.as_rule() {
        Rule::debugger_statement if !pair.as_str().ends_with(';') => {
            Place::new(start, start + "debugger".len())
        }
        rule if ended.contains(&rule) && !pair.as_str().ends_with(';') => {
            pair.clone().into_inner().last().map_or(whole, |last| whole.to(place(&last)))
        }
        _ => whole,
    }
}

/// The trees of the pairs inside a pair, without its punctuation.
fn parts(file: &File, pair: Pair<Rule>) -> Result<Vec<Node>> {
    use Rule::{EOI, close, close_block, equals, from, open, open_block, semicolon};
    let punctuation = [semicolon, equals, open, close, open_block, close_block, from, EOI];
    let inner = pair.into_inner().filter(|part| !punctuation.contains(&part.as_rule()));
    deeper(|| inner.map(|part| convert(file, part)).collect())
}

/// Builds an expression, which the grammar leaves flat: operands with operators between them, and
/// then perhaps `? :`.
fn expression(file: &File, pair: Pair<Rule>) -> Result<Node> {
    let at = place(&pair);
    let mut pairs = pair.into_inner().peekable();
    let first = operand(file, &mut pairs)?;
    let mut rest = Vec::new();
    while let Some(operator) = pairs.next_if(|next| next.as_rule() == Rule::operator) {
        rest.push((operator.as_str(), operand(file, &mut pairs)?));
    }
    let test = group_operators(first, rest);
    Ok(match (pairs.next(), pairs.last()) {
        (Some(yes), Some(no)) => {
            node("Conditional", at, [test, convert(file, yes)?, convert(file, no)?])
        }
        _ => test,
    })
}

/// Builds the next operand, such as `-f(x)(y)`: prefix operators, a primary expression, and lists
/// of arguments.
fn operand<'a>(
    file: &File,
    pairs: &mut std::iter::Peekable<impl Iterator<Item = Pair<'a, Rule>>>,
) -> Result<Node> {
    let prefixes: Vec<_> =
        std::iter::from_fn(|| pairs.next_if(|next| next.as_rule() == Rule::prefix)).collect();
    let primary = pairs.next().expect("an operand after its prefixes");
    let mut at: Place = place(&primary);
    let mut tree = convert(file, primary)?;
    // The place of an expression in brackets holds the brackets.
    tree.set_place(at);
    while let Some(arguments) = pairs.next_if(|next| next.as_rule() == Rule::arguments) {
        at = at.to(place(&arguments));
        let mut children = parts(file, arguments)?;
        children.insert(0, tree);
        tree = node("Call", at, children);
    }
    Ok(prefixes
        .iter()
        .rfold(tree, |tree, prefix| node(prefix.as_str(), place(prefix).to(at), [tree])))
}

/// The value of a decimal, hexadecimal, octal or binary number.
fn number(file: &File, pair: &Pair<Rule>) -> Result<f64> {
    let spelling = pair.as_str().to_ascii_lowercase();
    let radix = match spelling.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => {
            let invalid = || Error::rejected("this is not a number").at(file, place(pair).range());
            return spelling.parse().map_err(|_| invalid());
        }
    };
    // Rounding once, at the end, gives the nearest number.
    let exact = u128::from_str_radix(&spelling[2..], radix).map(|whole| whole as f64);
    let digits = spelling[2..].chars().filter_map(|digit| digit.to_digit(radix));
    Ok(exact.unwrap_or_else(|_| {
        digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
    }))
}

/// The label of a string. One with `\u` or `\x` keeps its spelling, so students see what they
/// wrote.
fn string(file: &File, pair: &Pair<Rule>) -> Result<Label> {
    let (span, spelling) = (pair.as_span(), pair.as_str());
    let label = Label::String(
        unescape(file, span.start() + 1, span.end() - 1, Escapes::JavaScript)?.into(),
    );
    let by_number = spelling.contains("\\u") || spelling.contains("\\x");
    Ok(if by_number && !spelling.contains(char::is_control) {
        label.spelled(spelling)
    } else {
        label
    })
}
