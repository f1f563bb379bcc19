//! The lines of a layout. None is wider than the width, whatever breaks were chosen.

use std::ops::Range;

use super::punctuation::{after_spaces, is_ending};
use crate::render::{one_line, width};

/// Some spaces, and a part of the text.
#[derive(Clone)]
pub struct Line {
    pub indent: usize,
    pub range: Range<usize>,
}

pub fn as_printed(text: &str) -> Vec<Line> {
    let mut next = 0;
    let line = |line: &str| {
        let (indent, start) = (after_spaces(line, 0), next);
        next += line.len() + 1;
        Line { indent, range: start + indent..start + line.len() }
    };
    text.split('\n').map(line).collect()
}

/// The columns before each byte of a text. It is empty if each byte takes one.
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

    /// Where the most text from `start` on ends that fits in so many columns.
    fn end_of(&self, start: usize, columns: usize) -> usize {
        let Some(first) = self.0.get(start) else { return start + columns };
        self.0.partition_point(|column| *column <= first + columns as u32) - 1
    }
}

pub struct Lines<'a> {
    text: &'a str,
    ruler: &'a Ruler,
    width: usize,
    done: Vec<Line>,
    /// The line that is being filled.
    start: usize,
    indent: usize,
    /// The indentation of what is cut off it.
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

    /// Indents what is cut off this line from now on.
    pub fn overflow_at(&mut self, indent: usize) {
        self.overflow = indent;
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Where indentation stops growing.
    pub fn deepest(&self) -> usize {
        self.width / 2
    }

    pub fn further_in(&self, indent: usize) -> usize {
        self.deepest().min(indent + self.level())
    }

    fn level(&self) -> usize {
        if self.width < 50 { 2 } else { 4 }
    }

    /// What becomes of a printer's indentation, if `most` is its deepest. Where there are too many
    /// levels, the middle ones give way, since the innermost are where the steps happen.
    pub fn squeezed(&self, indent: usize, most: usize) -> usize {
        let [indent, most] = [indent, most].map(|it| it * self.level() / 4);
        let room = self.deepest() / self.level() * self.level();
        let outer = room.saturating_sub(5 * self.level()).max(self.level());
        indent.min(outer).max(indent.saturating_sub(most.saturating_sub(room)))
    }

    pub fn count(&self) -> usize {
        self.done.len()
    }

    pub fn indent(&self) -> usize {
        self.indent
    }

    /// Whether this line follows a line break of the printer's.
    pub fn is_printers_line(&self) -> bool {
        self.done.last().is_some_and(|line| self.text[line.range.end..].starts_with('\n'))
    }

    /// The column of an offset, if it stays on this line.
    pub fn column(&self, at: usize) -> usize {
        self.indent + self.ruler.columns(self.start..at)
    }

    /// Takes in the text up to an offset, and cuts off each line that this fills.
    pub fn reach(&mut self, at: usize) {
        while self.column(at) > self.width {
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

    /// The text that fits on this line, and the rest.
    fn split(&self) -> (&str, &str) {
        let end = self.ruler.end_of(self.start, self.width - self.indent);
        (&self.text[self.start..end], &self.text[end..])
    }

    /// Where a line ends that runs out of room among closing brackets. A few go to the next.
    fn cut_in_pile(&self) -> Option<usize> {
        let (line, rest) = self.split();
        let left = rest.chars().take(3).take_while(|it| is_ending(*it)).count();
        let mut pile = line.char_indices().rev().take_while(|(_, it)| is_ending(*it));
        let (last, character) = pile.nth(3 - left).filter(|_| left > 0)?;
        Some(self.start + last + character.len_utf8())
    }

    /// The last space before the closing brackets that a line runs out of room among, and an
    /// indentation at which they fit on the next line, with what they follow.
    fn cut_before_pile(&self) -> Option<(usize, usize)> {
        let space = self.start + self.split().0.rfind(' ')?;
        Some((space, self.room_for_pile(space + 1)?.min(self.overflow.max(self.indent))))
    }

    /// The deepest indentation at which the text from `start` to the end of those brackets fits.
    fn room_for_pile(&self, start: usize) -> Option<usize> {
        let rest = self.split().1;
        let pile = rest.chars().take(self.width).take_while(|it| is_ending(*it));
        let end = self.text.len() - rest.len() + pile.map(char::len_utf8).sum::<usize>();
        self.width.checked_sub(self.ruler.columns(start..end))
    }

    /// Where any other full line ends and the next starts: at a space, else where the room ends.
    fn cut(&self) -> (usize, usize) {
        let (line, rest) = self.split();
        let space = if rest.starts_with(' ') { Some(line.len()) } else { line.rfind(' ') };
        match space.filter(|space| *space > line.len() / 4) {
            Some(space) => (self.start + space, self.start + space + 1),
            None => (self.start + line.len(), self.start + line.len()),
        }
    }
}
