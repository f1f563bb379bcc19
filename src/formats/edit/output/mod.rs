//! The edited text, as it is put together from ranges of the old text and from new text.
//!
//! [`Output`] does three things besides appending. It indents the old lines that it copies, if
//! their node has moved (`shift.rs`). It holds back a line comment until its line ends, as
//! Prettier's `lineSuffix` does, since the comment would swallow what follows it. And it puts a
//! space between two tokens that would otherwise run together. The result is an [`Edited`]
//! (`edited.rs`).

mod edited;
mod shift;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use super::Before;
use crate::formats::writing::{Style, indentation};
use crate::tree::Node;
use edited::Copied;
pub use edited::Edited;
pub use shift::Shift;

pub struct Output<'a> {
    before: Before<'a>,
    style: &'a dyn Style,
    edited: Edited,
    /// Where the last copy ended in the file, if nothing has been added since.
    copied_to: Option<usize>,
    /// Where the last line starts, in the text up to `searched`.
    line_start: usize,
    /// How much of the text has been searched for line breaks.
    searched: usize,
    /// Where the last line starts that does not continue a string or a comment, so that a comment
    /// may go above it. It is kept up to date only in a file with comments.
    free_line_start: usize,
    /// How the lines that are copied are indented anew.
    shift: Option<Shift>,
    /// The comments that wait for the end of the line, each with the space before it.
    waiting: Vec<&'a str>,
    /// The places, in order, of the old nodes whose line breaks are part of their value, such as
    /// strings of several lines.
    fixed: OnceCell<Vec<Range<usize>>>,
}

impl<'a> Output<'a> {
    pub fn new(before: Before<'a>, style: &'a dyn Style) -> Output<'a> {
        let length = before.file.text.len();
        Output {
            before,
            style,
            edited: Edited::from(String::with_capacity(length + length / 16)),
            copied_to: None,
            line_start: 0,
            searched: 0,
            free_line_start: 0,
            shift: None,
            waiting: Vec::new(),
            fixed: OnceCell::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.edited.text.len()
    }

    /// Appends a range of the file.
    #[inline]
    pub fn copy(&mut self, range: Range<usize>) {
        if self.copied_to != Some(range.start) {
            self.keep_apart(&self.before.file.text[range.clone()]);
        }
        if self.shift.is_none() && self.before.comments.is_empty() {
            self.copy_exactly(range)
        } else {
            self.copy_by_lines(range)
        }
    }

    /// Copies a range, and at each line break writes the waiting comments and shifts the next line.
    fn copy_by_lines(&mut self, range: Range<usize>) {
        let (text, mut start) = (&self.before.file.text, range.start);
        for end in memchr::memchr_iter(b'\n', text[range.clone()].as_bytes()) {
            let end = range.start + end;
            let is_fixed = self.is_fixed(end);
            let comment = self.before.comment_around(end.saturating_sub(1));
            // A comment may go at this line break unless that is escaped, or inside a string or a
            // comment.
            let is_free = !is_fixed
                && !text[..end].ends_with('\\')
                && comment.is_none_or(|comment| comment.range.end <= end);
            self.copy_exactly(start.min(end)..end);
            if is_free {
                self.release_waiting(comment.is_some_and(|it| it.ends_line));
                self.free_line_start = self.len() + 1;
            }
            self.copy_exactly(end..end + 1);
            start = end + 1;
            if let Some(shift) =
                self.shift.as_ref().filter(|_| !is_fixed || self.style.minds_indentation())
            {
                let line = text[start..].split_inclusive('\n').next().unwrap_or_default();
                let (cut, margin) = shift.of_line(line);
                self.edited.text.push_str(&margin);
                start += cut;
            }
        }
        self.copy_exactly(start.min(range.end)..range.end);
    }

    /// Copies a range as it is, and records the copy and its unusual line ends.
    #[inline]
    fn copy_exactly(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let (file, Edited { text, odd_ends, copies, .. }) = (self.before.file, &mut self.edited);
        for (at, end) in file.saved.odd_ends_in(range.clone()) {
            odd_ends.push((text.len() + at - range.start, end));
        }
        match copies.last_mut() {
            Some(last) if last.old.end == range.start && last.end() == text.len() => {
                last.old.end = range.end
            }
            _ => copies.push(Copied { old: range.clone(), start: text.len() }),
        }
        self.copied_to = Some(range.end);
        text.push_str(&file.text[range]);
    }

    /// Notes that a seam starts or ends here.
    pub fn note_seam(&mut self, node: &Node) {
        self.edited.seams.push((node.identity(), self.len()));
    }

    /// Appends new text as it is, such as a leaf. No waiting comment is written at its line breaks.
    #[inline]
    pub fn put_verbatim(&mut self, text: &str) {
        self.keep_apart(text);
        self.copied_to = self.copied_to.filter(|_| text.is_empty());
        self.edited.text.push_str(text);
    }

    /// Appends new text that stands between nodes. The waiting comments are written at its first
    /// line break.
    #[inline]
    pub fn put(&mut self, text: &str) {
        match text.find('\n').zip(text.rfind('\n')) {
            None => self.put_verbatim(text),
            Some((first, last)) => {
                self.put_verbatim(&text[..first]);
                self.release_waiting(false);
                self.free_line_start = self.len() + last - first + 1;
                self.put_verbatim(&text[first..]);
            }
        }
    }

    /// Appends text whose lines are indented as in the file, and shifts them.
    pub fn put_old(&mut self, text: &str) {
        self.put(&self.shifted(text));
    }

    /// A text with the present shift applied to every line but its first.
    pub fn shifted<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.shift.as_ref().map_or(text.into(), |shift| shift.apply(text).into())
    }

    /// The shift for an old node that has moved, and is about to be written here.
    pub fn shift_for(&mut self, node: &Node, place: Range<usize>) -> Option<Shift> {
        let text = &self.before.file.text;
        memchr::memchr(b'\n', text[place.clone()].as_bytes())?;
        let (old, line) = (self.before.line_before(place.start), self.line_start());
        let [old, new] = self.style.moved_margins([old, &self.edited.text[line..]], node);
        let is_drawn = self.style.significant_margin().is_some();
        (old != new).then(|| Shift { old: old.into(), new: new.into(), is_drawn })
    }

    /// Sets the shift, and gives the one that it replaces.
    pub fn set_shift(&mut self, shift: Option<Shift>) -> Option<Shift> {
        std::mem::replace(&mut self.shift, shift)
    }

    pub fn shift(&self) -> Option<Shift> {
        self.shift.clone()
    }

    /// The offset at which the present line starts.
    #[inline]
    pub fn line_start(&mut self) -> usize {
        let unsearched = &self.edited.text.as_bytes()[self.searched..];
        if let Some(at) = unsearched.iter().rposition(|it| *it == b'\n') {
            self.line_start = self.searched + at + 1;
        }
        self.searched = self.len();
        self.line_start
    }

    /// What the present line holds so far.
    pub fn line(&mut self) -> &str {
        let start = self.line_start();
        &self.edited.text[start..]
    }

    /// The indentation of the line that starts at this offset.
    pub fn margin_at(&self, line_start: usize) -> &str {
        self.margin_of(self.edited.text.get(line_start..).unwrap_or_default())
    }

    /// The margin that a line starts with, by the style's idea of a margin.
    pub fn margin_of<'t>(&self, line: &'t str) -> &'t str {
        self.style.significant_margin().unwrap_or(indentation)(line)
    }

    /// Whether the present line holds nothing but its margin.
    pub fn is_at_margin(&mut self) -> bool {
        self.edited.text.trim_end_matches([' ', '\t']).len() <= self.line_start()
    }

    /// Goes to a new line with this margin, unless the present one is still empty.
    pub fn ensure_line(&mut self, margin: &str) {
        if !self.is_at_margin() || !self.waiting.is_empty() {
            if !self.is_at_margin() {
                self.trim_end();
            }
            self.put(&format!("\n{margin}"));
        }
    }

    /// Writes a comment at the end of the present line, whenever that comes.
    pub fn put_at_line_end(&mut self, comment: &'a str) {
        self.waiting.push(comment);
    }

    /// Writes comments on lines of their own above the present one. `old_margin` is the indentation
    /// that their first line had in the file. With no comments, it writes a blank line.
    pub fn put_above(&mut self, comments: &str, old_margin: &str) {
        let at = self.free_line_start;
        let margin = indentation(&self.edited.text[at..]).to_owned();
        let shift = Shift { old: old_margin.into(), new: margin, is_drawn: false };
        let margin = if comments.is_empty() { "" } else { &shift.new };
        let lines = format!("{margin}{}\n", shift.apply(comments));
        self.edited.insert(at, &lines);
        self.free_line_start += lines.len();
        (self.line_start, self.searched) = (self.free_line_start, self.free_line_start);
    }

    /// Writes all the waiting comments above the present line, which leaves its end free.
    pub fn put_waiting_above(&mut self) {
        for comment in std::mem::take(&mut self.waiting) {
            self.put_above(comment.trim_start(), "");
        }
    }

    /// Writes the waiting comments as the line ends. The last goes at the end of the line, unless
    /// `has_comment` says that a comment is there already. The others go above the line.
    fn release_waiting(&mut self, has_comment: bool) {
        let last = self.waiting.pop_if(|_| !has_comment);
        self.put_waiting_above();
        if let Some(comment) = last {
            if !self.is_at_margin() {
                self.trim_end();
                self.edited.text.push_str(if comment.starts_with([' ', '\t']) { "" } else { " " });
            }
            self.edited.text.push_str(comment);
            self.copied_to = None;
        }
    }

    /// Writes the comments that still wait, and ends the last line if the file did.
    pub fn finish(mut self) -> Edited {
        let end = self.copied_to.and_then(|end| self.before.comment_around(end.checked_sub(1)?));
        self.release_waiting(end.is_some_and(|comment| comment.ends_line));
        let text = &mut self.edited.text;
        if self.before.file.text.ends_with('\n') && !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        self.edited
    }

    fn trim_end(&mut self) {
        self.edited.truncate(self.edited.text.trim_end_matches([' ', '\t']).len());
        self.searched = self.searched.min(self.len());
    }

    /// Whether this offset of the file is inside a node whose line breaks are part of its value.
    fn is_fixed(&self, at: usize) -> bool {
        let fixed = self.fixed.get_or_init(|| {
            let (mut fixed, mut pending) = (Vec::new(), vec![self.before.root]);
            while let Some(node) = pending.pop() {
                let has_lines = || self.before.file.text[node.place().range()].contains('\n');
                match self.style.has_fixed_lines(node) {
                    true => fixed.extend(has_lines().then(|| node.place().range())),
                    false => pending.extend(node.children()),
                }
            }
            fixed.sort_by_key(|place| place.start);
            fixed
        });
        fixed.get(fixed.partition_point(|place| place.end <= at)).is_some_and(|it| it.start <= at)
    }

    /// Appends a space if `next` would otherwise become part of the last token.
    #[inline]
    fn keep_apart(&mut self, next: &str) {
        if next.chars().next().is_some_and(|first| self.style.joins(&self.edited.text, first)) {
            self.edited.text.push(' ');
        }
    }
}
