//! How the languages of S-expressions differ, as a table. A file's extension chooses its dialect.

use super::strings::Strings;
use crate::formats::extension;

#[derive(PartialEq)]
pub struct Dialect {
    /// Marks that apply to the expression after them. A longer one comes before one it starts with.
    pub prefixes: &'static [&'static str],
    /// Whether `#word` applies to a bracket or a string that it touches, as in `#u8(1 2)`.
    pub has_tags: bool,
    /// The kinds of bracket, as pairs of an opening and a closing one.
    pub brackets: &'static str,
    /// What starts a comment that goes to the end of its line.
    pub line_comment: Option<&'static str>,
    /// What opens and closes a block comment. Block comments nest.
    pub block_comment: Option<[&'static str; 2]>,
    /// What starts a character literal, such as `#\(`. The character may be a bracket, a quote or a
    /// space.
    pub character: Option<&'static str>,
    /// The escapes in strings, or none if the dialect has no strings.
    pub strings: Option<Strings>,
    pub bars: Bars,
    /// Whether a backslash makes any character part of a word.
    pub has_backslashes: bool,
    pub comma_is_space: bool,
    /// The characters that end a word, besides space, brackets, a double quote and a semicolon.
    pub word_ends: &'static str,
    /// The symbols that are written for false, true and null, where the dialect has no such values.
    pub stand_ins: Option<[&'static str; 3]>,
    /// The words that are read as false, true and null. The first of each is the one that is
    /// written.
    pub constants: [&'static [&'static str]; 3],
}

/// The indices in [`Dialect::stand_ins`] and [`Dialect::constants`].
pub const FALSE: usize = 0;
pub const TRUE: usize = 1;
pub const NULL: usize = 2;

/// Where in a word bars can quote, as in `|a b|`.
#[derive(Clone, Copy, PartialEq)]
pub enum Bars {
    Nowhere,
    AtStart,
    Anywhere,
}

/// The dialect of a text with no extension to go by.
const PLAIN: Dialect = Dialect {
    prefixes: &["#;", "#'", ",@", "'", "`", ","],
    has_tags: true,
    brackets: "()[]",
    line_comment: Some(";"),
    block_comment: Some(["#|", "|#"]),
    character: Some("#\\"),
    strings: Some(Strings::Plain),
    bars: Bars::AtStart,
    has_backslashes: false,
    comma_is_space: false,
    word_ends: "",
    stand_ins: None,
    constants: [&["#f", "#false"], &["#t", "#true"], &["null"]],
};

const SCHEME: Dialect = Dialect {
    prefixes: &["#;", "#'", "#`", "#,@", "#,", ",@", "'", "`", ","],
    strings: Some(Strings::Scheme),
    ..PLAIN
};

const RACKET: Dialect = Dialect {
    brackets: "()[]{}",
    strings: Some(Strings::Racket),
    bars: Bars::Anywhere,
    has_backslashes: true,
    word_ends: ",'`",
    ..SCHEME
};

const COMMON_LISP: Dialect = Dialect {
    strings: Some(Strings::Lisp),
    bars: Bars::Anywhere,
    has_backslashes: true,
    word_ends: ",'`",
    stand_ins: Some(["nil", "t", "nil"]),
    ..PLAIN
};

const EMACS_LISP: Dialect = Dialect {
    prefixes: &["#'", ",@", "'", "`", ","],
    block_comment: None,
    character: Some("?"),
    strings: Some(Strings::Emacs),
    bars: Bars::Nowhere,
    has_backslashes: true,
    ..COMMON_LISP
};

const CLOJURE: Dialect = Dialect {
    prefixes: &["#_", "#'", "#^", "~@", "'", "`", "~", "@", "^"],
    brackets: "()[]{}",
    block_comment: None,
    character: Some("\\"),
    strings: Some(Strings::Clojure),
    bars: Bars::Nowhere,
    comma_is_space: true,
    constants: [&["false"], &["true"], &["nil"]],
    ..PLAIN
};

/// Parsed sentences, as in the Penn Treebank. Everything but a round bracket is part of a word.
const TREEBANK: Dialect = Dialect {
    prefixes: &[],
    has_tags: false,
    brackets: "()",
    line_comment: None,
    block_comment: None,
    character: None,
    strings: None,
    bars: Bars::Nowhere,
    has_backslashes: false,
    comma_is_space: false,
    word_ends: "",
    stand_ins: None,
    constants: [&[], &[], &[]],
};

const WEB_ASSEMBLY: Dialect = Dialect {
    line_comment: Some(";;"),
    block_comment: Some(["(;", ";)"]),
    strings: Some(Strings::WebAssembly),
    ..TREEBANK
};

impl Dialect {
    pub fn of_file(name: &str) -> &'static Dialect {
        match &*extension(name) {
            "scm" | "sld" | "sls" | "ss" => &SCHEME,
            "rkt" => &RACKET,
            "lisp" | "lsp" | "asd" => &COMMON_LISP,
            "el" => &EMACS_LISP,
            "clj" | "cljs" | "cljc" | "edn" => &CLOJURE,
            "wat" | "wast" => &WEB_ASSEMBLY,
            "mrg" => &TREEBANK,
            _ => &PLAIN,
        }
    }

    /// Whether this is the dialect of a real language, so that what is written must suit that
    /// language's own reader.
    pub fn is_known(&self) -> bool {
        self.strings != Some(Strings::Plain)
    }

    /// Whether a character can be part of a word.
    pub fn is_in_words(&self, character: char) -> bool {
        match character {
            '(' | ')' | '[' | ']' | '{' | '}' => !self.brackets.contains(character),
            '"' => self.strings.is_none(),
            ';' => self.line_comment.is_none(),
            ',' if self.comma_is_space => false,
            ',' | '\'' | '`' => !self.word_ends.contains(character),
            // A word processor's quotes are more likely a mistake, unless the dialect is known.
            '“' | '”' => self.strings != Some(Strings::Plain),
            _ => !character.is_whitespace() && !character.is_control() && character != '\u{feff}',
        }
    }

    /// Whether this word is a tag if it touches a bracket or a string.
    pub fn is_tag(&self, word: &str) -> bool {
        let is_own_item = word.starts_with("#\\")
            || word.starts_with("#!")
            || self.constants.iter().any(|words| words.contains(&word));
        self.has_tags && word.starts_with('#') && !is_own_item
    }
}
