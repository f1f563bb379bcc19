//! Explains a syntax error by a common cause that the parser does not know of: the file is a Helm
//! or Jinja template, or was pasted from a web page.
//!
//! A *hole* is a part of a template that is to be filled in, such as `{{ name }}`.

use crate::error::Error;
use crate::file::{File, line_start};

/// How a hole starts.
const MARKS: [&str; 2] = ["{{", "{%"];

/// The error for a template whose first hole is at this offset.
pub fn template_error(file: &File, at: usize, format: &str) -> Error {
    Error::rejected(format!("this is a template, as Helm and Jinja have, and not yet {format}"))
        .at(file, at..at + 2)
        .with_help(
            "give Sitta the template's output; or if these braces are text, put them in quotes",
        )
}

/// Replaces an error or adds advice to it, if its line shows one of these causes. A hole that
/// starts an earlier line may be only text, so it gets just a note.
pub fn with_cause(error: Error, file: &File, format: &str) -> Error {
    let Some(before) = error.range().and_then(|fault| file.text.get(..fault.start)) else {
        return error;
    };
    let start = line_start(before, before.len());
    let line = file.text[start..].lines().next().unwrap_or_default();
    if line.starts_with("```") {
        return error.with_help("remove the lines with ```, which are Markdown's");
    }
    // A no-break space after a key's colon gives an error only on the next line.
    let last_start = line_start(before, before[..start].trim_end().len());
    if file.text[last_start..start + line.len()].contains('\u{a0}') {
        return error.with_help("this line or the one before has a no-break space, U+00A0; type a plain space in its place");
    }
    // GitHub's `${{ x }}` is plain text, and so is a hole in quotes.
    let is_hole = |at: &usize| !line[..*at].ends_with('$') && !is_in_quotes(&line[..*at]);
    if let Some(at) = MARKS.iter().filter_map(|mark| line.find(mark)).filter(is_hole).min() {
        return template_error(file, start + at, format);
    }
    match before.lines().position(|line| MARKS.iter().any(|it| line.trim_start().starts_with(it))) {
        Some(index) => error
            .and([Error::note(format!("line {} suggests a Helm or Jinja template", index + 1))]),
        None => error,
    }
}

/// Whether the start of a line leaves a quote open.
fn is_in_quotes(before: &str) -> bool {
    ['"', '\''].into_iter().any(|quote| before.matches(quote).count() % 2 == 1)
}
