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

/// The start of a term's text on one line. If it is cut short, its quote and brackets are closed.
pub fn gist(text: &str, characters: usize) -> String {
    if text.len() <= characters && !text.contains('\n') && !text.ends_with('…') {
        return text.into();
    }
    let line = Vec::from_iter(text.lines().take(characters + 1).map(str::trim)).join(" ");
    // A text may have been cut short already.
    let Some(line) = line.strip_suffix('…').or(line.chars().nth(characters).map(|_| &*line))
    else {
        return line;
    };
    let (mut start, mut closers, mut is_escaped) = (String::new(), Vec::new(), false);
    // The closers and the ellipsis count towards the length.
    for (count, character) in line.chars().enumerate() {
        if count + closers.len() + 2 > characters && !is_escaped {
            break;
        }
        start.push(character);
        let is_in_string = closers.last() == Some(&'"');
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if is_in_string => is_escaped = true,
            _ if closers.last() == Some(&character) => _ = closers.pop(),
            _ if is_in_string => {}
            _ => closers.extend(
                "([{⟨\"".chars().zip(")]}⟩\"".chars()).find(|it| it.0 == character).map(|it| it.1),
            ),
        }
    }
    start.extend(['…'].into_iter().chain(closers.into_iter().rev()));
    start
}
