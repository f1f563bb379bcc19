//! Helps to word messages, and keeps users' text harmless in them.

use std::fmt;

/// The name most like the one that was written, if any is like it.
pub fn closest<S: AsRef<str>>(written: &str, names: impl IntoIterator<Item = S>) -> Option<S> {
    let written = written.to_lowercase();
    let allowed = written.chars().count().div_ceil(3).min(3).min(written.len().saturating_sub(1));
    let scored = names
        .into_iter()
        .filter(|name| written.len() < 100 && name.as_ref().len().abs_diff(written.len()) < 10)
        .map(|name| (strsim::osa_distance(&written, &name.as_ref().to_lowercase()), name));
    scored.filter(|(edits, _)| *edits <= allowed).min_by_key(|(edits, _)| *edits).map(|(_, n)| n)
}

/// Text with a visible sign for each character that could command a terminal. Line breaks and
/// tabs stay.
pub fn harmless(text: &str) -> String {
    let visible = |character| match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    };
    text.chars().map(visible).collect()
}

/// "1 argument", "2 arguments".
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
