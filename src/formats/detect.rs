//! Chooses the format of a text for which none was asked: by the file's name, or else by how the
//! text starts and ends.

use super::{Format, Parsed, Reader, extension, is_document};
use crate::error::{Error, Result};
use crate::file::File;

/// Well-known formats, with their extensions, that would be misread as one of ours if they were
/// guessed at. The list has the languages of the feature `code` too, for a build without it.
const LACKING: &[(&str, &str)] = &[
    ("CSV", "csv tsv"),
    ("INI", "ini cfg"),
    ("JSON5", "json5"),
    ("CSS", "css scss"),
    ("SQL", "sql"),
    ("LaTeX", "tex"),
    ("Newick", "nwk newick"),
    ("Python", "py pyi"),
    ("Ruby", "rb"),
    ("Perl", "pl pm"),
    ("PHP", "php"),
    ("Lua", "lua"),
    ("C or C++", "c h cc cpp hpp"),
    ("C#", "cs"),
    ("Java", "java"),
    ("Kotlin", "kt"),
    ("Swift", "swift"),
    ("Go", "go"),
    ("Rust", "rs"),
    ("Haskell", "hs"),
    ("OCaml", "ml"),
    ("TypeScript", "ts tsx"),
    ("JSX", "jsx"),
    ("a shell script", "sh bash zsh"),
];

const ADVICE: &str = "name its format with `--from`, or give a `--grammar`";

/// Whether a file's content has a say in its format, although its name stands for one.
#[cfg(feature = "cli")]
pub fn is_open_to_content(name: &str) -> bool {
    extension(name) == "txt" || super::html::is_page(name)
}

/// The name of the format in [`LACKING`] that has this file's extension. Ask [`Format::of_file`]
/// first, as this build may have the format.
pub fn lacking(name: &str) -> Option<&'static str> {
    let extension = extension(name);
    LACKING.iter().find(|it| it.1.split(' ').any(|it| it == extension)).map(|it| it.0)
}

/// Reads the text in the format that its name stands for, or else in the first likely one that
/// fits. If none does, the error is that of the likeliest.
pub fn read_any(file: &File) -> Result<(Parsed, Format)> {
    let attempt = |format| Reader::Format(format).read(file).map(|parsed| (parsed, format));
    let extension = extension(&file.name);
    if let Some(name) = lacking(&file.name).filter(|_| Format::of_file(&file.name).is_none()) {
        let help = format!("convert it to JSON or XML; or {ADVICE}");
        let message = format!("{} is {name}, which Sitta does not read", file.name);
        return Err(Error::rejected(message).with_help(help));
    }
    let (likeliest, others) = match (Format::of_file(&file.name), &*extension) {
        // A text file is an outline, unless all of it is one tree in brackets.
        (_, "txt") => {
            let is_one = |(parsed, _): &(Parsed, Format)| !is_document(&parsed.root);
            let tree =
                bracketed(file.text.trim()).iter().find_map(|it| attempt(*it).ok().filter(is_one));
            return tree.map_or_else(
                || attempt(Format::Outline).map_err(|it| guessed(it, Format::Outline)),
                Ok,
            );
        }
        // A page that is well-formed XML is read as XML.
        (Some(Format::Html), _) => return attempt(Format::Xml).or_else(|_| attempt(Format::Html)),
        (Some(format), _) => return attempt(format),
        _ => likely(file.text.trim()),
    };
    attempt(likeliest).or_else(|error| {
        others
            .iter()
            .find_map(|other| attempt(*other).ok())
            .ok_or_else(|| guessed(error, likeliest))
    })
}

/// Adds a note to an error, that the format was only a guess.
fn guessed(error: Error, format: Format) -> Error {
    error.and([Error::note(format!("its format was guessed to be {}; {ADVICE}", format.name()))])
}

/// The formats in which all of a text could be one tree in brackets.
fn bracketed(text: &str) -> &'static [Format] {
    let label = text.split('(').next().unwrap_or_default();
    match (text.chars().next(), text.chars().next_back()) {
        (Some('<'), Some('>')) => &[Format::Xml],
        (Some('{'), Some('}')) => &[Format::Json],
        (Some('['), Some(']')) => &[Format::Json, Format::Term],
        (Some('('), Some(')')) if text.contains(',') => &[Format::Term, Format::Sexp],
        (Some('('), Some(')')) => &[Format::Sexp],
        // `Shopping (today)` is a title.
        (_, Some(')')) if label.starts_with('"') || !label.contains(char::is_whitespace) => {
            &[Format::Term]
        }
        _ => &[],
    }
}

/// The likeliest format of a trimmed text, and the others to try if that fails.
fn likely(text: &str) -> (Format, &'static [Format]) {
    use Format::{Html, Json, JsonLines, Lambda, Outline, Sexp, Source, Term, Walk, Xml};
    let mut characters = text.chars();
    let (first, second) = (characters.next(), characters.next().unwrap_or(' '));
    let first_line = text.lines().next().unwrap_or_default().trim_end();
    // In an outline a label may hold brackets, but not ones that stay open.
    let opens_a_term = first_line.matches('(').count() > first_line.matches(')').count();
    let starts_with = |words: &[&str]| words.iter().any(|word| text.starts_with(word));
    match first {
        Some('<')
            if ["<!doctype html", "<html"].iter().any(|it| {
                text.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it))
            }) =>
        {
            (Xml, &[Html])
        }
        Some('<') if second.is_alphabetic() || "?!_".contains(second) => (Xml, &[]),
        Some('{') => (Json, &[Source, JsonLines]),
        Some('[') => (Json, &[Term, JsonLines]),
        Some('λ' | '\\') if text.contains('.') => (Lambda, &[Term]),
        Some(';') => (Sexp, &[]),
        _ if starts_with(&["walk ", "///"]) && text.contains('{') => (Walk, &[Source]),
        _ if text.ends_with(';') || starts_with(&["function ", "const "]) => (Source, &[Walk]),
        Some('(') if text.contains(',') => (Term, &[Sexp]),
        Some('(') => (Sexp, &[Term]),
        _ if text.contains('\n')
            && !opens_a_term
            && !text.contains("\n(")
            && first != Some('"') =>
        {
            (Outline, &[])
        }
        _ => (Term, &[]),
    }
}
