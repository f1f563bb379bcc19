//! Measures the groups of a program, and the text that follows each break. None of this depends on
//! the width, so one [`Document`] serves for every width.
//!
//! A *chain* is a group that recurs at its own end, as in `[1, [2, [3, …` or `4 * (3 * (2 * …`. Its
//! links are merged into the outermost, its *head*, so that it fills its lines as a list does and
//! its indentation does not grow.

use std::iter::{once, successors};

use super::lines::Ruler;
use super::punctuation::is_ending;
use super::scan::{Break, BreakStyle, Group, Kind, scan};
use crate::engine::{Breaks, Printed};

/// More closing brackets in a row than this need not stay with what they close.
const PILE: usize = 10;
/// A group of more columns than this is likely to be broken.
const LONG: usize = 40;
/// A call of fewer columns than this is not split after its opening bracket.
const SHORT_CALL: usize = 24;
/// `f (f (f …` is a chain. With a function of more bytes than this, only indentation shows the nesting.
const SHORT_FUNCTION: usize = 10;

/// The groups and the breaks that `scan` found, with chains merged, and each with its measurements.
pub struct Document {
    pub groups: Vec<(Group, Extent)>,
    pub breaks: Vec<(Break, Piece)>,
}

/// The measurements of a group.
#[derive(Clone, Default)]
pub struct Extent {
    /// Columns of its first line if nothing in it breaks, with what must follow on that line.
    pub columns: usize,
    /// Columns of the longest of the items that its commas separate.
    pub longest_item: usize,
    /// How many of its breaks are at a comma or another separator.
    pub separators: usize,
    /// How many of its breaks are at an ordinary space.
    pub spaces: usize,
    /// Whether it has children side by side, with only a space between them.
    pub is_application: bool,
    /// Whether it is the head of a chain.
    pub is_chain: bool,
    /// How many columns its contents would move right, if each long group in it lined up with its
    /// own opening bracket.
    pub drift: usize,
}

/// The text after a break, in columns.
#[derive(Clone, Default)]
pub struct Piece {
    /// Up to the next break that is not in a deeper group, nor of a lower rank in the same one.
    pub whole: usize,
    /// Up to the very next break.
    pub to_next_break: usize,
}

impl Document {
    pub fn new(program: &Printed, hints: &Breaks, ruler: &Ruler) -> Document {
        let (mut groups, mut breaks) = scan(program, hints);
        // Count the breaks of each group.
        let mut extents = vec![Extent::default(); groups.len()];
        for it in &breaks {
            extents[it.group].separators += usize::from(it.style == BreakStyle::Separator);
            extents[it.group].spaces += usize::from(it.style.is_space());
            extents[it.group].is_application |= it.style == BreakStyle::Beside;
        }
        // Merge each chain into its head. Inner links and short calls do not break after their
        // bracket.
        let heads = chain_heads(&groups, &extents);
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
            it.style != BreakStyle::Opening
                || (heads[it.group] == it.group && !is_short_call(&groups[it.group]))
        });
        breaks.iter_mut().for_each(|it| it.group = heads[it.group]);
        groups.iter_mut().for_each(|group| group.parent = heads[group.parent]);

        // Measure the pieces and the groups. `stops` has, for each break and then for the end of
        // the text, the offset at which the text before it stops counting.
        let ends = breaks.iter().map(|it| it.at).chain([program.text.len()]);
        let stops: Vec<usize> = ends.map(|end| before_pile(&program.text[..end])).collect();
        let pieces = pieces(&groups, &breaks, |from, to| ruler.columns(from..stops[to]));
        for (it, piece) in breaks.iter().zip(&pieces) {
            if matches!(it.style, BreakStyle::Opening | BreakStyle::Separator) {
                extents[it.group].longest_item = extents[it.group].longest_item.max(piece.whole);
            }
        }
        let newlines = breaks.iter().filter(|it| it.style == BreakStyle::Newline);
        let newlines: Vec<usize> = newlines.map(|it| it.at).collect();
        for (group, extent) in groups.iter().zip(&mut extents) {
            let stop = stops[breaks.partition_point(|it| it.at < group.end)];
            let newline = newlines.get(newlines.partition_point(|at| *at < group.start));
            extent.columns = ruler.columns(group.start..newline.map_or(stop, |at| stop.min(*at)));
        }
        // Add up the drift, from the inner groups outwards.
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

/// For each group, the head of its chain. A group that is in no chain is its own head.
fn chain_heads(groups: &[Group], extents: &[Extent]) -> Vec<usize> {
    let tails = |group: usize| successors(groups[group].tail, |inner| groups[*inner].tail);
    // Finds the next link: a group of the same kind, a few levels down the group's tails.
    let recurrence = |group: usize| {
        let levels = match groups[group].kind {
            // In `pair(1, pair(2, …` the nodes of the inner call lie between the two brackets.
            Kind::Brackets(_) if extents[group].separators <= 1 => 4,
            // In `a ? b : c ? d : e` the next link is the tail itself.
            Kind::Node(_) if groups[group].together => 1,
            // In `4 * (3 * …` a pair of brackets lies between.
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

/// Measures the text after each break. `measure` gives the columns from an offset to the break with
/// an index.
fn pieces(
    groups: &[Group],
    breaks: &[Break],
    measure: impl Fn(usize, usize) -> usize,
) -> Vec<Piece> {
    // Groups are numbered from the outside in, and in one group commas come before spaces.
    let rank = |it: &Break| (it.group, it.style.is_space());
    let mut pieces = vec![Piece::default(); breaks.len()];
    // The breaks whose piece has not ended yet.
    let mut open: Vec<usize> = Vec::new();
    for index in 0..=breaks.len() {
        let ends = |earlier: &mut usize| {
            let (earlier, later) = (&breaks[*earlier], breaks.get(index));
            later.is_none_or(|it| {
                it.style == BreakStyle::Newline
                    || rank(it) <= rank(earlier)
                    || it.at >= groups[earlier.group].end
            })
        };
        while let Some(earlier) = open.pop_if(ends) {
            let next = breaks[earlier].next;
            pieces[earlier] =
                Piece { whole: measure(next, index), to_next_break: measure(next, earlier + 1) };
        }
        open.push(index);
    }
    pieces
}

/// The length of a text, without the pile of closing brackets at its end if that is a long one.
fn before_pile(text: &str) -> usize {
    let start = text.trim_end_matches(is_ending).len();
    if text.len() - start > PILE { start } else { text.len() }
}
