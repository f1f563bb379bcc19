//! Where a command's output goes: standard output, or a file that is replaced once it is whole.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::progress::Progress;
use super::relay::{Message, Relay};
use crate::cli::disk::files::cannot;
use crate::cli::disk::replacement::Replacement;
use crate::error::{Error, Result};
use crate::render::Sink;

/// The most bytes that wait to be written.
const BUFFER: usize = 64 << 10;

pub struct Output {
    /// The file that `-o` names, if there is one.
    file: Option<Replacement>,
    /// Where a worker thread's output goes.
    pub(super) relay: Option<Relay>,
    buffer: String,
    terminal: bool,
    progress: Progress,
    /// Why a write has failed, if one has.
    failure: Option<io::ErrorKind>,
    /// Whether the file is kept even if the command fails.
    is_kept_on_failure: bool,
    /// A line to write before anything more is.
    heading: Option<String>,
    /// The first character that was written and is not white space.
    first_character: Option<char>,
}

impl Output {
    pub fn standard(progress: Progress) -> Output {
        Output::new(None, io::stdout().is_terminal(), progress)
    }

    /// With a relay, it is a worker's stand-in for the real output, which may be a terminal.
    pub(super) fn new(relay: Option<Relay>, terminal: bool, progress: Progress) -> Output {
        Output {
            file: None,
            relay,
            buffer: String::new(),
            terminal,
            progress,
            failure: None,
            is_kept_on_failure: false,
            heading: None,
            first_character: None,
        }
    }

    /// Sends the output to a file, if one is given. `-` is standard output.
    pub fn redirect(&mut self, path: Option<&Path>) -> Result<()> {
        if let Some(path) = path.filter(|path| !["-", "/dev/stdout"].map(Path::new).contains(path))
        {
            (self.file, self.terminal) = (Some(Replacement::of(path)?), false);
        }
        Ok(())
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal
    }

    /// The first character that was written and is not white space.
    pub fn first_character(&self) -> Option<char> {
        self.first_character
    }

    pub fn is_broken(&self) -> bool {
        self.failure.is_some()
    }

    /// Whether the reader has closed the pipe, as `head` does. That is no error.
    pub fn is_abandoned(&self) -> bool {
        self.failure == Some(io::ErrorKind::BrokenPipe)
    }

    /// Keeps the output file even if the command fails, since it tells of that failure or has what
    /// led up to it.
    pub fn keep_on_failure(&mut self) {
        self.is_kept_on_failure = true;
        self.relay.iter().for_each(|relay| relay.send(Message::KeepOnFailure).unwrap_or_default());
    }

    /// Sets a line to write before the next output, if any comes.
    pub fn set_heading(&mut self, heading: Option<String>) {
        self.heading = heading;
    }

    /// Writes a text, and a line break unless it ends with one.
    pub fn line(&mut self, text: &str) -> Result<()> {
        self.write(text)?;
        if text.ends_with('\n') { Ok(()) } else { self.write("\n") }
    }

    /// Writes bytes that may be in any encoding.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.flush()?;
        self.send(bytes)
    }

    /// Writes what is left, and puts the output file in place if it is to be kept.
    pub fn finish(&mut self, succeeded: bool) -> Result<()> {
        self.flush()?;
        self.file
            .take()
            .filter(|_| succeeded || self.is_kept_on_failure)
            .map_or(Ok(()), Replacement::commit)
    }

    /// Writes bytes past the buffer.
    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(relay) = &self.relay {
            return relay.send(Message::Output(bytes.into()));
        }
        if self.terminal {
            self.progress.make_way(bytes.ends_with(b"\n"));
        }
        let result = match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        result.map_err(|error| self.fail(&error))
    }

    fn fail(&mut self, error: &io::Error) -> Error {
        self.failure = Some(error.kind());
        cannot(
            "write",
            self.file.as_ref().map_or(Path::new("the output"), Replacement::path),
            error,
        )
    }
}

impl Sink for Output {
    #[inline]
    fn write(&mut self, text: &str) -> Result<()> {
        if let Some(heading) = self.heading.take() {
            self.buffer.extend([&heading, "\n"]);
        }
        self.first_character = self.first_character.or_else(|| text.trim_start().chars().next());
        if self.buffer.len() + text.len() > BUFFER {
            self.flush()?;
            if text.len() > BUFFER {
                return self.send(text.as_bytes());
            }
        }
        self.buffer.push_str(text);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let result = if buffer.is_empty() { Ok(()) } else { self.send(buffer.as_bytes()) };
        buffer.clear();
        self.buffer = buffer;
        result
    }
}
