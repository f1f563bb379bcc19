//! The style that writes a tree as JSON.
//!
//! The pieces of a container are its brackets and commas. Those of a key are `"name": ` and the
//! empty text, with its value between them.

use memchr::memchr;

use super::Json;
use crate::file::File;
use crate::formats::data::{Labels, bad_key, is_number, portable};
use crate::formats::reading::{Escapes, spelled_string};
use crate::formats::writing::{Draft, Indent, Role, Spot, Style};
use crate::formats::{DOCUMENT, is_document};
use crate::tree::{Label, Node, Symbol, notation};

/// Why a node with any other label cannot be written.
const VALUES: &str =
    "as JSON, whose values are `object(..)`, `array(..)`, numbers, strings, booleans and null";

pub struct JsonStyle<'a> {
    labels: Labels,
    /// The file that the tree came from, if it has a backslash. Only then can a string have a
    /// spelling of its own to keep.
    escaped: Option<&'a File>,
    /// Whether the dialect is JSON Lines, in which a record stays on one line.
    lines: bool,
    /// What follows a colon, and a comma in the middle of a line.
    space: &'static str,
}

impl<'a> JsonStyle<'a> {
    pub fn new(file: Option<&'a File>, dialect: Json) -> JsonStyle<'a> {
        let (escaped, lines) =
            (file.filter(|it| memchr(b'\\', it.text.as_bytes()).is_some()), dialect == Json::Lines);
        JsonStyle { labels: Labels::default(), escaped, lines, space: if lines { "" } else { " " } }
    }

    /// Puts a space after colons and commas if the file has one after its first key, or else after
    /// its first comma.
    pub fn spaced_like(self, file: &File) -> JsonStyle<'a> {
        let text = &file.text;
        match text.find("\":").map(|at| at + 2).or_else(|| text.find(',').map(|at| at + 1)) {
            Some(at) if text[at..].starts_with(char::is_whitespace) => {
                JsonStyle { space: " ", ..self }
            }
            Some(_) => JsonStyle { space: "", ..self },
            None => self,
        }
    }

    /// Writes a string or a key, with its old escapes if it is unchanged and they are valid JSON.
    #[inline(always)]
    fn string(&self, out: &mut Draft, spot: &Spot, text: &str) {
        let spelling =
            self.escaped.and_then(|it| spelled_string(it, spot.source, text, Escapes::Json));
        match spelling.filter(|spelling| is_strict(spelling)) {
            Some(spelling) => out.push_str(spelling),
            None => notation::quote(out, text),
        }
    }

    /// Writes the piece of an object or an array that follows `from` children.
    #[inline(always)]
    fn container(&self, out: &mut Draft, [open, close]: [char; 2], arity: usize, from: usize) {
        if from < arity {
            out.push(if from == 0 { open } else { ',' });
            let space = if from == 0 { "" } else { self.space };
            if self.lines {
                out.push_str(space)
            } else {
                out.new_line_or(Indent::Child, space)
            }
            return;
        }
        if arity == 0 {
            out.push(open);
        } else if !self.lines {
            out.new_line_or(Indent::Own, "");
        }
        out.push(close);
    }
}

impl Style for JsonStyle<'_> {
    #[inline(always)]
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let node = &spot.node;
        match (node.label(), node.label().plain()) {
            _ if spot.role == Role::Key && from == 1 => {}
            _ if spot.role == Role::Key && node.arity() != 1 => return Err(bad_key("JSON")),
            (label, _) if spot.role == Role::Key => {
                self.string(out, spot, &node.symbol().map_or_else(|| label.text(), Symbol::text));
                out.push(':');
                if !self.space.is_empty() {
                    out.push(' ');
                }
            }
            (Label::Symbol(symbol), _) if *symbol == self.labels.object => {
                self.container(out, ['{', '}'], node.arity(), from)
            }
            // A root array and a `#document` are written alike: as records in JSON Lines, and
            // otherwise as an array.
            (Label::Symbol(_), _)
                if self.labels.is_array(node) || (spot.is_root && is_document(node)) =>
            {
                if !(self.lines && spot.is_root) {
                    self.container(out, ['[', ']'], node.arity(), from);
                } else if from > 0 && from < node.arity() {
                    out.new_line(Indent::Own);
                }
            }
            (Label::Symbol(_), _) => return misfit(VALUES),
            (_, Label::String(text)) => self.string(out, spot, text),
            (spelled @ Label::Spelled(_), Label::Number(_)) if is_number(&spelled.text()) => {
                notation::write_literal(out, spelled);
            }
            (long, _) if long.long_digits().is_some() => out.extend(portable(long)),
            (_, Label::Number(number)) if !number.is_finite() => {
                return misfit("as JSON, whose numbers are finite");
            }
            (_, plain) => notation::write_literal(out, plain),
        }
        Ok(())
    }

    /// The children of an object are keys. A key may itself be called `object`, so the parent's
    /// role counts as well as its label.
    #[inline(always)]
    fn role(&self, parent: &Spot, _: usize) -> Role {
        let in_object =
            parent.role == Role::Plain && parent.node.symbol() == Some(self.labels.object);
        if in_object { Role::Key } else { Role::Plain }
    }

    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node = &spot.node;
        let is_list = spot.role == Role::Plain && (self.labels.is_array(node) || is_document(node));
        let (label, children) = match self.lines && spot.is_root {
            true if is_list => (Symbol::new(DOCUMENT), node.children()),
            true => (Symbol::new(DOCUMENT), std::slice::from_ref(node)),
            false if is_list => (self.labels.array, node.children()),
            false => return None,
        };
        Some(Node::new(Label::Symbol(label), node.place(), children.iter().cloned()))
    }
}

/// Whether a string is spelled as JSON demands. Our reader also takes `\x41`, `\v` and a bare tab.
fn is_strict(spelling: &str) -> bool {
    let is_escape =
        |rest: &str| rest.starts_with(|it| "\"/bfnrtu".contains(it)) && !rest.starts_with("u{");
    !spelling.contains(|it| it < ' ')
        && spelling.split("\\\\").flat_map(|part| part.split('\\').skip(1)).all(is_escape)
}

#[cold]
fn misfit(why: &str) -> Result<(), String> {
    Err(why.into())
}
