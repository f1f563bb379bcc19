//! Recognises a Helm or Jinja template, which has a data format's extension but is not in it yet.

use crate::error::Error;
use crate::file::File;

/// The error for a template whose first hole is at this offset.
pub fn template_error(file: &File, at: usize, format: &str) -> Error {
    Error::rejected(format!("this is a template, as Helm and Jinja have, and not yet {format}"))
        .at(file, at..at + 2)
        .with_help(
            "give Sitta the template's output; or if these braces are text, put them in quotes",
        )
}

/// Blames a reader's error on a template, if a hole is on its line or starts a line before it.
pub fn explain_template(error: Error, file: &File, format: &str) -> Error {
    let Some(fault) = error.range() else { return error };
    let mut start = 0;
    for line in file.text.split_inclusive('\n') {
        let is_at_fault = fault.start < start + line.len();
        // GitHub's `${{ x }}` is plain text, and so is a hole in quotes.
        let is_hole = |at: &usize| {
            let before = line[..*at].trim();
            before.is_empty() || (is_at_fault && !before.ends_with('$') && !is_in_quotes(before))
        };
        let holes = ["{{", "{%"].into_iter().filter_map(|mark| line.find(mark));
        if let Some(at) = holes.filter(is_hole).min() {
            return template_error(file, start + at, format).and([error]);
        }
        if is_at_fault {
            break;
        }
        start += line.len();
    }
    error
}

fn is_in_quotes(before: &str) -> bool {
    ['"', '\''].into_iter().any(|quote| before.matches(quote).count() % 2 == 1)
}
