//! The errors and the warnings of an open script, and the quick fixes for them.

use miette::{Diagnostic, Severity};
use serde_json::{Value, json};

use super::documents::Documents;
use super::positions::{self, Lines};
use crate::assist::is_in_word;
use crate::error::Error;
use crate::script::Program;

/// The protocol's numbers for the severities.
const ERROR: u8 = 1;
const WARNING: u8 = 2;

pub fn diagnostics(documents: &Documents, uri: &str) -> Vec<Value> {
    problems(documents, uri).into_iter().map(|(diagnostic, _)| diagnostic).collect()
}

/// A fix for each "did you mean" that touches a range of lines.
pub fn quick_fixes(documents: &Documents, uri: &str, range: &Value) -> Value {
    let lines = |range: &Value| {
        ["start", "end"].map(|end| positions::read(&range[end]).unwrap_or_default().line)
    };
    let [first, last] = lines(range);
    let fixes = problems(documents, uri).into_iter().filter_map(|(diagnostic, meant)| {
        let ([start, end], meant) = (lines(&diagnostic["range"]), meant?);
        let edit = json!({"changes": {uri: [{"range": diagnostic["range"], "newText": meant}]}});
        let title = format!("Change to `{meant}`");
        (start <= last && first <= end).then(|| {
            json!({"title": title, "kind": "quickfix", "diagnostics": [diagnostic], "edit": edit})
        })
    });
    fixes.collect()
}

/// Each diagnostic, with the word that was probably meant in its place.
fn problems(documents: &Documents, uri: &str) -> Vec<(Value, Option<String>)> {
    let (program, errors) = match documents.analysed(uri) {
        Ok((program, errors)) => {
            let all = [errors, program.warnings()].concat();
            (Some(program), all)
        }
        Err(error) => (None, vec![error]),
    };
    let (name, text) = documents.file(uri).map_or(("", ""), |file| (&file.name, &file.text));
    let lines = Lines::of(text);
    let problem = |error: Error| {
        let severity = if error.severity() == Some(Severity::Warning) { WARNING } else { ERROR };
        let range = error.range().unwrap_or_default();
        let mut diagnostic =
            json!({"severity": severity, "source": "sitta", "message": error.summary()});
        if error.excerpt().is_some_and(|(file, _)| file != name) {
            point_at_use(&mut diagnostic, &error, program.as_ref(), documents, &lines);
            return (diagnostic, None);
        }
        diagnostic["range"] = lines.range(range.clone());
        let is_word =
            text.get(range).is_some_and(|it| it.chars().all(|it| is_in_word(it) || it == '/'));
        (diagnostic, error.suggestion().filter(|_| is_word).map(String::from))
    };
    errors.into_iter().map(problem).collect()
}

/// An error in another file is shown at the `use` that leads there, with a link to its own place.
fn point_at_use(
    diagnostic: &mut Value,
    error: &Error,
    program: Option<&Program>,
    documents: &Documents,
    lines: &Lines,
) {
    let (name, (line, column)) =
        (error.excerpt().map_or("", |it| it.0), error.position().unwrap_or_default());
    let found = program.and_then(|program| {
        program.files.iter().zip(&program.index.uses).find(|(file, _)| file.name == name)
    });
    diagnostic["range"] =
        lines.range(found.and_then(|(_, place)| *place).unwrap_or_default().range());
    diagnostic["message"] = format!("in {name}:{line}:{column}: {}", error.summary()).into();
    if let Some((file, _)) = found {
        let range = Lines::of(&file.text).range(error.range().unwrap_or_default());
        let location = json!({"uri": documents.uri_of(file), "range": range});
        diagnostic["relatedInformation"] =
            json!([{"location": location, "message": error.to_string()}]);
    }
}
