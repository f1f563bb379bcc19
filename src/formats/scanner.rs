//! What the readers of data formats share: space, words, quoted strings and their errors.
//!
//! These formats are read in one pass, straight into nodes. A pest parser would first hold a token
//! list many times the size of the file, which may be 256 MiB.

use std::borrow::Cow;

use crate::error::{Error, File, Result};
use crate::tree::{Text, notation};

pub struct Scanner<'a> {
    pub file: &'a File,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a File) -> Scanner<'a> {
        Scanner { file, at: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.file.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Skips space of any kind, no-break spaces included.
    #[inline]
    pub fn skip_space(&mut self) {
        loop {
            match self.peek() {
                Some(b' ' | b'\t'..=b'\r') => self.at += 1,
                Some(0x80..) => {
                    self.take_while(char::is_whitespace);
                    return;
                }
                _ => return,
            }
        }
    }

    #[inline]
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads the string that starts here, between two of its first character.
    pub fn quoted(&mut self) -> Result<Cow<'a, str>> {
        let (start, bytes) = (self.at, self.file.text.as_bytes());
        let (mut end, mut escaped) = (start + 1, false);
        loop {
            match bytes.get(end) {
                Some(b'\\') => (end, escaped) = (end + 2, true),
                Some(byte) if *byte == bytes[start] => break,
                Some(_) => end += 1,
                None => return Err(self.error("this quote is never closed")),
            }
        }
        self.at = end + 1;
        if escaped {
            unescape(self.file, start + 1, end, Escapes::Data).map(Cow::Owned)
        } else {
            Ok(Cow::Borrowed(&self.file.text[start + 1..end]))
        }
    }

    /// An error at the next character.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Error::rejected(message).at(self.file, self.at..self.at + length)
    }

    pub fn expected(&self, what: &str) -> Error {
        expected(self.file, self.at, what)
    }

    pub fn unclosed(&self, start: usize, closing: char) -> Error {
        Error::rejected(format!("the text ends before this is closed with `{closing}`"))
            .at(self.file, start..start + 1)
    }
}

/// Says what should stand at an offset and what does, or names what a word processor put there.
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

#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    /// An unknown escape is an error, so that `"C:\data"` does not lose its backslash unseen.
    Data,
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

/// The number of what the text after a backslash stands for, and what follows.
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
        '\n' | '\r' => {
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
