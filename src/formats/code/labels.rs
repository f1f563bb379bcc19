//! What a label says of its node. Grammars for tree-sitter name like things alike, so these hold
//! for the languages in the table and, as a good guess, for any other.

use crate::tree::{Label, Node};

/// The label of a part that the grammar does not understand.
pub const ERROR: &str = "ERROR";
/// The label of the several statements that one template can be.
pub const STATEMENTS: &str = "#statements";
pub const EXPRESSION_STATEMENT: &str = "expression_statement";

/// Whether a node's label passes a test. An operator or a keyword has none.
pub fn has(node: &Node, test: impl FnOnce(&str) -> bool) -> bool {
    node.symbol().is_some_and(|symbol| test(&symbol.text()))
}

pub fn is(node: &Node, label: &str) -> bool {
    has(node, |own| own == label)
}

/// An operator, a keyword, or the text of a word.
pub fn is_token(node: &Node) -> bool {
    node.key() < Label::FIRST_SYMBOL
}

/// A node that holds only its text, such as a name or a number.
pub fn is_word(node: &Node) -> bool {
    matches!(node.children(), [only] if is_token(only))
}

/// Whether its children are statements or members, which usually have a line each.
pub fn is_block(label: &str) -> bool {
    let roots = ["module", "program", "source_file", "translation_unit", STATEMENTS];
    let lists =
        ["statement_list", "declaration_list", "field_declaration_list", "enum_body_declarations"];
    let has_keyword = ["unsafe_", "async_", "const_", "try_", "gen_"];
    label.strip_suffix("block").is_some_and(|start| !has_keyword.contains(&start))
        || label.ends_with("_body")
        || [&roots[..], &lists, &["compound_statement", "object_type"]]
            .iter()
            .any(|it| it.contains(&label))
}

/// Whether it has any number of children of one kind.
pub fn is_list(label: &str) -> bool {
    is_block(label)
        || ["_list", "arguments", "parameters", "token_tree"].iter().any(|it| label.ends_with(it))
}

pub fn is_statement(label: &str) -> bool {
    let ends = ["_statement", "_declaration", "_definition", "_item", "_clause"];
    label == STATEMENTS
        || label.starts_with("preproc_")
        || ends.iter().any(|it| label.ends_with(it))
}

/// Whether it is round brackets that only group what is inside them.
pub fn is_grouping(label: &str) -> bool {
    ["parenthesized_expression", "parenthesized_type"].contains(&label)
}

/// Whether it is a string or a character, if it also starts and ends with a quote.
pub fn may_be_quoted(label: &str) -> bool {
    (label.contains("string") || label.starts_with("char"))
        && !is_content(label)
        && !label.starts_with("concatenated")
}

/// Whether it is a piece of the text in a string.
pub fn is_content(label: &str) -> bool {
    label == "character" || ["content", "fragment", "escape"].iter().any(|it| label.contains(it))
}

/// Whether even the space between its children is part of its meaning.
pub fn is_verbatim(label: &str) -> bool {
    ["format_specifier", "raw_string_literal", "regex", "heredoc_body"].contains(&label)
}

/// Whether its brackets and commas are tokens like any other, as they are for a macro.
pub fn keeps_punctuation(label: &str) -> bool {
    label.starts_with("token_") || label == "dimensions"
}

/// Whether a comma after its only item makes that a tuple, as in Python's `a[1,]`.
pub fn minds_last_comma(label: &str) -> bool {
    ["subscript", EXPRESSION_STATEMENT, "case_clause", "tuple_pattern"].contains(&label)
}

/// Whether its brackets may be those of a call that it is the only argument of.
pub fn shares_brackets(label: &str) -> bool {
    label == "generator_expression"
}

/// Whether two labels stand for the same text in different places.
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
