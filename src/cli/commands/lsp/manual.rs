//! What the language's reference says of a rule, an observer or a standard function.

use crate::script::vocabulary::{Builtin, Observer};

const REFERENCE: &str = include_str!("../../../../docs/language.md");

/// Its row in the reference's tables, as Markdown.
pub fn entry(name: &str) -> Option<String> {
    let heading = match name {
        "find" | "rewrite" => "| rule |",
        _ if Observer::named(name).is_some() => "| observer |",
        _ => "| function |",
    };
    let names = |cell: &str| {
        ["`", "(", "[", " P"].iter().any(|after| cell.contains(&format!("`{name}{after}")))
    };
    let rows =
        REFERENCE.split(heading).nth(1)?.lines().skip(2).take_while(|row| row.starts_with('|'));
    let mut cells = rows.filter_map(|row| row.trim_matches(['|', ' ']).split_once(" | "));
    match cells.find(|(forms, _)| names(forms)) {
        Some((forms, meaning)) => Some(format!("{forms}\n\n{}", meaning.replace("\\|", "|"))),
        None => Builtin::named(name).map(|_| format!("`{name}`\n\nAs JavaScript's `Math.{name}`")),
    }
}
