//! Comments are not in a tree, but an edit must know where they are.

use std::ops::Range;

#[derive(Clone)]
pub struct Comment {
    pub range: Range<usize>,
    /// Whether it is a line comment, which only the end of its line closes.
    pub ends_line: bool,
}

/// Finds the comments in a text that is known to be well formed. Each of `marks` starts a comment,
/// and each of `quotes` a string. `/*` ends at `*/`, and the other marks at the end of their line.
pub fn comments_outside_strings(text: &str, marks: &[&str], quotes: &str) -> Vec<Comment> {
    let (mut comments, mut at, mut quote) = (Vec::new(), 0, None);
    while let Some(character) = text[at..].chars().next() {
        let (start, rest) = (at, &text[at..]);
        at += character.len_utf8();
        match (quote, marks.iter().find(|mark| rest.starts_with(**mark))) {
            (Some(_), _) if character == '\\' => {
                at += text[at..].chars().next().map_or(0, char::len_utf8)
            }
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, Some(mark)) => {
                let ends_line = *mark != "/*";
                let end =
                    if ends_line { rest.find('\n') } else { rest[2..].find("*/").map(|it| it + 4) };
                at = start + end.unwrap_or(rest.len());
                comments.push(Comment { range: start..at, ends_line });
            }
            (None, None) => quote = quotes.contains(character).then_some(character),
        }
    }
    comments
}
