//! Parses a script, and words its syntax errors.

use std::borrow::Cow::Borrowed;

use pest::Parser;
use pest::error::InputLocation;

use super::grammar::{Grammar, Rule, punctuation};
use super::plan::{Naming, Piece, Plan};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::reading::{Comment, Failure, next_token, pairs};
use crate::tree::{Place, deeper};

/// The text of each predefined walk, and the plan that `build.rs` made of it.
static PLANNED: &[(&str, Plan)] = include!(concat!(env!("OUT_DIR"), "/planned.rs"));

/// The plan of a script. A text that equals a predefined walk's is not parsed again.
pub fn parse(file: &File) -> Result<Plan> {
    if let Some((_, plan)) = PLANNED.iter().find(|(text, _)| *text == file.text) {
        return Ok(plan.clone());
    }
    let parse = || Grammar::parse(Rule::Script, &file.text);
    Ok(Plan::of(pairs::parse(file, parse, |failure| explain(file, &failure))?))
}

/// The offset at which the parser fails, or none if the text is a script.
pub fn fails_at(text: &str) -> Option<usize> {
    let error = deeper(|| Grammar::parse(Rule::Script, text)).err()?;
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    Some(at)
}

/// The place of each token and each comment of a script, even one with syntax errors.
pub fn tokens(file: &File) -> Vec<Place> {
    let pairs = Grammar::parse(Rule::tokens, &file.text).into_iter().flatten();
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| pairs::place(&pair)).collect()
}

pub fn comments(file: &File) -> Vec<Comment> {
    let comment = |place: Place| match file.text[place.range()].get(..2)? {
        mark @ ("//" | "/*") => Some(Comment { range: place.range(), ends_line: mark == "//" }),
        _ => None,
    };
    tokens(file).into_iter().filter_map(comment).collect()
}

/// Says what was expected, and adds advice for the usual mistakes.
fn explain(file: &File, failure: &Failure<Rule>) -> Error {
    let expects = |rule| failure.expected.contains(&rule);
    let error = failure.explain(file, |rule| match rule {
        Rule::Do if expects(Rule::then_word) => Some("`then` or `{`"),
        Rule::Do | Rule::Script => Some("a statement"),
        Rule::chain | Rule::subject | Rule::Choose => Some("an expression"),
        Rule::Either | Rule::Items | Rule::Arm | Rule::Case => Some("a pattern"),
        Rule::Name | Rule::Word | Rule::Parameter | Rule::Predefined
            if !expects(Rule::Constant) =>
        {
            Some("a name")
        }
        Rule::Entry | Rule::Member => Some("a key"),
        Rule::Block if !expects(Rule::Do) => Some("`{`"),
        Rule::then_word if expects(Rule::Do) => None,
        _ => punctuation(rule),
    });
    let mut words = file.text[..failure.at].split(|c: char| !c.is_alphanumeric() && c != '_');
    let last_word = words.rfind(|word| !word.is_empty());
    let next_word = next_token(&file.text[failure.at..]);
    // `delete;` is right as it is, so only what follows the word itself is a misuse.
    let is_misused =
        |word: &&str| *word != "delete" || file.text[..failure.at].trim_end().ends_with("delete");
    let near = [Some(next_word), last_word].into_iter().flatten();
    if let Some(advice) = near.filter(is_misused).find_map(instead_of) {
        return error.or_help(advice);
    }
    let line = file.text[..failure.at].rsplit('\n').next().unwrap_or_default();
    if ["walk ", "action ", "function ", "const ", "test ", "private "].contains(&line)
        && expects(Rule::semicolon)
    {
        return error.or_help("is a `}` missing above this declaration?");
    }
    let statement = line.rsplit([';', '{']).next().unwrap_or_default();
    let has = |word: &str| statement.split_whitespace().any(|it| it == word);
    let rest = &file.text[failure.at..];
    match rest.chars().next() {
        Some(sign @ ('+' | '-' | '*' | '/')) if rest[1..].starts_with('(') => {
            error.or_help(&format!("a label that is a sign needs quotes: `\"{sign}\"(x, y)`"))
        }
        _ if statement.trim_start().starts_with("rewrite ") && statement.contains("=>") => error
            .or_help("`rewrite P => e;` takes the new node; for a statement, write `find P => …`"),
        Some('@' | '#') => {
            error.or_help("a label that is not a plain word needs quotes: `\"@id\"(x)`")
        }
        Some('=') if file.text[..failure.at].ends_with(['=']) || expects(Rule::operator) => {
            error.or_help("compare with `==` and `!=`")
        }
        Some('?') if expects(Rule::operator) => error.or_help("write `if c then a else b`"),
        _ if has("not") => error.or_help(instead_of("not").unwrap_or_default()),
        Some(';') if has("walk") && !has("to") => {
            error.or_help("to move, write `walk to`, as in `walk to parent;`")
        }
        Some(',') if (has("print") || has("println")) && expects(Rule::semicolon) => {
            error.or_help("`print` takes one value, so join several with `+`")
        }
        _ => error,
    }
}

/// What to write instead of a keyword from another language.
pub fn instead_of(word: &str) -> Option<&'static str> {
    Some(match word {
        "and" | "or" | "not" => "write `&&`, `||` and `!`",
        "var" => "declare a variable with `let` or `state`",
        "loop" => "loop with `for x in xs { … }` or `while c { … }`",
        "break" | "continue" => "a loop has no exit of its own; put it in a function, and `return`",
        "delete" | "del" => {
            "`delete;` removes the current node, as in `if ?password(_) then delete;`"
        }
        "elif" => "write `else if`",
        _ => return None,
    })
}
