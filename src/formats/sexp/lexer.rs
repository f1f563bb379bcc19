//! Reads the tokens of a dialect of S-expressions. The style uses it too, to find how an atom was
//! spelled and to test how a symbol would be read.

use std::borrow::Cow;

use super::dialect::{Bars, Dialect};
use super::strings::Strings;
use crate::error::Result;
use crate::file::File;
use crate::formats::reading::{Escapes, Scanner};
use crate::tree::{Label, notation};

pub struct Lexer<'a> {
    pub scanner: Scanner<'a>,
    pub dialect: &'static Dialect,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a File, dialect: &'static Dialect, at: usize) -> Lexer<'a> {
        Lexer { scanner: Scanner::at(file, at), dialect }
    }

    /// Moves past space and comments.
    pub fn skip(&mut self) -> Result<()> {
        let Dialect { line_comment, block_comment, comma_is_space, strings, .. } = *self.dialect;
        loop {
            self.scanner.skip_space();
            let rest = self.scanner.rest();
            if line_comment.is_some_and(|mark| rest.starts_with(mark)) {
                self.scanner.line_comment();
            } else if let Some(marks) = block_comment.filter(|[open, _]| rest.starts_with(open)) {
                let unclosed = || self.scanner.error("this comment is never closed");
                self.scanner.comment(nested_length(rest, marks).ok_or_else(unclosed)?, false);
            } else if let Some(length) =
                (strings == Some(Strings::Scheme)).then(|| script_heading(rest)).flatten()
            {
                self.scanner.comment(length, false);
            } else if !(comma_is_space && self.scanner.eat(b',')) {
                return Ok(());
            }
        }
    }

    /// Reads a prefix or a tag, if one is next.
    pub fn mark(&mut self) -> Option<&'a str> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if let Some(prefix) = self.dialect.prefixes.iter().find(|it| rest.starts_with(**it)) {
            self.scanner.at += prefix.len();
            return Some(prefix);
        }
        let word = rest.starts_with('#').then(|| self.word())?;
        let touches = |next| {
            next == b'"'
                || b"([{".contains(&next) && self.dialect.brackets.contains(char::from(next))
        };
        if self.dialect.is_tag(word) && self.scanner.peek().is_some_and(touches) {
            return Some(word);
        }
        self.scanner.at = start;
        None
    }

    /// Reads a symbol, a string, a number or a constant, if one is next. `is_raw` says that a
    /// string's backslashes are not escapes.
    pub fn atom(&mut self, is_raw: bool) -> Result<Option<Label>> {
        if let Some(strings) = self.dialect.strings.filter(|_| self.scanner.peek() == Some(b'"')) {
            let text = match strings {
                _ if is_raw => self.scanner.raw_quoted()?.0.into(),
                Strings::Plain => self.scanner.quoted(Escapes::Data)?,
                _ => strings.unescape(self.scanner.raw_quoted()?.0).into(),
            };
            return Ok(Some(Label::String((*text).into())));
        }
        if let Some(text) = self.here_string() {
            return Ok(Some(Label::String(text.into())));
        }
        let is_quoted = self.is_at_bars();
        Ok(self.name()?.map(|name| {
            self.literal(&name).filter(|_| !is_quoted).unwrap_or_else(|| Label::symbol(&name))
        }))
    }

    /// Reads a word, or a symbol between bars.
    pub fn name(&mut self) -> Result<Option<Cow<'a, str>>> {
        if !self.is_at_bars() {
            return Ok(Some(self.word().into()).filter(|word: &Cow<str>| !word.is_empty()));
        }
        Ok(Some(match self.dialect.strings {
            Some(Strings::Racket) => {
                self.scanner.at += 1;
                let name = self.scanner.take_while(|it| it != '|');
                self.scanner.at += 1;
                name.into()
            }
            Some(Strings::Plain) | None => self.scanner.quoted(Escapes::Data)?,
            Some(strings) => strings.unescape(self.scanner.raw_quoted()?.0).into(),
        }))
    }

    /// The number, boolean or null that a word spells.
    pub fn literal(&self, word: &str) -> Option<Label> {
        let constants = [Label::Boolean(false), Label::Boolean(true), Label::Null];
        match self.dialect.constants.iter().position(|words| words.contains(&word)) {
            Some(index) => constants.into_iter().nth(index),
            None => notation::literal(word).filter(|label| label.key() == Label::NUMBER),
        }
    }

    /// Whether a whole symbol is between bars here. In Scheme a lone bar is a symbol itself.
    fn is_at_bars(&self) -> bool {
        let Some(inside) = self.scanner.rest().strip_prefix('|') else { return false };
        match (self.dialect.bars, self.dialect.strings) {
            (Bars::Nowhere, _) => false,
            (_, Some(Strings::Plain)) => true,
            _ => self.after_bar(inside).is_some_and(|after| {
                let is_on_line = !inside[..inside.len() - after.len()].contains('\n');
                !after.starts_with(|it| self.dialect.is_in_words(it))
                    && (is_on_line || self.dialect.bars == Bars::Anywhere)
            }),
        }
    }

    /// The text after the closing bar of a symbol. `inside` starts just after the opening bar.
    fn after_bar(&self, inside: &'a str) -> Option<&'a str> {
        let mut characters = inside.chars();
        loop {
            match characters.next()? {
                '|' => return Some(characters.as_str()),
                '\\' if self.dialect.strings != Some(Strings::Racket) => drop(characters.next()),
                '\n' if self.dialect.bars != Bars::Anywhere => return None,
                _ => {}
            }
        }
    }

    /// Reads a word, and gives it as it is spelled, with any backslashes and bars.
    fn word(&mut self) -> &'a str {
        let (whole, dialect) = (self.scanner.rest(), self.dialect);
        // A character literal and Guile's `#{a b}#` may hold what would otherwise end the word.
        let mut rest = match dialect.character.and_then(|mark| whole.strip_prefix(mark)) {
            Some(after) if dialect.strings == Some(Strings::Emacs) => after_emacs_character(after),
            Some(after) => after_one(after),
            None if dialect.strings == Some(Strings::Scheme) && whole.starts_with("#{") => whole
                .lines()
                .next()
                .and_then(|line| Some(&whole[line.find("}#")? + 2..]))
                .unwrap_or(whole),
            None => whole,
        };
        while let Some(next) = rest.chars().next().filter(|it| dialect.is_in_words(*it)) {
            rest = &rest[next.len_utf8()..];
            if next == '\\' && dialect.has_backslashes {
                rest = after_one(rest);
            } else if next == '|' && dialect.bars == Bars::Anywhere {
                rest = self.after_bar(rest).unwrap_or(rest);
            }
        }
        self.scanner.at += whole.len() - rest.len();
        &whole[..whole.len() - rest.len()]
    }

    /// Reads Racket's `#<<END`, if it is next. The string goes on until a line that is `END`.
    fn here_string(&mut self) -> Option<&'a str> {
        let rest = self.scanner.rest().strip_prefix("#<<");
        let (end, lines) =
            rest.filter(|_| self.dialect.strings == Some(Strings::Racket))?.split_once('\n')?;
        let length: usize =
            lines.split('\n').take_while(|line| *line != end).map(|it| it.len() + 1).sum();
        lines.get(length..).filter(|last| last.starts_with(end))?;
        self.scanner.at += "#<<\n".len() + 2 * end.len() + length;
        Some(&lines[..length.saturating_sub(1)])
    }
}

/// The text after its first character.
fn after_one(text: &str) -> &str {
    &text[text.chars().next().map_or(0, char::len_utf8)..]
}

/// The text after an Emacs character, whose `?` has been read. `?(`, `?\(`, `?\C-\M-;` and
/// `?\N{EM DASH}` are each one character.
fn after_emacs_character(mut text: &str) -> &str {
    let modifiers = ["\\C-", "\\M-", "\\S-", "\\H-", "\\A-", "\\s-", "\\^"];
    while let Some(after) = modifiers.iter().find_map(|modifier| text.strip_prefix(modifier)) {
        text = after;
    }
    match text.strip_prefix("\\N{").and_then(|name| name.split_once('}')) {
        Some((_, after)) => after,
        None => after_one(text.strip_prefix('\\').unwrap_or(text)),
    }
}

/// The length of Guile's `#! … !#`, if the text starts with one.
fn script_heading(text: &str) -> Option<usize> {
    text.strip_prefix("#!").filter(|rest| rest.starts_with(['/', ' ', '\n']))?;
    Some(text.find("!#")? + 2)
}

/// The length of the block comment that a text starts with, or none if it is never closed. Both
/// marks are two bytes long.
fn nested_length(text: &str, [open, close]: [&str; 2]) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0);
    while at == 0 || depth > 0 {
        let pair = bytes.get(at..at + 2)?;
        let change = i32::from(pair == open.as_bytes()) - i32::from(pair == close.as_bytes());
        (depth, at) = (depth + change, at + if change == 0 { 1 } else { 2 });
    }
    Some(at)
}
