//! Recognises a format by its content, for text that has no file name to go by.

use super::{Format, read};
use crate::error::{File, Result};
use crate::tree::Node;

/// Reads the text in the first likely format that fits. If none does, the likeliest explains why.
pub fn read_any(file: &File) -> Result<(Node, Format)> {
    let (likeliest, others) = likely(file.text.trim());
    let attempt = |format| read(file, format).map(|tree| (tree, format));
    attempt(likeliest)
        .or_else(|error| others.iter().find_map(|other| attempt(*other).ok()).ok_or(error))
}

fn likely(text: &str) -> (Format, &'static [Format]) {
    use Format::{Json, Lambda, Outline, Sexp, Source, Term, Walk, Xml};
    let mut characters = text.chars();
    let (first, second) = (characters.next(), characters.next().unwrap_or(' '));
    let first_line = text.lines().next().unwrap_or_default().trim_end();
    // In an outline a label may hold brackets, but not ones that stay open.
    let opens_a_term = first_line.matches('(').count() > first_line.matches(')').count();
    let starts_with = |words: &[&str]| words.iter().any(|word| text.starts_with(word));
    match first {
        Some('<') if second.is_alphabetic() || "?!_".contains(second) => (Xml, &[]),
        Some('{') => (Json, &[Source]),
        Some('[') => (Json, &[Term]),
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
