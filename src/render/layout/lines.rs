//! Collects the lines of a layout. None is wider than the width, whatever breaks were chosen: a
//! line that is still too long is cut at a space, among its closing brackets, or where the room
//! ends.

use std::ops::Range;

use super::punctuation::{after_spaces, is_ending};
use crate::render::{one_line, width};

/// A line of a layout: `indent` spaces, and then a range of the text.
#[derive(Clone)]
pub struct Line {
    pub indent: usize,
    pub range: Range<usize>,
}

/// Splits a text at its own line breaks.
pub fn as_printed(text: &str) -> Vec<Line> {
    let mut next = 0;
    let line = |line: &str| {
        let (indent, start) = (after_spaces(line, 0), next);
        next += line.len() + 1;
        Line { indent, range: start + indent..start + line.len() }
    };
    text.split('\n').map(line).collect()
}

/// Measures ranges of a text in columns. It holds the number of columns before each byte, or
/// nothing if each byte takes one column.
pub struct Ruler(Vec<u32>);

impl Ruler {
    pub fn new(text: &str) -> Ruler {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            return Ruler(Vec::new());
        }
        let (mut columns, mut column) = (vec![0], 0);
        for character in text.chars() {
            column += match character {
                ' '..='~' => 1,
                _ => width(&one_line(character.encode_utf8(&mut [0; 4]))) as u32,
            };
            columns.extend(std::iter::repeat_n(column, character.len_utf8()));
        }
        Ruler(columns)
    }

    pub fn columns(&self, range: Range<usize>) -> usize {
        let before = |at: usize| self.0.get(at).map_or(at, |column| *column as usize);
        before(range.end).saturating_sub(before(range.start))
    }

    /// The end of the longest text from `start` on that fits in `columns` columns.
    fn end_of(&self, start: usize, columns: usize) -> usize {
        let Some(first) = self.0.get(start) else { return start + columns };
        self.0.partition_point(|column| *column <= first + columns as u32) - 1
    }
}

/// The finished lines of a layout, and the current line, which is being filled.
pub struct Lines<'a> {
    text: &'a str,
    ruler: &'a Ruler,
    width: usize,
    done: Vec<Line>,
    /// The offset where the current line starts.
    start: usize,
    /// The indentation of the current line.
    indent: usize,
    /// The indentation of any text that is cut off the current line.
    overflow: usize,
}

impl<'a> Lines<'a> {
    const NARROWEST: usize = 8;

    pub fn new(text: &'a str, ruler: &'a Ruler, width: usize, first: &Line) -> Lines<'a> {
        let width = width.max(Lines::NARROWEST);
        let mut lines =
            Lines { text, ruler, width, done: Vec::new(), start: 0, indent: 0, overflow: 0 };
        lines.begin(first.range.start, first.indent);
        lines
    }

    /// Sets the indentation of any text that is cut off the current line from here on.
    pub fn overflow_at(&mut self, indent: usize) {
        self.overflow = indent;
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The column at which indentation stops growing.
    pub fn deepest(&self) -> usize {
        self.width / 2
    }

    /// The indentation that is one level deeper, if there is room for that.
    pub fn further_in(&self, indent: usize) -> usize {
        self.deepest().min(indent + self.level())
    }

    /// The columns of one level of indentation.
    fn level(&self) -> usize {
        if self.width < 50 { 2 } else { 4 }
    }

    /// Scales an indentation of the printer's to this width, where `most` is the printer's deepest.
    /// If there are too many levels, the middle ones are merged, since the innermost are where the
    /// steps happen.
    pub fn squeezed(&self, indent: usize, most: usize) -> usize {
        // Printers indent by four columns. The five innermost levels always stay apart.
        let [indent, most] = [indent, most].map(|it| it * self.level() / 4);
        let room = self.deepest() / self.level() * self.level();
        let outer = room.saturating_sub(5 * self.level()).max(self.level());
        indent.min(outer).max(indent.saturating_sub(most.saturating_sub(room)))
    }

    /// How many lines are finished, which is also the number of the current line.
    pub fn count(&self) -> usize {
        self.done.len()
    }

    pub fn indent(&self) -> usize {
        self.indent
    }

    /// Whether the current line follows a line break of the printer's.
    pub fn is_printers_line(&self) -> bool {
        self.done.last().is_some_and(|line| self.text[line.range.end..].starts_with('\n'))
    }

    /// The column of an offset, if it stays on the current line.
    pub fn column(&self, at: usize) -> usize {
        self.indent + self.ruler.columns(self.start..at)
    }

    /// Extends the current line up to an offset, and cuts off each full line on the way.
    pub fn reach(&mut self, at: usize) {
        while self.column(at) > self.width {
            // A pile of closing brackets stays whole if it can: first by moving to the next line
            // with the word before it, and then by indenting this line less.
            let pile = self.cut_in_pile();
            if let Some((space, indent)) = pile.and_then(|_| self.cut_before_pile()) {
                self.done.push(Line { indent: self.indent, range: self.start..space });
                (self.start, self.indent) = (space + 1, indent);
                continue;
            }
            if let Some(indent) =
                pile.and_then(|_| self.room_for_pile(self.start)).filter(|it| *it < self.indent)
            {
                self.indent = indent;
                continue;
            }
            let (end, next) = pile.map_or_else(|| self.cut(), |end| (end, end));
            self.done.push(Line { indent: self.indent, range: self.start..end });
            (self.start, self.indent) = (next, pile.map_or(self.overflow, |_| self.indent));
        }
    }

    /// Ends the current line at the offset `end`, and starts another at `next`.
    pub fn end_line(&mut self, end: usize, next: usize, indent: usize) {
        self.done.push(Line { indent: self.indent, range: self.start.min(end)..end });
        self.begin(next, indent);
    }

    pub fn finish(mut self) -> Vec<Line> {
        self.reach(self.text.len());
        self.end_line(self.text.len(), 0, 0);
        self.done
    }

    fn begin(&mut self, start: usize, indent: usize) {
        (self.start, self.indent) = (start, indent.min(self.deepest()));
        self.overflow = self.further_in(self.indent);
    }

    /// The text that fits on the current line, and the rest.
    fn split(&self) -> (&str, &str) {
        let end = self.ruler.end_of(self.start, self.width - self.indent);
        (&self.text[self.start..end], &self.text[end..])
    }

    /// Where to end the line, if it runs out of room in a pile of closing brackets. At least three
    /// of them then go to the next line.
    fn cut_in_pile(&self) -> Option<usize> {
        let (line, rest) = self.split();
        let left = rest.chars().take(3).take_while(|it| is_ending(*it)).count();
        let mut pile = line.char_indices().rev().take_while(|(_, it)| is_ending(*it));
        let (last, character) = pile.nth(3 - left).filter(|_| left > 0)?;
        Some(self.start + last + character.len_utf8())
    }

    /// For a line that runs out of room in a pile: its last space, and an indentation at which all
    /// from there to the end of the pile fits on the next line.
    fn cut_before_pile(&self) -> Option<(usize, usize)> {
        let space = self.start + self.split().0.rfind(' ')?;
        Some((space, self.room_for_pile(space + 1)?.min(self.overflow.max(self.indent))))
    }

    /// The deepest indentation at which the text from `start` to the end of the overflowing pile
    /// fits.
    fn room_for_pile(&self, start: usize) -> Option<usize> {
        let rest = self.split().1;
        let pile = rest.chars().take(self.width).take_while(|it| is_ending(*it));
        let end = self.text.len() - rest.len() + pile.map(char::len_utf8).sum::<usize>();
        self.width.checked_sub(self.ruler.columns(start..end))
    }

    /// Where a full line with no pile ends, and where the next starts. It is cut at its last space,
    /// unless that is near its start, and else where the room ends.
    fn cut(&self) -> (usize, usize) {
        let (line, rest) = self.split();
        let space = if rest.starts_with(' ') { Some(line.len()) } else { line.rfind(' ') };
        match space.filter(|space| *space > line.len() / 4) {
            Some(space) => (self.start + space, self.start + space + 1),
            None => (self.start + line.len(), self.start + line.len()),
        }
    }
}
