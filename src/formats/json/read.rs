//! JSON to a tree.

use std::borrow::Cow;

use super::{Labels, is_number};
use crate::error::{Error, File, Result};
use crate::formats::Format;
use crate::formats::reading::{self, Builder, Escapes, Parsed, Scanner};
use crate::tree::{Label, Symbol, notation};

const RECENT: usize = 64;

pub fn read(file: &File, format: Format) -> Result<Parsed> {
    let mut reader = Reader {
        scanner: Scanner::new(file),
        builder: Builder::new(file),
        open: Vec::new(),
        keys: Vec::new(),
        recent: [None; RECENT],
        labels: Labels::default(),
        has_comments: format == Format::JsonWithComments,
    };
    reader.skip_space()?;
    if reader.scanner.peek().is_none() && format != Format::JsonLines {
        return Err(reading::empty(file));
    }
    while reader.scanner.peek().is_some() {
        while reader.start_value()? || reader.end_value()? {}
        let end = reader.scanner.at;
        reader.skip_space()?;
        let on_new_line = file.text[end..reader.scanner.at].contains('\n');
        let help = match format {
            _ if reader.scanner.peek().is_none() => break,
            Format::JsonLines if on_new_line => continue,
            Format::JsonLines => "put each record on a line of its own",
            _ => "a file holds one value; put several in an array, or say `--from jsonl`",
        };
        return Err(reader.expected("the end of the JSON value").or_help(help));
    }
    let Reader { builder, scanner, .. } = reader;
    let root = if format == Format::JsonLines { builder.document() } else { builder.finish()? };
    Ok(Parsed { root, comments: scanner.comments })
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    /// Where each open object or array starts, and the bracket that closes it.
    open: Vec<(usize, u8)>,
    /// The key whose value is being read in each open object, and where it starts.
    keys: Vec<(Symbol, usize)>,
    /// Records repeat their keys, so the last few are kept, by their length and first letter.
    recent: [Option<(&'a str, Symbol)>; RECENT],
    labels: Labels,
    /// Whether comments and trailing commas are allowed.
    has_comments: bool,
}

impl<'a> Reader<'a> {
    /// Reads a whole value, or the start of one and says that a value follows inside it.
    #[inline(always)]
    fn start_value(&mut self) -> Result<bool> {
        self.skip_space()?;
        let start = self.scanner.at;
        let label = match self.scanner.peek() {
            Some(b'{') => return self.start_container(self.labels.object, b'}'),
            Some(b'[') => return self.start_container(self.labels.array, b']'),
            Some(b'"') => Label::String((*self.scanner.quoted(Escapes::Json)?).into()),
            _ => {
                let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
                let rest = self.scanner.rest();
                let word = &rest[..rest.as_bytes().iter().take_while(in_word).count()];
                self.scanner.at += word.len();
                match Label::decimal(word).or_else(|| notation::literal(word)) {
                    Some(label) if label.key() != Label::NUMBER || is_number(word) => label,
                    _ => {
                        self.scanner.at = start;
                        return Err(self.expected("a JSON value"));
                    }
                }
            }
        };
        self.builder.leaf(label, start, self.scanner.at);
        Ok(false)
    }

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

    #[inline(always)]
    fn start_member(&mut self, closer: u8) -> Result<bool> {
        if closer == b'}' {
            let start = self.scanner.at;
            if self.scanner.peek() != Some(b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            let key = self.scanner.quoted(Escapes::Json)?;
            let key = self.symbol(key);
            self.keys.push((key, start));
            self.skip_space()?;
            if !self.scanner.eat(b':') {
                return Err(self.expected("`:`"));
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn symbol(&mut self, key: Cow<'a, str>) -> Symbol {
        let Cow::Borrowed(key) = key else { return Symbol::new(&key) };
        let first = key.bytes().next().map_or(0, usize::from);
        match &mut self.recent[(7 * key.len() + first) % RECENT] {
            Some((known, symbol)) if known.len() == key.len() && known.bytes().eq(key.bytes()) => {
                *symbol
            }
            entry => entry.insert((key, Symbol::new(key))).1,
        }
    }

    /// Closes all that ends after a value, and says whether another value follows.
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

    #[inline(always)]
    fn skip_space(&mut self) -> Result<()> {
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
