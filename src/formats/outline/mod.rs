//! Outlines: one label a line, with children indented under their parent or joined to it by drawn
//! lines. Both of these are `a(b, c)`:
//!
//! ```text
//! a          a
//!   - b      ├── b
//!   - c      └── c
//! ```
//!
//! `read.rs` has the reader, `write.rs` the style, and `drawing.rs` deals with the drawn lines.

mod drawing;
mod read;
mod write;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, checked_edit};
use super::writing::write_anew;
use crate::error::Result;
use crate::file::File;
use write::OutlineStyle;

pub struct Outline;

impl Syntax for Outline {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file).map(Parsed::from)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&OutlineStyle::new(job.old_file()), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        checked_edit(self, &OutlineStyle::new(job.old_file()), before, job.tree)
    }

    fn keeps(&self) -> Keeps {
        Keeps::Layout
    }
}

const BULLETS: [char; 9] = ['-', '*', '+', '•', '◦', '▪', '‣', '·', '–'];

/// A line's indentation, with the lines that are drawn in it.
fn margin(line: &str) -> &str {
    let space = line.find(|it: char| !it.is_whitespace() || it == '\n').unwrap_or(line.len());
    &line[..drawing::length(line).max(space)]
}

/// The bullet that a line's content starts with and the space after it, or else the empty text.
fn bullet(content: &str) -> &str {
    let line = content.lines().next().unwrap_or_default().trim_end();
    let after = line.strip_prefix(BULLETS).filter(|rest| rest.starts_with(char::is_whitespace));
    &line[..line.len() - after.map_or(line, str::trim_start).len()]
}
