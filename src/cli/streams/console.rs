//! A command's streams, and the one place where errors become diagnostics and exit codes.

use std::collections::HashSet;
use std::io::{IsTerminal, Write, stderr, stdin};
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use clap::ColorChoice;
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme, Severity};

use super::output::Output;
use super::progress::Progress;
use super::relay::{Message, Relay};
use crate::cli::disk::files;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::limits;
use crate::platform::memory_in_use;
use crate::render::{Screen, Sink};
use crate::tree::Node;

/// The columns of an output that is no terminal.
const USUAL_WIDTH: usize = 100;

pub struct Console {
    pub out: Output,
    pub progress: Progress,
    /// A tree to free before the next is read. The last is left to the system, which is quicker.
    pub spent: Option<Node>,
    colour: ColorChoice,
    /// The exit code, which the first failure sets.
    code: u8,
    /// The message, the file and the bytes of each warning so far that has a place.
    warned: HashSet<(String, String, Range<usize>)>,
}

impl Console {
    pub fn new(colour: ColorChoice) -> Console {
        let progress = Progress::default();
        let (out, warned) = (Output::standard(progress.clone()), HashSet::new());
        Console { out, progress, spent: None, colour, code: 0, warned }
    }

    /// Gives a function that makes the console of a worker thread, for one file.
    pub fn for_workers(&self) -> impl Fn(Relay) -> Console + Sync + use<> {
        let (colour, terminal, progress) =
            (self.colour, self.out.is_terminal(), self.progress.clone());
        move |relay| {
            let out = Output::new(Some(relay), terminal, progress.clone());
            Console {
                out,
                progress: progress.clone(),
                spent: None,
                colour,
                code: 0,
                warned: HashSet::new(),
            }
        }
    }

    /// Does what a worker did to its own console.
    pub fn replay(&mut self, message: Message) -> Result<()> {
        match message {
            Message::Output(bytes) => match str::from_utf8(&bytes) {
                Ok(text) if !self.out.is_terminal() => self.out.write(text),
                _ => self.out.write_bytes(&bytes),
            },
            Message::Report(error) => self.report(error),
            Message::Warnings(warnings) => self.warn(warnings),
            Message::KeepOnFailure => {
                self.out.keep_on_failure();
                Ok(())
            }
            Message::Failure => self.fail(),
        }
    }

    /// Gives the function that a run calls now and then with its visits and steps so far. The limit
    /// on memory is the whole process's, so once much is in use, a worker waits here until its file
    /// is the earliest.
    pub fn pulse(&self) -> impl Fn(u64, u64) -> Result<()> + use<> {
        let (progress, relay) = (self.progress.clone(), self.out.relay.clone());
        move |visits, steps| {
            progress.count(visits, steps);
            let is_crowded = || memory_in_use() > limits::SHARED_MEMORY;
            relay.as_ref().map_or(Ok(()), |relay| relay.wait_for_turn(is_crowded))
        }
    }

    /// Makes the command fail, for a reason that it has written already.
    pub fn fail(&mut self) -> Result<()> {
        self.code = if self.code == 0 { 1 } else { self.code };
        self.out.keep_on_failure();
        self.out.relay.as_ref().map_or(Ok(()), |relay| relay.send(Message::Failure))
    }

    /// Describes the output, for a report that fits and colours its text.
    pub fn screen(&self) -> Screen {
        let terminal = self.out.is_terminal();
        let size = terminal.then(terminal_size::terminal_size).flatten();
        let width = size.map_or(USUAL_WIDTH, |(width, _)| width.0.into());
        Screen { draws_trees: false, width, colour: self.is_coloured(), is_terminal: terminal }
    }

    /// Whether what goes to the output is coloured.
    pub fn is_coloured(&self) -> bool {
        self.uses_colour(self.out.is_terminal())
    }

    /// Shows an error or a warning, and lets the command go on to its next file. It fails only if
    /// the output is broken, so that going on is pointless.
    pub fn report(&mut self, error: Error) -> Result<()> {
        if self.out.is_broken() {
            return Err(error);
        }
        let flushed = self.out.flush();
        match &self.out.relay {
            Some(relay) => relay.send(Message::Report(error))?,
            None => self.show(&error),
        }
        flushed
    }

    /// Shows a run's warnings, but none twice at one place, however many visits or files give it.
    pub fn warn(&mut self, warnings: Vec<Error>) -> Result<()> {
        if let Some(relay) = self.out.relay.clone().filter(|_| !warnings.is_empty()) {
            return self.out.flush().and_then(|()| relay.send(Message::Warnings(warnings)));
        }
        for warning in warnings {
            let place = warning.excerpt().zip(warning.range());
            let key = place.map(|((file, _), range)| (warning.to_string(), file.to_owned(), range));
            if key.is_none_or(|key| self.warned.insert(key)) {
                self.report(warning)?;
            }
        }
        Ok(())
    }

    /// Reports the error, if the result is one.
    pub fn attempt(&mut self, result: Result<()>) -> Result<()> {
        result.or_else(|error| self.report(error))
    }

    /// Says something to the user that is not output.
    pub fn remark(&self, text: &str) {
        self.progress.make_way(true);
        // There is nowhere left to report that this failed.
        writeln!(stderr(), "{text}").unwrap_or_default();
    }

    /// Reads at most `limit` bytes. If the user is typing them, it first says `what` is expected.
    pub fn read_standard_input(&self, what: &str, limit: usize) -> Result<File> {
        if stdin().is_terminal() {
            let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
            self.remark(&format!(
                "Reading {what} from standard input: type it and end with {end}, or give a file."
            ));
        }
        self.progress
            .hidden(|| files::read_all(Path::new(files::STANDARD_INPUT), stdin(), 0, limit))
    }

    /// Ends the command: reports its error if it has one, commits the output, and gives the exit
    /// code.
    pub fn finish(mut self, result: Result<()>) -> ExitCode {
        let result = self.attempt(result).and_then(|()| self.out.finish(self.code == 0));
        match result {
            Err(error) if !self.out.is_abandoned() => self.show(&error),
            _ => {}
        }
        self.progress.stop();
        std::mem::forget(self.spent);
        ExitCode::from(self.code)
    }

    /// Writes a diagnostic to standard error. The first error sets the exit code.
    fn show(&mut self, error: &Error) {
        let theme = if self.uses_colour(stderr().is_terminal()) {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
        let mut text = String::new();
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_wrap_lines(false)
            .with_width(usize::MAX / 2);
        handler.render_report(&mut text, error).unwrap_or_default();
        self.remark(text.trim_end());
        if self.code == 0 && error.severity() == Some(Severity::Error) {
            self.code = match error.kind() {
                ErrorKind::Failed => 1,
                ErrorKind::Usage => 2,
                ErrorKind::Rejected => 3,
                ErrorKind::Limit => 4,
            };
        }
    }

    /// Whether to use colour on a stream, given whether that is a terminal.
    fn uses_colour(&self, terminal: bool) -> bool {
        let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        match self.colour {
            ColorChoice::Auto => {
                terminal
                    && set("NO_COLOR").is_none()
                    && set("TERM").is_none_or(|term| term != "dumb")
            }
            choice => choice == ColorChoice::Always,
        }
    }
}
