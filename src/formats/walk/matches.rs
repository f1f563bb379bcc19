//! What the walk grammar matches in a text, as a flat list.
//!
//! `build.rs` compiles this file too, so it uses nothing else in the crate.

use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/walk.pest"]
pub struct Grammar;

/// A rule that matched. The matches inside it follow it.
#[derive(Clone)]
pub struct Match {
    pub rule: Rule,
    pub start: u32,
    pub end: u32,
    /// How many matches it and those inside it are.
    pub size: u32,
}

/// The matches in a script, without its punctuation.
pub fn flatten(script: Pair<Rule>) -> Vec<Match> {
    let text = script.get_input();
    let (mut matches, mut open) = (Vec::<Match>::with_capacity(text.len() / 3), Vec::new());
    for token in script.tokens() {
        match token {
            pest::Token::Start { rule, pos }
                if rule != Rule::EOI && punctuation(rule).is_none() =>
            {
                open.push(matches.len());
                matches.push(Match { rule, start: pos.pos() as u32, end: 0, size: 0 });
            }
            pest::Token::End { rule, pos } => {
                if let Some(index) = open.pop_if(|index| matches[*index].rule == rule) {
                    let start = matches[index].start;
                    matches[index].end =
                        start + text[start as usize..pos.pos()].trim_ascii_end().len() as u32;
                    matches[index].size = (matches.len() - index) as u32;
                }
            }
            pest::Token::Start { .. } => {}
        }
    }
    matches
}

/// How an error names a rule that is only a sign or a word.
pub fn punctuation(rule: Rule) -> Option<&'static str> {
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
