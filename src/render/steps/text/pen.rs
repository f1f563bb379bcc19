//! Writes the lines of a run to a screen: in their styles, and fitted to its width.

use anstyle::{AnsiColor, Style};

use super::marks::{REDEX, RESULT};
use crate::engine::Step;
use crate::error::Result;
use crate::render::layout::{Line, fit_sentence, fit_text};
use crate::render::{Sink, one_line};
use crate::wording::harmless;

/// The indentation of everything under a step's heading, which is as wide as the step's number and
/// its dot.
pub const MARGIN: &str = "      ";
pub const BOLD: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const OUTPUT: Style = AnsiColor::Cyan.on_default();

/// The width and the abilities of whatever the text is written to.
#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub colour: bool,
    /// Whether it is a terminal, so that control characters in the walk's output must be made
    /// harmless.
    pub is_terminal: bool,
    /// Whether a program is shown as a drawing of its tree.
    pub draws_trees: bool,
}

/// A sink, with the screen that it leads to.
pub struct Pen<'a> {
    pub sink: &'a mut dyn Sink,
    pub screen: Screen,
    /// Whether the walk's own output has left a line unfinished.
    in_line: bool,
}

impl<'a> Pen<'a> {
    pub fn new(sink: &'a mut dyn Sink, screen: Screen) -> Pen<'a> {
        Pen { sink, screen, in_line: false }
    }

    /// The columns that are left after a margin.
    pub fn room(&self, margin: &str) -> usize {
        self.screen.width.saturating_sub(margin.len())
    }

    pub fn styled(&self, style: Style, text: &str) -> String {
        if self.screen.colour { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    /// Ends the line that the walk's own output left unfinished, if it did.
    pub fn end_line(&mut self) -> Result<()> {
        if std::mem::take(&mut self.in_line) { self.sink.write("\n") } else { Ok(()) }
    }

    /// Writes text that is no part of the steps. It is not wrapped or styled, since a program may
    /// read it.
    pub fn write_plain(&mut self, text: &str) -> Result<()> {
        self.in_line = !text.ends_with('\n');
        if self.screen.is_terminal {
            self.sink.write(&harmless(text))
        } else {
            self.sink.write(text)
        }
    }

    /// Writes the given lines of a text, each after the margin.
    pub fn write_text(
        &mut self,
        margin: &str,
        style: Style,
        text: &str,
        lines: &[Line],
    ) -> Result<()> {
        lines.iter().try_for_each(|Line { indent, range }| {
            let line = self.styled(style, &one_line(&text[range.clone()]));
            self.sink.write(&format!("{margin}{:indent$}{line}\n", ""))
        })
    }

    /// Writes the sentence that explains the marks.
    pub fn write_legend(&mut self) -> Result<()> {
        let (redex, result) =
            if self.screen.colour { ("underlined", "green") } else { ("^^^", "~~~") };
        let legend = format!("{redex} is reduced next; {result} is what the last step made");
        for line in fit_text(&legend, self.screen.width) {
            let line = legend[line.range].replace(redex, &self.styled(REDEX, redex));
            self.sink.write(&(line.replace(result, &self.styled(RESULT, result)) + "\n"))?;
        }
        self.sink.write("\n")
    }

    /// Writes the step's number and explanation, and then its rule, on the same line if it fits
    /// there.
    pub fn write_heading(&mut self, step: &Step) -> Result<()> {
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

    pub fn write_sentence(&mut self, margin: &str, style: Style, sentence: &str) -> Result<()> {
        self.write_text(margin, style, sentence, &fit_sentence(sentence, self.room(margin)))
    }

    /// Writes rows that fit already, each after the margin.
    pub fn write_rows(&mut self, rows: impl IntoIterator<Item: AsRef<str>>) -> Result<()> {
        let mut rows = rows.into_iter();
        rows.try_for_each(|row| self.sink.write(&[MARGIN, row.as_ref().trim_end(), "\n"].concat()))
    }
}
