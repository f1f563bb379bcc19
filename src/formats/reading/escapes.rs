//! The backslash escapes of JavaScript, which JSON, term notation and scripts share.

use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Text;

/// How strict to be about escapes. All three kinds know `\n`, `\x41`, `\u0041` and the like.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    /// Any punctuation may be escaped, but an unknown letter is an error, so that `"C:\data"` does
    /// not silently lose its backslash.
    Data,
    /// Like `Data`, but only a double quote, a slash or a backslash stands for itself, and a line
    /// break cannot be escaped.
    Json,
    /// An unknown escape is the character itself.
    JavaScript,
}

/// The string that a range of the file spells with JavaScript's backslash escapes.
pub fn unescape(file: &File, start: usize, end: usize, escapes: Escapes) -> Result<String> {
    let mut out = String::with_capacity(end - start);
    let mut rest = &file.text[start..end];
    while let Some((plain, escape)) = rest.split_once('\\') {
        out.push_str(plain);
        let Some((code, after)) = read_escape(escape, escapes) else {
            let at = end - escape.len() - 1;
            let shown = escape.chars().next().unwrap_or(' ');
            return Err(Error::rejected(format!("this `\\{shown}` is not a valid escape"))
                .at(file, at..at + 1 + shown.len_utf8())
                .with_help(
                    "write `\\\\` for a backslash, or `\\u00e9` for a character by number",
                ));
        };
        code.into_iter().for_each(|code| Text::push_code(&mut out, code));
        rest = after;
    }
    out.push_str(rest);
    Ok(out)
}

/// Reads the escape after a backslash, if it is valid. Gives its code point, or none for an escaped
/// line break, and the text that follows.
fn read_escape(text: &str, escapes: Escapes) -> Option<(Option<u32>, &str)> {
    let mut characters = text.chars();
    let (first, rest) = (characters.next()?, characters.as_str());
    let character = match first {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'v' => '\u{b}',
        '0' if !rest.starts_with(|next: char| next.is_ascii_digit()) => '\0',
        '0'..='9' => return None,
        '"' | '/' | '\\' => first,
        _ if escapes == Escapes::Json && !matches!(first, 'x' | 'u') => return None,
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
            return Some((
                None,
                if first == '\r' { rest.strip_prefix('\n').unwrap_or(rest) } else { rest },
            ));
        }
        'x' | 'u' => {
            let (digits, after) = match rest.strip_prefix('{') {
                Some(braced) if first == 'u' => braced.split_once('}')?,
                _ => rest.split_at_checked(if first == 'x' { 2 } else { 4 })?,
            };
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return (code <= char::MAX.into()).then_some((Some(code), after));
        }
        other if other.is_ascii_punctuation() || escapes == Escapes::JavaScript => other,
        _ => return None,
    };
    Some((Some(character.into()), rest))
}
