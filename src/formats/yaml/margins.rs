//! Works out the columns that YAML's indentation demands, from what stands before a node on its
//! line.
//!
//! A dash counts as indentation: in `- a: 1`, the next key goes under the `a`. A node's *margin* is
//! the column at which its later lines start.

use crate::file::line_start;

/// What stands before a node on its line. For the `1` in `- a: 1`, the indentation is 2, there is a
/// key, and the parent's column is 2.
#[derive(Clone, Copy)]
pub struct LinePrefix {
    /// The width of the line's indentation, with any dashes.
    pub indentation: usize,
    /// Whether anything stands between the indentation and the node, as a key does.
    pub has_key: bool,
    /// The column of the key, or else of the last dash, if the line has either.
    pub parent: Option<usize>,
}

impl LinePrefix {
    pub fn of(line: &str) -> LinePrefix {
        let mut rest = line.trim_start_matches(' ');
        let mut parent = None;
        while let Some(after) = ["- ", "? ", ": "].iter().find_map(|sign| rest.strip_prefix(sign)) {
            parent = Some(line.len() - rest.len());
            rest = after.trim_start_matches(' ');
        }
        let (indentation, has_key) = (line.len() - rest.len(), !rest.is_empty());
        LinePrefix {
            indentation,
            has_key,
            parent: if has_key { Some(indentation) } else { parent },
        }
    }

    /// The column for the later lines of a node that stands here.
    pub fn margin(self, unit: usize) -> usize {
        match self.parent {
            None if self.indentation == 0 => unit,
            None => self.indentation,
            Some(_) => self.indentation + if self.has_key { unit } else { 0 },
        }
    }
}

/// What stands before an offset on its line.
pub fn line_before(text: &str, at: usize) -> &str {
    &text[line_start(text, at)..at]
}

/// The least indentation among the first hundred lines after a node's first. In a collection
/// comments do not count, since they may be indented in any way.
pub fn least_indentation(text: &str, is_collection: bool) -> Option<usize> {
    let counts = |line: &&str| match line.trim_start() {
        "" => false,
        content => !(is_collection && content.starts_with('#')),
    };
    let lines = text.lines().skip(1).take(100).filter(counts);
    lines.map(|line| line.len() - line.trim_start_matches(' ').len()).min()
}

/// The indentation that a block scalar's header states, as `|2` does. It counts from the parent.
pub fn stated_indentation(text: &str) -> Option<usize> {
    let header = text.split([' ', '\n']).find(|word| !word.starts_with(['&', '!']))?;
    let digit = header.strip_prefix(['|', '>'])?.chars().find_map(|it| it.to_digit(10))?;
    Some(digit as usize)
}

/// The old and the new margin of a node with this text, which moves from after the `old` prefix to
/// after the `new`. Its later lines are shifted by the difference.
pub fn moved(
    text: &str,
    is_collection: bool,
    [old, new]: [LinePrefix; 2],
    unit: usize,
) -> [usize; 2] {
    let least = least_indentation(text, is_collection).unwrap_or(old.indentation);
    let is_alike = old.has_key == new.has_key
        && (is_collection || old.parent.is_some() == new.parent.is_some());
    match is_alike {
        _ if stated_indentation(text).is_some() => [old, new].map(|it| it.parent.unwrap_or(0)),
        true => {
            let outdent = old.indentation.saturating_sub(least).min(new.indentation);
            [old.indentation - outdent, new.indentation - outdent]
        }
        false if is_collection && !new.has_key => [least, new.indentation],
        false => [least, new.margin(unit)],
    }
}
