//! Parses a script into a flat list of matches, which is quicker to go through than pest's pairs.

use pest::Parser;

use crate::error::{Error, File, Result};
use crate::formats::syntax::{self, Failure};
use crate::tree::Place;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/walk.pest"]
struct Grammar;

/// A rule that matched. The matches inside it follow it.
pub struct Match {
    pub rule: Rule,
    pub place: Place,
    /// How many matches it and those inside it are.
    pub size: u32,
}

/// The matches in a script, without its punctuation.
pub fn parse(file: &File) -> Result<Vec<Match>> {
    let script = syntax::parse(
        file,
        || Grammar::parse(Rule::Script, &file.text),
        |failure| explain(file, &failure),
    )?;
    let (mut matches, mut open) = (Vec::<Match>::with_capacity(file.text.len() / 3), Vec::new());
    for token in script.tokens() {
        match token {
            pest::Token::Start { rule, pos }
                if rule != Rule::EOI && punctuation(rule).is_none() =>
            {
                open.push(matches.len());
                matches.push(Match { rule, place: Place::new(pos.pos(), 0), size: 0 });
            }
            pest::Token::End { rule, pos } => {
                if let Some(index) = open.pop_if(|index| matches[*index].rule == rule) {
                    let start = matches[index].place.range().start;
                    matches[index].place = Place::new(
                        start,
                        start + file.text[start..pos.pos()].trim_ascii_end().len(),
                    );
                    matches[index].size = (matches.len() - index) as u32;
                }
            }
            pest::Token::Start { .. } => {}
        }
    }
    Ok(matches)
}

/// Where each token and each comment of a script stands.
pub fn tokens(file: &File) -> Vec<Place> {
    let pairs = Grammar::parse(Rule::tokens, &file.text).into_iter().flatten();
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| syntax::place(&pair)).collect()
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
