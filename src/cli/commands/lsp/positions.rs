//! Converts between our byte offsets and the protocol's positions, which count lines from 0 and
//! columns in UTF-16 units.

use std::cell::Cell;
use std::ops::Range;

use serde_json::{Value, json};

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// The position that a part of a message gives, if it gives one.
pub fn read(position: &Value) -> Option<Position> {
    let field = |name| position[name].as_u64()?.try_into().ok();
    Some(Position { line: field("line")?, character: field("character")? })
}

/// A text, with the offset at which each of its lines starts.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The latest offset that was asked for, and its position. Counting on from there keeps the
    /// time for all the tokens of one long line linear.
    latest: Cell<(usize, Position)>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Lines<'a> {
        let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Lines { text, starts: starts.collect(), latest: Cell::default() }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        let (from, column) = match self.latest.get() {
            (from, latest) if latest.line == line && from <= offset => (from, latest.character),
            _ => (self.starts[line], 0),
        };
        let between = self.text.get(from..offset.min(self.text.len())).unwrap_or_default();
        let position = Position { line, character: column + between.encode_utf16().count() };
        self.latest.set((offset, position));
        position
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        let [start, end] = [range.start, range.end].map(|offset| {
            let Position { line, character } = self.position(offset);
            json!({"line": line, "character": character})
        });
        json!({"start": start, "end": end})
    }

    /// The byte offset of a position. One past the end of its line counts as that end.
    pub fn offset(&self, position: Position) -> usize {
        let start = self.starts.get(position.line).copied().unwrap_or(self.text.len());
        let mut units = 0;
        let is_before = |character: &char| {
            units += character.len_utf16();
            *character != '\n' && units <= position.character
        };
        start + self.text[start..].chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
    }
}
