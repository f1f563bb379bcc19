//! The parser for scripts.
//!
//! `build.rs` compiles this file too, so it uses nothing else in the crate.

#[derive(pest_derive::Parser)]
#[grammar = "grammar/walk.pest"]
pub struct Grammar;

/// How an error names a rule that is only a sign or a keyword. Such a rule makes no node.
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
