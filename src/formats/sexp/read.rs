//! S-expressions to a tree.

use super::{LIST_TAGS, PREFIXES, STRING_TAGS, is_heading};
use crate::error::{File, Result};
use crate::formats::reading::{Builder, Scanner};
use crate::tree::{Label, Node, Symbol, notation};

pub fn read(file: &File) -> Result<Node> {
    let mut scanner = Scanner::new(file);
    let mut builder = Builder::new(file);
    // The bracket that closes each open node; none for a prefix, which one expression closes.
    let mut closers: Vec<Option<u8>> = Vec::new();
    if let Some(heading) = read_heading(&mut scanner) {
        builder.leaf(Label::symbol(heading), 0, scanner.at);
    }
    loop {
        skip_comments(&mut scanner)?;
        let start = scanner.at;
        if let Some(prefix) = mark(scanner.rest()) {
            builder.open(Label::symbol(prefix), start)?;
            closers.push(None);
            scanner.at += prefix.len();
            continue;
        }
        match (scanner.peek(), closers.last()) {
            (None, None) => return builder.finish(),
            (None, Some(Some(closer))) => {
                let start = builder.innermost().map_or(0, |open| open.start);
                return Err(scanner.unclosed(start, char::from(*closer)));
            }
            (Some(opener @ (b'(' | b'[')), _) => {
                scanner.at += 1;
                let label = if opener == b'[' { Symbol::LIST } else { read_head(&mut scanner)? };
                builder.open(Label::Symbol(label), start)?;
                closers.push(Some(if opener == b'[' { b']' } else { b')' }));
                continue;
            }
            (Some(next), Some(Some(closer))) if next == *closer => {
                scanner.at += 1;
                closers.pop();
                builder.close(scanner.at);
            }
            (Some(b'"'), _) => {
                builder.leaf(Label::String((*scanner.quoted()?).into()), start, scanner.at);
            }
            (Some(b'|'), _) => builder.leaf(Label::symbol(&scanner.quoted()?), start, scanner.at),
            _ => match read_word(&mut scanner) {
                "" => return Err(scanner.expected("an expression")),
                word => {
                    let label = literal(word).unwrap_or_else(|| Label::symbol(word));
                    builder.leaf(label, start, scanner.at);
                }
            },
        }
        while closers.pop_if(|closer| closer.is_none()).is_some() {
            builder.close(scanner.at);
        }
    }
}

/// The comments of a file that has been read, each with its offset.
pub fn comments(file: &File) -> Vec<(usize, &str)> {
    let (mut scanner, mut found) = (Scanner::new(file), Vec::new());
    read_heading(&mut scanner);
    while let Some(next) = scanner.rest().chars().next() {
        let start = scanner.at;
        if let Some(mark) = mark(scanner.rest()) {
            scanner.at += mark.len();
        } else if skip_comment(&mut scanner).unwrap_or(false) {
            found.push((start, file.text[start..scanner.at].trim_end()));
        } else if matches!(next, '"' | '|') {
            drop(scanner.quoted());
        } else {
            read_word(&mut scanner);
        }
        scanner.at = scanner.at.max(start + next.len_utf8());
    }
    found
}

fn read_heading<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    let line = scanner.rest().lines().next().filter(|line| is_heading(line))?;
    scanner.at += line.len();
    Some(line)
}

/// Reads the name that labels a list, if it starts with one and goes on.
fn read_head(scanner: &mut Scanner) -> Result<Symbol> {
    skip_comments(scanner)?;
    let start = scanner.at;
    let quoted = scanner.peek() == Some(b'|');
    let marked = mark(scanner.rest()).is_some();
    let name = if quoted { scanner.quoted()? } else { read_word(scanner).into() };
    if !marked && scanner.at > start {
        skip_comments(scanner)?;
        if scanner.peek() != Some(b')') {
            return Ok(Symbol::new(&name));
        }
    }
    scanner.at = start;
    Ok(Symbol::TUPLE)
}

pub fn read_word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let (start, rest) = (scanner.at, scanner.rest());
    // In `#\(` the bracket is a character, not the start of a list.
    if let Some(character) = rest.strip_prefix("#\\").and_then(|after| after.chars().next()) {
        scanner.at += 2 + character.len_utf8();
    }
    scanner.take_while(|c| c == ',' || (c != ';' && notation::is_word_character(c)));
    &rest[..scanner.at - start]
}

fn skip_comments(scanner: &mut Scanner) -> Result<()> {
    scanner.skip_space();
    while skip_comment(scanner)? {
        scanner.skip_space();
    }
    Ok(())
}

/// Says whether there was one.
fn skip_comment(scanner: &mut Scanner) -> Result<bool> {
    if scanner.eat(b';') {
        scanner.take_while(|character| character != '\n');
    } else if let Some(comment) = scanner.rest().strip_prefix("#|") {
        let length =
            comment.find("|#").ok_or_else(|| scanner.error("this comment is never closed"))?;
        scanner.at += length + 4;
    } else {
        return Ok(false);
    }
    Ok(true)
}

pub fn literal(word: &str) -> Option<Label> {
    match word {
        "#t" | "#true" => Some(Label::Boolean(true)),
        "#f" | "#false" => Some(Label::Boolean(false)),
        "true" | "false" => None,
        _ => notation::literal(word),
    }
}

/// The prefix or the tag that a text starts with.
pub fn mark(text: &str) -> Option<&'static str> {
    let prefix = PREFIXES.into_iter().find(|prefix| text.starts_with(prefix));
    if prefix.is_some() || !text.starts_with('#') {
        return prefix;
    }
    let touches = |tag, opener| text.strip_prefix(tag).is_some_and(|rest| rest.starts_with(opener));
    let list = LIST_TAGS.into_iter().find(|tag| touches(*tag, '('));
    list.or_else(|| STRING_TAGS.into_iter().find(|tag| touches(*tag, '"')))
}
