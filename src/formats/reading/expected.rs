//! Makes the error "expected …, but found …".

use crate::error::Error;
use crate::file::File;
use crate::tree::notation;

/// The error for a text that should have `what` at an offset. If a typographic quote, dash or space
/// is there instead, the error says that.
pub fn expected(file: &File, at: usize, what: &str) -> Error {
    let rest = &file.text[at..];
    let found = next_token(rest);
    let error = match found.chars().next() {
        None => Error::rejected(format!("expected {what}, but the text ends")),
        Some('“' | '”' | '„' | '‘' | '’' | '«' | '»') => {
            Error::rejected(format!("{found} is a typographic quote, as word processors write"))
                .with_help("type a straight quote, \", in its place")
        }
        Some('–' | '—' | '−') => Error::rejected(format!("{found} is a typographic dash"))
            .with_help("type a minus, -, in its place"),
        Some(space) if space.is_whitespace() && !space.is_ascii() => {
            let code = u32::from(space);
            Error::rejected(format!("U+{code:04X} is a no-break or other special space"))
                .with_help("type a plain space in its place")
        }
        Some(unseen)
            if unseen.is_control() || unicode_width::UnicodeWidthChar::width(unseen) == Some(0) =>
        {
            let code = u32::from(unseen);
            Error::rejected(format!(
                "expected {what}, but found the invisible character U+{code:04X}"
            ))
        }
        Some(_) => Error::rejected(format!(
            "expected {what}, but found `{}`",
            notation::shortened(found, 30)
        )),
    };
    let at = if rest.is_empty() { file.text.trim_end().len() } else { at };
    error.at(file, at..at + found.len())
}

/// The word at the start of a text, or else its first character.
pub fn next_token(text: &str) -> &str {
    let word = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    &text[..word.unwrap_or(text.len()).max(text.chars().next().map_or(0, char::len_utf8))]
}
