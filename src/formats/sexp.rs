//! S-expressions: `(+ 1 (* 2 x))` is `+(1, *(2, x))`.
//!
//! A list that is empty, holds one item or starts with no name is a tuple, so `(f)` stays apart
//! from `f`. Square brackets make a list, and `'x` is `'(x)`.

use super::builder::Builder;
use super::scanner::Scanner;
use super::{DOCUMENT, Writer};
use crate::error::{File, Result};
use crate::tree::{Cursor, Label, Node, Symbol, notation};

/// Marks that apply to the expression after them. A longer one comes before one it starts with.
const PREFIXES: [&str; 6] = ["#;", "#'", ",@", "'", "`", ","];
/// The mark before a vector, `#(1 2)`.
const VECTOR: &str = "#";

pub fn read(file: &File) -> Result<Node> {
    let mut scanner = Scanner::new(file);
    let mut builder = Builder::new(file);
    // The bracket that closes each open node; none for a prefix, which one expression closes.
    let mut closers: Vec<Option<u8>> = Vec::new();
    loop {
        skip_comments(&mut scanner)?;
        let (start, rest) = (scanner.at, scanner.rest());
        let prefix = PREFIXES.into_iter().find(|prefix| rest.starts_with(prefix));
        if let Some(prefix) = prefix.or(rest.starts_with("#(").then_some(VECTOR)) {
            builder.open(Label::symbol(prefix), start)?;
            closers.push(None);
            scanner.at += prefix.len();
            continue;
        }
        match (scanner.peek(), closers.last()) {
            (None, None) => return builder.finish(),
            (None, Some(Some(closer))) => {
                let start = builder.innermost().map_or(0, |open| open.start);
                return Err(scanner.unclosed(start, char::from(*closer)));
            }
            (Some(opener @ (b'(' | b'[')), _) => {
                scanner.at += 1;
                let label = if opener == b'[' { Symbol::LIST } else { read_head(&mut scanner)? };
                builder.open(Label::Symbol(label), start)?;
                closers.push(Some(if opener == b'[' { b']' } else { b')' }));
                continue;
            }
            (Some(next), Some(Some(closer))) if next == *closer => {
                scanner.at += 1;
                closers.pop();
                builder.close(scanner.at);
            }
            (Some(b'"'), _) => {
                builder.leaf(Label::String((*scanner.quoted()?).into()), start, scanner.at);
            }
            (Some(b'|'), _) => builder.leaf(Label::symbol(&scanner.quoted()?), start, scanner.at),
            _ => match read_word(&mut scanner) {
                "" => return Err(scanner.expected("an expression")),
                word => {
                    let label = literal(word).unwrap_or_else(|| Label::symbol(word));
                    builder.leaf(label, start, scanner.at);
                }
            },
        }
        while closers.pop_if(|closer| closer.is_none()).is_some() {
            builder.close(scanner.at);
        }
    }
}

/// Reads the name that labels a list, if it starts with one and goes on.
fn read_head(scanner: &mut Scanner) -> Result<Symbol> {
    skip_comments(scanner)?;
    let start = scanner.at;
    let quoted = scanner.peek() == Some(b'|');
    let marked = scanner.rest().starts_with("#(") || has_prefix(scanner.rest());
    let name = if quoted { scanner.quoted()? } else { read_word(scanner).into() };
    if !marked && scanner.at > start {
        skip_comments(scanner)?;
        if scanner.peek() != Some(b')') {
            return Ok(Symbol::new(&name));
        }
    }
    scanner.at = start;
    Ok(Symbol::TUPLE)
}

fn read_word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let (start, rest) = (scanner.at, scanner.rest());
    // In `#\(` the bracket is a character, not the start of a list.
    if let Some(character) = rest.strip_prefix("#\\").and_then(|after| after.chars().next()) {
        scanner.at += 2 + character.len_utf8();
    }
    scanner.take_while(|c| c == ',' || (c != ';' && notation::is_word_character(c)));
    &rest[..scanner.at - start]
}

fn skip_comments(scanner: &mut Scanner) -> Result<()> {
    loop {
        scanner.skip_space();
        if scanner.eat(b';') {
            scanner.take_while(|character| character != '\n');
        } else if let Some(comment) = scanner.rest().strip_prefix("#|") {
            let length =
                comment.find("|#").ok_or_else(|| scanner.error("this comment is never closed"))?;
            scanner.at += length + 4;
        } else {
            return Ok(());
        }
    }
}

fn literal(word: &str) -> Option<Label> {
    match word {
        "#t" | "#true" => Some(Label::Boolean(true)),
        "#f" | "#false" => Some(Label::Boolean(false)),
        "true" | "false" => None,
        _ => notation::literal(word),
    }
}

fn has_prefix(text: &str) -> bool {
    PREFIXES.iter().any(|prefix| text.starts_with(prefix))
}

pub struct SexpWriter;

impl Writer for SexpWriter {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        let node = cursor.current();
        let Some(symbol) = node.symbol() else {
            match node.label() {
                Label::Boolean(truth) => out.push_str(if *truth { "#t" } else { "#f" }),
                label => notation::write_literal(out, label),
            }
            return Ok(());
        };
        let name = symbol.text();
        let (opening, between, closing) = match node.children() {
            [_, _, ..] if cursor.depth() == 0 && &*name == DOCUMENT => ("", "\n", ""),
            _ if symbol == Symbol::LIST => ("[", " ", "]"),
            [first, _, ..] if symbol == Symbol::TUPLE && is_word(first) => ("(|()| ", " ", ")"),
            _ if symbol == Symbol::TUPLE => ("(", " ", ")"),
            [only] if is_marked(&name, only) => (&*name, "", ""),
            [] => {
                write_name(out, &name, literal(&name).is_some());
                return Ok(());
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
        Ok(())
    }
}

/// Whether a node is written as one word, which would be read as a label at the head of a list.
fn is_word(node: &Node) -> bool {
    let bracketed = matches!(node.symbol(), Some(Symbol::LIST | Symbol::TUPLE));
    node.arity() == 0 && node.key() != Label::STRING && !bracketed
}

fn is_marked(name: &str, child: &Node) -> bool {
    let inner = child.label().text();
    match name {
        VECTOR => child.arity() > 0 && &*inner != "[]" && !has_prefix(&inner) && &*inner != VECTOR,
        "," => !inner.starts_with('@'),
        _ => PREFIXES.contains(&name),
    }
}

/// Writes a symbol, between bars if it would be read as something else.
fn write_name(out: &mut String, name: &str, looks_literal: bool) {
    let file = File::new("", name);
    let bare = !name.is_empty() && read_word(&mut Scanner::new(&file)) == name;
    let marked =
        has_prefix(name) || name.starts_with('|') || name.starts_with("#|") || name == "#\\";
    if bare && !marked && !looks_literal {
        out.push_str(name);
    } else {
        out.extend(["|", &name.replace('\\', "\\\\").replace('|', "\\|"), "|"]);
    }
}
