//! Reads what it can of a script with syntax errors, so that several can be reported and the rest
//! can still be checked.
//!
//! At each error it tries ranges around it, mostly the smallest first, and replaces by spaces the
//! first one that lets the parser get past it. Spaces keep every offset the same. If no range does,
//! the whole text is left out.

use std::ops::Range;

use super::parse::{fails_at, tokens};
use super::read;
use crate::error::Error;
use crate::file::File;
use crate::formats::reading::pairs::node;
use crate::limits;
use crate::tree::{Node, Place};

/// After so many errors, the next one ends the search.
const MOST_ERRORS: usize = 20;
/// How many bytes may be parsed, in all, in the search for what to leave out.
const EFFORT: usize = 8 * limits::MIB;

/// What could be read of a script.
pub struct Partial {
    /// The tree of the text that was not left out. Its places refer to the whole text.
    pub root: Node,
    pub errors: Vec<Error>,
    /// The ranges that were left out, one for each error.
    pub skipped: Vec<Range<usize>>,
}

pub fn read_leniently(file: &File) -> Partial {
    let mut error = match read(file) {
        Ok(root) => return Partial { root, errors: Vec::new(), skipped: Vec::new() },
        Err(error) => error,
    };
    let (mut errors, mut skipped) = (Vec::new(), Vec::new());
    let (mut rest, mut effort) = (File::new(&*file.name, &*file.text), EFFORT);
    loop {
        let at = error.range().map_or(0, |range| range.start);
        // Whether leaving out a range lets the parser go on into the text after it.
        let mut is_enough = |range: &Range<usize>| {
            let Some(left) = effort.checked_sub(rest.text.len()) else { return false };
            effort = left;
            let next = rest.text.len() - rest.text[range.end..].trim_start().len();
            fails_at(&blanked(&rest.text, range.clone())).is_none_or(|failure| failure > next)
        };
        let candidates =
            if errors.len() < MOST_ERRORS { candidates(&rest, at) } else { Vec::new() };
        let found = candidates.into_iter().find(|range| is_enough(range));
        errors.push(error.moved_to(file));
        skipped.push(found.unwrap_or(0..file.text.len()));
        rest.text = blanked(&rest.text, skipped[skipped.len() - 1].clone());
        match read(&rest) {
            Ok(root) => return Partial { root, errors, skipped },
            Err(next) if !rest.text.trim().is_empty() => error = next,
            Err(_) => {
                return Partial { root: node("Script", Place::default(), []), errors, skipped };
            }
        }
    }
}

/// The text with a space for each byte in a range, except for line breaks.
fn blanked(text: &str, range: Range<usize>) -> String {
    let blank = text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    [&text[..range.start], &blank.collect::<String>(), &text[range.end..]].concat()
}

/// The ranges that might be left out to be rid of an error at an offset, the smallest first: the
/// statement up to the end of its line, that whole statement, up to three before or around it, the
/// declaration, and the rest of the file.
fn candidates(file: &File, at: usize) -> Vec<Range<usize>> {
    let text = &file.text;
    let tokens: Vec<_> = tokens(file).into_iter().map(Place::range).collect();
    let spelled = |index: usize| tokens.get(index).map_or("", |token| &text[token.clone()]);
    // An error at the end of a line is in the statement before it.
    let here = tokens.partition_point(|token| token.start <= at).saturating_sub(1);
    let ends_statement = |index: usize| match spelled(index) {
        ";" | "}" => !["else", ";", ",", ")", "]"].contains(&spelled(index + 1)),
        _ => false,
    };
    // The index of the first token of the statement that holds a token.
    let start_before = |index: usize| {
        let mut depth = 0;
        let is_before = |index: &usize| {
            let is_outside = depth == 0 && (ends_statement(*index) || spelled(*index) == "{");
            depth += i32::from(spelled(*index) == "}")
                - i32::from(spelled(*index) == "{" && !is_outside);
            is_outside
        };
        (0..index).rfind(is_before).map_or(0, |before| before + 1)
    };
    // Where the statement ends that starts at a token, and not before the error.
    let end_after = |first: usize| {
        let mut depth = 0;
        for (index, token) in tokens.iter().enumerate().skip(first) {
            depth += i32::from(spelled(index) == "{") - i32::from(spelled(index) == "}");
            match depth {
                ..0 => return token.start,
                0 if index >= here && ends_statement(index) => return token.end,
                _ => {}
            }
        }
        text.len()
    };
    let line_end = text[at..].find('\n').map_or(text.len(), |length| at + length);
    let mut first = start_before(here);
    let start = tokens.get(first).map_or(at, |token| token.start.min(at));
    let line = start..line_end.min(end_after(first)).max(start);
    let mut candidates = Vec::from_iter(Some(line).filter(|it| !text[it.clone()].contains('{')));
    for _ in 0..4 {
        candidates.extend(tokens.get(first).map(|token| token.start..end_after(first)));
        first = start_before(first.saturating_sub(1));
    }
    // A declaration is taken to start at each word that is not indented.
    let is_heading = |start: &usize| {
        (*start == 0 || text[..*start].ends_with('\n'))
            && text[*start..].starts_with(char::is_alphabetic)
    };
    let starts = || tokens.iter().map(|token| token.start).filter(is_heading);
    let heading = starts().rfind(|start| *start <= at).unwrap_or(0);
    let earlier = starts().rfind(|start| *start < heading);
    candidates.push(heading..starts().find(|start| *start > at).unwrap_or(text.len()));
    // A brace that is not closed shows only at the next declaration.
    let is_open = |range: &Range<usize>| {
        text[range.clone()].matches('{').count() > text[range.clone()].matches('}').count()
    };
    let unclosed = earlier.map(|earlier| earlier..heading).filter(is_open);
    candidates.splice(..0, unclosed.filter(|_| !text[heading..at].contains('\n')));
    candidates.push(heading..text.len());
    candidates.retain(|range| !text[range.clone()].trim().is_empty());
    candidates
}
