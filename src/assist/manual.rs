//! Reads the tables of `docs/language.md`, which is embedded. They are the text of an editor's
//! hover and of the playground's help, so neither can disagree with the reference.

use super::is_in_word;
use crate::script::vocabulary::{Builtin, Observer};

const REFERENCE: &str = include_str!("../../docs/language.md");

/// The rows of the table whose first column has this heading. A row is some syntax and its meaning.
pub fn table(heading: &str) -> impl Iterator<Item = (String, String)> {
    let after = REFERENCE.split_once(&format!("\n| {heading} |")).map_or("", |(_, after)| after);
    let rows = after.lines().skip(2).take_while(|row| row.starts_with('|'));
    let cells = rows.filter_map(|row| row.trim_matches(['|', ' ']).split_once(" | "));
    cells.map(|(forms, meaning)| (forms.replace("\\|", "|"), meaning.replace("\\|", "|")))
}

/// The row for an observer, a standard function, a rule or a statement, as Markdown.
pub fn entry(name: &str) -> Option<String> {
    let headings: &[&str] = match name {
        "" => &[],
        _ if Observer::named(name).is_some() => &["observer"],
        _ if Builtin::named(name).is_some() => &["function"],
        _ => &["rule", "statement", "declaration", "form", "modifier"],
    };
    let names = |forms: &str| {
        let mut codes = forms.split('`').skip(1).step_by(2);
        codes.any(|code| code.split(|it| !is_in_word(it)).next() == Some(name))
    };
    match headings.iter().flat_map(|heading| table(heading)).find(|(forms, _)| names(forms)) {
        Some((forms, meaning)) => Some(format!("{forms}\n\n{meaning}")),
        None => Builtin::named(name).map(|_| format!("`{name}`\n\nAs JavaScript's `Math.{name}`")),
    }
}
