//! Outlines: one label a line, children indented under their parent or joined to it by lines.

mod drawing;
mod read;
mod write;

pub use read::read;
pub use write::OutlineStyle;

const BULLETS: [char; 9] = ['-', '*', '+', '•', '◦', '▪', '‣', '·', '–'];

/// A line's indentation, with the lines that are drawn in it.
fn margin(line: &str) -> &str {
    let space = line.find(|it: char| !it.is_whitespace() || it == '\n').unwrap_or(line.len());
    &line[..drawing::length(line).max(space)]
}

/// The bullet that a line's content starts with, and the space after it.
fn bullet(content: &str) -> &str {
    let line = content.lines().next().unwrap_or_default().trim_end();
    let after = line.strip_prefix(BULLETS).filter(|rest| rest.starts_with(char::is_whitespace));
    &line[..line.len() - after.map_or(line, str::trim_start).len()]
}
