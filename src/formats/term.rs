//! Term notation, `-(132, *(x, "a b"))`, with ATerm's lists and tuples.

use super::Writer;
use super::reading::{self, Builder, Scanner};
use crate::error::{File, Result};
use crate::tree::{Cursor, Label, Node, Symbol, notation};

pub fn read(file: &File) -> Result<Node> {
    let mut scanner = Scanner::new(file);
    let mut builder = Builder::new(file);
    // The bracket that closes each open node.
    let mut closers: Vec<u8> = Vec::new();
    let mut wants_term = true;
    loop {
        scanner.skip_space();
        let Some(next) = scanner.peek() else {
            return match builder.innermost().zip(closers.last()) {
                Some((open, closer)) => Err(scanner.unclosed(open.start, char::from(*closer))),
                None if wants_term => Err(reading::empty(file)),
                None => builder.finish(),
            };
        };
        if wants_term {
            let opened = start_term(&mut scanner, &mut builder)?;
            closers.extend(opened);
            scanner.skip_space();
            wants_term = opened.is_some() && scanner.peek() != opened;
            continue;
        }
        match closers.last() {
            None => return Err(scanner.expected("the end of the tree")),
            Some(_) if next == b',' => wants_term = true,
            Some(closer) if next == *closer => {
                closers.pop();
                builder.close(scanner.at + 1);
            }
            Some(closer) => {
                return Err(scanner
                    .expected(&format!("`,` or `{}`", char::from(*closer)))
                    .or_help(
                        "put commas between children, and double quotes around a label with spaces",
                    ));
            }
        }
        scanner.at += 1;
    }
}

/// Reads a leaf, or opens a node and gives the bracket that will close it.
fn start_term(scanner: &mut Scanner, builder: &mut Builder) -> Result<Option<u8>> {
    let start = scanner.at;
    for (opener, closer, symbol) in [(b'[', b']', Symbol::LIST), (b'(', b')', Symbol::TUPLE)] {
        if scanner.eat(opener) {
            builder.open(Label::Symbol(symbol), start)?;
            return Ok(Some(closer));
        }
    }
    let quoted = scanner.peek() == Some(b'"');
    let name = if quoted {
        scanner.quoted()?
    } else {
        scanner.take_while(notation::is_word_character).into()
    };
    let end = scanner.at;
    if end == start {
        return Err(scanner.expected("a label"));
    }
    scanner.skip_space();
    if scanner.eat(b'(') {
        builder.open(Label::symbol(&name), start)?;
        return Ok(Some(b')'));
    }
    let literal =
        if quoted { Some(Label::String((*name).into())) } else { notation::literal(&name) };
    builder.leaf(literal.unwrap_or_else(|| Label::symbol(&name)), start, end);
    Ok(None)
}

pub struct TermWriter;

impl Writer for TermWriter {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        notation::write_visit(out, cursor);
        Ok(())
    }
}
