//! Prepares a rewritten tree for the editor.
//!
//! First, it repairs the statements that a walk left incomplete. Several statements in the place of
//! one are spliced into their block, or get braces. A statement whose expression was deleted is
//! dropped, and an empty Python block gets `pass`.
//!
//! Second, it finds the *seams*: the nodes that stand in a new place, or have new parts, and so may
//! need brackets. When `double(a + b)` is rewritten by `$x * 2`, both `a + b` and the product are
//! seams. `edit.rs` decides which of them get brackets.

use rustc_hash::FxHashMap;

use super::Language;
use super::details::Details;
use super::labels::{self, EXPRESSION_STATEMENT, STATEMENTS, has, is};
use super::model::Model;
use crate::error::Result;
use crate::formats::edit::Before;
use crate::formats::edit::origin::child_around;
use crate::formats::writing::{check_written, size_limit};
use crate::tree::{Label, Mark, Node, Place, deeper};

pub struct Prepared {
    /// The repaired tree.
    pub root: Node,
    /// The seams, by [`Node::identity`]. Each seam occurs once in the tree, even if the walk used
    /// its node twice.
    pub seams: FxHashMap<usize, Seam>,
}

pub struct Seam {
    /// Where to report an error: the seam's own place, or else that of its nearest ancestor that
    /// has one.
    pub place: Place,
    /// Whether the walk changed the node, and not only its surroundings.
    pub is_changed: bool,
    /// Whether the node is of a kind that can stand in brackets, which a statement cannot.
    pub may_take_brackets: bool,
    /// Whether the node may take brackets and has an operator or a keyword among its children.
    pub has_operator: bool,
    /// Whether the node is to be written in new brackets.
    pub has_brackets: bool,
    /// Whether those brackets must stay, even if the grammar would read the node rightly without
    /// them.
    pub is_never_bare: bool,
}

impl Seam {
    /// Gives the seam brackets that no later round of the edit takes away.
    pub fn demand_brackets(&mut self) {
        self.has_brackets = true;
        self.is_never_bare = true;
    }
}

pub fn prepare(
    language: &Language,
    before: Before,
    details: &Details,
    tree: &Node,
) -> Result<Prepared> {
    let (mut old, mut pending) = (FxHashMap::default(), vec![before.root]);
    old.insert(before.root.identity(), Place::default());
    while let Some(node) = pending.pop() {
        for child in node.children().iter().filter(|it| !labels::is_token(it)) {
            old.insert(child.identity(), node.place());
            pending.push(child);
        }
    }
    let mut preparer =
        Preparer { language, before, details, old, seams: FxHashMap::default(), nodes: Vec::new() };
    let root = preparer.node(tree, before.root.place())?;
    // Only the seams that ended up in the tree are kept. The identity of any other could be reused
    // once its node is freed.
    let (mut seams, mut pending) = (FxHashMap::default(), vec![&root]);
    while let Some(node) = pending.pop() {
        seams.extend(preparer.seams.remove_entry(&node.identity()));
        pending
            .extend(node.children().iter().filter(|it| !preparer.old.contains_key(&it.identity())));
    }
    Ok(Prepared { root, seams })
}

struct Preparer<'a> {
    language: &'a Language,
    before: Before<'a>,
    details: &'a Details,
    /// For each node of the old tree that is not a token, by its identity, the place of its parent.
    old: FxHashMap<usize, Place>,
    seams: FxHashMap<usize, Seam>,
    /// Keeps every seam's node alive, so that no other node can get its identity.
    nodes: Vec<Node>,
}

impl Preparer<'_> {
    /// Prepares a subtree, bottom up. `around` is the place of its nearest ancestor that has one.
    fn node(&mut self, node: &Node, around: Place) -> Result<Node> {
        if labels::is_token(node) || self.old.contains_key(&node.identity()) {
            return Ok(node.clone());
        }
        // A tree with shared subtrees can be vast, so each seam counts as 16 bytes of output.
        check_written(16 * self.nodes.len(), size_limit(self.before.file))?;
        let place = if node.place().is_known() { node.place() } else { around };
        let mut children = Vec::with_capacity(node.arity());
        for child in node.children() {
            let child = deeper(|| self.node(child, place))?;
            self.add_child(node, child, &mut children);
        }
        if children.is_empty() && self.language.is_offside && is(node, self.language.block) {
            children.push(built(
                "pass_statement",
                [Node::leaf(Label::String("pass".into()), Place::default())],
            ));
        }
        let has_old_shape = self.has_old_shape(node, &children);
        let children = Vec::from_iter(children.into_iter().map(|child| {
            match has_old_shape && self.old.get(&child.identity()) == Some(&node.place()) {
                true => child,
                false => self.seam(child, place),
            }
        }));
        let node = node.with_children(children);
        self.add_demanded_brackets(&node);
        Ok(node)
    }

    /// Whether a node still has its own operators, and its children in their order. If so, an old
    /// child stands as it stood, and needs no brackets.
    fn has_old_shape(&self, node: &Node, children: &[Node]) -> bool {
        let source = |token: &Node| self.before.file.text.get(token.place().range());
        let mut tokens = children.iter().filter(|it| labels::is_token(it));
        node.mark().model == 0
            && tokens.all(|it| source(it) == Some(&*it.label().text()))
            && children.is_sorted_by_key(|it| it.place().start)
    }

    /// Adds a child of `parent` to `children`, with the repairs that the top of this file lists.
    /// That may add several statements, or none.
    fn add_child(&mut self, parent: &Node, child: Node, children: &mut Vec<Node>) {
        let is_in_block = has(parent, |it| {
            labels::is_block(it)
                || it.ends_with("case")
                || it.starts_with("case")
                || it.ends_with("_group")
                || it.ends_with("default")
        });
        match child.children() {
            _ if self.old.contains_key(&child.identity()) && !is_in_block => children.push(child),
            [] if is(&child, "statement_list") => {}
            [] if is(&child, EXPRESSION_STATEMENT) && is_in_block => {}
            [] if is(&child, EXPRESSION_STATEMENT) => children.push(self.block(&child, Vec::new())),
            // A statement that replaced an expression also replaces the statement around that
            // expression.
            [only]
                if is(&child, EXPRESSION_STATEMENT)
                    && has(only, labels::is_statement)
                    && !self.old.contains_key(&child.identity()) =>
            {
                self.add_child(parent, in_place_of(only.clone(), &child), children)
            }
            [first, later @ ..] if is(&child, STATEMENTS) && is_in_block => {
                children.push(in_place_of(first.clone(), &child));
                children.extend_from_slice(later);
            }
            statements
                if is(&child, STATEMENTS) && !is_in_block && !is(parent, EXPRESSION_STATEMENT) =>
            {
                children.push(self.block(&child, statements.to_vec()))
            }
            [] if is(&child, STATEMENTS) && is_in_block => {}
            _ if has(parent, labels::is_block) && self.is_bare_expression(&child) => {
                let mut statement =
                    built(EXPRESSION_STATEMENT, [self.seam(child.clone(), child.place())]);
                statement.set_place(child.place());
                children.push(statement);
            }
            _ => children.push(child),
        }
    }

    /// Whether a new expression has taken the place of a statement that ended with a semicolon.
    fn is_bare_expression(&self, node: &Node) -> bool {
        let text = self.before.file.text.get(node.place().range()).unwrap_or_default();
        !self.old.contains_key(&node.identity())
            && text.ends_with(';')
            && has(node, |label| label.ends_with("_expression") || label.ends_with("_invocation"))
            && node.children().last().is_some_and(|last| !has(last, labels::is_block))
    }

    /// Puts statements in a block, where they replace a single one such as the body of an `if`.
    fn block(&self, replaced: &Node, statements: Vec<Node>) -> Node {
        let mut block = in_place_of(built(self.language.block, statements), replaced);
        block.set_mark(Mark { model: Model::braces(), ..block.mark() });
        block
    }

    /// Notes a child of a changed node as a seam, unless it is a token, or is old and cannot take
    /// brackets. Returns a copy of a seam, which has an identity of its own.
    fn seam(&mut self, child: Node, around: Place) -> Node {
        let is_changed = !self.old.contains_key(&child.identity());
        let may_take_brackets = has(&child, |it| {
            !labels::is_statement(it)
                && !it.ends_with("case")
                && it != labels::ERROR
                && (!labels::is_list(it) || it == "expression_list")
        });
        if labels::is_token(&child) || !(is_changed || may_take_brackets) {
            return child;
        }
        let copy = child.copy();
        let place = if child.place().is_known() { child.place() } else { around };
        self.seams.insert(
            copy.identity(),
            Seam {
                place,
                is_changed,
                may_take_brackets,
                has_operator: may_take_brackets
                    && child.arity() > 1
                    && child.children().iter().any(labels::is_token),
                has_brackets: false,
                is_never_bare: false,
            },
        );
        self.nodes.push(copy.clone());
        copy
    }

    /// Gives brackets to the seams under a changed node, where a rule in `never_bare.rs` demands
    /// them. Code that already broke the rule before the edit is left alone.
    fn add_demanded_brackets(&mut self, parent: &Node) {
        let is_new_expression = parent.mark().model != 0
            && !has(parent, labels::is_statement)
            && !is(parent, "assignment");
        for offset in 0..parent.arity() {
            if !self.seams.contains_key(&parent.children()[offset].identity()) {
                continue;
            }
            for rule in
                self.language.never_bare.iter().filter(|it| is_new_expression || !it.is_cautious())
            {
                let path = rule.violation(parent, offset, &|node| self.has_brackets(node));
                let is_as_before = |old: &Node| {
                    !rule.violation(old, offset, &|node| self.was_grouped(node)).is_empty()
                };
                if path.is_empty() || self.original(parent).is_some_and(is_as_before) {
                    continue;
                }
                let takes_brackets = |identity: &usize| {
                    self.seams.get(identity).is_some_and(|seam| seam.may_take_brackets)
                };
                let innermost = path.iter().map(|node| node.identity()).rfind(takes_brackets);
                if let Some(seam) = innermost.and_then(|it| self.seams.get_mut(&it)) {
                    seam.demand_brackets();
                }
            }
        }
    }

    fn has_brackets(&self, node: &Node) -> bool {
        self.seams.get(&node.identity()).is_some_and(|it| it.has_brackets) || self.was_grouped(node)
    }

    fn was_grouped(&self, node: &Node) -> bool {
        self.details.without_brackets(node).is_some()
    }

    /// The node of the old tree that has the same place and label as this one.
    fn original(&self, node: &Node) -> Option<&Node> {
        let mut around = std::iter::successors(Some(self.before.root), |old| {
            old.children().get(child_around(old, node.place())?)
        });
        around.find(|old| old.place() == node.place() && old.key() == node.key())
    }
}

/// A new node with no place.
fn built(
    label: &str,
    children: impl IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
) -> Node {
    Node::new(Label::symbol(label), Place::default(), children)
}

/// Gives a node the field of the one that it replaces. It takes over that one's place too if it has
/// none, or if a template made it and it replaces a node with one child.
fn in_place_of(mut node: Node, replaced: &Node) -> Node {
    node.take_field_of(replaced);
    if !node.place().is_known() || replaced.arity() == 1 && node.mark().model != 0 {
        node.set_place(replaced.place());
    }
    node
}
