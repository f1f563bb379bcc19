//! Cuts a program that is too tall down to what is near its changes.
//!
//! The nodes are taken in the order of their distance in the tree from a change, until there is no
//! more room. The root and the deepest node also count as near, so that both ends of a deep nesting
//! or a long list show. What the other nodes printed becomes `…`. Each node prints both of its
//! brackets or neither, so those that are left still pair up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::punctuation::{after_spaces, is_ending};
use crate::engine::Printed;
use crate::file::floor_boundary;

/// A node of at most this many bytes is shown with its parent, as `…` would save little.
const SMALL: usize = 24;
/// Of a node with more children than this, the search steps only to the first and the last. It
/// reaches the others from their siblings.
const FEW: usize = 6;
/// A step away from the root, or from the deepest node, costs as much as this many steps away from
/// a change.
const FAR: usize = 3;
/// Nodes at a greater distance are left out even if they fit, since they would be only a heap of
/// brackets.
const FARTHEST: usize = 14;

/// Gives the ranges to replace, in order and each with its new text, so that about `lines` lines of
/// this width are left.
pub fn abridged(
    program: &Printed,
    changes: &[Range<usize>],
    lines: usize,
    width: usize,
) -> Vec<(Range<usize>, String)> {
    let text = &program.text;
    let mut tree = Tree::of(program, width);
    tree.choose(changes, lines * width * 2 / 3);
    let mut kept = tree.kept_text();
    kept.sort_by_key(|range| range.start);
    // A text with no tree keeps its start and its end.
    if program.spans.is_empty() {
        let half = lines * width / 3;
        kept = vec![
            0..floor_boundary(text, half),
            floor_boundary(text, text.len().saturating_sub(half).max(half))..text.len(),
        ];
    }
    // Each gap between two ranges that are kept becomes a cut.
    let (mut cuts, mut reached) = (Vec::new(), 0);
    for range in
        kept.iter().filter(|it| !it.is_empty()).cloned().chain(Some(text.len()..text.len()))
    {
        if reached < range.start {
            let is_closers =
                text[reached..range.start].chars().all(|it| is_ending(it) || it == ' ');
            let is_before_word = !text[range.start..]
                .starts_with(|it: char| is_ending(it) || it.is_whitespace())
                && range.start < text.len();
            let caption = match (is_closers, is_before_word) {
                (true, _) => "",
                (false, true) => "… ",
                (false, false) => "…",
            };
            cuts.push((reached..range.start, caption.to_owned()));
        }
        reached = reached.max(range.end);
    }
    cuts.extend(outdented(text, &kept));
    cuts.sort_by_key(|cut| cut.0.start);
    cuts
}

/// Gives the cuts that take out the levels of indentation which no kept line has.
fn outdented(text: &str, kept: &[Range<usize>]) -> Vec<(Range<usize>, String)> {
    let margins = kept.iter().flat_map(|range| {
        let starts = text[range.clone()].match_indices('\n').map(|(at, _)| range.start + at + 1);
        starts.map(|start| start..after_spaces(text, start).min(range.end))
    });
    let margins = Vec::from_iter(margins);
    let mut levels = Vec::from_iter(margins.iter().map(Range::len).chain([0]));
    levels.sort_unstable();
    levels.dedup();
    let spare = |width: usize| -> usize {
        levels
            .windows(2)
            .take_while(|pair| pair[1] <= width)
            .map(|pair| (pair[1] - pair[0]).saturating_sub(4))
            .sum()
    };
    let cuts = margins
        .iter()
        .map(|margin| (margin.start..margin.start + spare(margin.len()), String::new()));
    cuts.filter(|cut| !cut.0.is_empty()).collect()
}

/// The tree of a program's spans, and which of them are shown. A span is named by its index.
struct Tree<'a> {
    program: &'a Printed,
    width: usize,
    links: Vec<Links>,
    is_shown: Vec<bool>,
    /// The spans that are shown, as a list.
    shown: Vec<usize>,
}

/// Where a span is in its tree. The root has 0 for all three.
#[derive(Clone, Copy, Default)]
struct Links {
    parent: usize,
    /// The sibling before it, or 0 if it is the first child.
    before: usize,
    depth: usize,
}

/// Text that a node printed itself: before its first child, between two, or after the last.
struct OwnText {
    range: Range<usize>,
    /// Whether it stays if the node is shown.
    is_kept: bool,
}

impl<'a> Tree<'a> {
    fn of(program: &'a Printed, width: usize) -> Tree<'a> {
        let mut links = vec![Links::default(); program.spans.len()];
        for parent in 0..links.len() {
            let mut before = 0;
            for child in program.children(parent) {
                links[child] = Links { parent, before, depth: links[parent].depth + 1 };
                before = child;
            }
        }
        Tree { program, width, is_shown: vec![false; links.len()], links, shown: Vec::new() }
    }

    fn range(&self, span: usize) -> Range<usize> {
        self.program.spans[span].range()
    }

    /// The innermost span that holds a range.
    fn around(&self, range: &Range<usize>) -> usize {
        let holds = |span: &usize| {
            self.range(*span).start <= range.start && range.end <= self.range(*span).end
        };
        let inner = |span: &usize| self.program.children(*span).find(holds);
        std::iter::successors(Some(0), inner).last().unwrap_or(0)
    }

    /// Chooses the nodes to show, by Dijkstra's search from all the places of interest at once,
    /// until about `room` characters are used up.
    fn choose(&mut self, changes: &[Range<usize>], mut room: usize) {
        let Some(deepest) = (0..self.links.len()).max_by_key(|span| self.links[*span].depth) else {
            return;
        };
        // Each entry has a distance, what a further step adds to it, and a span.
        let mut queue = BinaryHeap::from([Reverse((0, FAR, 0)), Reverse((FAR, FAR, deepest))]);
        // The last change is the redex. Many others would only crowd each other out.
        let foci = changes.last().into_iter().chain(changes.iter().take(3));
        queue.extend(foci.enumerate().map(|(rank, range)| Reverse((rank, 1, self.around(range)))));
        let mut is_reached = vec![false; self.links.len()];
        while let Some(Reverse((distance, step, span))) =
            queue.pop().filter(|it| room > 0 && it.0.0 <= FARTHEST)
        {
            if std::mem::replace(&mut is_reached[span], true) {
                continue;
            }
            let children = Vec::from_iter(self.program.children(span));
            let is_wide = children.len() > FEW;
            let small =
                children.iter().filter(|child| !is_wide && self.range(**child).len() <= SMALL);
            let small = Vec::from_iter(small.flat_map(|child| self.program.within(*child)));
            for shown in [span].into_iter().chain(small) {
                room = room.saturating_sub(self.show(shown));
            }
            let Links { parent, before, .. } = self.links[span];
            let after = Some(self.program.within(span).end).filter(|it| {
                self.links.get(*it).is_some_and(|link| link.before == span && span > 0)
            });
            let inner = children
                .iter()
                .enumerate()
                .filter(|(at, _)| !is_wide || [0, children.len() - 1].contains(at));
            let near = inner
                .map(|it| *it.1)
                .chain([parent])
                .chain((before > 0).then_some(before))
                .chain(after);
            queue.extend(near.map(|it| Reverse((distance + step, step, it))));
        }
    }

    /// Marks a node as shown, and estimates the characters that its own text takes. A line break
    /// counts as half a line.
    fn show(&mut self, span: usize) -> usize {
        if std::mem::replace(&mut self.is_shown[span], true) {
            return 0;
        }
        self.shown.push(span);
        let Links { parent, before, .. } = self.links[span];
        let separator =
            (before > 0 && parent != span).then(|| self.range(before).end..self.range(span).start);
        let own = self.pieces(span);
        let pieces = [own.first(), own.last().filter(|_| own.len() > 1)]
            .into_iter()
            .flatten()
            .map(|it| it.range.clone());
        let weight = |range: Range<usize>| {
            let lines = self.program.text[range].split('\n');
            lines
                .map(|line| line.trim_start().len().min(2 * self.width) + self.width / 2)
                .sum::<usize>()
                - self.width / 2
        };
        pieces.chain(separator).map(weight).sum::<usize>() + 1
    }

    /// The text around a node's children. With many children, only the pieces at the ends and next
    /// to a shown child are kept.
    fn pieces(&self, span: usize) -> Vec<OwnText> {
        let (whole, children) = (self.range(span), Vec::from_iter(self.program.children(span)));
        let piece = |at: usize| {
            let (last, next) =
                (at.checked_sub(1).map(|it| children[it]), children.get(at).copied());
            let start = last.map_or(whole.start, |it| self.range(it).end);
            let end = next.map_or(whole.end, |it| self.range(it).start).max(start);
            let is_needed =
                [last, next].iter().any(|it| it.is_none_or(|child| self.is_shown[child]));
            OwnText { range: start..end, is_kept: is_needed || children.len() <= FEW }
        };
        (0..=children.len()).map(piece).collect()
    }

    /// The ranges of the text that stay, in no particular order.
    fn kept_text(&self) -> Vec<Range<usize>> {
        let text = &self.program.text;
        let pieces = self.shown.iter().flat_map(|span| self.pieces(*span)).filter(|it| it.is_kept);
        let ends = |OwnText { range, .. }| match range.len() > 2 * self.width
            && !text[range.clone()].contains('\n')
        {
            // A long string keeps its two ends.
            true => [
                range.start..floor_boundary(text, range.start + self.width),
                floor_boundary(text, range.end - self.width / 4)..range.end,
            ],
            false => [range, 0..0],
        };
        pieces.flat_map(ends).collect()
    }
}
