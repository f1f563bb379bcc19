//! Classifies nodes of code by their labels: blocks, statements, strings and so on.
//!
//! Grammars for tree-sitter follow common naming conventions, such as `_statement` at the end of a
//! statement's name. So these tests hold for the languages in the table and, as a good guess, for
//! any other.

use crate::tree::{Label, Node};

/// The label of a part that the grammar does not understand.
pub const ERROR: &str = "ERROR";
/// The label of the root of a template that is several statements. `prepare.rs` splices them into
/// the block where they land.
pub const STATEMENTS: &str = "#statements";
pub const EXPRESSION_STATEMENT: &str = "expression_statement";

/// Whether a node is labelled with a symbol that passes a test. A token never passes.
pub fn has(node: &Node, test: impl FnOnce(&str) -> bool) -> bool {
    node.symbol().is_some_and(|symbol| test(&symbol.text()))
}

pub fn is(node: &Node, label: &str) -> bool {
    has(node, |own| own == label)
}

/// Whether a node is a *token*: a leaf that holds an operator, a keyword, or the text of a word.
pub fn is_token(node: &Node) -> bool {
    node.key() < Label::FIRST_SYMBOL
}

/// Whether a node is a *word*, which holds only its text, such as `identifier("x")` or
/// `integer("1")`.
pub fn is_word(node: &Node) -> bool {
    matches!(node.children(), [only] if is_token(only))
}

/// Whether the node's children are statements or members, which usually have a line each.
pub fn is_block(label: &str) -> bool {
    let roots = ["module", "program", "source_file", "translation_unit", STATEMENTS];
    let lists =
        ["statement_list", "declaration_list", "field_declaration_list", "enum_body_declarations"];
    // Rust's `unsafe_block` and its like are a keyword and a block, and are not blocks themselves.
    let has_keyword = ["unsafe_", "async_", "const_", "try_", "gen_"];
    label.strip_suffix("block").is_some_and(|start| !has_keyword.contains(&start))
        || label.ends_with("_body")
        || [&roots[..], &lists, &["compound_statement", "object_type"]]
            .iter()
            .any(|it| it.contains(&label))
}

/// Whether the node has any number of children of one kind, as a block or a list of arguments has.
pub fn is_list(label: &str) -> bool {
    is_block(label)
        || ["_list", "arguments", "parameters", "token_tree"].iter().any(|it| label.ends_with(it))
}

/// Whether the node is a statement, a declaration or a clause, and so cannot be put in brackets.
pub fn is_statement(label: &str) -> bool {
    let ends = ["_statement", "_declaration", "_definition", "_item", "_clause"];
    label == STATEMENTS
        || label.starts_with("preproc_")
        || ends.iter().any(|it| label.ends_with(it))
}

/// Whether the node is a pair of round brackets that only group what is inside them.
pub fn is_grouping(label: &str) -> bool {
    ["parenthesized_expression", "parenthesized_type"].contains(&label)
}

/// Whether the label is that of a string or character literal. The reader treats the node as one
/// only if it also starts and ends with a quote.
pub fn may_be_quoted(label: &str) -> bool {
    (label.contains("string") || label.starts_with("char"))
        && !is_content(label)
        && !label.starts_with("concatenated")
}

/// Whether the node is a piece of the text in a string.
pub fn is_content(label: &str) -> bool {
    label == "character" || ["content", "fragment", "escape"].iter().any(|it| label.contains(it))
}

/// Whether even the space between the node's children is part of its meaning.
pub fn is_verbatim(label: &str) -> bool {
    ["format_specifier", "raw_string_literal", "regex", "heredoc_body"].contains(&label)
}

/// Whether the node's brackets and commas stay in the tree as tokens, as in the arguments of a Rust
/// macro.
pub fn keeps_punctuation(label: &str) -> bool {
    label.starts_with("token_") || label == "dimensions"
}

/// Whether a comma after the node's only item makes that item a tuple, as in Python's `a[1,]`.
pub fn minds_last_comma(label: &str) -> bool {
    ["subscript", EXPRESSION_STATEMENT, "case_clause", "tuple_pattern"].contains(&label)
}

/// Whether the node shares its brackets with a call of which it is the only argument, as in
/// Python's `sum(x for x in xs)`.
pub fn shares_brackets(label: &str) -> bool {
    label == "generator_expression"
}

/// Whether two labels are the grammar's names for the same text in different positions. For
/// example, Python's `[a, b]` is a `list` after `=` and a `list_pattern` before it.
pub fn are_alike(one: &str, other: &str) -> bool {
    let groups: [&[&str]; 4] = [
        &["tuple", "expression_list", "pattern_list", "tuple_pattern"],
        &["list", "list_pattern"],
        &["list_splat", "list_splat_pattern"],
        &["dictionary_splat", "dictionary_splat_pattern"],
    ];
    one == other
        || (one.contains("identifier") && other.contains("identifier"))
        || groups.iter().any(|group| group.contains(&one) && group.contains(&other))
}
