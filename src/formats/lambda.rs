//! Untyped lambda terms, as the trees that `docs/lambda.md` lists.

use pest::Parser;
use pest::iterators::Pair;

use super::reading::pairs::{self, node, place};
use crate::error::{File, Result};
use crate::tree::{Label, Node};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/lambda.pest"]
struct Grammar;

pub fn read(file: &File) -> Result<Node> {
    let parse = || Grammar::parse(Rule::program, &file.text);
    let program = pairs::parse(file, parse, |failure| failure.explain(file, describe))?;
    let greek = program.clone().into_inner().flatten().any(|pair| pair.as_rule() == Rule::greek);
    Ok(term(if greek { "greek" } else { "lambda" }, convert(program)))
}

/// The root of both lambda formats, which says how the term is to be printed.
pub fn term(notation: &str, body: Node) -> Node {
    let at = body.place();
    node("Term", at, [Node::leaf(Label::String(notation.into()), at), body])
}

/// One too long to be exact keeps its spelling, so that a stepper can say so.
pub fn integer<R: pest::RuleType>(pair: &Pair<R>) -> Node {
    let label = Label::decimal(pair.as_str()).expect("the grammar's integers are decimal");
    Node::leaf(label, place(pair))
}

fn convert(pair: Pair<Rule>) -> Node {
    pairs::deeper(|| convert_here(pair))
}

fn convert_here(pair: Pair<Rule>) -> Node {
    let (at, rule) = (place(&pair), pair.as_rule());
    let punctuation = [Rule::lambda_word, Rule::dot, Rule::close, Rule::EOI];
    let mut parts = pair.clone().into_inner().filter(|part| !punctuation.contains(&part.as_rule()));
    match rule {
        Rule::integer => integer(&pair),
        Rule::name => node("Var", at, [pairs::text(&pair)]),
        Rule::lambda | Rule::greek => {
            let body = convert(parts.next_back().expect("a body"));
            parts.rfold(body, |body, name| node("Abs", at, [pairs::text(&name), body]))
        }
        _ => {
            let first = parts.next().expect("a term");
            let start = place(&first);
            let mut tree = convert(first);
            while let Some(part) = parts.next() {
                tree = if part.as_rule() == Rule::infix {
                    let operator = pairs::text(&part.into_inner().next().expect("an operator"));
                    let right = parts.next().expect("an operand");
                    node("Prim", start.to(place(&right)), [operator, tree, convert(right)])
                } else {
                    node("App", start.to(place(&part)), [tree, convert(part)])
                };
            }
            tree
        }
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::close => "`)`",
        Rule::dot => "`.`",
        Rule::name => "a name",
        Rule::operator => "an operator",
        Rule::program | Rule::term | Rule::application | Rule::group => "a term",
        _ => return None,
    })
}
