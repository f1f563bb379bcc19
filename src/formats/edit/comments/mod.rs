//! Says which node each comment in a gap goes with.

mod carry;
mod orphans;

pub use orphans::Survivors;

use std::ops::Range;

use super::Before;
use super::origin::Old;
use crate::formats::reading::Comment;

/// A gap, cut into the comments of the two nodes beside it and what stays when they move.
/// Its text is `near`, `before`, `far`, `after`, `lead` and `bullet`, in that order.
#[derive(Default)]
pub struct Cut<'a> {
    /// The last node's comments before the separator.
    pub near: &'a str,
    pub before: &'a str,
    /// The last node's comments at the end of its line.
    pub far: &'a str,
    /// Whether those need the line to end.
    pub far_ends_line: bool,
    pub after: &'a str,
    /// The next node's comments, with the space that follows them.
    pub lead: &'a str,
    /// The dash between the next node and its comments.
    pub bullet: &'a str,
    /// The indentation of the next node's line, if that matters and a comment's may differ.
    pub margin: Option<&'a str>,
    /// The comments in `before` and `after`, which belong to neither.
    pub loose: &'a [Comment],
}

impl<'a> Cut<'a> {
    /// Cuts text that has no comments where a comment at the end of the line would go.
    pub fn plain(text: &'a str, has_next: bool) -> Cut<'a> {
        let (before, after) = text.split_at(line_end(text, has_next));
        Cut { before, after, ..Cut::default() }
    }

    /// `text`, which ends as `after` does, and then what starts the next node's line.
    pub fn up_to_next(&self, text: &str) -> String {
        match (self.margin, text.trim_end_matches([' ', '\t'])) {
            (Some(margin), lines) if lines.ends_with('\n') => [lines, margin, self.bullet].concat(),
            _ => [text, self.bullet].concat(),
        }
    }
}

fn line_end(text: &str, has_next: bool) -> usize {
    match text.split_once('\n') {
        Some((line, _)) => line.trim_end().len(),
        None if has_next => text.trim_end().len(),
        None => 0,
    }
}

impl<'a> Before<'a> {
    pub fn comments_in(&self, gap: Range<usize>) -> &'a [Comment] {
        let rest = &self.comments[self.comments.partition_point(|it| it.range.start < gap.start)..];
        &rest[..rest.partition_point(|comment| comment.range.end <= gap.end)]
    }

    pub fn comment_around(&self, at: usize) -> Option<&'a Comment> {
        let next = self.comments.get(self.comments.partition_point(|it| it.range.end <= at));
        next.filter(|comment| comment.range.start <= at)
    }

    /// Where the comments that go with a node are: its `lead`, `near` and `far`.
    pub fn attached(&self, old: &Old) -> [Range<usize>; 3] {
        let [Cut { lead, bullet, .. }, Cut { near, before, far, .. }] = self.around(old);
        let (start, end) = (old.before.end - bullet.len(), old.after.start);
        let far_start = end + near.len() + before.len();
        [start - lead.len()..start, end..end + near.len(), far_start..far_start + far.len()]
    }

    /// How many of the comments at the start of the file belong to the file: the first group of
    /// lines, and before that a line that speaks to the shell.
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

    /// The cuts of the gaps before and after a node.
    pub fn around(&self, old: &Old) -> [Cut<'a>; 2] {
        [
            self.cut(old.before.clone(), !old.is_first, true),
            self.cut(old.after.clone(), true, !old.is_last),
        ]
    }

    pub fn cut(&self, gap: Range<usize>, has_last: bool, has_next: bool) -> Cut<'a> {
        let text = &self.file.text;
        let (mut rest, mut near) = (self.comments_in(gap.clone()), gap.start);
        let last_line = rest.last().map_or("", |last| text[last.range.end..gap.end].trim_start());
        let bullet = if self.has_bullets && last_line.trim_end() == "-" { last_line } else { "" };
        let gap = gap.start..gap.end - bullet.len();
        let margin =
            (self.has_bullets && has_next && !rest.is_empty()).then(|| self.line_before(gap.end));
        let margin = margin.filter(|it| is_within_line(it));
        // What lies between a comment and the one before it, or after it.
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

        while let [comment, later @ ..] = rest
            && has_last
            && !comment.ends_line
            && (preceding(comment).is_empty()
                || is_within_line(preceding(comment))
                    && !first_line(following(comment)).trim().is_empty())
        {
            (rest, near) = (later, comment.range.end);
        }
        let on_line = rest.iter().take_while(|it| !preceding(it).contains('\n')).count();
        let ends_line = rest[..on_line].last().filter(|last| {
            let after = following(last);
            first_line(after).trim().is_empty() && (after.contains('\n') || last.ends_line)
        });
        let opens_file = !has_last
            && all.first().is_some_and(|it| text[..it.range.start].trim_start().is_empty());
        // Comments after an opening bracket, on its line, are the parent's.
        let settled = match ends_line {
            _ if opens_file => self.header(all),
            Some(_) if has_last || !self.line_before(rest[0].range.start).trim().is_empty() => {
                on_line
            }
            _ => 0,
        };
        let leads = |comment: &&Comment| {
            let after = following(comment);
            let follows_dash = self.has_bullets
                && preceding(comment).trim_end().ends_with('-')
                && !is_within_line(self.line_before(comment.range.start));
            has_next && after.trim().is_empty() && after.matches('\n').count() < 2 && !follows_dash
        };
        let leading = rest.len() - rest[settled..].iter().rev().take_while(leads).count();
        let lead = rest.get(leading).map_or(gap.end, |comment| comment.range.start);

        let (far, loose) = match ends_line.filter(|_| has_last) {
            Some(last) => {
                (near + text[near..rest[0].range.start].trim_end().len()..last.range.end, on_line)
            }
            None => {
                let bare = rest[..leading].first().map_or(lead, |comment| comment.range.start);
                let at = near + line_end(&text[near..bare], has_next);
                (at..at, 0)
            }
        };
        Cut {
            near: &text[gap.start..near],
            before: &text[near..far.start],
            far_ends_line: !far.is_empty() && ends_line.is_some_and(|last| last.ends_line),
            after: &text[far.end..lead],
            far: &text[far],
            lead: &text[lead..gap.end],
            bullet,
            margin,
            loose: &rest[loose..leading],
        }
    }

    /// What a gap adds between two children, without any comments.
    pub fn separator(&self, gap: Range<usize>) -> String {
        let cut = self.cut(gap.clone(), true, true);
        let mut text = [cut.before, cut.after].concat();
        for comment in cut.loose {
            let comment = &self.file.text[comment.range.clone()];
            if let Some((before, after)) = text.split_once(comment) {
                text = [before, after.trim_start()].concat();
            }
        }
        cut.up_to_next(&text)
    }
}

fn is_within_line(space: &str) -> bool {
    space.bytes().all(|byte| matches!(byte, b' ' | b'\t'))
}
