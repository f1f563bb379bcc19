//! Scans the text between the parser's events.
//!
//! The parser gives the places of scalars and brackets. An edit also needs the places of comments,
//! of properties, and of *indicators*, the specification's word for signs such as `-` and `:`.
//! Little else can stand between two events, so a simple scanner that keeps pace with the parser
//! finds them.

use std::ops::Range;

use super::details::Properties;
use crate::formats::reading::Comment;

pub struct Scanner<'a> {
    text: &'a str,
    /// Where the last token ended.
    pub at: usize,
    pub comments: Vec<Comment>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        Scanner { text, at: 0, comments: Vec::new() }
    }

    /// Where the next token starts. The comments before it are noted.
    pub fn next_token(&mut self) -> usize {
        let mut at = self.at;
        loop {
            let rest = self.text[at..].trim_start_matches([' ', '\t', '\n', '\u{feff}']);
            at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return at;
            }
            at = self.comment(at);
        }
    }

    /// Goes past `sign` if it comes next, and returns its offset. `scalar` is where the next scalar
    /// starts, so that the `-` of `-1` is not taken for an indicator.
    pub fn indicator(&mut self, sign: &str, scalar: Option<usize>) -> Option<usize> {
        let at = self.next_token();
        let is_next = self.text[at..].starts_with(sign) && scalar != Some(at);
        is_next.then(|| self.at = at + sign.len()).map(|()| at)
    }

    /// Goes past the properties of a node. `tag` is the length of its tag, if it has one.
    pub fn properties(&mut self, has_anchor: bool, tag: Option<usize>) -> Properties {
        let mut found = Properties::default();
        for _ in 0..usize::from(has_anchor) + usize::from(tag.is_some()) {
            let start = self.next_token();
            let rest = &self.text[start..];
            if rest.starts_with('&') {
                let length = rest.find(|it| " \t\n,[]{}".contains(it)).unwrap_or(rest.len());
                found.anchor = start..start + length;
            } else if rest.starts_with('!') {
                found.tag = start..start + tag.unwrap_or(1);
            }
            self.at = self.at.max(found.anchor.end).max(found.tag.end);
        }
        found
    }

    /// Advances to an offset. It skips words such as directives, and notes any comments on the way.
    pub fn pass_to(&mut self, end: usize) {
        loop {
            let at = self.next_token();
            if at >= end {
                return self.at = self.at.max(end);
            }
            self.at = self.text[at..end].find([' ', '\t', '\n']).map_or(end, |length| at + length);
        }
    }

    /// The end of a block scalar whose header, such as `|-`, comes next. The blank lines after its
    /// last word are part of its place only as far as they are part of its `value`.
    pub fn block_scalar_end(&mut self, content: Range<usize>, value: &str) -> usize {
        let start = self.next_token();
        let header = self.text[start..].find([' ', '\t', '\n']);
        self.at = header.map_or(self.text.len(), |length| start + length);
        let blank = [' ', '\t', '\n'];
        let words = value.trim_end_matches(blank);
        let mut lines = value[words.len()..]
            .strip_suffix('\n')
            .unwrap_or(&value[words.len()..])
            .matches('\n')
            .count();
        let last_word = match words {
            "" if value.is_empty() => return self.at,
            "" => {
                lines += 1;
                self.at
            }
            _ => self.text[..content.end].trim_end_matches(blank).len(),
        };
        if let Some(comment) = self.comment_after(self.at) {
            self.comment(comment);
        }
        (0..lines).fold(self.line_end(last_word), |end, _| self.line_end(end + 1))
    }

    /// The end of the comment that follows an offset on its line, or else that offset.
    pub fn past_comment(&self, at: usize) -> usize {
        self.comment_after(at).map_or(at, |start| self.line_end(start))
    }

    /// The start of the comments right above the token at `start` that are indented as it is, or
    /// else `start`. They are put inside the block that this token opens, so that they go with its
    /// first entry. With `may_open_file`, comments that reach back to the file's first are its
    /// heading, and stay outside.
    pub fn with_comments_above(&self, start: usize, may_open_file: bool) -> usize {
        let mut first = start;
        let earlier = self.comments.iter().enumerate().rev();
        for (index, comment) in earlier.take_while(|it| it.1.range.start >= self.at) {
            let Some(margin) = self.text[comment.range.end..first].strip_prefix('\n') else {
                break;
            };
            if !margin.bytes().all(|it| it == b' ')
                || self.line_before(comment.range.start) != margin
            {
                break;
            }
            if index == 0 && may_open_file {
                return start;
            }
            first = comment.range.start;
        }
        first
    }

    /// What stands before an offset on its line.
    pub fn line_before(&self, at: usize) -> &'a str {
        super::margins::line_before(self.text, at)
    }

    /// The start of the comment that directly follows an offset on its line, if there is one.
    fn comment_after(&self, at: usize) -> Option<usize> {
        let rest = self.text[at..].trim_start_matches([' ', '\t']);
        rest.starts_with('#').then_some(self.text.len() - rest.len())
    }

    /// Notes the comment that starts here, if it is new, and gives its end.
    fn comment(&mut self, start: usize) -> usize {
        let end = self.line_end(start);
        if self.comments.last().is_none_or(|last| last.range.start < start) {
            self.comments.push(Comment { range: start..end, ends_line: true });
        }
        end
    }

    fn line_end(&self, at: usize) -> usize {
        let rest = self.text.get(at..).unwrap_or_default();
        rest.find('\n').map_or(self.text.len(), |length| at + length)
    }
}
