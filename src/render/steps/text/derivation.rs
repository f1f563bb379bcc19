//! Draws derivations in text: premises over a bar, and the conclusion under it.
//!
//! ```text
//! 1 ⇓ 1   2 ⇓ 2
//! ───────────── Add
//!   1 + 2 ⇓ 3
//! ```
//!
//! A step names its premises by their step numbers. Each step is shown as one inference, and the
//! whole derivation follows at the end of the run. Where that is too wide, a part of it is replaced
//! by its number, such as `(7)`, and drawn apart as a *piece*.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::engine::Step;
use crate::render::layout::fit_text;
use crate::render::{one_line, width};

/// The columns between two premises.
const GAP: usize = 3;
/// The most pieces that may be drawn apart. A derivation that needs more is not drawn whole.
const PIECES: usize = 8;
/// The most rows of a derivation or of one piece.
const ROWS: usize = 60;

/// The derivation that the steps have built so far.
#[derive(Default)]
pub struct Derivation {
    /// The steps that no other has used as a premise yet, by number: each one's judgement, and the
    /// drawing of its derivation.
    open: BTreeMap<u64, (String, Block)>,
    /// The pieces, each with the number of its last step.
    pieces: Vec<(u64, Block)>,
    is_too_large: bool,
    /// Whether any step has had a premise. If not, the whole derivation would show nothing new.
    has_premises: bool,
}

/// Rows of text, which all have the same width.
#[derive(Default)]
struct Block {
    rows: Vec<String>,
    width: usize,
    /// The columns that the conclusion takes in the last rows.
    foot: Range<usize>,
}

impl Derivation {
    /// Adds a step, and gives the rows of that one inference, to fit `room` columns.
    pub fn infer(&mut self, step: &Step, premises: &[u64], room: usize) -> Vec<String> {
        let (judgements, blocks): (Vec<_>, Vec<_>) =
            premises.iter().map(|step| self.open.remove(step).unwrap_or_default()).unzip();
        self.has_premises |= !premises.is_empty();
        let whole = match self.is_too_large {
            true => Block::default(),
            false => self.joined(step, premises, blocks, room),
        };
        self.open.insert(step.number, (step.after.text.clone(), whole));

        // Premises that do not fit side by side are stacked.
        let mut above = Vec::from_iter(judgements.iter().map(|text| Block::of(text, room)));
        if above.iter().map(|block| block.width + GAP).sum::<usize>() > room + GAP {
            above = vec![Block::of_rows(above.into_iter().flat_map(|it| it.rows).collect())];
        }
        let numbers = Vec::from_iter(premises.iter().map(u64::to_string)).join(", ");
        let label = if premises.is_empty() { numbers } else { format!("from {numbers}") };
        let conclusion = Block::of(&step.after.text, room);
        let labelled = Block::inference(&above, &conclusion, &label);
        if labelled.width <= room {
            return labelled.rows;
        }
        Block::inference(&above, &conclusion, "").rows
    }

    /// Gives the whole derivation and then its pieces, each as a title and rows. It gives nothing
    /// if no step had a premise.
    pub fn whole(self) -> Vec<(String, Vec<String>)> {
        if self.is_too_large {
            let title =
                "The whole derivation is too large for this screen; a page shows more of it.";
            return Vec::from_iter(self.has_premises.then(|| (title.into(), Vec::new())));
        }
        let roots =
            self.open.into_values().map(|(_, block)| ("The whole derivation:".into(), block));
        let pieces =
            self.pieces.into_iter().rev().map(|(step, it)| (format!("where ({step}) is"), it));
        let all = roots.chain(pieces).map(|(title, block)| (title, block.rows));
        all.filter(|_| self.has_premises).collect()
    }

    /// Draws a step under the derivations of its premises. The widest of those become pieces, until
    /// it fits.
    fn joined(
        &mut self,
        step: &Step,
        premises: &[u64],
        mut above: Vec<Block>,
        room: usize,
    ) -> Block {
        let rule = one_line(step.rule);
        let conclusion = Block::of(&step.after.text, room.saturating_sub(width(&rule) + 1).max(8));
        loop {
            let block = Block::inference(&above, &conclusion, &rule);
            if block.width <= room && block.rows.len() <= ROWS {
                return block;
            }
            let drawn = above.iter_mut().zip(premises).filter(|(block, _)| block.rows.len() > 1);
            match drawn.max_by_key(|(block, _)| block.width).filter(|_| self.pieces.len() < PIECES)
            {
                Some((block, step)) => {
                    let number = Block::of_rows(vec![format!("({step})")]);
                    self.pieces.push((*step, std::mem::replace(block, number)));
                }
                None => {
                    self.is_too_large = true;
                    return Block::default();
                }
            }
        }
    }
}

impl Block {
    /// A judgement, fitted to `room` columns.
    fn of(text: &str, room: usize) -> Block {
        let lines = fit_text(text, room).into_iter();
        Block::of_rows(lines.map(|it| " ".repeat(it.indent) + &one_line(&text[it.range])).collect())
    }

    fn of_rows(rows: Vec<String>) -> Block {
        let width = rows.iter().map(|row| width(row)).max().unwrap_or(0);
        Block {
            rows: rows.iter().map(|row| padded(0, row, width)).collect(),
            width,
            foot: 0..width,
        }
    }

    /// The blocks next to each other, with their last rows level.
    fn row(blocks: &[Block]) -> Block {
        let height = blocks.iter().map(|block| block.rows.len()).max().unwrap_or(0);
        let mut all = Block { rows: vec![String::new(); height], ..Block::default() };
        for (index, block) in blocks.iter().enumerate() {
            let gap = if index == 0 { 0 } else { GAP };
            let mut rows = block.rows.iter().rev();
            for row in all.rows.iter_mut().rev() {
                *row += &padded(gap, rows.next().map_or("", |row| row), gap + block.width);
            }
            let start = if index == 0 { block.foot.start } else { all.foot.start };
            all.foot = start..all.width + gap + block.foot.end;
            all.width += gap + block.width;
        }
        all
    }

    /// Draws one inference. The conclusion is centred under the conclusions of the premises, and
    /// the bar covers both.
    fn inference(premises: &[Block], conclusion: &Block, label: &str) -> Block {
        let above = Block::row(premises);
        let length = above.foot.len().max(conclusion.width);
        let overhang = (length - above.foot.len()) / 2;
        let shift = overhang.saturating_sub(above.foot.start);
        let bar_start = above.foot.start + shift - overhang;
        let start = bar_start + (length - conclusion.width) / 2;
        let bar = format!("{} {label}", "─".repeat(length));
        let total = (shift + above.width).max(bar_start + width(bar.trim_end()));
        let rows = (above.rows.iter().map(|row| padded(shift, row, total)))
            .chain([padded(bar_start, bar.trim_end(), total)])
            .chain(conclusion.rows.iter().map(|row| padded(start, row, total)));
        Block { rows: rows.collect(), width: total, foot: start..start + conclusion.width }
    }
}

/// A row that is `columns` wide, with the text starting at `column`.
fn padded(column: usize, text: &str, columns: usize) -> String {
    [" ".repeat(column), text.into(), " ".repeat(columns.saturating_sub(column + width(text)))]
        .concat()
}
