//! The one error type: a kind, a message, a place and advice on what to do.
//!
//! An error is built by chaining, as in `Error::rejected(message).at(file, range).with_help(help)`.
//! Warnings and notes are the same type with another severity. `at` copies a short excerpt of the
//! file (`excerpt.rs`), so an error borrows nothing.

mod excerpt;

use std::fmt;
use std::ops::Range;

use miette::LabeledSpan;

use crate::file::File;
use crate::wording::{closest, harmless};
use excerpt::Excerpt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a tree or a script was refused, or why a walk did not finish.
///
/// It is a [`miette::Diagnostic`], which shows the line at fault.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

/// The classes of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The walk failed, or the program that it stepped got stuck.
    Failed,
    /// The request itself was wrong, or a file could not be read or written.
    Usage,
    /// A script, tree or program was refused before it ran.
    Rejected,
    /// A limit was reached while running.
    Limit,
}

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    severity: miette::Severity,
    message: String,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    /// The notes and further errors that are shown after this one.
    related: Vec<Error>,
    /// The calls that a stepped program had under way, the outermost first.
    calls: Vec<String>,
}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and the column of the fault, counted from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.line, excerpt.column))
    }

    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Error {
        Error(Box::new(Details {
            kind,
            severity: miette::Severity::Error,
            message: harmless(message.as_ref()),
            help: None,
            excerpt: None,
            related: Vec::new(),
            calls: Vec::new(),
        }))
    }

    pub(crate) fn usage(message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Usage, message)
    }

    pub(crate) fn rejected(message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Rejected, message)
    }

    pub(crate) fn warning(message: impl AsRef<str>) -> Error {
        Error::rejected(message).with_severity(miette::Severity::Warning)
    }

    /// A remark to attach to another error with [`Error::and`], such as a second place.
    pub(crate) fn note(message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Failed, message).with_severity(miette::Severity::Advice)
    }

    pub(crate) fn with_severity(mut self, severity: miette::Severity) -> Error {
        self.0.severity = severity;
        self
    }

    /// Puts "`context`: " before the message.
    pub(crate) fn prefixed(mut self, context: &str) -> Error {
        self.0.message = format!("{}: {}", harmless(context), self.0.message);
        self
    }

    pub(crate) fn into_kind(mut self, kind: ErrorKind) -> Error {
        self.0.kind = kind;
        self
    }

    /// Points the error at these bytes of a file.
    pub(crate) fn at(mut self, file: &File, fault: Range<usize>) -> Error {
        let excerpt = Excerpt::new(file, fault);
        if file.saved.is_guessed && !excerpt.text.is_ascii() {
            let guess = file.saved.encoding.name();
            self = self.or_help(&format!("the file was read as {guess}: try saving it as UTF-8"));
        }
        self.0.excerpt = Some(excerpt);
        self
    }

    pub(crate) fn with_help(mut self, help: impl AsRef<str>) -> Error {
        self.0.help = Some(harmless(help.as_ref()));
        self
    }

    /// Puts a line of help before any that the error has.
    pub(crate) fn with_first_help(self, help: Option<String>) -> Error {
        let lines = Vec::from_iter(help.into_iter().chain(self.0.help.clone()));
        if lines.is_empty() { self } else { self.with_help(lines.join("\n")) }
    }

    /// Attaches the call stack of a stepped program, and a note that lists it.
    pub(crate) fn with_calls(mut self, calls: Vec<String>) -> Error {
        let note = format!("the calls under way, with the latest last:\n{}", calls.join("\n"));
        self.0.related.extend(calls.first().map(|_| Error::note(note)));
        self.0.calls = calls;
        self
    }

    pub(crate) fn calls(&self) -> &[String] {
        &self.0.calls
    }

    /// Adds help, unless the error has some that is more to the point.
    pub(crate) fn or_help(self, help: &str) -> Error {
        if self.0.help.is_some() { self } else { self.with_help(help) }
    }

    /// Adds "did you mean", if one of the names is close to the one that was written.
    pub(crate) fn suggesting<S: AsRef<str>>(
        self,
        written: &str,
        names: impl IntoIterator<Item = S>,
    ) -> Error {
        match closest(written, names) {
            Some(name) => self.with_help(format!("did you mean `{}`?", name.as_ref())),
            None => self,
        }
    }

    /// The name that the error's "did you mean" suggests, if it has one.
    #[cfg(feature = "cli")]
    pub(crate) fn suggestion(&self) -> Option<&str> {
        self.0.help.as_ref()?.strip_prefix("did you mean `")?.strip_suffix("`?")
    }

    /// The bytes of its file that are at fault.
    pub(crate) fn range(&self) -> Option<Range<usize>> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.range.clone())
    }

    /// Points the error at the same offsets in another file.
    pub(crate) fn moved_to(self, file: &File) -> Error {
        match self.range() {
            Some(range) => self.at(file, range),
            None => self,
        }
    }

    /// Makes this error the cause of something: "`consequence`: its message".
    pub(crate) fn explaining(self, consequence: String) -> Error {
        self.prefixed(&consequence)
    }

    /// Whether this error, or a related one, names the file or points into it.
    #[cfg(feature = "cli")]
    pub(crate) fn mentions(&self, file: &str) -> bool {
        self.0.message.contains(file)
            || self.0.excerpt.as_ref().is_some_and(|excerpt| excerpt.file == file)
            || self.0.related.iter().any(|error| error.mentions(file))
    }

    /// Attaches notes or further errors, to be shown after this one.
    pub(crate) fn and(mut self, related: impl IntoIterator<Item = Error>) -> Error {
        self.0.related.extend(related);
        self
    }

    /// The file's name, and the excerpt in three pieces: before the fault, the fault, and after it.
    pub(crate) fn excerpt(&self) -> Option<(&str, [&str; 3])> {
        let Excerpt { file, text, fault, .. } = self.0.excerpt.as_ref()?;
        Some((file, [&text[..fault.start], &text[fault.clone()], &text[fault.end..]]))
    }

    /// The status that is reported for a run which ends with this error.
    pub(crate) fn status(&self) -> &'static str {
        match self.kind() {
            ErrorKind::Failed => "stuck",
            ErrorKind::Limit => "limit",
            ErrorKind::Usage | ErrorKind::Rejected => "rejected",
        }
    }

    /// The message and its help, on one line.
    pub(crate) fn summary(&self) -> String {
        match &self.0.help {
            Some(help) => format!("{self}; {}", help.replace("?\n", "? ")),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

impl miette::Diagnostic for Error {
    fn severity(&self) -> Option<miette::Severity> {
        Some(self.0.severity)
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.0.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.0.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let fault = self.0.excerpt.as_ref()?.fault.clone();
        Some(Box::new([LabeledSpan::underline(fault)].into_iter()))
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn miette::Diagnostic> + '_>> {
        let related = self.0.related.iter().map(|error| error as &dyn miette::Diagnostic);
        (!self.0.related.is_empty()).then(|| Box::new(related) as _)
    }
}
