//! The table of formats. A new format is a module that implements [`Syntax`], and a row here.

#[cfg(feature = "code")]
use super::code;
use super::json::{self, Json};
use super::syntax::Syntax;
use super::{
    corelambda, extension, html, lambda, levels, outline, sexp, source, term, toml, walk, xml, yaml,
};

/// One format in the table.
struct Row {
    format: Format,
    /// What `--from` and `--to` call the format.
    name: &'static str,
    /// The extensions of its files, separated by spaces.
    extensions: &'static str,
    syntax: &'static (dyn Syntax + Sync),
}

/// Makes the public enum and the table from one list, so that a variant's number is the index of
/// its row. An entry is `Variant: "name", "extensions", syntax;`, after `@if "feature"` if it needs
/// a Cargo feature.
macro_rules! formats {
    ($($(#[doc = $doc:literal])+ $(@if $feature:literal)? $variant:ident: $name:literal, $extensions:literal, $syntax:expr;)*) => {
        /// A way of writing a tree as text.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[doc = $doc])+ $(#[cfg(feature = $feature)])? $variant,)*
        }

        static FORMATS: &[Row] = &[$($(#[cfg(feature = $feature)])? Row {
            format: Format::$variant,
            name: $name,
            extensions: $extensions,
            syntax: &$syntax,
        },)*];
    };
}

// A new format goes at the end, since `is_in_every_folder` takes all those up to `Levels`.
formats! {
    /// Term notation, `f(x, "a b")`, and ATerm.
    Term: "term", "tree term aterm", term::Term;
    /// S-expressions, `(f x "a b")`. The extension of the text's name chooses the dialect.
    Sexp: "sexp", "sexp scm sld sls ss rkt lisp lsp asd el clj cljs cljc edn wat wast mrg", sexp::Sexp;
    /// One label a line, children indented.
    Outline: "outline", "outline txt", outline::Outline;
    /// JSON.
    Json: "json", "json geojson ipynb", Json::Strict;
    /// XML.
    Xml: "xml", "xml svg xhtml xsd xsl xslt rss atom", xml::Xml;
    /// A Source §2 program.
    Source: "source", "js", source::SOURCE;
    /// An untyped lambda term.
    Lambda: "lambda", "lambda", lambda::LAMBDA;
    /// A simply typed lambda term.
    CoreLambda: "corelambda", "corelambda", corelambda::CORE_LAMBDA;
    /// A walk script.
    Walk: "walk", "walk", walk::Walk;
    /// JSON Lines: one value a line.
    JsonLines: "jsonl", "jsonl ndjson", Json::Lines;
    /// JSON with comments and trailing commas.
    JsonWithComments: "jsonc", "jsonc", Json::WithComments;
    /// A binary tree in level order, `[3, 9, 20, null, null, 15, 7]`.
    Levels: "levels", "levels", levels::Levels;
    /// YAML 1.2, which has the tree of JSON.
    Yaml: "yaml", "yaml yml", yaml::Yaml;
    /// TOML 1.1, which has the tree of JSON.
    Toml: "toml", "toml", toml::Toml;
    /// HTML, which has the tree of XML.
    Html: "html", "html htm", html::Html;
    /// Python.
    @if "code" Python: "python", "py pyi", code::PYTHON;
    /// JavaScript, with JSX. A `.js` file is Source unless this is asked for.
    @if "code" JavaScript: "javascript", "mjs cjs jsx", code::JAVASCRIPT;
    /// TypeScript.
    @if "code" TypeScript: "typescript", "ts mts cts", code::TYPESCRIPT;
    /// TypeScript with JSX.
    @if "code" Tsx: "tsx", "tsx", code::TSX;
    /// Java.
    @if "code" Java: "java", "java", code::JAVA;
    /// Rust.
    @if "code" Rust: "rust", "rs", code::RUST;
    /// Go.
    @if "code" Go: "go", "go", code::GO;
    /// C.
    @if "code" C: "c", "c h", code::C;
}

impl Format {
    pub(crate) fn names() -> Vec<&'static str> {
        FORMATS.iter().map(|row| row.name).collect()
    }

    pub(crate) fn name(self) -> &'static str {
        FORMATS[self as usize].name
    }

    pub(crate) fn named(name: &str) -> Option<Format> {
        FORMATS.iter().find(|row| row.name == name).map(|row| row.format)
    }

    /// The format that a file's name stands for.
    pub(crate) fn of_file(name: &str) -> Option<Format> {
        let extension = extension(name);
        if json::may_have_comments(name) {
            return Some(Format::JsonWithComments);
        }
        let has_it = |row: &&Row| row.extensions.split(' ').any(|it| it == extension);
        FORMATS.iter().find(has_it).map(|row| row.format)
    }

    /// Whether a command that is given a folder takes the files in this format without being told
    /// to. The set is closed, so that adding a format never makes a command edit more files.
    #[cfg(feature = "cli")]
    pub(crate) fn is_in_every_folder(self) -> bool {
        self as usize <= Format::Levels as usize
    }

    pub(crate) fn syntax(self) -> &'static dyn Syntax {
        FORMATS[self as usize].syntax
    }
}
