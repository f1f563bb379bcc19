//! Simply typed lambda terms. Their trees have the same labels as the untyped ones in `lambda/`:
//! `abs(x:Int.x)` is `Term("core", Abs("x", Var("x"), Int))`.

use pest::Parser;
use pest::iterators::Pair;

use super::lambda;
use super::printed::Printed;
use super::reading::pairs::{self, node, place};
use crate::error::Result;
use crate::file::File;
use crate::tree::{Label, Node, deeper};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/corelambda.pest"]
struct Grammar;

pub const CORE_LAMBDA: Printed = Printed {
    name: "corelambda",
    read,
    warnings: |_, _| Vec::new(),
    comment_marks: &["#", "--"],
    ..lambda::LAMBDA
};

fn read(file: &File) -> Result<Node> {
    let parse = || Grammar::parse(Rule::program, &file.text);
    let program = pairs::parse(file, parse, |failure| failure.explain(file, describe))?;
    Ok(lambda::term("core", convert(program)))
}

/// The tree for one of pest's pairs.
fn convert(pair: Pair<Rule>) -> Node {
    let (at, rule) = (place(&pair), pair.as_rule());
    let inner = pair.clone().into_inner().filter(|part| punctuation(part.as_rule()).is_none());
    let mut parts: Vec<Node> = deeper(|| inner.map(convert).collect());
    let label = match rule {
        Rule::integer => return lambda::integer(&pair),
        Rule::boolean => return Node::leaf(Label::Boolean(pair.as_str() == "true"), at),
        Rule::name | Rule::operator => return pairs::text(&pair),
        Rule::base_type => pair.as_str(),
        Rule::type_term if parts.len() == 2 => "->",
        Rule::term if parts[0].key() == Label::STRING => "Var",
        Rule::abs => {
            // The type goes last, so that an untyped `Abs` is the same without it.
            parts.swap(1, 2);
            "Abs"
        }
        Rule::app => "App",
        Rule::fix => "Fix",
        Rule::primitive => "Prim",
        Rule::conditional => "If",
        Rule::binding => "Let",
        Rule::term => return lambda::bracketed(parts.remove(0), at),
        _ => return parts.remove(0),
    };
    node(label, at, parts)
}

/// How an error names a rule that is only a sign or a keyword. Such a rule makes no node.
fn punctuation(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::open => "`(`",
        Rule::close => "`)`",
        Rule::comma => "`,`",
        Rule::colon => "`:` and a type",
        Rule::dot => "`.`",
        Rule::equals => "`=`",
        Rule::then_word => "`then`",
        Rule::else_word => "`else`",
        Rule::fi_word => "`fi`",
        Rule::in_word => "`in`",
        Rule::end_word => "`end`",
        Rule::EOI => "the end of the term",
        _ => return None,
    })
}

/// How an error names a rule that was expected.
fn describe(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::program | Rule::term => Some("a term"),
        Rule::name => Some("a name"),
        Rule::type_term | Rule::base_type => Some("a type (`Int`, `Bool` or `->(T, T)`)"),
        _ => punctuation(rule),
    }
}
