//! Term notation, `-(132, *(x, "a b"))`, with ATerm's lists `[a, b]` and tuples `(a, b)`.
//!
//! It can write any tree. This file has the three parts of a format: its `Syntax`, its reader, and
//! its `Style`. The spelling of labels is in `tree/notation.rs`.

use super::edit::{Before, Edited};
use super::extension;
use super::reading::{self, Builder, Escapes, Parsed, Scanner, spelled_string};
use super::syntax::{Syntax, Writing, checked_edit};
use super::writing::{Draft, Spot, Style, write_anew};
use crate::error::Result;
use crate::file::File;
use crate::tree::{Label, Symbol, notation};

pub struct Term;

impl Syntax for Term {
    fn read(&self, file: &File) -> Result<Parsed> {
        read(file)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&TermStyle::new(job.old_file()), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        checked_edit(self, &TermStyle::new(job.old_file()), before, job.tree)
    }
}

/// Reads a term in one loop, with a stack in place of recursion.
fn read(file: &File) -> Result<Parsed> {
    let is_aterm = is_aterm(file);
    let mut scanner = Scanner::new(file);
    let mut builder = Builder::new(file);
    // The bracket that closes each open node.
    let mut closers: Vec<u8> = Vec::new();
    // Whether a term must come next. Otherwise one has just ended, or a node has no children.
    let mut wants_term = true;
    loop {
        scanner.skip_space();
        let Some(next) = scanner.peek() else {
            return match builder.innermost().zip(closers.last()) {
                Some((open, closer)) => Err(scanner.unclosed(open.start, char::from(*closer))),
                None if wants_term => Err(reading::empty(file)),
                None => Ok(Parsed::new(builder.finish()?, scanner.comments)),
            };
        };
        if wants_term {
            let opened = start_term(&mut scanner, &mut builder, is_aterm)?;
            closers.extend(opened);
            scanner.skip_space();
            wants_term = opened.is_some() && scanner.peek() != opened;
            continue;
        }
        if next == b'{' {
            skip_annotation(&mut scanner)?;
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
fn start_term(scanner: &mut Scanner, builder: &mut Builder, is_aterm: bool) -> Result<Option<u8>> {
    let start = scanner.at;
    for (opener, closer, symbol) in [(b'[', b']', Symbol::LIST), (b'(', b')', Symbol::TUPLE)] {
        if scanner.eat(opener) {
            builder.open(Label::Symbol(symbol), start)?;
            return Ok(Some(closer));
        }
    }
    let quoted = scanner.peek() == Some(b'"');
    let name = if quoted {
        scanner.quoted(Escapes::Data)?
    } else {
        scanner.take_while(|it| notation::is_word_character(it) && !(is_aterm && it == '{')).into()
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

/// Whether the file is ATerm, in which a brace always starts an annotation. In other files a brace
/// may be part of a word, and starts an annotation only after a whole term.
fn is_aterm(file: &File) -> bool {
    extension(&file.name) == "aterm"
}

/// Moves past an annotation, such as the `{…}` of `f(x){pos(1, 2)}`. It is not in the tree, but is
/// noted as a comment, so that it stays with its term in an edit.
fn skip_annotation(scanner: &mut Scanner) -> Result<()> {
    let (start, mut depth) = (scanner.at, 0);
    while scanner.at == start || depth > 0 {
        match scanner.peek().ok_or_else(|| scanner.unclosed(start, '}'))? {
            b'"' => drop(scanner.raw_quoted()?),
            byte => {
                depth += i32::from(byte == b'{') - i32::from(byte == b'}');
                scanner.at += 1;
            }
        }
    }
    let length = std::mem::replace(&mut scanner.at, start) - start;
    scanner.comment(length, false);
    Ok(())
}

struct TermStyle<'a> {
    /// The file whose strings keep their spelling.
    file: Option<&'a File>,
    is_aterm: bool,
}

impl<'a> TermStyle<'a> {
    fn new(file: Option<&'a File>) -> TermStyle<'a> {
        TermStyle { file, is_aterm: file.is_some_and(is_aterm) }
    }
}

impl Style for TermStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, start) = (&spot.node, out.len());
        if let (Label::String(text), Some(file)) = (node.label(), self.file)
            && let Some(spelling) = spelled_string(file, spot.source, text, Escapes::Data)
        {
            out.push_str(spelling);
            return Ok(());
        }
        notation::write_piece(out, node, from);
        // In ATerm, a label with a brace needs quotes, and a quoted symbol needs brackets after it.
        if self.is_aterm
            && from == 0
            && node.symbol().is_some()
            && !out[start..].starts_with('"')
            && out[start..].contains('{')
        {
            out.truncate(start);
            notation::quote(out, &node.label().text());
            out.push_str(if node.arity() == 0 { "()" } else { "(" });
        }
        Ok(())
    }

    /// An annotation says something of its own term, and would be false of another.
    fn keeps_orphans(&self) -> bool {
        false
    }
}
