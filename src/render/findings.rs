//! What `run --check` writes: a line for each finding, which an editor or a build can follow.
//!
//! A finding is a warning of the walk, or a change that the walk would make. It is written as
//! `file:line:column: message`, or as a line of JSON.

use super::json::Object;
use super::{Sink, one_line};
use crate::engine::{Listener, Wants};
use crate::error::{Error, Result};

/// Writes findings. As a listener it also passes on what the walk prints, in whole lines.
pub struct Findings<'a> {
    sink: &'a mut dyn Sink,
    is_json: bool,
    /// What the walk has printed since its last line break.
    unfinished: String,
}

impl<'a> Findings<'a> {
    pub fn new(sink: &'a mut dyn Sink, is_json: bool) -> Findings<'a> {
        Findings { sink, is_json, unfinished: String::new() }
    }

    /// Writes one finding. If it has no place of its own, it is put at the start of `file`.
    pub fn write(&mut self, finding: &Error, file: &str) -> Result<()> {
        let file = finding.excerpt().map_or(file, |(file, _)| file);
        let ((line, column), message) = (finding.position().unwrap_or((1, 1)), finding.to_string());
        if !self.is_json {
            return self
                .sink
                .write(&(one_line(&format!("{file}:{line}:{column}: {message}")) + "\n"));
        }
        let mut text = String::new();
        let event = Object::event(&mut text, "warning").field("file", file).field("line", line);
        self.sink.write(event.field("column", column).field("message", &*message).line())
    }

    /// Ends the last line that the walk printed.
    pub fn end_output(&mut self) -> Result<()> {
        if self.unfinished.is_empty() { Ok(()) } else { self.output("\n") }
    }
}

impl Listener for Findings<'_> {
    fn wants(&self) -> Wants {
        Wants { every_warning: true, ..Wants::default() }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        for piece in text.split_inclusive('\n') {
            self.unfinished.push_str(piece);
            let Some(line) = self.unfinished.strip_suffix('\n') else { continue };
            match self.is_json {
                true => self.sink.write(
                    Object::event(&mut String::new(), "output").field("text", line).line(),
                )?,
                false => self.sink.write(&crate::wording::harmless(&self.unfinished))?,
            }
            self.unfinished.clear();
        }
        Ok(())
    }
}
