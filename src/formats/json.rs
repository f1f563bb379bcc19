//! JSON: `{"a": [1, "x"]}` is `object(a(array(1, "x")))`.

use super::reading::{self, Builder, Scanner};
use super::{Writer, new_line};
use crate::error::{Error, File, Result};
use crate::tree::{Cursor, Label, Node, Symbol, notation};

pub fn read(file: &File) -> Result<Node> {
    let mut reader = Reader {
        scanner: Scanner::new(file),
        builder: Builder::new(file),
        open: Vec::new(),
        labels: Labels::default(),
    };
    if file.text.trim_start().is_empty() {
        return Err(reading::empty(file));
    }
    while reader.start_value()? || reader.end_value()? {}
    reader.builder.finish()
}

struct Labels {
    object: Symbol,
    array: Symbol,
}

impl Default for Labels {
    fn default() -> Labels {
        Labels { object: Symbol::new("object"), array: Symbol::new("array") }
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    /// Where each open object or array starts, and the bracket that closes it.
    open: Vec<(usize, u8)>,
    labels: Labels,
}

impl Reader<'_> {
    /// Reads a whole value, or the start of one and says that a value follows inside it.
    fn start_value(&mut self) -> Result<bool> {
        self.scanner.skip_space();
        let start = self.scanner.at;
        let label = match self.scanner.peek() {
            Some(b'{') => return self.start_container(self.labels.object, b'}'),
            Some(b'[') => return self.start_container(self.labels.array, b']'),
            Some(b'"') => Label::String((*self.scanner.quoted()?).into()),
            _ => {
                let word = self
                    .scanner
                    .take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'));
                match notation::literal(word) {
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
        self.scanner.skip_space();
        if self.scanner.eat(closer) {
            self.builder.close(self.scanner.at);
            return Ok(false);
        }
        self.open.push((start, closer));
        self.start_member(closer)
    }

    fn start_member(&mut self, closer: u8) -> Result<bool> {
        if closer == b'}' {
            let start = self.scanner.at;
            if self.scanner.peek() != Some(b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            self.builder.open(Label::symbol(&self.scanner.quoted()?), start)?;
            self.scanner.skip_space();
            if !self.scanner.eat(b':') {
                return Err(self.expected("`:`"));
            }
        }
        Ok(true)
    }

    /// Closes all that ends after a value, and says whether another value follows.
    fn end_value(&mut self) -> Result<bool> {
        while let Some(&(_, closer)) = self.open.last() {
            if closer == b'}' {
                self.builder.close(self.scanner.at);
            }
            self.scanner.skip_space();
            let comma = self.scanner.at;
            if self.scanner.eat(b',') {
                self.scanner.skip_space();
                if self.scanner.peek() == Some(closer) {
                    self.scanner.at = comma;
                    let error = self.scanner.error("JSON does not allow a trailing comma");
                    return Err(error.with_help("remove it"));
                }
                return self.start_member(closer);
            }
            if !self.scanner.eat(closer) {
                return Err(self.expected(&format!("`,` or `{}`", char::from(closer))));
            }
            self.open.pop();
            self.builder.close(self.scanner.at);
        }
        self.scanner.skip_space();
        match self.scanner.peek() {
            None => Ok(false),
            Some(_) => Err(self
                .expected("the end of the JSON value")
                .or_help("a file holds one value; put several in an array")),
        }
    }

    fn expected(&self, what: &str) -> Error {
        match (self.scanner.peek(), self.open.last()) {
            (None, Some((start, closer))) => self.scanner.unclosed(*start, char::from(*closer)),
            (Some(b'/' | b'#'), _) => self.scanner.error("JSON does not allow comments"),
            (Some(b'\''), _) => {
                self.scanner.error("JSON strings take double quotes, not single quotes")
            }
            _ => self.scanner.expected(what),
        }
    }
}

/// Whether a decimal number is spelled as JSON demands: not `01`, `.5`, `5.` or `Infinity`.
fn is_number(spelling: &str) -> bool {
    let bytes = spelling.strip_prefix('-').unwrap_or(spelling).as_bytes();
    let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    digit_at(0)
        && !(bytes[0] == b'0' && digit_at(1))
        && bytes.iter().position(|byte| *byte == b'.').is_none_or(|point| digit_at(point + 1))
}

#[derive(Default)]
pub struct JsonWriter {
    labels: Labels,
    /// What each open node is. A key may be called `object`, so the label does not tell.
    open: Vec<Role>,
    level: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Object,
    Array,
    Key,
}

impl Writer for JsonWriter {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        let node = cursor.current();
        if cursor.from() == 0 {
            let Some(role) = self.start(out, node)? else { return Ok(()) };
            self.open.push(role);
            self.level += usize::from(role != Role::Key);
        }
        let role = self.open[self.open.len() - 1];
        if cursor.is_up() {
            self.open.pop();
            if role != Role::Key {
                self.level -= 1;
                if node.arity() > 0 {
                    new_line(out, self.level);
                }
                out.push(if role == Role::Object { '}' } else { ']' });
            }
        } else if role != Role::Key {
            if cursor.from() > 0 {
                out.push(',');
            }
            new_line(out, self.level);
        }
        Ok(())
    }
}

impl JsonWriter {
    /// Writes a scalar, or the start of anything else and gives its role.
    fn start(&self, out: &mut String, node: &Node) -> Result<Option<Role>, String> {
        if self.open.last() == Some(&Role::Object) {
            if node.arity() != 1 {
                return Err(
                    "as JSON: each child of `object` is a key with exactly one value".into()
                );
            }
            notation::quote(out, &node.label().text());
            out.push_str(": ");
            return Ok(Some(Role::Key));
        }
        match (node.label(), node.label().plain()) {
            (Label::Symbol(symbol), _) if *symbol == self.labels.object => {
                out.push('{');
                return Ok(Some(Role::Object));
            }
            (Label::Symbol(symbol), _) if [self.labels.array, Symbol::LIST].contains(symbol) => {
                out.push('[');
                return Ok(Some(Role::Array));
            }
            (Label::Symbol(_), _) => {
                return Err(
                    "as JSON, whose values are `object(..)`, `array(..)`, numbers, strings, \
                            booleans and null"
                        .into(),
                );
            }
            (spelled @ Label::Spelled(_), Label::Number(_)) if is_number(&spelled.text()) => {
                notation::write_literal(out, spelled);
            }
            (_, Label::Number(number)) if !number.is_finite() => {
                return Err("as JSON, whose numbers are finite".into());
            }
            (_, plain) => notation::write_literal(out, plain),
        }
        Ok(None)
    }
}
