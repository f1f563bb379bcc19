//! The table of programming languages.
//!
//! A row starts from the defaults in [`Language::of`]. To add a language, give it a row and an arm
//! in [`for_template`], export it from `mod.rs`, and list it in `../format.rs`. `labels.rs` sorts
//! nodes by the names that grammars usually give them, and may need the new grammar's.

use tree_sitter_language::LanguageFn;

use super::never_bare::{self, Rule};

/// A tree-sitter grammar, with the few facts about its language that the grammar does not give.
#[derive(Clone, Copy)]
pub struct Language {
    /// The name that messages use.
    pub name: &'static str,
    /// The word before a template, as `js` in `` js`f($x)` ``. One word may serve several grammars.
    pub family: &'static str,
    pub grammar: LanguageFn,
    /// The surroundings in which a template is parsed, where `@` stands for the template. The first
    /// that parses wins. `template/holes.rs` explains contexts and stand-ins.
    pub contexts: &'static [&'static str],
    /// What can replace a hole while a template is parsed, if a bare name cannot. `@` is that name.
    pub stand_ins: &'static [&'static str],
    /// The label of a list of statements that can be the body of an `if`.
    pub block: &'static str,
    /// Whether the language has Python's off-side rule: indentation delimits a block, and an empty
    /// block holds `pass`.
    pub is_offside: bool,
    /// Whether a condition must be in brackets, as in `if (x)`. Those brackets then belong to the
    /// statement, and stay when the condition is replaced.
    pub brackets_conditions: bool,
    /// Whether a new statement ends with `;`.
    pub has_semicolons: bool,
    /// The label of the text in a string.
    pub string_content: &'static str,
    /// How false, true and null are spelled.
    pub constants: [&'static str; 3],
    /// One level of indentation, for a file that has none to copy.
    pub indentation: &'static str,
    /// The rules for brackets that the language demands and its grammar does not.
    pub never_bare: &'static [Rule],
}

impl Language {
    /// The default row, which the table's rows start from and a user's own grammar gets as it is.
    pub const fn of(grammar: LanguageFn) -> Language {
        Language {
            name: "this language",
            family: "",
            grammar,
            contexts: &["@"],
            stand_ins: &[],
            block: "block",
            is_offside: false,
            brackets_conditions: false,
            has_semicolons: true,
            string_content: "string_content",
            constants: ["false", "true", "null"],
            indentation: "    ",
            never_bare: &[],
        }
    }
}

pub const PYTHON: Language = Language {
    name: "python",
    family: "python",
    contexts: &[
        "@",
        "f(@)",
        "{@}",
        "@\ndef f(): pass",
        "try: pass\n@",
        "if a: pass\n@",
        "def f(@): pass",
    ],
    stand_ins: &["@: @"],
    is_offside: true,
    has_semicolons: false,
    constants: ["False", "True", "None"],
    never_bare: never_bare::PYTHON,
    ..Language::of(tree_sitter_python::LANGUAGE)
};

pub const JAVASCRIPT: Language = Language {
    name: "javascript",
    family: "js",
    contexts: &[
        "@",
        "(@)",
        "({@})",
        "class A {\n@\n}",
        "<a @/>",
        "switch (a) {\n@\n}",
        "try {} @",
        "let a: @",
    ],
    stand_ins: &["@;", "case @:", "{@}"],
    block: "statement_block",
    brackets_conditions: true,
    string_content: "string_fragment",
    indentation: "  ",
    never_bare: never_bare::JAVASCRIPT,
    ..Language::of(tree_sitter_javascript::LANGUAGE)
};

pub const TYPESCRIPT: Language = Language {
    name: "typescript",
    grammar: tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
    ..JAVASCRIPT
};

pub const TSX: Language =
    Language { name: "tsx", grammar: tree_sitter_typescript::LANGUAGE_TSX, ..JAVASCRIPT };

pub const JAVA: Language = Language {
    name: "java",
    family: "java",
    contexts: &[
        "class A { void f() {\n@\n} }",
        "class A { int a =\n@\n; }",
        "class A { void f() {\n@;\n} }",
        "class A {\n@\n}",
        "@",
        "@ class A {}",
        "class A { @ a; }",
        "class A { void f() { try {} @ } }",
    ],
    stand_ins: &["@;", "@ @", "@ @;", "case @:"],
    brackets_conditions: true,
    string_content: "string_fragment",
    never_bare: never_bare::JAVA,
    ..Language::of(tree_sitter_java::LANGUAGE)
};

pub const RUST: Language = Language {
    name: "rust",
    family: "rust",
    contexts: &[
        "fn f() {\n@\n}",
        "fn f() {\n@;\n}",
        "type A = @;",
        "fn f() { match a {\n@\n} }",
        "struct A {\n@\n}",
    ],
    stand_ins: &["@;", "@: @", "@!();", "@ => @"],
    constants: ["false", "true", "None"],
    never_bare: never_bare::RUST,
    ..Language::of(tree_sitter_rust::LANGUAGE)
};

pub const GO: Language = Language {
    name: "go",
    family: "go",
    contexts: &["func f() {\n@\n}\n", "@\n", "var a @\n"],
    stand_ins: &["@ @", "case @:"],
    has_semicolons: false,
    string_content: "interpreted_string_literal_content",
    constants: ["false", "true", "nil"],
    indentation: "\t",
    never_bare: never_bare::GO,
    ..Language::of(tree_sitter_go::LANGUAGE)
};

pub const C: Language = Language {
    name: "c",
    family: "c",
    contexts: &["void f() {\n@\n}", "void f() { a =\n@\n; }", "void f() {\n@;\n}", "@\n"],
    stand_ins: &["@;", "@ @", "@ @;"],
    block: "compound_statement",
    brackets_conditions: true,
    constants: ["false", "true", "NULL"],
    never_bare: never_bare::C,
    ..Language::of(tree_sitter_c::LANGUAGE)
};

/// The grammars that the word before a template stands for.
pub fn for_template(word: &str) -> &'static [Language] {
    match word {
        "python" => &[PYTHON],
        "js" | "javascript" => &[JAVASCRIPT, TYPESCRIPT, TSX],
        "ts" | "typescript" | "tsx" => &[TYPESCRIPT, TSX, JAVASCRIPT],
        "java" => &[JAVA],
        "rust" => &[RUST],
        "go" => &[GO],
        "c" => &[C],
        _ => &[],
    }
}
