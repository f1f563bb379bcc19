//! Escapes text for HTML, and keeps the character references that its old spelling had.
//!
//! If `caf&eacute;` is changed to `cafés`, it is written as `caf&eacute;s`.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::decoded;
use crate::file::Saved;
use crate::tree::Text;

/// Appends `text`, escaped. `old` is the source of the text that it replaces. `quote` is the quote
/// around it, if it is an attribute's value. `saved` gives the file's encoding, which may lack some
/// characters.
pub fn escape(out: &mut String, text: &str, old: &str, quote: Option<char>, saved: Option<&Saved>) {
    let references = references_in(old);
    // An `&` in a link often stands bare, and may stay so if it starts no reference.
    let has_bare_ampersands = old.contains('&')
        && !references.contains_key(&'&')
        && quote.is_some()
        && decoded(text) == text;
    let bare = FxHashSet::from_iter(old.chars());
    for character in text.chars() {
        let is_bare_in_old = || bare.contains(&character) && (character == '>' || quote.is_some());
        match character {
            '&' if has_bare_ampersands => out.push('&'),
            _ if references.contains_key(&character)
                && (character == '&' || !bare.contains(&character)) =>
            {
                out.push_str(references[&character])
            }
            '&' => out.push_str("&amp;"),
            '<' if !is_bare_in_old() => out.push_str("&lt;"),
            '>' if !is_bare_in_old() => out.push_str("&gt;"),
            '"' if quote == Some('"') => out.push_str("&quot;"),
            '\u{a0}' if !bare.contains(&character) => out.push_str("&nbsp;"),
            _ if Some(character) == quote
                || character == '\r'
                || saved.is_some_and(|it| !it.can_hold(character)) =>
            {
                write!(out, "&#{};", u32::from(character)).unwrap_or_default()
            }
            _ => out.push(character),
        }
    }
}

/// Why HTML cannot hold a text, if it cannot.
pub fn why_unwritable(text: &str) -> Option<String> {
    let code = Text::codes(text).find(|code| *code == 0 || char::from_u32(*code).is_none())?;
    Some(format!("as HTML, which cannot hold the character U+{code:04X}"))
}

/// The characters that a source has references for, with the first spelling of each.
fn references_in(source: &str) -> FxHashMap<char, &str> {
    let mut found = FxHashMap::default();
    for (start, _) in source.match_indices('&') {
        let name =
            source[start + 1..].bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'#');
        let Some(reference) =
            source.get(start..start + name.count() + 2).filter(|it| it.ends_with(';'))
        else {
            continue;
        };
        if let [only] = Vec::from_iter(decoded(reference).chars())[..] {
            found.entry(only).or_insert(reference);
        }
    }
    found
}
