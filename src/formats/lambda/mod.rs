//! Reads untyped lambda terms into the trees that `docs/lambda.md` lists.
//!
//! A file has any number of definitions, and then a term. `\x. x` is
//! `Term("greek", Abs("x", Var("x")))`, where the first child names the notation to print in.
//! `layout.rs` cuts the file into its parts, pest parses each part, and a [`Converter`] makes the
//! nodes.

mod layout;

use std::ops::Range;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use super::printed::Printed;
use super::reading::pairs::{self, node, place};
use crate::error::Result;
use crate::file::File;
use crate::tree::{Label, Node, Place, Text, deeper};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/lambda.pest"]
struct Grammar;

pub const LAMBDA: Printed = Printed {
    name: "lambda",
    read,
    warnings: layout::hidden_definitions,
    comment_marks: &["#", ";", "--", "//"],
    quotes: "",
    can_be_empty: false,
    joins,
    as_read: |_| None,
    in_text_order,
    with_spellings: |tree, _, _| Ok(tree.clone()),
};

/// Whether two characters side by side would be part of one token.
fn joins(last: char, next: char) -> bool {
    let is_letter = |it: char| it != 'λ' && (it.is_alphanumeric() || "_$".contains(it));
    (is_letter(last) || "+-*/%^<=>".contains(last)) && (is_letter(next) || next == '-')
}

fn read(file: &File) -> Result<Node> {
    let parts = layout::parts(file)?.into_iter();
    let parsed = parts.map(|(rule, range)| Ok((range.start, parse(file, rule, range)?)));
    let parsed: Vec<_> = parsed.collect::<Result<_>>()?;
    let all = parsed.iter().flat_map(|(_, part)| part.clone().into_inner().flatten());
    let greek = all.into_iter().any(|pair| pair.as_rule() == Rule::greek);

    let definitions = parsed.iter().filter(|(_, part)| part.as_rule() == Rule::definition);
    let names = definitions.filter_map(|(_, part)| without_punctuation(part).next());
    let numerals: Vec<_> =
        names.filter(|name| name.as_rule() == Rule::integer).map(|name| name.as_str()).collect();

    let mut children = vec![notation(if greek { "greek" } else { "lambda" })];
    for (offset, part) in parsed {
        children.push(Converter { offset, numerals: &numerals }.convert(part));
    }
    Ok(node("Term", Place::new(0, file.text.trim_end().len()), children))
}

/// The root for a term with no definitions. `printed_as` names its notation.
pub fn term(printed_as: &str, body: Node) -> Node {
    node("Term", body.place(), [notation(printed_as), body])
}

/// The node with its children in the order of their text, if that differs from their own order. The
/// name of the notation has no text, and is left out.
fn in_text_order(node: &Node) -> Option<Node> {
    let children = match (&*node.label().text(), node.children()) {
        ("Term", [_, rest @ ..]) => rest.iter().collect(),
        ("Abs", [name, body, its_type]) => vec![name, its_type, body],
        ("Prim", [sign, left, right]) if !sign.label().text().starts_with("Int") => {
            vec![left, sign, right]
        }
        _ => return None,
    };
    Some(node.with_children(children.into_iter().cloned().collect::<Vec<_>>()))
}

/// Widens a node's place to hold the brackets around it, so that they go where it goes.
pub fn bracketed(mut node: Node, place: Place) -> Node {
    node.set_place(place);
    node
}

/// The leaf for an integer. One that is too long to be exact keeps its spelling, so that a stepper
/// can say so.
pub fn integer<R: pest::RuleType>(pair: &Pair<R>) -> Node {
    let label = Label::decimal(pair.as_str()).expect("the grammar's integers are decimal");
    Node::leaf(label, place(pair))
}

/// The leaf that names the notation. No text stands for it, so it has no place.
fn notation(name: &str) -> Node {
    Node::leaf(Label::String(name.into()), Place::default())
}

/// Parses a part of the file. Offsets in the pairs count from the start of that part, and those in
/// errors from the start of the file.
fn parse(file: &File, rule: Rule, range: Range<usize>) -> Result<Pair<'_, Rule>> {
    let parse = || {
        Grammar::parse(rule, &file.text[range.clone()]).map_err(|mut error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            error.location = InputLocation::Pos(range.start + at);
            error
        })
    };
    pairs::parse(file, parse, |failure| {
        // The error is explained as if the file ended where this part does.
        let text = file.text[..range.end].to_owned();
        let part = File { saved: file.saved.clone(), ..File::new(&*file.name, text) };
        let error = failure.explain(&part, describe);
        match rule == Rule::definition && failure.at == range.end {
            true => error.or_help("a definition goes on only over lines that are indented"),
            false => error,
        }
    })
}

/// Turns the pairs of one part of a file into nodes.
struct Converter<'a> {
    /// Where the part starts in the file.
    offset: usize,
    /// The integers that the file defines, as in `0 = \f x. x`. They are names there.
    numerals: &'a [&'a str],
}

impl Converter<'_> {
    fn convert(&self, pair: Pair<Rule>) -> Node {
        self.placed(pair).0
    }

    /// The node for a pair, and its place with any brackets around it.
    fn placed(&self, pair: Pair<Rule>) -> (Node, Place) {
        deeper(|| {
            let (at, mut parts) = (self.place(&pair), without_punctuation(&pair));
            let tree = match pair.as_rule() {
                Rule::integer if !self.numerals.contains(&pair.as_str()) => {
                    Node::leaf(integer(&pair).label().clone(), at)
                }
                Rule::name | Rule::integer => node("Var", at, [self.text(&pair)]),
                Rule::group => bracketed(self.convert(parts.next().expect("a term")), at),
                Rule::lambda | Rule::greek => {
                    let (mut function, inner) = self.function(parts);
                    function.set_place(at.to(inner));
                    function
                }
                Rule::definition => {
                    let start = self.place(&pair.clone().into_inner().next().expect("a heading"));
                    let name = self.text(&parts.next().expect("a name"));
                    let (value, end) = self.function(parts);
                    node("Definition", start.to(end), [name, value])
                }
                Rule::let_in => {
                    let (body, end) = self.placed(parts.next_back().expect("a body"));
                    let mut tree = parts.rfold(body, |body, bound| {
                        let mut parts = without_punctuation(&bound);
                        let name = self.text(&parts.next().expect("a name"));
                        node(
                            "Let",
                            self.place(&bound).to(end),
                            [name, self.function(parts).0, body],
                        )
                    });
                    tree.set_place(at.to(end));
                    tree
                }
                _ => return self.chain(parts),
            };
            let at = tree.place();
            (tree, at)
        })
    }

    /// Curries any number of parameters and a body: `x y. b` is `Abs("x", Abs("y", b))`. Each `Abs`
    /// starts at its parameter.
    fn function<'a>(
        &self,
        mut parts: impl DoubleEndedIterator<Item = Pair<'a, Rule>>,
    ) -> (Node, Place) {
        let body = self.placed(parts.next_back().expect("a body"));
        parts.rfold(body, |(body, end), name| {
            let at = self.place(&name).to(end);
            (node("Abs", at, [self.text(&name), body]), at)
        })
    }

    /// Groups a run of applications or of infix operators from the left.
    fn chain<'a>(&self, mut parts: impl Iterator<Item = Pair<'a, Rule>>) -> (Node, Place) {
        let (mut tree, mut at) = self.placed(parts.next().expect("a term"));
        while let Some(part) = parts.next() {
            let (operator, right) = match part.as_rule() {
                Rule::infix => (part.into_inner().next(), parts.next().expect("an operand")),
                _ => (None, part),
            };
            let (right, end) = self.placed(right);
            at = at.to(end);
            tree = match operator {
                Some(operator) => node("Prim", at, [self.text(&operator), tree, right]),
                None => node("App", at, [tree, right]),
            };
        }
        (tree, at)
    }

    /// A pair's place in the whole file.
    fn place(&self, pair: &Pair<Rule>) -> Place {
        let span = pair.as_span();
        Place::new(self.offset + span.start(), self.offset + span.end())
    }

    /// A string leaf with the pair's text.
    fn text(&self, pair: &Pair<Rule>) -> Node {
        Node::leaf(Label::String(Text::shared(pair.as_str())), self.place(pair))
    }
}

fn without_punctuation<'a>(
    pair: &Pair<'a, Rule>,
) -> impl DoubleEndedIterator<Item = Pair<'a, Rule>> + use<'a> {
    use Rule::{EOI, close, dot, equals, in_word, lambda_word, let_word, separator};
    let punctuation = [lambda_word, let_word, in_word, equals, dot, close, separator, EOI];
    pair.clone().into_inner().filter(move |part| !punctuation.contains(&part.as_rule()))
}

/// How an error names a rule that was expected.
fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::close => "`)`",
        Rule::dot => "`.`",
        Rule::in_word => "`in`",
        Rule::name => "a name",
        Rule::operator => "an operator",
        Rule::program | Rule::term | Rule::application | Rule::group => "a term",
        _ => return None,
    })
}
