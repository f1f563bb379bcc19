//! What the editor asks of a script.

use lsp_types::{
    self as lsp, CompletionItemKind as Kind, SemanticTokenType as Token,
    TextDocumentPositionParams as At,
};
use miette::{Diagnostic, Severity};

use super::documents::Documents;
use super::manual;
use super::positions::Lines;
use crate::colours::colours;
use crate::error::Error;
use crate::file::File;
use crate::formats::Format;
use crate::script::format::format;
use crate::script::vocabulary::{Builtin, Observer};
use crate::script::{Declaration, Program, predefined};

/// In the order of [`Colour`](crate::colours::Colour).
pub const TOKEN_TYPES: [Token; 6] =
    [Token::KEYWORD, Token::COMMENT, Token::STRING, Token::NUMBER, Token::TYPE, Token::FUNCTION];

const KEYWORDS: &str = "action again assert at attempt const delete else emit fail false file for function if in is let \
    local match memo null on once pattern print printed println private reject return scoped skip state stop test then to \
    true use walk warn while";

pub fn diagnostics(documents: &Documents, uri: &lsp::Uri) -> Vec<lsp::Diagnostic> {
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
        lsp::Diagnostic {
            range: lines.range(error.range().filter(|_| elsewhere.is_none()).unwrap_or_default()),
            severity: Some(if is_warning {
                lsp::DiagnosticSeverity::WARNING
            } else {
                lsp::DiagnosticSeverity::ERROR
            }),
            source: Some("sitta".into()),
            message: place + &error.summary(),
            ..Default::default()
        }
    };
    errors.into_iter().map(diagnostic).collect()
}

/// A script, and an offset in it.
fn analysed(documents: &Documents, at: &At) -> Option<(Option<Program>, usize)> {
    let offset = Lines::of(&documents.file(&at.text_document.uri)?.text).offset(at.position);
    Some((documents.analysed(&at.text_document.uri).ok().map(|(program, _)| program), offset))
}

pub fn hover(documents: &Documents, at: &At) -> Option<lsp::Hover> {
    let (program, offset) = analysed(documents, at)?;
    let declared = program.as_ref().and_then(|it| Some(described(it, it.index.at(offset)?)));
    let text = &documents.file(&at.text_document.uri)?.text;
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let word = &text[text[..offset].trim_end_matches(is_letter).len()..];
    let value = declared.or_else(|| manual::entry(word.split(|it| !is_letter(it)).next()?))?;
    Some(lsp::Hover { contents: lsp::HoverContents::Markup(markdown(value)), range: None })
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

fn markdown(value: String) -> lsp::MarkupContent {
    lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value }
}

pub fn definition(documents: &Documents, at: &At) -> Option<lsp::Location> {
    let (program, offset) = analysed(documents, at)?;
    let program = program?;
    let site = program.index.site_at(offset)?;
    let file = &program.files[site.file];
    Some(lsp::Location::new(
        documents.uri_of(file)?,
        Lines::of(&file.text).range(site.place.range()),
    ))
}

pub fn completions(documents: &Documents, at: &At) -> Option<Vec<lsp::CompletionItem>> {
    let (program, offset) = analysed(documents, at)?;
    let item = |label: &str, kind, text: Option<String>| lsp::CompletionItem {
        label: label.into(),
        kind: Some(kind),
        documentation: text.map(markdown).map(lsp::Documentation::MarkupContent),
        ..Default::default()
    };
    let before = &documents.file(&at.text_document.uri)?.text[..offset];
    if before.rsplit('\n').next()?.trim_start().starts_with("use ") {
        return Some(
            predefined::names().into_iter().map(|name| item(name, Kind::MODULE, None)).collect(),
        );
    }
    let own = program.iter().flat_map(|program| {
        let in_scope = program
            .index
            .declarations
            .iter()
            .filter(|it| (it.scope.start..=it.scope.end).contains(&(offset as u32)));
        in_scope.map(|it| {
            let kind = if it.whole.is_some() { Kind::FUNCTION } else { Kind::VARIABLE };
            item(&it.name, kind, Some(described(program, it)))
        })
    });
    let observers = Observer::names().map(|name| item(name, Kind::PROPERTY, manual::entry(name)));
    let functions = Builtin::names().map(|name| item(name, Kind::FUNCTION, manual::entry(name)));
    let keywords = KEYWORDS.split(' ').map(|word| item(word, Kind::KEYWORD, None));
    let mut seen = rustc_hash::FxHashSet::default();
    let all = own.chain(observers).chain(functions).chain(keywords);
    Some(all.filter(|item| seen.insert(item.label.clone())).collect())
}

/// None for a script that cannot be parsed.
pub fn formatting(file: &File) -> Option<Vec<lsp::TextEdit>> {
    let formatted = Some(format(file).ok()?).filter(|text| *text != file.text);
    let whole = Lines::of(&file.text).range(0..file.text.len());
    let edit = |text| lsp::TextEdit::new(whole, file.saved.with_line_ends(text, &[]));
    Some(Vec::from_iter(formatted.map(edit)))
}

/// A token is on one line, and is placed by its distance from the one before.
pub fn tokens(file: &File) -> lsp::SemanticTokens {
    let (lines, mut last, mut data) = (Lines::of(&file.text), lsp::Position::default(), Vec::new());
    for (range, colour) in colours(file, Format::Walk) {
        let mut start = range.start;
        for line in file.text[range].split('\n') {
            let at = lines.position(start);
            start += line.len() + 1;
            if !line.is_empty() {
                data.push(lsp::SemanticToken {
                    delta_line: at.line - last.line,
                    delta_start: at.character
                        - if at.line == last.line { last.character } else { 0 },
                    length: line.encode_utf16().count() as u32,
                    token_type: colour as u32,
                    token_modifiers_bitset: 0,
                });
                last = at;
            }
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}
