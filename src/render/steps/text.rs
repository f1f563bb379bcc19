//! A run as text for a terminal: what the walk prints, and its steps if it takes any.
//!
//! Each program is shown once, with what the last step made and what the next will reduce. So a
//! program is written when the step after it is known.

use std::ops::Range;

use anstyle::{AnsiColor, Style};

use crate::engine::{Listener, Printed, Step, Wants};
use crate::error::{Error, Result, counted, harmless};
use crate::render::{Report, Sink, one_line, width};

const MARGIN: &str = "      ";
const RESULT: Style = AnsiColor::Green.on_default().bold();
const REDEX: Style = AnsiColor::Yellow.on_default().underline();
const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const OUTPUT: Style = AnsiColor::Cyan.on_default();

pub struct StepsText<'a> {
    sink: &'a mut dyn Sink,
    /// Whether steps are shown.
    steps: bool,
    colour: bool,
    /// Whether plain output goes to a terminal, which it must not command.
    terminal: bool,
    /// The program that has yet to be written, and what is new in it.
    waiting: Option<(String, Vec<Range<usize>>)>,
    /// What the next step printed.
    output: String,
    /// Lines to go under the result.
    remarks: String,
    in_line: bool,
}

impl<'a> StepsText<'a> {
    pub fn new(sink: &'a mut dyn Sink, steps: bool, colour: bool, terminal: bool) -> StepsText<'a> {
        StepsText {
            sink,
            steps,
            colour,
            terminal,
            waiting: None,
            output: String::new(),
            remarks: String::new(),
            in_line: false,
        }
    }

    fn styled(&self, style: Style, text: &str) -> String {
        if self.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn end_line(&mut self) -> Result<()> {
        if std::mem::take(&mut self.in_line) { self.sink.write("\n") } else { Ok(()) }
    }

    fn write_output(&mut self) -> Result<()> {
        for line in std::mem::take(&mut self.output).lines() {
            self.sink.write(&format!(
                "{MARGIN}{}\n",
                self.styled(OUTPUT, &format!("output: {}", harmless(line)))
            ))?;
        }
        Ok(())
    }

    fn write_program(&mut self, redex: Option<&Range<usize>>) -> Result<()> {
        let Some((program, mut results)) = self.waiting.take() else { return Ok(()) };
        results.sort_by_key(|range| range.start);
        let (mut start, mut results) = (0, &results[..]);
        for line in program.split('\n') {
            results = &results[results.partition_point(|range| range.end <= start)..];
            let pieces = pieces(line, start, results, redex);
            self.sink.write(&if self.colour { coloured(&pieces) } else { underlined(&pieces) })?;
            start += line.len() + 1;
        }
        Ok(())
    }
}

impl Listener for StepsText<'_> {
    fn wants(&self) -> Wants {
        Wants { steps: self.steps, ..Wants::default() }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        if self.waiting.is_some() && self.output.len() < crate::limits::MIB {
            self.output.push_str(text);
            return Ok(());
        }
        self.write_output()?;
        self.in_line = !text.ends_with('\n');
        if self.terminal { self.sink.write(&harmless(text)) } else { self.sink.write(text) }
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.end_line()?;
        self.waiting = Some((program.text.clone(), Vec::new()));
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        if step.number == 1 && step.redex.is_some() {
            let (redex, result) =
                if self.colour { ("underlined", "green") } else { ("^^^", "~~~") };
            let (redex, result) = (self.styled(REDEX, redex), self.styled(RESULT, result));
            self.sink.write(&format!(
                "{redex} is reduced next; {result} is what the last step made\n\n"
            ))?;
        }
        self.end_line()?;
        self.write_program(step.redex.as_ref())?;
        let heading =
            self.styled(BOLD, &format!("{:>4}. {}", step.number, one_line(step.explanation)));
        let gap = if step.explanation.is_empty() { "" } else { "  " };
        self.sink.write(&format!(
            "\n{heading}{gap}{}\n",
            self.styled(FAINT, &format!("[{}]", one_line(step.rule)))
        ))?;
        self.write_output()?;
        self.waiting = Some((step.after.text.clone(), step.result.to_vec()));
        Ok(())
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        self.remarks.extend([&*one_line(sentence), "\n"]);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}

impl Report for StepsText<'_> {
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        let stepped = self.waiting.is_some();
        self.end_line()?;
        self.write_program(None)?;
        self.write_output()?;
        match end {
            Ok(Some(value)) if stepped => {
                let result =
                    format!("Result after {}: {}", counted(steps, "step"), harmless(value));
                self.sink.write(&format!("\n{}\n{}", self.styled(BOLD, &result), self.remarks))
            }
            Ok(Some("")) => self.sink.write("\n"),
            Ok(Some(value)) => self.output(value).and_then(|()| self.end_line()),
            Err(_) if stepped => self.sink.write("\n"),
            _ => Ok(()),
        }
    }
}

/// A part of a line that is marked in one way throughout.
struct Piece {
    text: String,
    result: bool,
    redex: bool,
}

/// Cuts a line, which starts at the offset `start`, wherever a mark starts or ends.
fn pieces(
    line: &str,
    start: usize,
    results: &[Range<usize>],
    redex: Option<&Range<usize>>,
) -> Vec<Piece> {
    let (content, end) = (start + line.len() - line.trim_start().len(), start + line.len());
    let results = &results[..results.partition_point(|range| range.start < end)];
    let edges = results.iter().chain(redex).flat_map(|range| [range.start, range.end]);
    let mut cuts: Vec<usize> =
        edges.map(|edge| edge.clamp(content, end)).chain([start, content, end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let piece = |cut: &[usize]| {
        let marks = |range: &Range<usize>| cut[0] >= content && range.contains(&cut[0]);
        let nearest = results[..results.partition_point(|range| range.start <= cut[0])].last();
        Piece {
            text: one_line(&line[cut[0] - start..cut[1] - start]),
            result: nearest.is_some_and(marks),
            redex: redex.is_some_and(marks),
        }
    };
    cuts.windows(2).map(piece).collect()
}

fn coloured(pieces: &[Piece]) -> String {
    let styled = pieces.iter().map(|piece| {
        let style = match (piece.result, piece.redex) {
            (true, true) => RESULT.underline(),
            (true, false) => RESULT,
            (false, true) => REDEX,
            (false, false) => Style::new(),
        };
        format!("{style}{}{style:#}", piece.text)
    });
    format!("{MARGIN}{}\n", styled.collect::<String>())
}

/// The line, and its marks under it: on one row, or on two if they overlap.
fn underlined(pieces: &[Piece]) -> String {
    let row = |result: &str, redex: &str| {
        let sign = |piece: &Piece| {
            [(piece.result, result), (piece.redex, redex)]
                .into_iter()
                .find(|(marked, sign)| *marked && !sign.is_empty())
        };
        let signs: String = pieces
            .iter()
            .map(|piece| sign(piece).map_or(" ", |(_, sign)| sign).repeat(width(&piece.text)))
            .collect();
        if signs.trim().is_empty() {
            String::new()
        } else {
            format!("{MARGIN}{}\n", signs.trim_end())
        }
    };
    let overlap = pieces.iter().any(|piece| piece.result && piece.redex);
    let line: String = pieces.iter().map(|piece| &*piece.text).collect();
    format!(
        "{MARGIN}{line}\n{}",
        if overlap { row("~", "") + &row("", "^") } else { row("~", "^") }
    )
}
