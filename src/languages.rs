//! Which predefined walks go with which format. Nothing else in Rust knows that.

use crate::formats::Format;

/// A language whose programs are stepped and printed by predefined walks.
struct Language {
    format: Format,
    /// The stepper that is used unless another is asked for.
    stepper: &'static str,
    printer: &'static str,
    /// How the names of the walks for this language start.
    prefix: &'static str,
}

const LANGUAGES: [Language; 3] = [
    Language {
        format: Format::Source,
        stepper: "stepper",
        printer: "stepper/print",
        prefix: "stepper",
    },
    Language {
        format: Format::Lambda,
        stepper: "lambda/textual",
        printer: "lambda/print",
        prefix: "lambda/",
    },
    Language {
        format: Format::CoreLambda,
        stepper: "core/byValue",
        printer: "lambda/print",
        prefix: "core/",
    },
];

/// The name of the stepper's parameter that a page has a switch for.
pub const NOTATION: &str = "notation";
/// The values of that parameter, the default first.
pub const NOTATIONS: [&str; 2] = ["pairs", "list"];

/// The predefined walks that make a tree, and so need no input.
#[cfg(feature = "cli")]
pub const GENERATORS: [&str; 3] = ["randomTree", "huffman", "rebuild"];

pub fn stepper(format: Format) -> Option<&'static str> {
    LANGUAGES.iter().find(|language| language.format == format).map(|language| language.stepper)
}

pub fn printer(format: Format) -> Option<&'static str> {
    LANGUAGES.iter().find(|language| language.format == format).map(|language| language.printer)
}

/// The format that a predefined walk is for, if it is for one.
pub fn format_for(walk: &str) -> Option<Format> {
    LANGUAGES
        .iter()
        .find(|language| walk.starts_with(language.prefix))
        .map(|language| language.format)
}
