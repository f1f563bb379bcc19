//! Turns a pest parser's errors into plain words.

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};

use super::expected;
use crate::error::Error;
use crate::file::File;

/// Where a parse failed, and the rules that could have gone on from there.
pub struct Failure<R> {
    pub at: usize,
    pub expected: Vec<R>,
}

/// Converts a pest error. `explain` words a syntax error. The only other kind is pest's running out
/// of stack.
pub fn parse_error<R: RuleType>(
    file: &File,
    error: pest::error::Error<R>,
    explain: impl FnOnce(Failure<R>) -> Error,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            explain(Failure { at, expected: positives })
        }
        ErrorVariant::CustomError { .. } => too_deep(file, at),
    }
}

fn too_deep(file: &File, at: usize) -> Error {
    Error::rejected("this is nested deeper than the limit of 1,000 levels").at(file, at..at + 1)
}

impl<R: RuleType> Failure<R> {
    /// Says what was expected, in the words that `describe` has for the rules. For a bracket, a
    /// comment or a quote that is not closed, it points at the opening instead.
    pub fn explain(&self, file: &File, describe: impl Fn(R) -> Option<&'static str>) -> Error {
        let mut words: Vec<&str> = Vec::new();
        for word in self.expected.iter().filter_map(|rule| describe(*rule)) {
            if !words.contains(&word) {
                words.push(word);
            }
        }
        let what = if words.is_empty() { "something else".into() } else { words.join(" or ") };
        let (before, rest) = file.text.split_at(self.at);
        let previous = without_final_comments(before).trim_end().len();
        let next_line = before[previous..].contains('\n');
        let closer = words.iter().find(|word| ["`)`", "`]`", "`}`"].contains(word));
        match closer.and_then(|closer| Some((closer, innermost_open(before)?))) {
            Some((closer, open)) if rest.is_empty() => {
                Error::rejected(format!("this bracket is never closed with {closer}"))
                    .at(file, open..open + 1)
            }
            _ if rest.starts_with([')', ']', '}']) && innermost_open(before).is_none() => {
                Error::rejected("this bracket closes nothing").at(file, self.at..self.at + 1)
            }
            _ if next_line && words.first().is_some_and(|word| ["`;`", "`)`"].contains(word)) => {
                Error::rejected(format!("expected {what} at the end of this line"))
                    .at(file, previous..previous)
            }
            _ if rest.starts_with("/*") => {
                Error::rejected("this comment is never closed with `*/`")
                    .at(file, self.at..self.at + 2)
            }
            _ if is_unclosed_string(rest) => {
                Error::rejected("this quote is not closed on its line")
                    .at(file, self.at..self.at + 1)
            }
            _ => expected(file, self.at, &what),
        }
    }
}

/// The characters that end a `//` comment.
pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// The text without the space and the `//` and `/* */` comments at its end.
pub fn without_final_comments(text: &str) -> &str {
    let (mut rest, mut end) = (text.trim_start(), 0);
    while let Some(first) = rest.chars().next() {
        let comment = match rest.get(..2) {
            Some("//") => Some(rest.find(LINE_ENDS)),
            Some("/*") => Some(rest[2..].find("*/").map(|at| at + 4)),
            _ => None,
        };
        let mut escaped = false;
        let closes = |character| {
            let closes = character == first && !escaped;
            escaped = character == '\\' && !escaped;
            closes
        };
        let length = comment.unwrap_or_else(|| match first {
            '"' | '\'' | '`' => rest[1..].find(closes).map(|at| at + 2),
            _ => Some(first.len_utf8()),
        });
        rest = &rest[length.unwrap_or(rest.len())..];
        if comment.is_none() {
            end = text.len() - rest.len();
        }
        rest = rest.trim_start();
    }
    &text[..end]
}

/// Whether a text starts with a quote that is not closed on its line.
fn is_unclosed_string(rest: &str) -> bool {
    let line = rest.lines().next().unwrap_or_default().replace("\\\\", "");
    ['"', '\'', '`'].into_iter().any(|quote| {
        line.starts_with(quote)
            && line.matches(quote).count() == 1 + line.matches(&format!("\\{quote}")).count()
    })
}

/// The offset of the last bracket that a text opens and does not close, outside strings and
/// comments.
fn innermost_open(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    // What will end the string or the comment that the scan is in.
    let mut until: Option<&str> = None;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        let rest = &text[at..];
        match (until, character) {
            (Some("\"" | "'" | "`"), '\\') => drop(characters.next()),
            (Some(end), _) => until = until.filter(|_| !rest.starts_with(end)),
            (None, '"' | '\'' | '`') => until = Some(&rest[..1]),
            (None, '/') if rest.starts_with("//") => until = Some("\n"),
            (None, '/') if rest.starts_with("/*") => until = Some("*/"),
            (None, '(' | '[' | '{') => open.push(at),
            (None, ')' | ']' | '}') => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}
