//! Reads S-expressions into a tree, in one loop with a stack of open nodes.

use super::dialect::Dialect;
use super::lexer::Lexer;
use super::strings::Strings;
use super::{BRACES, is_heading};
use crate::error::Result;
use crate::file::File;
use crate::formats::reading::{Builder, Parsed};
use crate::tree::{Label, Symbol};

pub fn read(file: &File) -> Result<Parsed> {
    let mut lexer = Lexer::new(file, Dialect::of_file(&file.name), 0);
    let mut builder = Builder::new(file);
    // The bracket that closes each open node; none for a mark, which one expression closes.
    let mut closers: Vec<Option<u8>> = Vec::new();
    let mut last_mark = "";
    lexer.skip()?;
    if let Some(heading) =
        file.text.lines().next().filter(|it| lexer.scanner.at == 0 && is_heading(it))
    {
        lexer.scanner.at = heading.len();
        builder.leaf(Label::symbol(heading), 0, heading.len());
    }
    loop {
        lexer.skip()?;
        let start = lexer.scanner.at;
        let is_raw = has_raw_string(lexer.dialect, std::mem::take(&mut last_mark));
        if let Some(mark) = lexer.mark() {
            builder.open(Label::symbol(mark), start)?;
            closers.push(None);
            last_mark = mark;
            continue;
        }
        let brackets = lexer.dialect.brackets.as_bytes();
        let next = lexer.scanner.peek();
        if let Some(&[opener, closer]) = brackets.chunks(2).find(|pair| Some(pair[0]) == next) {
            lexer.scanner.at += 1;
            let label = match opener {
                b'[' => Symbol::LIST,
                b'{' => Symbol::new(BRACES),
                _ => read_head(&mut lexer)?,
            };
            builder.open(Label::Symbol(label), start)?;
            closers.push(Some(closer));
            continue;
        }
        match (next, closers.last()) {
            (None, None) => break,
            (None, Some(Some(closer))) => {
                let start = builder.innermost().map_or(0, |open| open.start);
                return Err(lexer.scanner.unclosed(start, char::from(*closer)));
            }
            (Some(next), Some(Some(closer))) if next == *closer => {
                lexer.scanner.at += 1;
                closers.pop();
                builder.close(lexer.scanner.at);
            }
            _ => {
                let label =
                    lexer.atom(is_raw)?.ok_or_else(|| lexer.scanner.expected("an expression"))?;
                builder.leaf(label, start, lexer.scanner.at);
            }
        }
        // An expression has ended, and with it the marks before it.
        while closers.pop_if(|closer| closer.is_none()).is_some() {
            builder.close(lexer.scanner.at);
        }
    }
    let comments = lexer.scanner.comments;
    let has_only_comments = builder.is_empty() && !comments.is_empty();
    let root = if has_only_comments { builder.document() } else { builder.finish()? };
    Ok(Parsed::new(root, comments))
}

/// Whether the string after a mark keeps its backslashes, as Clojure's regular expression `#"\d"`
/// does.
pub fn has_raw_string(dialect: &Dialect, mark: &str) -> bool {
    mark == "#" && dialect.strings == Some(Strings::Clojure)
}

/// Reads the label of a list whose `(` has been read. That is its first word, if more items follow.
/// Otherwise the list is a tuple, and the word is left to be read as an item.
fn read_head(lexer: &mut Lexer) -> Result<Symbol> {
    lexer.skip()?;
    let start = lexer.scanner.at;
    if lexer.mark().is_none()
        && !lexer.scanner.rest().starts_with("#<<")
        && let Some(name) = lexer.name()?
    {
        lexer.skip()?;
        if lexer.scanner.peek() != Some(b')') {
            return Ok(Symbol::new(&name));
        }
    }
    lexer.scanner.at = start;
    Ok(Symbol::TUPLE)
}
