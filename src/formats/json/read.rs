//! Reads JSON into a tree, in one pass and without recursion.
//!
//! Two steps take turns. `start_value` goes down, opening containers until it has read a whole
//! value. `end_value` goes up, closing containers until it finds a comma. Each gives true if a
//! value must come next.

use super::Json;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::data::{Labels, is_number};
use crate::formats::reading::{self, Builder, Escapes, Parsed, Scanner, WordCache};
use crate::tree::{Label, Symbol, Text, notation};

/// For each byte, whether it can be in a number or in a word such as `true`.
static IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
        byte += 1;
    }
    table
};

pub fn read(file: &File, dialect: Json) -> Result<Parsed> {
    let mut reader = Reader {
        scanner: Scanner::new(file),
        builder: Builder::new(file),
        open: Vec::new(),
        keys: Vec::new(),
        key_cache: WordCache::default(),
        string_cache: WordCache::default(),
        labels: Labels::default(),
        has_comments: dialect == Json::WithComments,
    };
    reader.skip_space()?;
    if reader.scanner.peek().is_none() && dialect != Json::Lines {
        return Err(reading::empty(file));
    }
    while reader.scanner.peek().is_some() {
        while reader.start_value()? || reader.end_value()? {}
        let end = reader.scanner.at;
        reader.skip_space()?;
        let on_new_line = file.text[end..reader.scanner.at].contains('\n');
        let help = match dialect {
            _ if reader.scanner.peek().is_none() => break,
            Json::Lines if on_new_line => continue,
            Json::Lines => "put each record on a line of its own",
            _ => "a file holds one value; put several in an array, or say `--from jsonl`",
        };
        return Err(reader.expected("the end of the JSON value").or_help(help));
    }
    let Reader { builder, scanner, .. } = reader;
    let root = if dialect == Json::Lines { builder.document() } else { builder.finish()? };
    Ok(Parsed::new(root, scanner.comments))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    /// Where each open object or array starts, and the bracket that closes it.
    open: Vec<(usize, u8)>,
    /// The key whose value is being read in each open object, and where it starts.
    keys: Vec<(Symbol, usize)>,
    key_cache: WordCache<'a, Symbol>,
    string_cache: WordCache<'a, Text>,
    labels: Labels,
    /// Whether comments and trailing commas are allowed.
    has_comments: bool,
}

impl<'a> Reader<'a> {
    /// Reads a whole value and gives false, or opens a container that is not empty and gives true.
    #[inline(always)]
    fn start_value(&mut self) -> Result<bool> {
        self.skip_space()?;
        let start = self.scanner.at;
        match self.scanner.peek() {
            Some(b'{') => return self.start_container(self.labels.object, b'}'),
            Some(b'[') => return self.start_container(self.labels.array, b']'),
            Some(b'"') => {
                let text = self.scanner.quoted(Escapes::Json)?;
                let text = self.string_cache.get(text, |text| text.into());
                self.builder.leaf(Label::String(text), start, self.scanner.at);
            }
            _ => {
                let rest = self.scanner.rest();
                let length = rest.bytes().position(|byte| !IN_WORD[usize::from(byte)]);
                let word = &rest[..length.unwrap_or(rest.len())];
                let label = match word {
                    "true" | "false" | "null" => notation::literal(word),
                    _ => Label::decimal(word)
                        .filter(|it| matches!(it, Label::Number(_)) || is_number(word)),
                };
                let label = label.ok_or_else(|| self.expected("a JSON value"))?;
                self.scanner.at += word.len();
                self.builder.leaf(label, start, self.scanner.at);
            }
        }
        Ok(false)
    }

    /// Opens an object or an array. An empty one is closed at once, which gives false.
    fn start_container(&mut self, label: Symbol, closer: u8) -> Result<bool> {
        let start = self.scanner.at;
        self.builder.open(Label::Symbol(label), start)?;
        self.scanner.at += 1;
        self.skip_space()?;
        if self.scanner.eat(closer) {
            self.builder.close(self.scanner.at);
            return Ok(false);
        }
        self.open.push((start, closer));
        self.start_member(closer)
    }

    /// Reads the key and the colon before a value, if the container is an object. It gives true.
    #[inline(always)]
    fn start_member(&mut self, closer: u8) -> Result<bool> {
        if closer == b'}' {
            let start = self.scanner.at;
            if self.scanner.peek() != Some(b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            let key = self.scanner.quoted(Escapes::Json)?;
            let key = self.key_cache.get(key, Symbol::new);
            self.keys.push((key, start));
            self.skip_space()?;
            if !self.scanner.eat(b':') {
                return Err(self.expected("`:`"));
            }
        }
        Ok(true)
    }

    /// Closes the keys and containers that end after a value, and says whether another value
    /// follows.
    #[inline(always)]
    fn end_value(&mut self) -> Result<bool> {
        while let Some(&(_, closer)) = self.open.last() {
            if let Some((key, start)) = self.keys.pop_if(|_| closer == b'}') {
                self.builder.wrap(Label::Symbol(key), start, self.scanner.at);
            }
            self.skip_space()?;
            let comma = self.scanner.at;
            if self.scanner.eat(b',') {
                self.skip_space()?;
                if self.scanner.peek() != Some(closer) {
                    return self.start_member(closer);
                }
                if !self.has_comments {
                    self.scanner.at = comma;
                    let error = self.scanner.error("JSON does not allow a trailing comma");
                    return Err(error.with_help("remove it, or say `--from jsonc`"));
                }
            }
            if !self.scanner.eat(closer) {
                return Err(self.expected(&format!("`,` or `{}`", char::from(closer))));
            }
            self.open.pop();
            self.builder.close(self.scanner.at);
        }
        Ok(false)
    }

    /// Skips space and comments. It is quick for the usual cases: no space, or a single one.
    #[inline(always)]
    fn skip_space(&mut self) -> Result<()> {
        let is_token = |byte| matches!(byte, Some(b'"' | b',' | b'0'..=b'~'));
        if is_token(self.scanner.peek())
            || (self.scanner.eat(b' ') && is_token(self.scanner.peek()))
        {
            return Ok(());
        }
        self.skip_more_space()
    }

    #[inline(never)]
    fn skip_more_space(&mut self) -> Result<()> {
        self.scanner.skip_space();
        if self.has_comments { self.skip_comments() } else { Ok(()) }
    }

    #[inline(never)]
    fn skip_comments(&mut self) -> Result<()> {
        loop {
            if self.scanner.rest().starts_with("//") {
                self.scanner.line_comment();
            } else if let Some(rest) = self.scanner.rest().strip_prefix("/*") {
                let unclosed = || self.scanner.error("this comment is never closed with `*/`");
                self.scanner.comment(rest.find("*/").ok_or_else(unclosed)? + 4, false);
            } else {
                return Ok(());
            }
            self.scanner.skip_space();
        }
    }

    /// The error for what stands here in place of `what`, with advice for the usual mistakes.
    #[cold]
    fn expected(&self, what: &str) -> Error {
        match (self.scanner.peek(), self.open.last()) {
            (None, Some((start, closer))) => self.scanner.unclosed(*start, char::from(*closer)),
            (Some(b'/' | b'#'), _) => self
                .scanner
                .error("JSON does not allow comments")
                .with_help("`--from jsonc` allows those with `//` and `/* */`"),
            (Some(b'\''), _) => {
                self.scanner.error("JSON strings take double quotes, not single quotes")
            }
            _ => self.scanner.expected(what),
        }
    }
}
