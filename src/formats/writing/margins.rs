//! Measures the indentation of a line.

use unicode_width::UnicodeWidthChar;

/// A margin that is longer is cut, to keep the size of a text linear.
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

/// The spaces that reach the column after the start of a line.
pub fn aligned_after(text: &str) -> String {
    " ".repeat(if text.len() > 4 * WIDEST { WIDEST } else { columns(text).min(WIDEST) })
}
