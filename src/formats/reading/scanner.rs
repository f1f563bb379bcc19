//! Moves through the text of a data format: space, words and quoted strings.
//!
//! These formats are read in one pass, straight into nodes. A pest parser would first hold a token
//! list many times the size of the file, which may be 256 MiB.

use std::borrow::Cow;

use super::{Comment, Escapes, expected, unescape};
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Place;

pub struct Scanner<'a> {
    pub file: &'a File,
    /// The file's text, kept here to save an indirection for each byte.
    text: &'a str,
    /// The byte offset of the next character.
    pub at: usize,
    /// The comments that have been passed.
    pub comments: Vec<Comment>,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a File) -> Scanner<'a> {
        Scanner::at(file, 0)
    }

    pub fn at(file: &'a File, at: usize) -> Scanner<'a> {
        Scanner { file, text: &file.text, at, comments: Vec::new() }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Moves past this byte if it is next, and says whether it was.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Skips space of any kind, no-break spaces included.
    #[inline(always)]
    pub fn skip_space(&mut self) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while let Some(b' ' | b'\t'..=b'\r') = bytes.get(at) {
            at += 1;
        }
        self.at = at;
        if let Some(0x80..) = bytes.get(at) {
            self.skip_unusual_space();
        }
    }

    #[cold]
    fn skip_unusual_space(&mut self) {
        self.take_while(char::is_whitespace);
    }

    #[inline]
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads the string that starts here, and gives its value. The next byte is taken as its quote.
    /// The result borrows from the file unless the string has escapes.
    #[inline(always)]
    pub fn quoted(&mut self, escapes: Escapes) -> Result<Cow<'a, str>> {
        let start = self.at + 1;
        match self.raw_quoted()? {
            (text, true) => unescape(self.file, start, start + text.len(), escapes).map(Cow::Owned),
            (text, false) => Ok(Cow::Borrowed(text)),
        }
    }

    /// Reads the string that starts here. Gives the text between its quotes with the escapes as
    /// they are, and whether it has any.
    #[inline(always)]
    pub fn raw_quoted(&mut self) -> Result<(&'a str, bool)> {
        let (start, bytes) = (self.at, self.text.as_bytes());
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
        Ok((&self.text[start + 1..end], escaped))
    }

    /// Moves past a comment that goes to the end of its line.
    pub fn line_comment(&mut self) {
        let length = self.rest().find('\n').unwrap_or(self.rest().len());
        self.comment(length, true);
    }

    /// Notes a comment of this length, and moves past it. A reader that backs up and passes a
    /// comment again does not note it twice.
    pub fn comment(&mut self, length: usize, ends_line: bool) {
        if self.comments.last().is_none_or(|last| last.range.start < self.at) {
            self.comments.push(Comment { range: self.at..self.at + length, ends_line });
        }
        self.at += length;
    }

    /// An error at the next character.
    #[cold]
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Error::rejected(message).at(self.file, self.at..self.at + length)
    }

    pub fn expected(&self, what: &str) -> Error {
        expected(self.file, self.at, what)
    }

    /// The error for a bracket at `start` that is still open at the end of the text.
    pub fn unclosed(&self, start: usize, closing: char) -> Error {
        Error::rejected(format!("the text ends before this is closed with `{closing}`"))
            .at(self.file, start..start + 1)
    }
}

/// The string literal at the start of a place, with its double quotes, if it has escapes and its
/// value is `text`. A writer uses it to keep a spelling such as `"\u00e9"`.
pub fn spelled_string<'a>(
    file: &'a File,
    place: Place,
    text: &str,
    escapes: Escapes,
) -> Option<&'a str> {
    let source = file.text.get(place.range()).filter(|source| source.starts_with('"'))?;
    let mut scanner = Scanner::at(file, place.range().start);
    let is_spelled = matches!(scanner.quoted(escapes), Ok(Cow::Owned(read)) if read == text);
    source.get(..scanner.at - place.range().start).filter(|_| is_spelled)
}
