//! Comment attachment: which node each comment in a gap belongs to.
//!
//! A comment is *trailing* if it follows a node on its line, *leading* if it stands just before a
//! node, and *dangling* if it belongs to neither of its neighbours.
//!
//! ```text
//! a /* trailing */, // trailing, at the line's end
//! // dangling, as a blank line follows
//!
//! // leading
//! b
//! ```
//!
//! | what happens to the node | what happens to its comments |
//! |---|---|
//! | It stays or moves | They go with it |
//! | It is replaced, or lay inside a node that is | They stay behind as orphans |
//! | It is deleted | They are lost, simply because nothing writes them |
//!
//! This file splits a gap into those parts. `carry.rs` writes attached comments beside their nodes,
//! wherever those now stand, and `orphans.rs` rescues the comments of nodes that were replaced.

mod carry;
mod orphans;

pub use carry::GapAge;
pub use orphans::Absent;

use std::ops::Range;

use super::Before;
use super::old_node::OldNode;
use crate::formats::reading::Comment;

/// A gap, split into the comments of the two nodes beside it and the text that stays when those
/// move. The gap's text is `trailing`, `before`, `line_end`, `after`, `leading` and `bullet`, in
/// that order.
#[derive(Default)]
pub struct GapParts<'a> {
    /// The previous node's comments that stand before the separator.
    pub trailing: &'a str,
    /// The text that stays, up to where a comment at the end of the line would go. It is usually
    /// the separator.
    pub before: &'a str,
    /// The previous node's comments at the end of its line, with the space before them.
    pub line_end: &'a str,
    /// Whether the last of those is a line comment, so that nothing may follow it on its line.
    pub has_line_comment: bool,
    /// The rest of the text that stays. It is usually a line break and indentation, or a space.
    pub after: &'a str,
    /// The next node's comments, with the space that follows them.
    pub leading: &'a str,
    /// The dash between the next node and its comments.
    pub bullet: &'a str,
    /// The indentation of the next node's line, if that matters and a comment's may differ.
    pub margin: Option<&'a str>,
    /// The dangling comments, whose text is in `before` and `after`.
    pub dangling: &'a [Comment],
}

impl<'a> GapParts<'a> {
    /// Splits a gap that has no comments. `has_next` says whether a child follows the gap.
    pub fn plain(text: &'a str, has_next: bool) -> GapParts<'a> {
        let (before, after) = text.split_at(line_end_offset(text, has_next));
        GapParts { before, after, ..GapParts::default() }
    }

    /// Completes `text`, which ends as `after` does, with what starts the next node's line: its own
    /// margin and its bullet.
    pub fn up_to_next(&self, text: &str) -> String {
        match (self.margin, text.trim_end_matches([' ', '\t'])) {
            (Some(margin), lines) if lines.ends_with('\n') => [lines, margin, self.bullet].concat(),
            _ => [text, self.bullet].concat(),
        }
    }
}

/// The offset in a gap with no comments at which a comment at the end of the line would go.
fn line_end_offset(text: &str, has_next: bool) -> usize {
    match text.split_once('\n') {
        Some((line, _)) => line.trim_end().len(),
        None if has_next => text.trim_end().len(),
        None => 0,
    }
}

impl<'a> Before<'a> {
    /// The comments that lie wholly within a range.
    pub fn comments_in(&self, gap: Range<usize>) -> &'a [Comment] {
        let rest = &self.comments[self.comments.partition_point(|it| it.range.start < gap.start)..];
        &rest[..rest.partition_point(|comment| comment.range.end <= gap.end)]
    }

    /// The comment that holds the byte at this offset.
    pub fn comment_around(&self, at: usize) -> Option<&'a Comment> {
        let next = self.comments.get(self.comments.partition_point(|it| it.range.end <= at));
        next.filter(|comment| comment.range.start <= at)
    }

    /// The ranges of the comments that are attached to a node: those that lead it, those that trail
    /// it before the separator, and those at the end of its line.
    pub fn attached(&self, old: &OldNode) -> [Range<usize>; 3] {
        let [GapParts { leading, bullet, .. }, GapParts { trailing, before, line_end, .. }] =
            self.around(old);
        let (start, end) = (old.before.end - bullet.len(), old.after.start);
        let line_end_start = end + trailing.len() + before.len();
        [
            start - leading.len()..start,
            end..end + trailing.len(),
            line_end_start..line_end_start + line_end.len(),
        ]
    }

    /// How many of the comments at the start of the file belong to the file and not to its first
    /// node: a `#!` line, and the first group of comment lines.
    fn header(&self, comments: &[Comment]) -> usize {
        let text = &self.file.text;
        let breaks_after = |comment: &Comment| {
            let after = &text[comment.range.end..];
            after[..after.len() - after.trim_start().len()].matches('\n').count()
        };
        let skipped = usize::from(text.starts_with("#!")).min(comments.len());
        let group = comments[skipped..].iter().position(|it| breaks_after(it) > 1);
        let group = &comments[..group.map_or(comments.len(), |last| skipped + last + 1)];
        group.iter().rposition(|it| breaks_after(it) > 0).map_or(0, |last| last + 1)
    }

    /// The parts of the gap before a node, and of the gap after it.
    pub fn around(&self, old: &OldNode) -> [GapParts<'a>; 2] {
        [
            self.split_gap(old.before.clone(), !old.is_first, true),
            self.split_gap(old.after.clone(), true, !old.is_last),
        ]
    }

    /// Splits the gap at this range. `has_previous` and `has_next` say whether a child stands
    /// before it and after it.
    pub fn split_gap(&self, gap: Range<usize>, has_previous: bool, has_next: bool) -> GapParts<'a> {
        let text = &self.file.text;
        // `rest` has the comments that are not attached yet.
        let (mut rest, mut trailing_end) = (self.comments_in(gap.clone()), gap.start);
        let last_line = rest.last().map_or("", |last| text[last.range.end..gap.end].trim_start());
        let bullet = if self.has_bullets && last_line.trim_end() == "-" { last_line } else { "" };
        let gap = gap.start..gap.end - bullet.len();
        let margin =
            (self.has_bullets && has_next && !rest.is_empty()).then(|| self.line_before(gap.end));
        let margin = margin.filter(|it| is_within_line(it));
        // `preceding` and `following` give the text from a comment to the next comment or the edge
        // of the gap.
        let all = rest;
        let preceding = |comment: &Comment| {
            let index = all.partition_point(|it| it.range.start < comment.range.start);
            &text[index.checked_sub(1).map_or(gap.start, |it| all[it].range.end)
                ..comment.range.start]
        };
        let following = |comment: &Comment| {
            let index = all.partition_point(|it| it.range.start <= comment.range.start);
            &text[comment.range.end..all.get(index).map_or(gap.end, |it| it.range.start)]
        };
        let first_line = |between: &'a str| between.split('\n').next().unwrap_or_default();

        // A block comment trails the previous node directly if it touches that node, or if only
        // space is between them and more text follows on the line.
        while let [comment, later @ ..] = rest
            && has_previous
            && !comment.ends_line
            && (preceding(comment).is_empty()
                || is_within_line(preceding(comment))
                    && !first_line(following(comment)).trim().is_empty())
        {
            (rest, trailing_end) = (later, comment.range.end);
        }
        // Next come the comments on the gap's first line. `last_on_line` is the last, if it ends
        // that line.
        let on_line = rest.iter().take_while(|it| !preceding(it).contains('\n')).count();
        let last_on_line = rest[..on_line].last().filter(|last| {
            let after = following(last);
            first_line(after).trim().is_empty() && (after.contains('\n') || last.ends_line)
        });
        let opens_file = !has_previous
            && all.first().is_some_and(|it| text[..it.range.start].trim_start().is_empty());
        // So many of the remaining comments cannot lead the next node: the header of the file, and
        // those that end the line of the previous node or of an opening bracket.
        let not_leading = match last_on_line {
            _ if opens_file => self.header(all),
            Some(_) if has_previous || !self.line_before(rest[0].range.start).trim().is_empty() => {
                on_line
            }
            _ => 0,
        };
        // A comment leads the next node if only space and other leading comments follow it, with no
        // blank line.
        let leads = |comment: &&Comment| {
            let after = following(comment);
            let follows_dash = self.has_bullets
                && preceding(comment).trim_end().ends_with('-')
                && !is_within_line(self.line_before(comment.range.start));
            has_next && after.trim().is_empty() && after.matches('\n').count() < 2 && !follows_dash
        };
        let first_leading = rest.len() - rest[not_leading..].iter().rev().take_while(leads).count();
        let leading_start = rest.get(first_leading).map_or(gap.end, |comment| comment.range.start);

        let (line_end, first_dangling) = match last_on_line.filter(|_| has_previous) {
            Some(last) => (
                trailing_end + text[trailing_end..rest[0].range.start].trim_end().len()
                    ..last.range.end,
                on_line,
            ),
            None => {
                let bare = rest[..first_leading]
                    .first()
                    .map_or(leading_start, |comment| comment.range.start);
                let at = trailing_end + line_end_offset(&text[trailing_end..bare], has_next);
                (at..at, 0)
            }
        };
        GapParts {
            trailing: &text[gap.start..trailing_end],
            before: &text[trailing_end..line_end.start],
            has_line_comment: !line_end.is_empty()
                && last_on_line.is_some_and(|last| last.ends_line),
            after: &text[line_end.end..leading_start],
            line_end: &text[line_end],
            leading: &text[leading_start..gap.end],
            bullet,
            margin,
            dangling: &rest[first_dangling..first_leading],
        }
    }

    /// The text of a gap between two children, without its comments.
    pub fn separator(&self, gap: Range<usize>) -> String {
        let parts = self.split_gap(gap.clone(), true, true);
        let mut text = [parts.before, parts.after].concat();
        for comment in parts.dangling {
            let comment = &self.file.text[comment.range.clone()];
            if let Some((before, after)) = text.split_once(comment) {
                text = [before, after.trim_start()].concat();
            }
        }
        parts.up_to_next(&text)
    }
}

/// Whether a text is only spaces and tabs.
fn is_within_line(space: &str) -> bool {
    space.bytes().all(|byte| matches!(byte, b' ' | b'\t'))
}
