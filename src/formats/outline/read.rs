//! Reads an outline into a tree. Each line opens a node, which is closed by the next line that is
//! indented no further.

use super::{bullet, drawing, margin};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::reading::Builder;
use crate::tree::{Label, Node, notation};

pub fn read(file: &File) -> Result<Node> {
    let mut builder = Builder::new(file);
    // The indentation of each open line.
    let mut levels: Vec<String> = Vec::new();
    let mut offset = 0;
    // The label of the last line that was read, and where that line ends.
    let mut previous = ("", 0);
    for line in file.text.split_inclusive('\n') {
        let start = offset;
        offset += line.len();
        let margin = margin(line);
        let content = line[margin.len()..].trim_end();
        if drawing::is_blank(content) {
            continue;
        }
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
        let label = &content[bullet(content).len()..];
        let end = start + line.trim_end().len();
        builder.open(Label::symbol(label), start + margin.len())?;
        levels.push(indentation);
        previous = (label, end);
    }
    close(&mut builder, previous, 0);
    builder.finish()
}

/// Closes open nodes until `level` are left. The last line that was read has the label `leaf` and
/// ends at `end`. It has no children, so it becomes a literal if it spells one.
fn close(builder: &mut Builder, (leaf, end): (&str, usize), level: usize) {
    if let Some((open, literal)) = builder.innermost().zip(notation::literal(leaf)) {
        open.label = literal;
    }
    while builder.depth() > level {
        builder.close(end);
    }
}

/// The error for a line whose indentation matches that of no open line.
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
