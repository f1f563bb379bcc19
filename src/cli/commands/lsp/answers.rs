//! What the editor asks of a script.

use miette::{Diagnostic, Severity};
use serde_json::{Value, json};

use super::documents::Documents;
use super::manual;
use super::positions::{Lines, Position};
use crate::colours::colours;
use crate::error::Error;
use crate::file::File;
use crate::formats::Format;
use crate::script::format::format;
use crate::script::vocabulary::{Builtin, Observer};
use crate::script::{Declaration, Program, predefined};

/// In the order of [`Colour`](crate::colours::Colour).
pub const TOKEN_TYPES: [&str; 6] = ["keyword", "comment", "string", "number", "type", "function"];

const KEYWORDS: &str = "action again assert at attempt const delete else emit fail false file find for function if in is \
    let local match memo null on once pattern print printed println private public reject return rewrite scoped skip state \
    stop test then to true use walk warn while";

/// A position in an open script.
#[derive(Clone, Copy)]
pub struct At<'a> {
    pub uri: &'a str,
    pub position: Position,
}

/// The protocol's numbers for the kinds of completion.
enum Kind {
    Function = 3,
    Variable = 6,
    Module = 9,
    Property = 10,
    Keyword = 14,
}

pub fn diagnostics(documents: &Documents, uri: &str) -> Vec<Value> {
    let errors = match documents.analysed(uri) {
        Ok((program, errors)) => [errors, program.warnings()].concat(),
        Err(error) => vec![error],
    };
    let (name, text) = documents.file(uri).map_or(("", ""), |file| (&file.name, &file.text));
    let lines = Lines::of(text);
    let diagnostic = |error: Error| {
        // An error in a file that this one uses is shown at the start.
        let elsewhere = error.excerpt().map(|(file, _)| file).filter(|file| *file != name);
        let (line, column) = error.position().unwrap_or_default();
        let place =
            elsewhere.map(|file| format!("in {file}:{line}:{column}: ")).unwrap_or_default();
        let is_warning = error.severity() == Some(Severity::Warning);
        json!({
            "range": lines.range(error.range().filter(|_| elsewhere.is_none()).unwrap_or_default()),
            "severity": if is_warning { 2 } else { 1 },
            "source": "sitta",
            "message": place + &error.summary(),
        })
    };
    errors.into_iter().map(diagnostic).collect()
}

/// A script, and an offset in it.
fn analysed(documents: &Documents, at: At) -> Option<(Option<Program>, usize)> {
    let offset = Lines::of(&documents.file(at.uri)?.text).offset(at.position);
    Some((documents.analysed(at.uri).ok().map(|(program, _)| program), offset))
}

pub fn hover(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = analysed(documents, at)?;
    let declared = program.as_ref().and_then(|it| Some(described(it, it.index.at(offset)?)));
    let text = &documents.file(at.uri)?.text;
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let word = &text[text[..offset].trim_end_matches(is_letter).len()..];
    let value = declared.or_else(|| manual::entry(word.split(|it| !is_letter(it)).next()?))?;
    Some(json!({"contents": markdown(value)}))
}

/// The line that declares a name, and the `///` lines above it.
fn described(program: &Program, declaration: &Declaration) -> String {
    let text = &program.files[declaration.site.file].text;
    let start = declaration.whole.unwrap_or(declaration.site.place).range().start;
    let (before, rest) = text.split_at(text[..start].rfind('\n').map_or(0, |at| at + 1));
    let above = before.lines().rev().map_while(|line| line.trim().strip_prefix("///"));
    let mut comment: Vec<&str> =
        above.map(str::trim).filter(|_| declaration.whole.is_some()).collect();
    comment.reverse();
    let line = rest.lines().next().unwrap_or_default().trim().trim_end_matches(['{', '=', ' ']);
    format!("```walk\n{line}\n```\n{}", comment.join("\n"))
}

fn markdown(value: String) -> Value {
    json!({"kind": "markdown", "value": value})
}

pub fn definition(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = analysed(documents, at)?;
    let program = program?;
    let site = program.index.site_at(offset)?;
    let file = &program.files[site.file];
    let range = Lines::of(&file.text).range(site.place.range());
    Some(json!({"uri": documents.uri_of(file)?, "range": range}))
}

pub fn completions(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = analysed(documents, at)?;
    let item = |label: &str, kind: Kind, text: Option<String>| {
        let mut item = json!({"label": label, "kind": kind as u8});
        if let Some(text) = text {
            item["documentation"] = markdown(text);
        }
        item
    };
    let before = &documents.file(at.uri)?.text[..offset];
    if before.rsplit('\n').next()?.trim_start().starts_with("use ") {
        return Some(
            predefined::names().into_iter().map(|name| item(name, Kind::Module, None)).collect(),
        );
    }
    let own = program.iter().flat_map(|program| {
        let in_scope = program
            .index
            .declarations
            .iter()
            .filter(|it| (it.scope.start..=it.scope.end).contains(&(offset as u32)));
        in_scope.map(|it| {
            let kind = if it.whole.is_some() { Kind::Function } else { Kind::Variable };
            item(&it.name, kind, Some(described(program, it)))
        })
    });
    let observers = Observer::names().map(|name| item(name, Kind::Property, manual::entry(name)));
    let functions = Builtin::names().map(|name| item(name, Kind::Function, manual::entry(name)));
    let keywords = KEYWORDS.split(' ').map(|word| item(word, Kind::Keyword, manual::entry(word)));
    let mut seen = rustc_hash::FxHashSet::default();
    let all = own.chain(observers).chain(functions).chain(keywords);
    Some(all.filter(|item| seen.insert(item["label"].to_string())).collect())
}

/// None for a script that cannot be parsed.
pub fn formatting(file: &File) -> Option<Value> {
    let formatted = Some(format(file).ok()?).filter(|text| *text != file.text);
    let whole = Lines::of(&file.text).range(0..file.text.len());
    let edit = |text| json!({"range": whole, "newText": file.saved.with_line_ends(text, &[])});
    Some(Value::from_iter(formatted.map(edit)))
}

/// A token is on one line, and is placed by its distance from the one before.
pub fn tokens(file: &File) -> Value {
    let (lines, mut last, mut data) = (Lines::of(&file.text), Position::default(), Vec::new());
    for (range, colour) in colours(file, Format::Walk) {
        let mut start = range.start;
        for line in file.text[range].split('\n') {
            let at = lines.position(start);
            start += line.len() + 1;
            if !line.is_empty() {
                let column = at.character - if at.line == last.line { last.character } else { 0 };
                let length = line.encode_utf16().count();
                data.extend([at.line - last.line, column, length, colour as usize, 0]);
                last = at;
            }
        }
    }
    json!({"data": data})
}
