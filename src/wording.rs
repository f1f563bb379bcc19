//! Helps to word messages, and keeps users' text harmless in them.

use std::fmt;

/// The name that `written` is most likely a misspelling of, if any is near enough. Case is ignored,
/// and one edit is allowed for every three characters, up to three edits.
pub fn closest<S: AsRef<str>>(written: &str, names: impl IntoIterator<Item = S>) -> Option<S> {
    let written = written.to_lowercase();
    let allowed = written.chars().count().div_ceil(3).min(3).min(written.len().saturating_sub(1));
    let scored = names
        .into_iter()
        .filter(|name| written.len() < 100 && name.as_ref().len().abs_diff(written.len()) < 10)
        .map(|name| (strsim::osa_distance(&written, &name.as_ref().to_lowercase()), name));
    scored.filter(|(edits, _)| *edits <= allowed).min_by_key(|(edits, _)| *edits).map(|(_, n)| n)
}

/// Replaces each character that could command a terminal, or reorder the text, by a visible sign.
/// Line breaks and tabs stay.
pub fn harmless(text: &str) -> String {
    let visible = |character| match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('\u{fffd}'),
        '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    };
    text.chars().map(visible).collect()
}

/// A count with its noun: "1 argument", "2 arguments".
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The start of a term's text, on one line of about this many characters at most. If it is cut
/// short, its open quote and brackets are closed, as in `f(g(1, …))`.
pub fn gist(text: &str, characters: usize) -> String {
    if text.len() <= characters && !text.contains('\n') && !text.ends_with('…') {
        return text.into();
    }
    let line = Vec::from_iter(text.lines().take(characters + 1).map(str::trim)).join(" ");
    let line = match line.strip_suffix('…') {
        // The text was cut short already, so its brackets still need closing.
        Some(start) => start,
        None if line.chars().nth(characters).is_some() => &line,
        None => return line,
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
            _ => closers.extend(closer_of(character)),
        }
    }
    start.extend(['…'].into_iter().chain(closers.into_iter().rev()));
    start
}

fn closer_of(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        '⟨' => Some('⟩'),
        '"' => Some('"'),
        _ => None,
    }
}
