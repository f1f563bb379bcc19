//! Walk scripts, as trees. The compiler starts from this tree, and so can a walk.

use std::iter::Peekable;

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use smallvec::{SmallVec, smallvec};

use super::scanner::{Escapes, unescape};
use super::syntax::{self, Failure, node, place};
use crate::error::{Error, File, Result};
use crate::tree::{Label, Node, Place, Symbol, Text, notation};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/walk.pest"]
struct Grammar;

pub fn read(file: &File) -> Result<Node> {
    let parse = || Grammar::parse(Rule::Script, &file.text);
    let script = syntax::parse(file, parse, |failure| explain(file, &failure))?;
    Converter { file, labels: [None; RULES] }.convert(script)
}

/// Where each token and each comment of a script stands.
pub fn tokens(file: &File) -> Vec<Place> {
    let pairs = Grammar::parse(Rule::tokens, &file.text).into_iter().flatten();
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| place(&pair)).collect()
}

/// More than the grammar has.
const RULES: usize = 128;

struct Converter<'a> {
    file: &'a File,
    /// The label for each rule, made when it is first needed.
    labels: [Option<Symbol>; RULES],
}

impl Converter<'_> {
    fn convert(&mut self, pair: Pair<Rule>) -> Result<Node> {
        let (at, rule) = (place(&pair), pair.as_rule());
        let mut children = match rule {
            Rule::Name | Rule::Predefined | Rule::Tree | Rule::Modifier | Rule::Type => {
                smallvec![syntax::text(&pair)]
            }
            Rule::Word => return Ok(syntax::text(&pair)),
            Rule::Number | Rule::Signed | Rule::Constant => {
                let label = notation::literal(pair.as_str()).expect("the grammar's literals");
                return Ok(Node::leaf(label.plain().clone(), at));
            }
            Rule::String => {
                let text =
                    unescape(self.file, at.range().start + 1, at.range().end - 1, Escapes::Data)?;
                return Ok(Node::leaf(Label::String(Text::shared(&text)), at));
            }
            Rule::chain | Rule::subject => return syntax::deeper(|| self.chain(pair.into_inner())),
            Rule::Do => return self.command(pair),
            _ => syntax::deeper(|| self.parts(pair.into_inner()))?,
        };
        if rule == Rule::group || (rule == Rule::Either && children.len() == 1) {
            return Ok(children.remove(0));
        }
        let label =
            self.labels[rule as usize].get_or_insert_with(|| Symbol::new(&format!("{rule:?}")));
        Ok(Node::new(Label::Symbol(*label), at, children))
    }

    fn parts(&mut self, pairs: Pairs<Rule>) -> Result<SmallVec<[Node; 4]>> {
        let mut parts = SmallVec::new();
        for part in pairs {
            if part.as_rule() != Rule::EOI && punctuation(part.as_rule()).is_none() {
                parts.push(self.convert(part)?);
            }
        }
        Ok(parts)
    }

    /// A statement that starts with an operand: a call, an assignment, or `n++`.
    fn command(&mut self, pair: Pair<Rule>) -> Result<Node> {
        let at = place(&pair);
        let mut pairs = pair.into_inner().peekable();
        let target = self.operand(&mut pairs)?;
        let Some(sign) = pairs.next_if(|next| next.as_rule() != Rule::semicolon) else {
            return Ok(node("Do", at, [target]));
        };
        let mut children = vec![syntax::text(&sign), target];
        if let Some(value) = pairs.next_if(|next| next.as_rule() == Rule::chain) {
            children.push(self.convert(value)?);
        }
        Ok(node("Assign", at, children))
    }

    fn chain(&mut self, pairs: Pairs<Rule>) -> Result<Node> {
        let mut pairs = pairs.peekable();
        let first = self.operand(&mut pairs)?;
        let mut rest = Vec::new();
        while let Some(operator) = pairs.next() {
            rest.push(match operator.as_rule() {
                Rule::is => ("is", self.parts(operator.into_inner())?.remove(0)),
                _ => (operator.as_str(), self.operand(&mut pairs)?),
            });
        }
        let join = |left: Node, operator, right: Node| {
            node(operator, left.place().to(right.place()), [left, right])
        };
        Ok(syntax::group_operators(first, rest, |operator| syntax::precedence(operator), join))
    }

    fn operand(&mut self, pairs: &mut Peekable<Pairs<Rule>>) -> Result<Node> {
        let prefixes: Vec<_> =
            std::iter::from_fn(|| pairs.next_if(|next| next.as_rule() == Rule::prefix)).collect();
        let primary = pairs.next().expect("an operand after its prefixes");
        let mut at = place(&primary);
        let mut tree = self.convert(primary)?;
        let postfixes = [Rule::Arguments, Rule::Field, Rule::Index, Rule::Tree];
        while let Some(postfix) = pairs.next_if(|next| postfixes.contains(&next.as_rule())) {
            at = at.to(place(&postfix));
            let (label, mut children) = match postfix.as_rule() {
                Rule::Tree => ("Tree", smallvec![syntax::text(&postfix)]),
                Rule::Arguments => ("Call", self.parts(postfix.into_inner())?),
                Rule::Field => ("Field", self.parts(postfix.into_inner())?),
                _ => ("Index", self.parts(postfix.into_inner())?),
            };
            children.insert(0, tree);
            tree = node(label, at, children);
        }
        Ok(prefixes
            .iter()
            .rfold(tree, |tree, prefix| node(prefix.as_str(), place(prefix).to(at), [tree])))
    }
}

fn explain(file: &File, failure: &Failure<Rule>) -> Error {
    let expects = |rule| failure.expected.contains(&rule);
    let error = failure.explain(file, |rule| match rule {
        Rule::Do | Rule::Script => Some("a statement"),
        Rule::chain | Rule::subject | Rule::Choose => Some("an expression"),
        Rule::Either | Rule::Items | Rule::Arm | Rule::Case => Some("a pattern"),
        Rule::Name | Rule::Word | Rule::Parameter | Rule::Predefined
            if !expects(Rule::Constant) =>
        {
            Some("a name")
        }
        Rule::Entry => Some("a key"),
        Rule::Block => Some("`{`"),
        _ => punctuation(rule),
    });
    match file.text[failure.at..].chars().next() {
        Some('=') if file.text[..failure.at].ends_with(['=']) || expects(Rule::operator) => {
            error.or_help("compare with `==` and `!=`")
        }
        Some('?') if expects(Rule::operator) => error.or_help("write `if c then a else b`"),
        _ => error,
    }
}

fn punctuation(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::semicolon => "`;`",
        Rule::close_round => "`)`",
        Rule::close_square => "`]`",
        Rule::open_brace => "`{`",
        Rule::close_brace => "`}`",
        Rule::equals => "`=`",
        Rule::colon => "`:`",
        Rule::arrow => "`=>`",
        Rule::to => "`to`",
        Rule::in_word => "`in`",
        Rule::then_word => "`then`",
        Rule::else_word => "`else`",
        _ => return None,
    })
}
