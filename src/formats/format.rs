//! The formats by name, and which files are in which.

use std::path::Path;

use crate::limits;

/// A way of writing a tree as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Term notation, `f(x, "a b")`, and ATerm.
    Term,
    /// S-expressions, `(f x "a b")`. The extension of the text's name chooses the dialect.
    Sexp,
    /// One label a line, children indented.
    Outline,
    /// JSON.
    Json,
    /// XML.
    Xml,
    /// A Source §2 program.
    Source,
    /// An untyped lambda term.
    Lambda,
    /// A simply typed lambda term.
    CoreLambda,
    /// A walk script.
    Walk,
    /// JSON Lines: one value a line.
    JsonLines,
    /// JSON with comments and trailing commas.
    JsonWithComments,
    /// A binary tree in level order, `[3, 9, 20, null, null, 15, 7]`.
    Levels,
}

/// Each format's name and its extensions, in the order of [`Format`].
const FORMATS: &[(Format, &str, &str)] = &[
    (Format::Term, "term", "tree term aterm"),
    (
        Format::Sexp,
        "sexp",
        "sexp scm sld sls ss rkt lisp lsp asd el clj cljs cljc edn wat wast mrg",
    ),
    (Format::Outline, "outline", "outline txt"),
    (Format::Json, "json", "json geojson ipynb"),
    (Format::Xml, "xml", "xml svg xhtml xsd xsl xslt rss atom"),
    (Format::Source, "source", "js"),
    (Format::Lambda, "lambda", "lambda"),
    (Format::CoreLambda, "corelambda", "corelambda"),
    (Format::Walk, "walk", "walk"),
    (Format::JsonLines, "jsonl", "jsonl ndjson"),
    (Format::JsonWithComments, "jsonc", "jsonc"),
    (Format::Levels, "levels", "levels"),
];

impl Format {
    pub(crate) fn names() -> Vec<&'static str> {
        FORMATS.iter().map(|entry| entry.1).collect()
    }

    pub(crate) fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Option<Format> {
        FORMATS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// The format that a file's name stands for.
    pub(crate) fn of_file(name: &str) -> Option<Format> {
        let (stem, extension) = (Path::new(name).file_stem()?.to_str()?, extension(name));
        if extension == "json" && ["tsconfig", "jsconfig"].iter().any(|it| stem.starts_with(it)) {
            return Some(Format::JsonWithComments);
        }
        FORMATS.iter().find(|entry| entry.2.split(' ').any(|it| it == extension)).map(|it| it.0)
    }

    /// Whether it is a language that a walk prints.
    pub(crate) fn has_printer(self) -> bool {
        matches!(self, Format::Source | Format::Lambda | Format::CoreLambda)
    }

    /// The most bytes that a file in this format may hold.
    pub(crate) fn size_limit(self) -> usize {
        if self.has_printer() || self == Format::Walk {
            limits::PROGRAM_FILE
        } else {
            limits::TREE_FILE
        }
    }
}

/// In lowercase, and empty if there is none.
pub fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
