//! A run as text for a terminal: what the walk prints, and its steps if it takes any.
//!
//! ```text
//! 1. 2 * 3 is 6  [Prim-binary-reduce]
//!    1 + 6;
//!        ~
//!    ^^^^^
//! ```
//!
//! Each program is shown once, with marks for what the last step made (`~`) and what the next will
//! reduce (`^`). So a program waits to be written until the step after it is known.
//!
//! This file decides what to write, `pen` writes styled lines, and `marks` marks a line of a
//! program. `focus` and `derivation` show a step as a tree or as an inference, in place of a
//! program.

mod derivation;
mod focus;
mod marks;
mod pen;

pub use pen::Screen;

use std::ops::Range;

use anstyle::Style;

use super::Reading;
use super::view::{Namesakes, Room, View};
use crate::engine::{Breaks, Listener, Printed, Row, Scene, Selection, Stage, Step, Wants};
use crate::error::{Error, Result};
use crate::render::layout::{Layout, Line, fit_text};
use crate::render::trees::row_as_text;
use crate::render::{Report, Sink, one_line};
use crate::wording::{counted, gist};
use derivation::Derivation;
use focus::Focus;
use marks::Marks;
use pen::{BOLD, FAINT, MARGIN, OUTPUT, Pen};

/// The most lines of a step's program. With its heading and its marks, it then fills a screen.
const MOST_LINES: usize = 18;

/// The report for a terminal. With no steps to show, it writes only the walk's output and its
/// answer.
pub struct StepsText<'a> {
    pen: Pen<'a>,
    /// Which steps are shown, if any are.
    reading: Option<Reading>,
    breaks: Breaks,
    /// Whether the steps have begun.
    started: bool,
    /// How many steps have been written.
    shown: u64,
    /// The latest program, which waits for the next step's redex.
    waiting: Option<PendingProgram>,
    derivation: Derivation,
    /// What the walk has printed since the last step. It is written under the next step's heading.
    output: String,
    /// Sentences to go under the result.
    remarks: Vec<String>,
    namesakes: Namesakes,
    /// Whether the last step was a declaration under `--steps own`. The program between two of
    /// those is left out.
    is_declaring: bool,
    /// The scene of the start or the step that comes next.
    scene: Scene,
}

/// A program that has yet to be written.
struct PendingProgram {
    printed: Printed,
    is_folded: bool,
    /// The ranges that the last step made.
    results: Vec<Range<usize>>,
    /// The ranges to keep in view. A step that only takes something away has a change, but no
    /// result.
    changes: Vec<Range<usize>>,
    /// The rows of cells to write under it.
    rows: Vec<Row>,
}

impl<'a> StepsText<'a> {
    pub fn new(sink: &'a mut dyn Sink, reading: Option<Reading>, screen: Screen) -> StepsText<'a> {
        StepsText {
            pen: Pen::new(sink, screen),
            reading,
            breaks: Breaks::default(),
            started: false,
            shown: 0,
            waiting: None,
            derivation: Derivation::default(),
            output: String::new(),
            remarks: Vec::new(),
            namesakes: Namesakes::default(),
            is_declaring: false,
            scene: Scene::default(),
        }
    }

    fn shows_calls(&self) -> bool {
        self.reading.is_some_and(|reading| reading.selection == Selection::Calls)
    }

    fn write_output(&mut self) -> Result<()> {
        for line in std::mem::take(&mut self.output).lines() {
            let text = format!("output: {line}");
            self.pen.write_text(MARGIN, OUTPUT, &text, &fit_text(&text, self.pen.room(MARGIN)))?;
        }
        Ok(())
    }

    /// Prepares a program to be written. The first is not folded, if every step is shown.
    fn program(&self, printed: &Printed, changes: Vec<Range<usize>>) -> PendingProgram {
        let is_first = !self.started
            && self.reading.is_some_and(|it| it.skip == 0 && it.selection == Selection::All);
        let is_folded = !is_first && self.reading.is_some_and(|reading| !reading.full);
        PendingProgram {
            printed: printed.clone(),
            is_folded,
            results: Vec::new(),
            changes,
            rows: Vec::new(),
        }
    }

    /// Writes a program, folded, fitted and marked. `lead` goes before the first line, and as many
    /// spaces before the others.
    fn write_program(
        &mut self,
        mut lead: String,
        mut program: PendingProgram,
        redex: Option<&Range<usize>>,
    ) -> Result<()> {
        program.changes.extend(redex.cloned());
        let (mut introductions, width) = (Vec::new(), self.pen.room(&lead));
        let numbers = self.namesakes.numbers(&program.printed, |name, detail| {
            introductions.push(gist(&format!("{name} is {detail}"), 2 * width));
        });
        let room = program.is_folded.then_some(Room { lines: MOST_LINES, width });
        let view = View::of(&program.printed, &program.changes, room, &self.breaks, &numbers);
        let mut results = Vec::from_iter(program.results.iter().map(|it| view.moved(it)));
        results.sort_by_key(|range| range.start);
        let (redex, folds) = (redex.map(|it| view.moved(it)), &view.folds);
        let marks = Marks { results: &results, redex: redex.as_ref() };
        for Line { indent, range } in &Layout::new(&view.program, &self.breaks).fit(width) {
            let margin = format!("{lead}{:indent$}", "");
            let fold = folds.get(folds.partition_point(|fold| fold.range.end < range.start));
            let rows = match fold.filter(|fold| fold.range.start <= range.start) {
                Some(fold) if fold.range.start < range.start => continue,
                Some(fold) => {
                    let caption = fold.caption();
                    let margin = &margin[..margin.len().min(self.pen.room(&caption))];
                    format!("{margin}{}\n", self.pen.styled(FAINT, &caption))
                }
                None => marks.rows(&margin, &view.program.text, range, self.pen.screen.colour),
            };
            self.pen.sink.write(&rows)?;
            lead = " ".repeat(lead.len());
        }
        for introduction in introductions.iter().take(MOST_LINES / 4) {
            self.pen.write_sentence(&lead, FAINT, introduction)?;
        }
        self.write_cells(&program.rows)
    }

    fn write_cells(&mut self, rows: &[Row]) -> Result<()> {
        let room = self.pen.room(MARGIN);
        self.pen.write_rows(rows.iter().flat_map(|row| row_as_text(row, room)))
    }

    fn write_waiting(&mut self, redex: Option<&Range<usize>>) -> Result<()> {
        self.waiting.take().map_or(Ok(()), |it| self.write_program(MARGIN.into(), it, redex))
    }

    /// Whether a program is to be shown as its tree.
    fn is_drawn(&self, program: &Printed) -> bool {
        self.pen.screen.draws_trees && !program.spans.is_empty()
    }

    /// Writes a program as a tree. One that is too wide is drawn in part, or else written as text.
    fn write_drawing(&mut self, program: &Printed, scene: Scene, focus: &Focus) -> Result<()> {
        let is_full = self.reading.is_some_and(|reading| reading.full);
        let room = if is_full { usize::MAX } else { self.pen.room(MARGIN) };
        let Some((drawing, depth)) = focus::fitted(program, &scene.styles, focus, room)? else {
            self.pen.write_sentence(MARGIN, FAINT, "… too wide to draw without `--full`")?;
            let program = PendingProgram {
                is_folded: false,
                rows: scene.rows,
                ..self.program(program, Vec::new())
            };
            return self.write_program(MARGIN.into(), program, None);
        };
        if depth > 0 {
            let note = format!("… {} above this part", counted(depth as u64, "level"));
            self.pen.write_sentence(MARGIN, FAINT, &note)?;
        }
        self.pen.write_rows(drawing.lines())?;
        self.write_cells(&scene.rows)
    }

    fn write_derivation(&mut self) -> Result<()> {
        std::mem::take(&mut self.derivation).whole().into_iter().try_for_each(|(title, rows)| {
            self.pen.sink.write("\n")?;
            self.pen.write_sentence("", Style::new(), &title)?;
            self.pen.write_rows(rows)
        })
    }

    fn write_result(&mut self, steps: u64, value: &str) -> Result<()> {
        if self.shows_calls() && self.shown == 0 {
            self.remarks.push("This run makes no call of a function of its own.".into());
        } else {
            self.pen.sink.write("\n")?;
        }
        let result = format!("Result after {}: {value}", counted(steps, "step"));
        self.pen.write_text("", BOLD, &result, &fit_text(&result, self.pen.screen.width))?;
        std::mem::take(&mut self.remarks)
            .iter()
            .try_for_each(|remark| self.pen.write_sentence("", Style::new(), remark))
    }
}

impl Listener for StepsText<'_> {
    fn wants(&self) -> Wants {
        let has_steps = self.reading.is_some();
        let styles = has_steps && self.pen.screen.draws_trees;
        Wants { details: has_steps, scenes: has_steps, styles, ..Reading::wants(self.reading) }
    }

    fn scene(&mut self, scene: Scene) {
        self.scene = scene;
    }

    fn output(&mut self, text: &str) -> Result<()> {
        if self.started && self.output.len() < crate::limits::MIB {
            self.output.push_str(text);
            return Ok(());
        }
        self.write_output()?;
        self.pen.write_plain(text)
    }

    fn breaks(&mut self, breaks: Breaks) {
        self.breaks = breaks;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.pen.end_line()?;
        let scene = std::mem::take(&mut self.scene);
        match () {
            () if self.shows_calls() => {}
            () if self.is_drawn(program) => {
                self.pen.write_sentence("", Style::new(), focus::LEGEND)?;
                self.pen.sink.write("\n")?;
                self.write_drawing(program, scene, &Focus::default())?;
            }
            () => {
                self.waiting =
                    Some(PendingProgram { rows: scene.rows, ..self.program(program, Vec::new()) })
            }
        }
        self.started = true;
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        if self.shown == 0 && self.waiting.is_some() && step.redex.is_some() {
            self.pen.write_legend()?;
        }
        self.shown += 1;
        self.pen.end_line()?;
        // Between two declarations, the program is only what is left of the user's own text.
        let is_own = self.reading.is_some_and(|it| it.selection == Selection::Own && !it.full);
        let is_declaring = is_own && step.kind == "declaration";
        if std::mem::replace(&mut self.is_declaring, is_declaring) && is_declaring {
            self.waiting = None;
        }
        self.write_waiting(step.redex.as_ref())?;
        self.pen.write_heading(step)?;
        let scene = std::mem::take(&mut self.scene);
        if let Some((number, line)) = scene.running_line() {
            self.pen.write_sentence(MARGIN, FAINT, &format!("line {number}: {line}"))?;
        }
        self.write_output()?;
        if let Some(premises) = step.premises {
            let rows = self.derivation.infer(step, premises, self.pen.room(MARGIN));
            return self.pen.write_rows(rows);
        } else if self.is_drawn(step.after) {
            return self.write_drawing(step.after, scene, &Focus::of(step));
        }
        let program = self.program(step.after, super::changes(step));
        self.waiting =
            Some(PendingProgram { results: step.result.to_vec(), rows: scene.rows, ..program });
        Ok(())
    }

    fn stage(&mut self, stage: &Stage) -> Result<()> {
        self.shown += 1;
        self.pen.end_line()?;
        self.write_output()?;
        let lead = format!("{:>4}. ", stage.number);
        let program = self.program(stage.program, stage.ranges());
        self.write_program(lead, program, None)
    }

    /// Shows where a run is stuck. If the waiting program is that one, it only gains the mark.
    fn halt(&mut self, program: &Printed, redex: Option<Range<usize>>) -> Result<()> {
        self.pen.end_line()?;
        if self.waiting.as_ref().is_some_and(|it| it.printed.text == program.text) {
            return self.write_waiting(redex.as_ref());
        } else if self.reading.is_none_or(|it| it.selection == Selection::All && it.skip == 0) {
            return Ok(());
        }
        self.write_waiting(None)?;
        self.write_output()?;
        self.pen.sink.write("\n")?;
        self.pen.write_sentence("", BOLD, "The program is stuck here:")?;
        self.write_program(MARGIN.into(), self.program(program, Vec::new()), redex.as_ref())
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        self.remarks.push(one_line(sentence));
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.pen.sink.flush()
    }
}

impl Report for StepsText<'_> {
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        self.pen.end_line()?;
        self.write_waiting(None)?;
        self.write_output()?;
        self.write_derivation()?;
        match end {
            Ok(Some(value)) if self.started => self.write_result(steps, value),
            Ok(Some("")) => self.pen.sink.write("\n"),
            Ok(Some(value)) => self.pen.write_plain(value).and_then(|()| self.pen.end_line()),
            Err(_) if self.started => self.pen.sink.write("\n"),
            _ => Ok(()),
        }
    }
}
