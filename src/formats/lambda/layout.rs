//! Cuts a lambda file into its definitions and its term, by how its lines are indented.
//!
//! An *entry* is a line with the lines that continue it. Each entry that starts like a definition
//! is one, up to the first that does not. The rest of the file is the term.
//!
//! ```text
//! id = \x. x        an entry, and a definition
//! twice = \f x.     another
//!     f (f x)
//! twice id 1        the term
//! ```

use std::ops::Range;

use pest::Parser;

use super::{Grammar, Rule, parse};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::printed::has_leaf_in;
use crate::tree::{Node, deeper};

/// The range of each definition and of the term, with the rule that reads it. The term may be
/// missing if there are definitions.
pub fn parts(file: &File) -> Result<Vec<(Rule, Range<usize>)>> {
    let entries = entries(&file.text);
    let text = |entry: &Range<usize>| &file.text[entry.clone()];
    let opens_the_term =
        |entry: &Range<usize>| has_several_definitions(&file.text[entry.start..], entry.len());
    let defined = entries
        .iter()
        .take_while(|it| is_definition(text(it), entries.len()) && !opens_the_term(it));
    let mut parts: Vec<_> = defined.map(|entry| (Rule::definition, entry.clone())).collect();
    let rest = &entries[parts.len()..];
    // The lines of a `let a = t; b = u in …` need not be indented, so they are not further entries.
    let rest = if rest.first().is_some_and(opens_the_term) { &rest[..1] } else { rest };
    let refuse = |entry: &Range<usize>, message: &str, help: &str| {
        // An error in a definition comes earlier in the file, so it is reported first.
        parts.iter().try_for_each(|(rule, range)| parse(file, *rule, range.clone()).map(drop))?;
        Err(Error::rejected(message).at(file, entry.clone()).with_help(help))
    };

    // An entry after a whole term would be read as its arguments, which is unlikely to be meant in
    // a file with definitions.
    if let [first, others @ ..] = rest {
        let is_whole = || deeper(|| Grammar::parse(Rule::program, text(first)).is_ok());
        let stray = others.iter().find(|other| is_definition(text(other), entries.len()));
        let is_list = stray.is_some() || !parts.is_empty();
        if (is_list || !others.is_empty()) && has_odd_name(text(first)) {
            let help = "a name has letters, digits, `_`, `'` and `?`, and starts with no digit";
            return refuse(first, "this cannot be the name of a definition", help);
        }
        match stray.or(others.first()).filter(|_| is_list && is_whole()) {
            Some(entry) if stray.is_some() => {
                let help =
                    "put the term to reduce last, and indent lines that continue a definition";
                return refuse(entry, "this definition comes after the term", help);
            }
            Some(entry) => {
                let help = "indent it if it continues the line above; else keep one of the two";
                return refuse(entry, "this is a second term, and a file has one", help);
            }
            None => {}
        }
    }
    match rest.first() {
        None if !parts.is_empty() => {}
        first => parts.push((Rule::program, first.map_or(0, |it| it.start)..file.text.len())),
    }
    Ok(parts)
}

/// The ranges of the entries. A line continues an entry if it is indented further than the entry's
/// first line, or starts with `)` or `in`.
fn entries(text: &str) -> Vec<Range<usize>> {
    let mut entries: Vec<Range<usize>> = Vec::new();
    let (mut offset, mut margin) = (0, 0);
    for line in text.split_inclusive(['\n', '\r']) {
        let code = ["#", "--", "//"].iter().fold(line, |code, sign| before(code, sign));
        // A `;` that may separate definitions is kept, and the grammar decides if it starts a
        // comment.
        let may_separate = code.split_once(';').is_some_and(|(before, _)| {
            !before.trim().is_empty() && is_separator(&code[before.len()..])
        });
        let code = if may_separate { code } else { before(code, ";") }.trim_end();
        let (content, start) = (code.trim_start(), offset);
        let indent = code.len() - content.len();
        offset += line.len();
        let goes_on = indent > margin
            || content.starts_with(')')
            || content.split_whitespace().next() == Some("in");
        match entries.last_mut() {
            _ if content.is_empty() => {}
            Some(last) if goes_on => last.end = start + code.len(),
            _ => {
                entries.push(start + indent..start + code.len());
                margin = indent;
            }
        }
    }
    entries
}

/// Whether a text starts with a `;` before a further definition or an `in`.
fn is_separator(text: &str) -> bool {
    Grammar::parse(Rule::separator, text).is_ok()
}

/// Whether a text starts with `let a = t; b = u in`. `entry` is the length of its first entry. A
/// cheap test of that entry comes before the parse.
fn has_several_definitions(text: &str, entry: usize) -> bool {
    let near = &text[..text[entry..].find('\n').map_or(text.len(), |end| entry + end)];
    let is_likely = near.starts_with("let")
        && (near.trim_end() == "let"
            || near.match_indices(';').any(|(at, _)| is_separator(&text[at..])));
    is_likely && deeper(|| Grammar::parse(Rule::opening, text).is_ok())
}

/// A warning for the first comment that starts with `;` after a term, and holds a definition.
pub fn hidden_definitions(file: &File, tree: &Node) -> Vec<Error> {
    let mut starts = file.text.match_indices(';').map(|(at, _)| at).filter(|at| {
        let (before, line) = (
            file.text[..*at].rsplit('\n').next().unwrap_or_default(),
            before(&file.text[*at..], "\n"),
        );
        let is_first =
            !before.trim().is_empty() && !["#", "--", "//"].iter().any(|it| before.contains(it));
        is_first
            && line.contains('=')
            && (is_separator(line) || is_definition(line[1..].trim(), 1))
            && !has_leaf_in(tree, *at..at + line.len())
    });
    let warning = |at| {
        Error::warning("this `;` starts a comment, so the definition after it is not read")
            .at(file, at..at + 1)
            .with_help("put each definition on a line of its own, or write `let a = …; b = … in …`")
    };
    Vec::from_iter(starts.next().map(warning))
}

/// The text before the first `sign`, or all of it.
fn before<'a>(text: &'a str, sign: &str) -> &'a str {
    text.split_once(sign).map_or(text, |(before, _)| before)
}

/// Whether an entry starts like a definition. `entries` is how many the file has: if it is the only
/// one, `f x = y` is a term in which `=` is the operator.
fn is_definition(text: &str, entries: usize) -> bool {
    let heading = deeper(|| Grammar::parse(Rule::defining, text));
    heading.is_ok_and(|heading| {
        let rules: Vec<_> = heading.flatten().map(|pair| pair.as_rule()).collect();
        entries > 1 || rules.contains(&Rule::let_word) || !rules.contains(&Rule::word)
    })
}

/// Whether an entry starts like a definition of something that is not a name, as `is-zero = …`
/// does.
fn has_odd_name(text: &str) -> bool {
    let mut words = text.split_whitespace().skip_while(|word| ["let", "def"].contains(word));
    let is_odd = |word: &str| {
        !word.contains(['(', ')', '\\', 'λ', '`', '.'])
            && !Grammar::parse(Rule::name, word).is_ok_and(|name| name.as_str() == word)
    };
    words.next().is_some_and(is_odd) && matches!(words.next(), Some("=" | ":="))
}
