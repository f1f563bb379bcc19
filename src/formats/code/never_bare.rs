//! Where a language demands brackets that its grammar does not.
//!
//! Reading an edit back finds nearly all the brackets that it needs. But the grammars are made for
//! editors, and take some code that a compiler refuses, such as `a || x => x`. These rules cover that.
//!
//! A rule lists parents and kinds of node, with commas between. Each is written `label(child).place`.
//! The label may leave out `_expression`, and is `_` for any. The brackets, if any, list operators or
//! labels, one of which the node must have as a child. A parent's place is a field, or a count of
//! the children that are no operators.

use super::labels::{self, has, is_token};
use crate::tree::Node;
use Reach::{Bare, Child, End, Start};

/// In a child of one of these parents, a node of these kinds needs brackets.
pub struct Rule(&'static str, Reach, &'static str);

enum Reach {
    /// The child itself.
    Child,
    /// A part of the child that its text starts with.
    Start,
    /// The child, or a part that its text ends with.
    End,
    /// The child, or any part of it that no brackets are around.
    Bare,
}

pub const PYTHON: &[Rule] = &[
    Rule("_", Child, "named, yield"),
    Rule("boolean_operator, not_operator, list_splat, interpolation", Child, "lambda"),
    Rule("for_in_clause, if_clause, conditional.1, conditional.2", Child, "lambda, conditional"),
    Rule("list_splat", Child, "not_operator"),
    Rule("await", Child, "unary_operator, binary_operator, await"),
];

pub const JAVASCRIPT: &[Rule] = &[
    Rule("binary(??)", Child, "binary(|| &&)"),
    Rule("binary(|| &&)", Child, "binary(??)"),
    Rule("binary(**).1", Child, "unary, await"),
    Rule(
        "binary, unary, await, ternary.1, as, satisfies, non_null, class_heritage",
        Child,
        "assignment, augmented_assignment, arrow_function, yield",
    ),
    Rule("member.1, subscript.1, call.1, new.1", Child, "arrow_function, update, yield"),
    Rule("class_heritage, extends_clause", Child, "binary, unary, update, ternary, await"),
    Rule("new.1", Bare, "member(optional_chain), call(import)"),
    Rule("call(template_string).1", Bare, "member(optional_chain)"),
    Rule("for_statement.initializer", Bare, "binary(in)"),
    Rule("for_in_statement(of)", Child, "sequence"),
    Rule("expression_statement", Child, "function, generator_function, class"),
    Rule("expression_statement, arrow_function.body", Child, "object"),
    Rule("expression_statement, arrow_function.body", Start, "object"),
    Rule("expression_statement, export_statement", Start, "function, generator_function, class"),
];

pub const JAVA: &[Rule] = &[
    Rule("binary, unary, ternary.1", Child, "assignment, lambda"),
    Rule("cast, ternary.3", Child, "assignment"),
    Rule(
        "method_invocation.object, field_access.1, array_access.1, method_reference.1",
        Child,
        "update, lambda, switch",
    ),
];

pub const RUST: &[Rule] = &[
    Rule("binary(== != < <= > >=)", Child, "binary(== != < <= > >=)"),
    Rule("binary(< <<).1", End, "type_cast"),
    Rule("field.1, index.1, call.1, try, await", Child, "type_cast, range"),
    Rule("binary.1, type_cast.1, range", Child, "range"),
    Rule("expression_statement, block", Start, "block, unsafe_block, if, match, loop"),
    Rule("if.1, while.1, match.1, for.value, let_condition.value", End, "return, break"),
    Rule("let_condition.value", Child, "range, assignment, binary(||)"),
    Rule("let_declaration(else).value", Child, "binary(&& ||)"),
    Rule("let_declaration(else).value", End, "struct, block, unsafe_block, if, match, loop"),
];

pub const GO: &[Rule] = &[Rule(
    "if_statement, for_statement, expression_switch_statement, type_switch_statement",
    Bare,
    "composite_literal(type_identifier qualified_type generic_type)",
)];

pub const C: &[Rule] = &[
    Rule("binary, unary, pointer, cast, sizeof, conditional.3", Child, "assignment"),
    Rule("sizeof", Child, "cast"),
    Rule("subscript.1", Child, "sizeof"),
];

impl Rule {
    /// The nodes from a child down to a part of it that needs brackets. It is empty if none does.
    pub fn breach<'a>(
        &self,
        parent: &'a Node,
        offset: usize,
        has_brackets: &dyn Fn(&Node) -> bool,
    ) -> Vec<&'a Node> {
        let Rule(parents, reach, kinds) = self;
        let is_parent = |word: &str| {
            let (kind, place) = word.split_once('.').unwrap_or((word, ""));
            is_of_kind(parent, kind) && is_in_place(parent, offset, place)
        };
        let child = parent.children().get(offset).filter(|_| parents.split(", ").any(is_parent));
        let (mut path, mut pending) = (Vec::new(), Vec::from_iter(child.map(|it| (it, 0))));
        while let Some((node, depth)) = pending.pop() {
            if is_token(node) || has_brackets(node) {
                continue;
            }
            path.truncate(depth);
            path.push(node);
            let counts = depth > 0 || !matches!(reach, Start);
            if counts && kinds.split(", ").any(|kind| is_of_kind(node, kind)) {
                return path;
            }
            pending.extend(reach.parts(node).iter().map(|part| (part, depth + 1)));
        }
        Vec::new()
    }

    /// Whether it holds under any parent, which is more than the language demands.
    pub fn is_cautious(&self) -> bool {
        self.0 == "_"
    }
}

impl Reach {
    /// The children that the search goes on to.
    fn parts<'a>(&self, node: &'a Node) -> &'a [Node] {
        let (label, all) = (node.label().text(), node.children());
        let starts = |words: &[&str]| words.iter().any(|it| label.starts_with(it));
        let is_open = label.ends_with("_expression") && !starts(&["array", "tuple"]);
        let is_closed = label.ends_with("case")
            || starts(&["if_statement", "literal_value"])
            || (labels::is_list(&label) && &*label != "expression_list");
        let is_indexed = starts(&["index", "slice", "subscript"]);
        match self {
            _ if all.is_empty() => all,
            Start if is_open => &all[..1],
            End if starts(&["binary", "unary", "reference", "closure"]) => &all[all.len() - 1..],
            Bare if is_indexed => &all[..1],
            Bare if !is_closed => all,
            _ => &[],
        }
    }
}

fn is_of_kind(node: &Node, kind: &str) -> bool {
    let (label, children) = kind.trim_end_matches(')').split_once('(').unwrap_or((kind, ""));
    let is_listed = |child: &Node| children.split(' ').any(|it| it == &*child.label().text());
    has(node, |own| label == "_" || matches!(own.strip_prefix(label), Some("" | "_expression")))
        && (children.is_empty() || node.children().iter().any(is_listed))
}

fn is_in_place(parent: &Node, offset: usize, place: &str) -> bool {
    let mut operands = (0..parent.arity()).filter(|it| !is_token(&parent.children()[*it]));
    match place.parse::<usize>() {
        Ok(count) => operands.nth(count - 1) == Some(offset),
        Err(_) => {
            let field = parent.children().get(offset).map(|child| child.mark().field);
            place.is_empty() || field.is_some_and(|it| it.is_named() && &*it.name() == place)
        }
    }
}
