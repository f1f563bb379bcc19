//! Reads and writes string literals in code.
//!
//! The tree holds a string's text as it is spelled, escapes and all, except that a backslash before
//! a quote is dropped. So `'it\'s'` and `"it's"` give equal trees.

use std::fmt::Write;
use std::ops::Range;

use super::read::place;
use super::{Language, labels};
use crate::file::File;
use crate::tree::{Label, Node};

pub const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A child of a string's node.
pub enum Part {
    /// The finished node for the prefix, or for a stretch of text.
    Text(Node),
    /// An interpolation, by its offset among the children of the concrete node.
    Code(usize),
}

/// Splits a string literal into its prefix, such as Python's `f`, its stretches of text and its
/// interpolations. Returns `None` if the node does not start and end with a quote.
pub fn parts(file: &File, language: &Language, string: tree_sitter::Node) -> Option<Vec<Part>> {
    let children = Vec::from_iter(string.children(&mut string.walk()));
    let [first, inner @ .., last] = &children[..] else { return None };
    let text = |node: &tree_sitter::Node| &file.text[node.byte_range()];
    let prefix = text(first).trim_end_matches(QUOTES);
    let is_quoted = prefix.len() < text(first).len()
        && !text(last).is_empty()
        && text(last).trim_matches(QUOTES).is_empty();
    if !is_quoted || labels::is_content(first.kind()) || first.child_count() > 0 {
        return None;
    }
    let is_raw = prefix.contains(['r', 'R']) || string.kind().contains("raw");
    let word = |label: &str, range: Range<usize>| {
        let spelled = &file.text[range.clone()];
        let text = if is_raw || !spelled.contains('\\') {
            spelled.into()
        } else {
            unescaped(spelled).into()
        };
        let leaf = Node::leaf(Label::String(text), place(range.clone()));
        Part::Text(Node::new(Label::symbol(label), place(range), [leaf]))
    };
    let mut parts = Vec::new();
    if !prefix.is_empty() {
        parts.push(word("string_start", first.start_byte()..first.start_byte() + prefix.len()));
    }
    let (mut at, mut label) = (first.end_byte(), language.string_content);
    for (offset, child) in inner.iter().chain([last]).enumerate() {
        // Neighbouring pieces of content and escapes are gathered into one stretch of text.
        if child != last && (!child.is_named() || labels::is_content(child.kind())) {
            label = if child.is_named() && !child.kind().contains("escape") {
                child.kind()
            } else {
                label
            };
            continue;
        }
        parts.extend((at < child.start_byte()).then(|| word(label, at..child.start_byte())));
        parts.extend((child != last).then_some(Part::Code(offset + 1)));
        at = child.end_byte();
    }
    Some(parts)
}

/// Drops the backslash before each quote, and leaves all other escapes as they are.
fn unescaped(spelled: &str) -> String {
    let parts = spelled.split("\\\\").map(|part| part.replace("\\\"", "\"").replace("\\'", "'"));
    Vec::from_iter(parts).join("\\\\")
}

/// Writes the text of a string that is delimited by `quote`, which is escaped where it occurs.
pub fn write_content(out: &mut String, text: &str, quote: char) {
    let mut is_escaped = false;
    for character in text.chars() {
        out.extend((character == quote && !is_escaped).then_some('\\'));
        out.push(character);
        is_escaped = character == '\\' && !is_escaped;
    }
}

/// The string literal whose value is this text.
pub fn literal(language: &Language, text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        let code = u32::from(character);
        match character {
            '"' | '\\' => write!(out, "\\{character}"),
            '\n' => write!(out, "\\n"),
            '\r' => write!(out, "\\r"),
            '\t' => write!(out, "\\t"),
            '\0'..' ' | '\u{7f}' if ["c", "java"].contains(&language.name) => {
                write!(out, "\\{code:03o}")
            }
            '\0'..' ' | '\u{7f}' => write!(out, "\\x{code:02x}"),
            _ => write!(out, "{character}"),
        }
        .unwrap_or_default();
    }
    out + "\""
}
