//! Which predefined walks go with which format. Nothing else in Rust knows that.

use crate::formats::Format;

/// A format, its stepper, its printer, and how the names of the walks for it start.
const LANGUAGES: [(Format, &str, &str, &str); 3] = [
    (Format::Source, "stepper", "stepper/print", "stepper"),
    (Format::Lambda, "lambda/textual", "lambda/print", "lambda/"),
    (Format::CoreLambda, "core/byValue", "lambda/print", "core/"),
];

/// The parameter of a stepper that a page has a switch for, and its values, the default first.
pub const NOTATION: &str = "notation";
pub const NOTATIONS: [&str; 2] = ["pairs", "list"];

/// The predefined walks that make a tree, and so need none.
#[cfg(feature = "cli")]
pub const GENERATORS: [&str; 3] = ["randomTree", "huffman", "rebuild"];

pub fn stepper(format: Format) -> Option<&'static str> {
    LANGUAGES.iter().find(|language| language.0 == format).map(|language| language.1)
}

pub fn printer(format: Format) -> Option<&'static str> {
    LANGUAGES.iter().find(|language| language.0 == format).map(|language| language.2)
}

/// The format that a predefined walk is for, if it is for one.
pub fn format_for(walk: &str) -> Option<Format> {
    LANGUAGES.iter().find(|language| walk.starts_with(language.3)).map(|language| language.0)
}
