//! Outlines: one label a line, children indented under their parent.

use super::reading::Builder;
use super::{DOCUMENT, Writer};
use crate::error::{Error, File, Result};
use crate::tree::{Cursor, Label, Node, notation};

const BULLETS: [char; 9] = ['-', '*', '+', '•', '◦', '▪', '‣', '·', '–'];

pub fn read(file: &File) -> Result<Node> {
    let mut builder = Builder::new(file);
    // The indentation of each open line.
    let mut levels: Vec<String> = Vec::new();
    let mut offset = 0;
    let mut previous = ("", 0);
    for line in file.text.split_inclusive('\n') {
        let start = offset;
        offset += line.len();
        let content = line.trim_start();
        if content.is_empty() {
            continue;
        }
        let margin = &line[..line.len() - content.len()];
        let indentation = margin.replace(|space| space != '\t', " ");
        let deeper =
            |level: &String| indentation.len() > level.len() && indentation.starts_with(level);
        if !levels.last().is_none_or(deeper) {
            let Some(level) = levels.iter().rposition(|level| *level == indentation) else {
                return Err(uneven(file, start, margin, &levels));
            };
            close(&mut builder, previous, level);
            levels.truncate(level);
        }
        let label = without_bullet(content.trim_end());
        let end = start + line.trim_end().len();
        builder.open(Label::symbol(label), end - label.len())?;
        levels.push(indentation);
        previous = (label, end);
    }
    close(&mut builder, previous, 0);
    builder.finish()
}

/// Closes the lines that are open deeper than `level`. The last one read, `leaf`, has no children.
fn close(builder: &mut Builder, (leaf, end): (&str, usize), level: usize) {
    if let Some((open, literal)) = builder.innermost().zip(notation::literal(leaf)) {
        open.label = literal;
    }
    while builder.depth() > level {
        builder.close(end);
    }
}

fn without_bullet(content: &str) -> &str {
    let after = content.strip_prefix(BULLETS).filter(|rest| rest.starts_with(char::is_whitespace));
    after.map_or(content, str::trim_start)
}

fn uneven(file: &File, start: usize, margin: &str, levels: &[String]) -> Error {
    let mixed = levels.iter().any(|level| level.contains('\t')) != margin.contains('\t');
    let help = if mixed && !margin.is_empty() {
        "some lines are indented with tabs and some with spaces; use one or the other"
    } else {
        "indent it exactly as its siblings are"
    };
    Error::rejected("uneven indentation: this line lines up with no line above it")
        .at(file, start..start + margin.len())
        .with_help(help)
}

pub struct OutlineWriter {
    bullet: String,
    indentation: String,
}

impl OutlineWriter {
    /// Writes with the bullet and the indentation that the original has.
    pub fn like(original: Option<&File>) -> OutlineWriter {
        let text = original.map_or("", |file| file.text.trim());
        let mut lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
        let first = lines.next().unwrap_or_default();
        let mut margins = lines.map(|line| &line[..line.len() - line.trim_start().len()]);
        OutlineWriter {
            bullet: first[..first.len() - without_bullet(first).len()].to_owned(),
            indentation: margins.find(|margin| !margin.is_empty()).unwrap_or("  ").to_owned(),
        }
    }
}

impl Writer for OutlineWriter {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        let is_document = |root: &Node| root.arity() > 1 && &*root.label().text() == DOCUMENT;
        let hidden = usize::from(cursor.ancestor(cursor.depth()).is_some_and(is_document));
        let (0, Some(level)) = (cursor.from(), cursor.depth().checked_sub(hidden)) else {
            return Ok(());
        };
        let label = cursor.current().label().text();
        if label.is_empty() || label.trim() != &*label || label.contains(['\n', '\r']) {
            return Err("in an outline, where a label is one line with no space around it".into());
        }
        if !out.is_empty() {
            out.push('\n');
        }
        let looks_bulleted = self.bullet.is_empty() && without_bullet(&label) != &*label;
        out.push_str(&self.indentation.repeat(level));
        out.push_str(if looks_bulleted { "- " } else { &self.bullet });
        out.push_str(&label);
        Ok(())
    }
}
