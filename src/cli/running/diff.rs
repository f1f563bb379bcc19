//! Writes an edit as a unified diff.
//!
//! A diff tool must search for the lines that two texts share. The editor has already said which
//! ranges it copied, so the work here is to turn those into lines.

use std::ops::Range;
use std::path::Path;

use memchr::memchr_iter;

use crate::formats::Edited;

/// The unchanged lines that are shown on each side of a change.
const CONTEXT: usize = 3;

/// Some old lines, and the new ones that take their place. Lines are counted from 0.
struct Change {
    removed: Range<usize>,
    added: Range<usize>,
}

/// The diff between two contents of a file. `shared` has the pairs of an old and a new line that
/// are likely to be the same, by their numbers.
pub fn unified(path: &Path, [old, new]: [&[u8]; 2], shared: &[(usize, usize)]) -> Vec<u8> {
    let [old, new] = [old, new].map(|it| Vec::from_iter(it.split_inclusive(|byte| *byte == b'\n')));
    let name = quoted(path);
    let mut out = [b"--- ", &name[..], b"\n+++ ", &name, b"\n"].concat();
    let changes = changes(&old, &new, shared);
    for hunk in changes.chunk_by(|one, next| next.removed.start - one.removed.end <= 2 * CONTEXT) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (before, after) =
            (first.removed.start.min(CONTEXT), (old.len() - last.removed.end).min(CONTEXT));
        let old_lines = header_range(first.removed.start - before..last.removed.end + after);
        let new_lines = header_range(first.added.start - before..last.added.end + after);
        out.extend(format!("@@ -{old_lines} +{new_lines} @@\n").bytes());
        let mut shown = first.removed.start - before;
        for Change { removed, added } in hunk {
            write_lines(&mut out, b' ', &old[shown..removed.start]);
            write_lines(&mut out, b'-', &old[removed.clone()]);
            write_lines(&mut out, b'+', &new[added.clone()]);
            shown = removed.end;
        }
        write_lines(&mut out, b' ', &old[shown..shown + after]);
    }
    out
}

/// The numbers of the old and the new line for each line that an edit copied some of.
pub fn shared_lines(old: &str, edited: &Edited) -> Vec<(usize, usize)> {
    let [old, new] =
        [old, &edited.text].map(|it| Vec::from_iter(memchr_iter(b'\n', it.as_bytes())));
    let line_of = |ends: &[usize], at: usize| ends.partition_point(|end| *end < at);
    let lines = edited.copies.iter().flat_map(|copy| {
        (line_of(&old, copy.old.start)..=line_of(&old, copy.old.end))
            .zip(line_of(&new, copy.start)..)
    });
    lines.collect()
}

/// Finds the changes. The shared lines that really are the same, and in order, serve as anchors,
/// and what lies between two anchors has changed.
fn changes(old: &[&[u8]], new: &[&[u8]], shared: &[(usize, usize)]) -> Vec<Change> {
    let is_same =
        |(one, other): &(usize, usize)| old.get(*one).is_some_and(|it| new.get(*other) == Some(it));
    let mut same = Vec::from_iter(shared.iter().copied().filter(is_same));
    same.dedup_by_key(|(_, new)| *new);
    let anchors = longest_in_order(&same);
    let (mut changes, mut start) = (Vec::new(), (0, 0));
    for anchor in anchors.into_iter().chain([(old.len(), new.len())]) {
        let (mut removed, mut added) = (start.0..anchor.0, start.1..anchor.1);
        // Lines that were written anew may still have come out the same.
        while !removed.is_empty() && !added.is_empty() && is_same(&(removed.start, added.start)) {
            (removed.start, added.start) = (removed.start + 1, added.start + 1);
        }
        while !removed.is_empty() && !added.is_empty() && is_same(&(removed.end - 1, added.end - 1))
        {
            (removed.end, added.end) = (removed.end - 1, added.end - 1);
        }
        if !removed.is_empty() || !added.is_empty() {
            changes.push(Change { removed, added });
        }
        start = (anchor.0 + 1, anchor.1 + 1);
    }
    changes
}

/// The most pairs whose old lines are in order, as their new lines are, so that the fewest lines
/// count as moved. It is the longest increasing subsequence, found by patience sorting.
fn longest_in_order(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let (mut tops, mut previous) = (Vec::<usize>::new(), Vec::with_capacity(pairs.len()));
    for (index, (old, _)) in pairs.iter().enumerate() {
        let pile = tops.partition_point(|top| pairs[*top].0 < *old);
        previous.push(pile.checked_sub(1).map(|left| tops[left]));
        if pile == tops.len() { tops.push(index) } else { tops[pile] = index }
    }
    let backwards = std::iter::successors(tops.last().copied(), |index| previous[*index]);
    let mut longest: Vec<_> = backwards.map(|index| pairs[index]).collect();
    longest.reverse();
    longest
}

/// A range of lines as a hunk's header writes it: the first, counted from 1, and how many.
fn header_range(lines: Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => (lines.start + 1).to_string(),
        count => format!("{},{count}", lines.start + 1),
    }
}

fn write_lines(out: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        out.push(sign);
        out.extend(*line);
        if !line.ends_with(b"\n") {
            out.extend(b"\n\\ No newline at end of file\n");
        }
    }
}

/// A path as Git writes it: in quotes if it has unusual bytes, or else with a tab at its end if it
/// has a space.
fn quoted(path: &Path) -> Vec<u8> {
    let path = path.as_os_str().as_encoded_bytes();
    let path = path
        .iter()
        .map(|byte| if std::path::is_separator(char::from(*byte)) { b'/' } else { *byte });
    let is_unusual = |byte: u8| byte.is_ascii_control() || b"\"\\".contains(&byte);
    if !path.clone().any(is_unusual) {
        return path
            .clone()
            .chain(path.clone().any(|byte| byte == b' ').then_some(b'\t'))
            .collect();
    }
    let escaped = path.flat_map(|byte| match is_unusual(byte) {
        true => format!("\\{byte:03o}").into_bytes(),
        false => vec![byte],
    });
    [b'"'].into_iter().chain(escaped).chain([b'"']).collect()
}
