//! Measures the indentation of lines. A *margin* is the text that indents a line.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthChar;

/// A longer margin is cut to this, so that a text's size stays linear in that of its tree.
pub const WIDEST: usize = 200;

/// The spaces and tabs that a line starts with.
pub fn indentation(line: &str) -> &str {
    &line[..line.bytes().take(WIDEST).take_while(|it| b" \t".contains(it)).count()]
}

/// The width of the start of a line, with a tab stop at every eighth column.
pub fn columns(text: &str) -> usize {
    text.chars().fold(0, |column, character| match character {
        '\t' => column / 8 * 8 + 8,
        _ => column + character.width().unwrap_or(0),
    })
}

/// As many spaces as this start of a line is wide, to align later lines with what follows it.
pub fn aligned_after(text: &str) -> String {
    " ".repeat(if text.len() > 4 * WIDEST { WIDEST } else { columns(text).min(WIDEST) })
}

/// One level of a text's indentation: what a line most often adds to the margin of the one before.
pub fn indentation_unit<'t>(
    text: &'t str,
    margin_of: impl Fn(&'t str) -> &'t str,
) -> Option<&'t str> {
    let (mut counts, mut last) = (IndexMap::<&str, usize>::new(), None);
    for line in text.lines().take(1_000) {
        let margin = margin_of(line);
        let content = &line[margin.len()..];
        // A line that starts with a star, one space further in, continues a block comment.
        let unit = last.and_then(|last| margin.strip_prefix(last));
        if content.is_empty() || (content.starts_with('*') && unit == Some(" ")) {
            continue;
        }
        if let Some(unit) = unit.filter(|unit| !unit.is_empty()) {
            *counts.entry(unit).or_default() += 1;
        }
        last = Some(margin);
    }
    counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(unit, _)| unit)
}
