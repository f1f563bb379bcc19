//! Marks the redex and the results in a line of a program: in colour, or with `^` and `~` under it.

use std::ops::Range;

use anstyle::{AnsiColor, Style};

use crate::render::{one_line, width};

pub const RESULT: Style = AnsiColor::Green.on_default().bold();
pub const REDEX: Style = AnsiColor::Yellow.on_default().underline();

/// The ranges to mark in a program.
#[derive(Default)]
pub struct Marks<'a> {
    /// What the last step made, in the order of the text.
    pub results: &'a [Range<usize>],
    /// What the next step will reduce.
    pub redex: Option<&'a Range<usize>>,
}

/// A part of a line that is marked in one way throughout.
struct Piece {
    text: String,
    result: bool,
    redex: bool,
}

impl Marks<'_> {
    /// Gives the range `line` of a program with its marks, as one or more rows that each start with
    /// the margin.
    pub fn rows(&self, margin: &str, program: &str, line: &Range<usize>, colour: bool) -> String {
        let pieces = self.pieces(program, line);
        if colour { coloured(margin, &pieces) } else { underlined(margin, &pieces) }
    }

    /// Cuts a line wherever a mark starts or ends.
    fn pieces(&self, program: &str, line: &Range<usize>) -> Vec<Piece> {
        let results = &self.results[self.results.partition_point(|it| it.end <= line.start)..];
        let results = &results[..results.partition_point(|range| range.start < line.end)];
        let edges = results.iter().chain(self.redex).flat_map(|range| [range.start, range.end]);
        let mut cuts: Vec<usize> = edges.map(|edge| edge.clamp(line.start, line.end)).collect();
        cuts.extend([line.start, line.end]);
        cuts.sort_unstable();
        cuts.dedup();
        let piece = |cut: &[usize]| {
            let marks = |range: &Range<usize>| range.contains(&cut[0]);
            let nearest = results[..results.partition_point(|range| range.start <= cut[0])].last();
            Piece {
                text: one_line(&program[cut[0]..cut[1]]),
                result: nearest.is_some_and(marks),
                redex: self.redex.is_some_and(marks),
            }
        };
        cuts.windows(2).map(piece).collect()
    }
}

fn coloured(margin: &str, pieces: &[Piece]) -> String {
    let styled = pieces.iter().map(|piece| {
        let style = match (piece.result, piece.redex) {
            (true, true) => RESULT.underline(),
            (true, false) => RESULT,
            (false, true) => REDEX,
            (false, false) => Style::new(),
        };
        format!("{style}{}{style:#}", piece.text)
    });
    format!("{margin}{}\n", styled.collect::<String>())
}

/// The line, and its marks under it: on one row, or on two if they overlap.
fn underlined(margin: &str, pieces: &[Piece]) -> String {
    let row = |sign: fn(&Piece) -> &'static str| {
        let signs: String =
            pieces.iter().map(|piece| sign(piece).repeat(width(&piece.text))).collect();
        if signs.trim().is_empty() {
            String::new()
        } else {
            format!("{margin}{}\n", signs.trim_end())
        }
    };
    let signs = if pieces.iter().any(|piece| piece.result && piece.redex) {
        row(|piece| if piece.result { "~" } else { " " })
            + &row(|piece| if piece.redex { "^" } else { " " })
    } else {
        row(|piece| match (piece.result, piece.redex) {
            (true, _) => "~",
            (false, true) => "^",
            (false, false) => " ",
        })
    };
    let line: String = pieces.iter().map(|piece| &*piece.text).collect();
    format!("{margin}{line}\n{signs}")
}
