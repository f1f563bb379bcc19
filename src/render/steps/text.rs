//! A run as text for a terminal: what the walk prints, and its steps if it takes any.
//!
//! Each program is shown once, with what the last step made and what the next will reduce. So a
//! program is written when the step after it is known.

use std::ops::Range;

use anstyle::{AnsiColor, Style};

use super::Reading;
use super::marks::{Marks, REDEX, RESULT};
use crate::engine::{Breaks, Listener, Printed, Selection, Stage, Step, Wants};
use crate::error::{Error, Result, counted, harmless};
use crate::render::layout::{Layout, Line, Statements, fit_sentence, fit_text};
use crate::render::{Report, Sink, one_line};

const MARGIN: &str = "      ";
const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const OUTPUT: Style = AnsiColor::Cyan.on_default();

/// What the text is written to.
#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub colour: bool,
    /// Whether plain output goes to a terminal, which it must not command.
    pub terminal: bool,
}

pub struct StepsText<'a> {
    sink: &'a mut dyn Sink,
    /// None if no steps are shown.
    reading: Option<Reading>,
    screen: Screen,
    breaks: Breaks,
    started: bool,
    /// How many steps have been written.
    shown: u64,
    waiting: Option<Program>,
    /// What the next step printed.
    output: String,
    /// Sentences to go under the result.
    remarks: Vec<String>,
    in_line: bool,
}

/// A program that has yet to be written.
struct Program {
    text: String,
    lines: Vec<Line>,
    /// None if it is not to be folded.
    statements: Option<Statements>,
    /// What is new in it.
    results: Vec<Range<usize>>,
    /// Where it has changed, which a step that only takes something away does not mark.
    changes: Vec<Range<usize>>,
}

impl<'a> StepsText<'a> {
    pub fn new(sink: &'a mut dyn Sink, reading: Option<Reading>, screen: Screen) -> StepsText<'a> {
        let (breaks, output, remarks) = Default::default();
        let (started, shown, waiting, in_line) = Default::default();
        StepsText {
            sink,
            reading,
            screen,
            breaks,
            started,
            shown,
            waiting,
            output,
            remarks,
            in_line,
        }
    }

    fn shows_calls(&self) -> bool {
        self.reading.is_some_and(|reading| reading.selection == Selection::Calls)
    }

    /// The columns that are left after a margin.
    fn room(&self, margin: &str) -> usize {
        self.screen.width.saturating_sub(margin.len())
    }

    fn styled(&self, style: Style, text: &str) -> String {
        if self.screen.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn end_line(&mut self) -> Result<()> {
        if std::mem::take(&mut self.in_line) { self.sink.write("\n") } else { Ok(()) }
    }

    /// Text that is no part of the steps stays as it is, since a program may read it.
    fn write_plain(&mut self, text: &str) -> Result<()> {
        self.in_line = !text.ends_with('\n');
        if self.screen.terminal { self.sink.write(&harmless(text)) } else { self.sink.write(text) }
    }

    fn write_text(&mut self, margin: &str, style: Style, text: &str, lines: &[Line]) -> Result<()> {
        lines.iter().try_for_each(|Line { indent, range }| {
            let line = self.styled(style, &one_line(&text[range.clone()]));
            self.sink.write(&format!("{margin}{:indent$}{line}\n", ""))
        })
    }

    fn write_output(&mut self) -> Result<()> {
        for line in std::mem::take(&mut self.output).lines() {
            let text = format!("output: {line}");
            self.write_text(MARGIN, OUTPUT, &text, &fit_text(&text, self.room(MARGIN)))?;
        }
        Ok(())
    }

    fn write_legend(&mut self) -> Result<()> {
        let (redex, result) =
            if self.screen.colour { ("underlined", "green") } else { ("^^^", "~~~") };
        let legend = format!("{redex} is reduced next; {result} is what the last step made");
        for line in fit_text(&legend, self.screen.width) {
            let line = legend[line.range].replace(redex, &self.styled(REDEX, redex));
            self.sink.write(&(line.replace(result, &self.styled(RESULT, result)) + "\n"))?;
        }
        self.sink.write("\n")
    }

    /// The step's number and sentence, and its rule: on their last line if it fits there.
    fn write_heading(&mut self, step: &Step) -> Result<()> {
        let mut lead = format!("{:>4}. ", step.number);
        let (margin, room) = (" ".repeat(lead.len()), self.room(&lead));
        let (sentence, rule) = (one_line(step.explanation), format!("[{}]", one_line(step.rule)));
        let mut last = "";
        for line in fit_sentence(&sentence, room) {
            last = &sentence[line.range];
            self.sink.write(&format!("\n{}", self.styled(BOLD, &format!("{lead}{last}"))))?;
            lead.clone_from(&margin);
        }
        let gap = if last.is_empty() { "" } else { "  " };
        if crate::render::width(&format!("{last}{gap}{rule}")) <= room {
            return self.sink.write(&format!("{gap}{}\n", self.styled(FAINT, &rule)));
        }
        self.sink.write("\n")?;
        self.write_text(&margin, FAINT, &rule, &fit_sentence(&rule, room))
    }

    fn fitted(&self, program: &Printed, margin: &str, changes: Vec<Range<usize>>) -> Program {
        let is_folded = self.started && self.reading.is_some_and(|reading| !reading.full);
        Program {
            text: program.text.clone(),
            lines: Layout::new(program, &self.breaks).fit(self.room(margin)),
            statements: is_folded.then(|| Statements::of(program)),
            results: Vec::new(),
            changes,
        }
    }

    /// `lead` goes before the first line, and as many spaces before the others.
    fn write_program(
        &mut self,
        mut lead: String,
        mut program: Program,
        redex: Option<&Range<usize>>,
    ) -> Result<()> {
        program.results.sort_by_key(|range| range.start);
        program.changes.extend(redex.cloned());
        let marks = Marks { results: &program.results, redex };
        let folds = program.statements.map_or(Vec::new(), |it| it.folds(&program.changes));
        for Line { indent, range } in &program.lines {
            let margin = format!("{lead}{:indent$}", "");
            let fold = folds.get(folds.partition_point(|fold| fold.range.end < range.start));
            let rows = match fold.filter(|fold| fold.range.start <= range.start) {
                Some(fold) if fold.range.start < range.start => continue,
                Some(fold) => {
                    let caption = fold.caption();
                    let margin = &margin[..margin.len().min(self.room(&caption))];
                    format!("{margin}{}\n", self.styled(FAINT, &caption))
                }
                None => marks.rows(&margin, &program.text, range, self.screen.colour),
            };
            self.sink.write(&rows)?;
            lead = " ".repeat(lead.len());
        }
        Ok(())
    }

    fn write_waiting(&mut self, redex: Option<&Range<usize>>) -> Result<()> {
        self.waiting.take().map_or(Ok(()), |it| self.write_program(MARGIN.into(), it, redex))
    }

    fn write_result(&mut self, steps: u64, value: &str) -> Result<()> {
        if self.shows_calls() && self.shown == 0 {
            self.remarks.push("This run makes no call of a function of its own.".into());
        } else {
            self.sink.write("\n")?;
        }
        let result = format!("Result after {}: {value}", counted(steps, "step"));
        self.write_text("", BOLD, &result, &fit_text(&result, self.screen.width))?;
        std::mem::take(&mut self.remarks).iter().try_for_each(|remark| {
            self.write_text("", Style::new(), remark, &fit_sentence(remark, self.screen.width))
        })
    }
}

impl Listener for StepsText<'_> {
    fn wants(&self) -> Wants {
        Reading::wants(self.reading)
    }

    fn output(&mut self, text: &str) -> Result<()> {
        if self.started && self.output.len() < crate::limits::MIB {
            self.output.push_str(text);
            return Ok(());
        }
        self.write_output()?;
        self.write_plain(text)
    }

    fn breaks(&mut self, breaks: Breaks) {
        self.breaks = breaks;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.waiting = (!self.shows_calls()).then(|| self.fitted(program, MARGIN, Vec::new()));
        self.started = true;
        self.end_line()
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        if self.shown == 0 && step.redex.is_some() {
            self.write_legend()?;
        }
        self.shown += 1;
        self.end_line()?;
        self.write_waiting(step.redex.as_ref())?;
        self.write_heading(step)?;
        self.write_output()?;
        let program = self.fitted(step.after, MARGIN, super::changes(step));
        self.waiting = Some(Program { results: step.result.to_vec(), ..program });
        Ok(())
    }

    fn stage(&mut self, stage: &Stage) -> Result<()> {
        self.shown += 1;
        self.end_line()?;
        self.write_output()?;
        let lead = format!("{:>4}. ", stage.number);
        let program = self.fitted(stage.program, &lead, stage.places());
        self.write_program(lead, program, None)
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        self.remarks.push(one_line(sentence));
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}

impl Report for StepsText<'_> {
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        self.end_line()?;
        self.write_waiting(None)?;
        self.write_output()?;
        match end {
            Ok(Some(value)) if self.started => self.write_result(steps, value),
            Ok(Some("")) => self.sink.write("\n"),
            Ok(Some(value)) => self.write_plain(value).and_then(|()| self.end_line()),
            Err(_) if self.started => self.sink.write("\n"),
            _ => Ok(()),
        }
    }
}
