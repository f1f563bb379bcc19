//! Where a command's output goes: standard output, or a file that is replaced once it is whole.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::progress::Progress;
use super::relay::{Message, Relay};
use crate::cli::disk::files::cannot;
use crate::cli::disk::replacement::Replacement;
use crate::error::{Error, Result};
use crate::render::Sink;

const BUFFER: usize = 64 << 10;

pub struct Output {
    file: Option<Replacement>,
    /// Where a worker thread's output goes.
    pub(super) relay: Option<Relay>,
    buffer: String,
    terminal: bool,
    progress: Progress,
    failure: Option<io::ErrorKind>,
    /// Whether the output tells of its own failure, and is therefore whole even then.
    whole: bool,
    /// A line to write before anything more is.
    heading: Option<String>,
    first_sign: Option<char>,
}

impl Output {
    pub fn standard(progress: Progress) -> Output {
        Output {
            file: None,
            relay: None,
            buffer: String::new(),
            terminal: io::stdout().is_terminal(),
            progress,
            failure: None,
            whole: false,
            heading: None,
            first_sign: None,
        }
    }

    /// A worker's stand-in for an output that may be a terminal.
    pub(super) fn relayed(relay: Relay, terminal: bool, progress: Progress) -> Output {
        let (file, buffer, failure, whole, heading, first_sign) = Default::default();
        let relay = Some(relay);
        Output { file, relay, buffer, terminal, progress, failure, whole, heading, first_sign }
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

    /// The first character that was written and is not space.
    pub fn first_sign(&self) -> Option<char> {
        self.first_sign
    }

    pub fn is_broken(&self) -> bool {
        self.failure.is_some()
    }

    /// Whether the reader has closed the pipe, as `head` does. That is no error.
    pub fn is_abandoned(&self) -> bool {
        self.failure == Some(io::ErrorKind::BrokenPipe)
    }

    /// Keeps the file even if the command fails.
    pub fn declare_whole(&mut self) {
        self.whole = true;
        self.relay.iter().for_each(|relay| relay.send(Message::Whole).unwrap_or_default());
    }

    /// Says what the output from here on is about, if there is any.
    pub fn set_heading(&mut self, heading: Option<String>) {
        self.heading = heading;
    }

    pub fn line(&mut self, text: &str) -> Result<()> {
        self.write(text)?;
        if text.ends_with('\n') { Ok(()) } else { self.write("\n") }
    }

    /// Writes bytes that may be in any encoding.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.flush()?;
        self.send(bytes)
    }

    pub fn finish(&mut self, succeeded: bool) -> Result<()> {
        self.flush()?;
        self.file.take().filter(|_| succeeded || self.whole).map_or(Ok(()), Replacement::commit)
    }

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
        self.first_sign = self.first_sign.or_else(|| text.trim_start().chars().next());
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
