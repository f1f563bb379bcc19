//! Writes trees in term notation, as in `f(1, [x, "a b"])`. A tree prints in this way wherever no
//! format is asked for. The reader is `formats/term.rs`.

use std::fmt::Write;

use super::{Cursor, Label, Node, Symbol, Text, write_number};

/// Appends the tree. It gives up, and returns false, once `out` is longer than `limit` bytes.
pub fn write(out: &mut String, tree: &Node, limit: usize) -> bool {
    let mut cursor = Cursor::new(tree.clone());
    loop {
        write_visit(out, &cursor);
        if out.len() > limit {
            return false;
        }
        if !cursor.advance() {
            return true;
        }
    }
}

/// The start of the tree's notation, for a message.
pub fn brief(tree: &Node) -> String {
    let mut out = String::new();
    write(&mut out, tree, 400);
    shortened(&out, 60)
}

/// The text, cut off with `…` if it has more than this many characters.
pub fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Appends what one visit of the default walk adds to the notation.
pub fn write_visit(out: &mut String, cursor: &Cursor) {
    write_piece(out, cursor.current(), cursor.from());
}

/// Appends the text that follows the first `from` children of a node. For `f(a, b)` that is `f(`,
/// then a comma and a space, and then `)`.
pub fn write_piece(out: &mut String, node: &Node, from: usize) {
    let leaf = node.arity() == 0;
    let Some(symbol) = node.symbol() else { return write_literal(out, node.label()) };
    let mut closing = if symbol == Symbol::LIST { "]" } else { ")" };
    match symbol {
        _ if from > 0 => {}
        Symbol::LIST => out.push('['),
        Symbol::TUPLE => out.push('('),
        _ => {
            let name = symbol.text();
            if !is_word(&name) || (leaf && literal(&name).is_some()) {
                quote(out, &name);
                out.push('(');
            } else {
                out.push_str(&name);
                if leaf { closing = "" } else { out.push('(') }
            }
        }
    }
    if from >= node.arity() {
        out.push_str(closing);
    } else if from > 0 {
        out.push_str(", ");
    }
}

/// Appends a label that is not a symbol.
pub fn write_literal(out: &mut String, label: &Label) {
    match (label, label.plain()) {
        (Label::Number(number), _) => write_number(out, *number),
        (_, Label::String(text)) => quote(out, text),
        _ => out.push_str(&label.text()),
    }
}

/// The label that a bare word such as `true` or `1.5` denotes, or none if the word is a symbol.
pub fn literal(word: &str) -> Option<Label> {
    Some(match word {
        "true" => Label::Boolean(true),
        "false" => Label::Boolean(false),
        "null" => Label::Null,
        "NaN" => Label::Number(f64::NAN),
        "Infinity" => Label::Number(f64::INFINITY),
        "-Infinity" => Label::Number(f64::NEG_INFINITY),
        _ => return Label::decimal(word),
    })
}

/// Whether a label may hold this character without quotes.
pub fn is_word_character(character: char) -> bool {
    !matches!(character, '(' | ')' | '[' | ']' | ',' | '"' | '“' | '”' | '\u{feff}')
        && !character.is_whitespace()
        && !character.is_control()
}

/// Whether a symbol needs no quotes on account of its characters.
pub fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_word_character)
}

/// Appends a string in double quotes, escaped as `JSON.stringify` does.
#[inline(always)]
pub fn quote(out: &mut String, text: &str) {
    if text.len() > 8 {
        return quote_with_escapes(out, text);
    }
    // For a short text, pushing each byte is faster than searching it and then copying it.
    let start = out.len();
    out.push('"');
    for byte in text.bytes() {
        if !matches!(byte, b'#'..=b'~') || byte == b'\\' {
            out.truncate(start);
            return quote_with_escapes(out, text);
        }
        out.push(byte.into());
    }
    out.push('"');
}

#[inline(never)]
fn quote_with_escapes(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    while let Some(at) = first_special(rest.as_bytes()) {
        out.push_str(&rest[..at]);
        rest = &rest[at + escape(out, &rest[at..])..];
    }
    out.push_str(rest);
    out.push('"');
}

/// The offset of the first byte that may need an escape. Each chunk is tested without a branch, so
/// that the compiler can vectorise the test.
fn first_special(bytes: &[u8]) -> Option<usize> {
    const CHUNK: usize = 32;
    let starts_a_half = Text::MARK.as_bytes()[0];
    let special =
        |byte: &u8| (*byte < b' ') | (*byte == b'"') | (*byte == b'\\') | (*byte == starts_a_half);
    let plain =
        |chunk: &[u8; CHUNK]| chunk.iter().fold(0, |any, byte| any | u8::from(special(byte))) == 0;
    let (chunks, rest) = bytes.as_chunks();
    let clean = chunks.iter().take_while(|chunk| plain(chunk)).count();
    if clean == chunks.len() {
        // The last chunk overlaps the one before it. A text shorter than a chunk is padded.
        let is_plain = bytes.last_chunk().map(plain).unwrap_or_else(|| {
            let mut padded = [b' '; CHUNK];
            padded[..rest.len()].copy_from_slice(rest);
            plain(&padded)
        });
        if is_plain {
            return None;
        }
    }
    bytes[CHUNK * clean..].iter().position(special).map(|at| CHUNK * clean + at)
}

/// Appends the first character of a text, escaped if need be, and gives its length in the text.
#[inline]
fn escape(out: &mut String, text: &str) -> usize {
    let letter = match text.as_bytes()[0] {
        b'\n' => 'n',
        b'\r' => 'r',
        b'\t' => 't',
        0x08 => 'b',
        0x0C => 'f',
        own @ (b'"' | b'\\') => own.into(),
        _ => return escape_by_number(out, text),
    };
    out.push('\\');
    out.push(letter);
    1
}

#[cold]
fn escape_by_number(out: &mut String, text: &str) -> usize {
    let character = Text::characters(text).next().unwrap_or_default();
    match Text::codes(character).next() {
        Some(code @ (..0x20 | 0xD800..0xE000)) => write!(out, "\\u{code:04x}").unwrap_or_default(),
        _ => out.push_str(character),
    }
    character.len()
}
