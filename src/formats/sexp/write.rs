//! A tree to S-expressions.

use std::collections::VecDeque;

use super::read::{comments, literal, mark, read_word};
use super::{LIST_TAGS, PREFIXES, STRING_TAGS, is_heading};
use crate::error::File;
use crate::formats::reading::Scanner;
use crate::formats::{DOCUMENT, Writer};
use crate::tree::{Cursor, Label, Node, Symbol, notation};

pub struct SexpWriter<'a> {
    /// The original's comments that are not yet written, with their offsets.
    comments: VecDeque<(usize, &'a str)>,
}

impl<'a> SexpWriter<'a> {
    pub fn like(original: Option<&'a File>) -> SexpWriter<'a> {
        SexpWriter { comments: original.map(comments).unwrap_or_default().into() }
    }
}

/// Each comment goes before the first node that stood after it.
impl Writer for SexpWriter<'_> {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        if cursor.from() == 0 && (out.is_empty() || out.ends_with([' ', '\n', '(', '['])) {
            let start = cursor.current().place().start as usize;
            let due = self.comments.partition_point(|(at, _)| *at < start);
            self.comments.drain(..due).for_each(|(_, comment)| out.extend([comment, "\n"]));
        }
        write_visit(out, cursor);
        if cursor.depth() == 0 && cursor.is_up() {
            self.comments.drain(..).for_each(|(_, comment)| out.extend(["\n", comment]));
        }
        Ok(())
    }
}

fn write_visit(out: &mut String, cursor: &Cursor) {
    let node = cursor.current();
    let Some(symbol) = node.symbol() else {
        match node.label() {
            Label::Boolean(truth) => out.push_str(if *truth { "#t" } else { "#f" }),
            label => notation::write_literal(out, label),
        }
        return;
    };
    let name = symbol.text();
    let (opening, between, closing) = match node.children() {
        [_, _, ..] if cursor.depth() == 0 && &*name == DOCUMENT => ("", "\n", ""),
        _ if symbol == Symbol::LIST => ("[", " ", "]"),
        [first, _, ..] if symbol == Symbol::TUPLE && is_word(first) => ("(|()| ", " ", ")"),
        _ if symbol == Symbol::TUPLE => ("(", " ", ")"),
        [only] if is_marked(&name, only) => (&*name, "", ""),
        [] if out.is_empty() && is_heading(&name) && !name.contains(char::is_control) => {
            (&*name, "", "")
        }
        [] => {
            write_name(out, &name, literal(&name).is_some());
            return;
        }
        _ if cursor.from() == 0 => {
            out.push('(');
            write_name(out, &name, false);
            (" ", " ", ")")
        }
        _ => ("", " ", ")"),
    };
    if cursor.from() == 0 {
        out.push_str(opening);
    } else if !cursor.is_up() {
        out.push_str(between);
    }
    if cursor.is_up() {
        out.push_str(closing);
    }
}

/// Whether a node is written as one word, which would be read as a label at the head of a list.
fn is_word(node: &Node) -> bool {
    let bracketed = matches!(node.symbol(), Some(Symbol::LIST | Symbol::TUPLE));
    node.arity() == 0 && node.key() != Label::STRING && !bracketed
}

/// Whether a node is written as a prefix or a tag before its only child.
fn is_marked(name: &str, child: &Node) -> bool {
    let inner = child.label().text();
    if PREFIXES.contains(&name) {
        return name != "," || !inner.starts_with('@');
    }
    match child.children() {
        [] => child.key() == Label::STRING && STRING_TAGS.contains(&name),
        _ => {
            LIST_TAGS.contains(&name)
                && &*inner != "[]"
                && !inner.starts_with(['#', '\'', '`', ','])
        }
    }
}

/// Writes a symbol, between bars if it would be read as something else.
fn write_name(out: &mut String, name: &str, looks_literal: bool) {
    let file = File::new("", name);
    let bare = !name.is_empty() && read_word(&mut Scanner::new(&file)) == name;
    let marked =
        mark(name).is_some() || name.starts_with('|') || name.starts_with("#|") || name == "#\\";
    if bare && !marked && !looks_literal {
        out.push_str(name);
    } else {
        out.extend(["|", &name.replace('\\', "\\\\").replace('|', "\\|"), "|"]);
    }
}
