//! Draws a step's tree with characters, with brackets around the nodes that the step is about.

use rustc_hash::FxHashSet;

use crate::engine::{NodeStyle, Printed, Step};
use crate::error::Result;
use crate::render::steps::drawing::part;
use crate::render::{trees, width};
use crate::tree::notation;

pub const LEGEND: &str = "[x] is what a step changed; (x) is where one only looked";
/// Of a tree that is too wide, the part that is drawn has at most this many levels down to the
/// focus.
const LEVELS_ABOVE: usize = 8;

/// The nodes that a step is about: those that it made, or else the one that it stood at.
#[derive(Default)]
pub struct Focus {
    /// The spans to put brackets around.
    marked: FxHashSet<usize>,
    brackets: [&'static str; 2],
    /// The spans on the path from the root to the first marked one.
    path: Vec<usize>,
}

impl Focus {
    pub fn of(step: &Step) -> Focus {
        let (program, mut ranges) = (step.after, FxHashSet::from_iter(step.result));
        let is_new = |at: &usize| ranges.remove(&program.spans[*at].range());
        let changed = Vec::from_iter((0..program.spans.len()).filter(is_new));
        let (mut path, mut branches) = (Vec::new(), step.path.iter());
        let mut next = program.spans.first().map(|_| 0);
        while let Some(span) = next {
            path.push(span);
            next = match changed.first() {
                Some(target) => program.children(span).take_while(|it| it <= target).last(),
                None => branches.next().and_then(|branch| program.find(span, [*branch])),
            };
        }
        match changed.is_empty() {
            true => Focus {
                marked: path.last().copied().into_iter().collect(),
                brackets: ["(", ")"],
                path,
            },
            false => Focus { marked: changed.into_iter().collect(), brackets: ["[", "]"], path },
        }
    }
}

/// Gives the largest drawing around the focus that fits in `room` columns, if any does, and the
/// depth of its root.
pub fn fitted(
    program: &Printed,
    styles: &[NodeStyle],
    focus: &Focus,
    room: usize,
) -> Result<Option<(String, usize)>> {
    let mark = |span, caption: String| match focus.marked.contains(&span) {
        true => focus.brackets.join(&notation::shortened(&caption, 36)),
        false => caption,
    };
    let lower = focus.path.iter().copied().enumerate().skip(1);
    let lower = lower.skip(focus.path.len().saturating_sub(LEVELS_ABOVE));
    for (depth, top) in program.spans.first().map(|_| (0, 0)).into_iter().chain(lower) {
        let drawing = trees::ascii(&part(program, styles, top, mark))?;
        if drawing.lines().all(|line| width(line) <= room) {
            return Ok(Some((drawing, depth)));
        }
    }
    Ok(None)
}
