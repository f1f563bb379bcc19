//! Ranks the breaks of a program, and measures the text that each one keeps together.
//!
//! A *chain* is a group that recurs at its own end, as in `[1, [2, [3, …` or `4 * (3 * (2 * …`. It
//! is made one group, so that it fills its lines as a list does, and its indentation does not grow.

use std::iter::{once, successors};

use super::lines::Ruler;
use super::punctuation::is_ending;
use super::scan::{Break, Group, Kind, Style, scan};
use crate::engine::{Breaks, Printed};

/// More closing brackets in a row than this need not stay with what they close.
const PILE: usize = 10;
/// A group of more columns than this is likely to be broken.
const LONG: usize = 40;
/// A call of fewer columns than this is not split after its opening bracket.
const SHORT_CALL: usize = 24;
/// `f (f (f …` is a chain. With a function of more bytes than this, only indentation shows the nesting.
const SHORT_FUNCTION: usize = 10;

pub struct Document {
    pub groups: Vec<(Group, Extent)>,
    pub breaks: Vec<(Break, Piece)>,
}

#[derive(Clone, Default)]
pub struct Extent {
    /// Columns of its first line if nothing in it breaks, with what must follow on that line.
    pub columns: usize,
    /// Columns of the longest of the items that its commas separate.
    pub longest_item: usize,
    pub commas: usize,
    /// Its other breaks at a space.
    pub spaces: usize,
    /// Whether it has children side by side, with only a space between them.
    pub is_application: bool,
    pub is_chain: bool,
    /// The columns that it would move right, if all the long groups in it lined up with their bracket.
    pub drift: usize,
}

/// The text after a break, in columns.
#[derive(Clone, Default)]
pub struct Piece {
    /// Up to the next break that is not deeper.
    pub whole: usize,
    /// Up to the very next break.
    pub head: usize,
}

impl Document {
    pub fn new(program: &Printed, hints: &Breaks, ruler: &Ruler) -> Document {
        let (mut groups, mut breaks) = scan(program, hints);
        let mut extents = vec![Extent::default(); groups.len()];
        for it in &breaks {
            extents[it.group].commas += usize::from(it.style == Style::Comma);
            extents[it.group].spaces += usize::from(it.style.is_space());
            extents[it.group].is_application |= it.style == Style::Beside;
        }
        let heads = chains(&groups, &extents);
        for (group, head) in heads.iter().enumerate() {
            extents[*head].is_chain |= group != *head;
        }
        let is_short_call = |group: &Group| match &group.kind {
            Kind::Brackets(opening) => {
                opening.len() + ruler.columns(group.start..group.end) < SHORT_CALL
            }
            _ => false,
        };
        breaks.retain(|it| {
            it.style != Style::Opening
                || (heads[it.group] == it.group && !is_short_call(&groups[it.group]))
        });
        breaks.iter_mut().for_each(|it| it.group = heads[it.group]);
        groups.iter_mut().for_each(|group| group.parent = heads[group.parent]);

        // For each break, and then for the end, where the text before it stops counting.
        let ends = breaks.iter().map(|it| it.at).chain([program.text.len()]);
        let stops: Vec<usize> = ends.map(|end| before_pile(&program.text[..end])).collect();
        let pieces = pieces(&groups, &breaks, |from, to| ruler.columns(from..stops[to]));
        for (it, piece) in breaks.iter().zip(&pieces) {
            if matches!(it.style, Style::Opening | Style::Comma) {
                extents[it.group].longest_item = extents[it.group].longest_item.max(piece.whole);
            }
        }
        let newlines = breaks.iter().filter(|it| it.style == Style::Newline);
        let newlines: Vec<usize> = newlines.map(|it| it.at).collect();
        for (group, extent) in groups.iter().zip(&mut extents) {
            let stop = stops[breaks.partition_point(|it| it.at < group.end)];
            let newline = newlines.get(newlines.partition_point(|at| *at < group.start));
            extent.columns = ruler.columns(group.start..newline.map_or(stop, |at| stop.min(*at)));
        }
        for (index, group) in groups.iter().enumerate().skip(1).rev() {
            let own = match &group.kind {
                _ if heads[index] != index || extents[index].columns <= LONG => continue,
                Kind::Brackets(opening) => opening.len(),
                _ => extents[index].spaces.min(2),
            };
            extents[group.parent].drift =
                extents[group.parent].drift.max(own + extents[index].drift);
        }
        Document {
            groups: groups.into_iter().zip(extents).collect(),
            breaks: breaks.into_iter().zip(pieces).collect(),
        }
    }
}

/// For each group, the one that it is made part of, or itself.
fn chains(groups: &[Group], extents: &[Extent]) -> Vec<usize> {
    let tails = |group: usize| successors(groups[group].tail, |inner| groups[*inner].tail);
    let recurrence = |group: usize| {
        let levels = match groups[group].kind {
            Kind::Brackets(_) if extents[group].commas <= 1 => 4,
            Kind::Node(_) if groups[group].together => 1,
            Kind::Node(_) if extents[group].spaces > 0 => 2,
            _ => 0,
        };
        let is_alike = |inner: &usize| groups[*inner].kind == groups[group].kind;
        let mut near = tails(group).take(levels);
        let again = near.find(|it| is_alike(it) || groups[*it].together).filter(is_alike)?;
        let mut link = once(group).chain(tails(group)).take_while(|inner| *inner < again);
        let is_long = groups[again].start - groups[group].start > SHORT_FUNCTION;
        (!is_long || !link.any(|inner| extents[inner].is_application)).then_some(again)
    };
    let mut heads: Vec<usize> = (0..groups.len()).collect();
    for (index, group) in groups.iter().enumerate().skip(1) {
        // `a + b + c` nests to the left.
        let parent = &groups[group.parent];
        if (parent.start, &parent.kind) == (group.start, &group.kind) {
            heads[index] = heads[group.parent];
        }
        let Some(again) = recurrence(index) else { continue };
        // The last link stays a group of its own, so it takes three to make a chain.
        if group.together || recurrence(again).is_some() {
            let head = heads[index];
            tails(index).take_while(|inner| *inner <= again).for_each(|inner| heads[inner] = head);
        }
    }
    heads
}

/// `measure` gives the columns from an offset to the break with an index.
fn pieces(
    groups: &[Group],
    breaks: &[Break],
    measure: impl Fn(usize, usize) -> usize,
) -> Vec<Piece> {
    // Groups are numbered from the outside in, and in one group commas come before spaces.
    let rank = |it: &Break| (it.group, it.style.is_space());
    let mut pieces = vec![Piece::default(); breaks.len()];
    let mut open: Vec<usize> = Vec::new();
    for index in 0..=breaks.len() {
        let ends = |earlier: &mut usize| {
            let (earlier, later) = (&breaks[*earlier], breaks.get(index));
            later.is_none_or(|it| {
                it.style == Style::Newline
                    || rank(it) <= rank(earlier)
                    || it.at >= groups[earlier.group].end
            })
        };
        while let Some(earlier) = open.pop_if(ends) {
            let next = breaks[earlier].next;
            pieces[earlier] =
                Piece { whole: measure(next, index), head: measure(next, earlier + 1) };
        }
        open.push(index);
    }
    pieces
}

fn before_pile(text: &str) -> usize {
    let start = text.trim_end_matches(is_ending).len();
    if text.len() - start > PILE { start } else { text.len() }
}
