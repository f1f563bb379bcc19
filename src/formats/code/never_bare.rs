//! Lists where a language demands brackets that its grammar does not. An expression without
//! brackets is *bare*.
//!
//! Reading an edit back finds nearly all the brackets that it needs. But the grammars are made for
//! editors, and accept some code that a compiler refuses, such as `a || x => x`. These rules cover
//! such cases. For example, `Rule("binary(**).1", Child, "unary, await")` says that the first
//! operand of `**` needs brackets if it is a unary or an `await` expression.
//!
//! A rule's two strings are lists with commas between the items. An item is written
//! `label(children).position`, where only the label is required:
//!
//! - The label may leave out `_expression`, and `_` stands for any label.
//! - `children` lists operators or labels, one of which the node must have as a child.
//! - `position`, which only a parent has, limits the rule to one child. It is the name of a field,
//!   or a number that counts from 1 and skips tokens.

use super::labels::{self, has, is_token};
use crate::tree::Node;
use Reach::{Bare, Child, End, Start};

/// The parents that the rule applies to, how far into their children it looks, and the kinds of
/// node that need brackets there.
pub struct Rule(&'static str, Reach, &'static str);

/// Which nodes under the parent a rule looks at.
enum Reach {
    /// The child itself.
    Child,
    /// A descendant of the child with which the child's text starts, but not the child itself.
    Start,
    /// The child, or a descendant with which its text ends.
    End,
    /// The child, or any descendant that is not inside brackets.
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
    /// Searches the child at `offset` for a node that this rule wants in brackets. Returns the path
    /// from the child down to that node, which is empty if there is none.
    pub fn violation<'a>(
        &self,
        parent: &'a Node,
        offset: usize,
        has_brackets: &dyn Fn(&Node) -> bool,
    ) -> Vec<&'a Node> {
        let Rule(parents, reach, kinds) = self;
        let is_parent = |word: &str| {
            let (kind, position) = word.split_once('.').unwrap_or((word, ""));
            is_of_kind(parent, kind) && is_in_position(parent, offset, position)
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

    /// Whether the rule applies under any parent, which is more than the language demands.
    pub fn is_cautious(&self) -> bool {
        self.0 == "_"
    }
}

impl Reach {
    /// The children of a node into which the search descends.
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

/// Whether a node matches an item of the form `label(children)`.
fn is_of_kind(node: &Node, kind: &str) -> bool {
    let (label, children) = kind.trim_end_matches(')').split_once('(').unwrap_or((kind, ""));
    let is_listed = |child: &Node| children.split(' ').any(|it| it == &*child.label().text());
    has(node, |own| label == "_" || matches!(own.strip_prefix(label), Some("" | "_expression")))
        && (children.is_empty() || node.children().iter().any(is_listed))
}

/// Whether the child at `offset` is in a rule's `position`. Every child is in the empty position.
fn is_in_position(parent: &Node, offset: usize, position: &str) -> bool {
    let mut operands = (0..parent.arity()).filter(|it| !is_token(&parent.children()[*it]));
    match position.parse::<usize>() {
        Ok(count) => operands.nth(count - 1) == Some(offset),
        Err(_) => {
            let field = parent.children().get(offset).map(|child| child.mark().field);
            position.is_empty() || field.is_some_and(|it| it.is_named() && &*it.name() == position)
        }
    }
}
