//! Resolves patterns. A named pattern, as in `pattern Small = 0 | 1;`, is expanded wherever it is
//! used.

use std::rc::Rc;

use super::scope::Checkpoint;
use super::traps::names_in;
use super::{Global, Resolver, is, is_capitalised, text_of};
use crate::error::Error;
use crate::script::{Effects, Expression, Form, Guard, Pattern, Variable};
use crate::tree::{Key, Label, Node, Symbol, Text, deeper};

/// The most parts that named patterns and tree literals may add to one pattern. This limit also
/// stops the expansion of a pattern that contains itself.
const MOST_PARTS: usize = 2_000;

/// Where a part stands in its pattern.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// The scope before the pattern. A name that was bound since then is a repeat, and must be
    /// equal.
    checkpoint: Checkpoint,
    /// Whether the part is matched against the current node or an ancestor. Only there does the
    /// walk know the nodes above, for `parent(P)` and `ancestor(P)`.
    on_path: bool,
    /// The count towards [`MOST_PARTS`].
    added: &'a std::cell::Cell<usize>,
    /// Whether the part is all of the pattern, or all of one of its alternatives.
    is_whole: bool,
    /// Whether the part is inside a named pattern or a tree literal.
    is_expansion: bool,
}

impl Resolver<'_> {
    /// Resolves a pattern, and declares its variables. With no `subject`, it is matched against the
    /// current node.
    pub(super) fn pattern(&mut self, node: &Node, subject: Option<&Node>) -> Pattern {
        self.whole_pattern(node, subject, false)
    }

    /// Resolves the pattern of a `find` or a `rewrite`. The names that its guard binds stay in
    /// scope too.
    pub(super) fn pattern_of_rule(&mut self, node: &Node) -> Pattern {
        self.whole_pattern(node, None, true)
    }

    fn whole_pattern(&mut self, node: &Node, subject: Option<&Node>, is_rule: bool) -> Pattern {
        let here = subject.is_none_or(|subject| self.is_current(subject));
        self.subject_names = subject.filter(|_| self.file == 0).map(names_in).unwrap_or_default();
        let (added, size) = (&std::cell::Cell::new(0), self.routine.size);
        let context = Context {
            checkpoint: self.scope.checkpoint(),
            on_path: here,
            added,
            is_whole: true,
            is_expansion: false,
        };
        let pattern = match node.children() {
            [inner, guard] if is_rule && is(node, "Guarded") => {
                self.guarded(inner, guard, Context { is_whole: false, ..context }, Self::condition)
            }
            _ => self.part(node, context),
        };
        // Most of a pattern becomes a table, so it counts for little.
        self.routine.size = size + (self.routine.size - size).div_ceil(8);
        if added.get() > MOST_PARTS {
            let error = Error::rejected(
                "this pattern contains itself, or is past the limit of 2,000 parts",
            );
            self.report(node, error.with_help("to test a whole subtree, use a walk"));
        }
        pattern
    }

    fn part(&mut self, node: &Node, context: Context) -> Pattern {
        context.added.set(context.added.get() + usize::from(context.is_expansion));
        match node.label() {
            _ if context.added.get() > MOST_PARTS => Pattern::Any,
            Label::Symbol(_) => {
                self.deeper(node, Pattern::Any, |this| this.compound(node, context))
            }
            literal @ (Label::Number(_) | Label::String(_) | Label::Spelled(_)) => {
                Pattern::Literal(literal.clone())
            }
            literal => Pattern::Labelled(vec![literal.key()]),
        }
    }

    fn compound(&mut self, node: &Node, context: Context) -> Pattern {
        let is_whole = context.is_whole;
        let context = Context { is_whole: is_whole && is(node, "Either"), ..context };
        #[cfg(feature = "code")]
        if let (true, [word, text]) = (is(node, "Literal"), node.children())
            && let Some(pattern) = self.template_pattern(word, text, context)
        {
            return pattern;
        }
        match (&*node.label().text(), node.children()) {
            ("Name", _) if is_capitalised(&text_of(node)) => self.capitalised(node, context),
            ("Name", _) => {
                let variable = self.variable(node, context);
                if is_whole && matches!(variable, Pattern::Bind(_)) {
                    self.scope.mark_as_bare(&text_of(node));
                }
                variable
            }
            ("Literal", [format @ .., text]) => match self.tree_literal(format.first(), text) {
                Form::Tree(tree) => self.exactly(&tree, Context { is_expansion: true, ..context }),
                _ => Pattern::Any,
            },
            ("Named", [name, inner]) => {
                match (self.part(inner, context), self.variable(name, context)) {
                    (inner, Pattern::Any) => inner,
                    (inner, variable) => Pattern::Both(Box::new([inner, variable])),
                }
            }
            ("Guarded", [inner, condition]) => {
                self.guarded(inner, condition, context, |this, it| {
                    this.enclosed(|this| this.condition(it))
                })
            }
            ("Record", members) => {
                let context = Context { on_path: false, ..context };
                let member =
                    |member: &Node| (text_of(member), self.part(&member.children()[1], context));
                Pattern::Record(members.iter().map(member).collect())
            }
            ("Type", _) => match &*text_of(node) {
                "number" => Pattern::Labelled(vec![Label::NUMBER]),
                "string" => Pattern::Labelled(vec![Label::STRING]),
                "boolean" => Pattern::Labelled(vec![Label::FALSE, Label::TRUE]),
                _ => Pattern::AnySymbol,
            },
            ("Either", options) => {
                let options: Vec<&Node> = options.iter().collect();
                either(self.alternatives(&options, |this, option| this.part(option, context)))
            }
            ("Rest", name) => self.rest(name.first(), context),
            ("Shape", [label, parts @ ..]) => self.labelled(node, label, parts, context),
            // What remains is `Items`: a list pattern.
            (_, parts) => self.shape(Some(Symbol::LIST), parts, context),
        }
    }

    /// Resolves `inner if condition`. `resolve` decides whether the condition's names stay in
    /// scope.
    fn guarded(
        &mut self,
        inner: &Node,
        condition: &Node,
        context: Context,
        resolve: fn(&mut Self, &Node) -> Expression,
    ) -> Pattern {
        if context.is_expansion {
            let error = Error::rejected("a named pattern has no guard");
            self.report(
                condition,
                error.with_help("name the test with a function, and write `x if test(x)`"),
            );
            return Pattern::Any;
        }
        // A pattern inside the condition would overwrite the subject's names.
        let (inner, subject_names) = (self.part(inner, context), self.subject_names.clone());
        let slot = |name: Text| match self.scope.peek(&name)?.variable {
            Variable::Local(slot) => Some(slot),
            _ => None,
        };
        let reads = names_in(condition).into_iter().filter_map(slot).collect();
        let condition = resolve(self, condition);
        self.subject_names = subject_names;
        Pattern::Guarded(Box::new(inner), Rc::new(Guard { condition, reads }))
    }

    /// Resolves `..` or `..name`.
    pub(super) fn rest(&mut self, name: Option<&Node>, context: Context) -> Pattern {
        Pattern::Rest(name.and_then(|name| match self.variable(name, context) {
            Pattern::Bind(slot) => Some(slot),
            Pattern::Same(_) => {
                self.error(name, "a name after `..` is bound only once");
                None
            }
            _ => None,
        }))
    }

    /// Resolves `_` or a lowercase name, which binds at first and compares when it is repeated.
    pub(super) fn variable(&mut self, name: &Node, context: Context) -> Pattern {
        let text = text_of(name);
        if &*text == "_" {
            return Pattern::Any;
        }
        if context.is_expansion {
            let error = Error::rejected(format!(
                "a named pattern binds nothing, so it cannot have `{text}`"
            ));
            self.report(name, error.with_help("write `_`"));
        }
        match self.scope.find_since(context.checkpoint, &text) {
            Some(slot) => {
                // An editor must know that this is the same variable.
                self.variable_named(name);
                Pattern::Same(slot)
            }
            None => {
                self.check_hiding(name);
                Pattern::Bind(self.declare_local(name))
            }
        }
    }

    /// The pattern that only this tree matches.
    fn exactly(&mut self, tree: &Node, context: Context) -> Pattern {
        let Some(label) = tree.symbol().filter(|_| context.added.get() <= MOST_PARTS) else {
            return self.part(tree, context);
        };
        context.added.set(context.added.get() + 1);
        let parts = tree.children().iter().map(|child| self.exactly(child, context));
        let parts = deeper(|| parts.collect());
        Pattern::Shape(Some(self.symbol(&label.text())), parts)
    }

    /// Resolves a name with a capital: a named pattern, or else a leaf with that label.
    fn capitalised(&mut self, name: &Node, context: Context) -> Pattern {
        let Some(Global::Pattern(file, definition)) = self.global(name) else {
            return Pattern::Shape(Some(self.symbol(&text_of(name))), Vec::new());
        };
        let here = std::mem::replace(&mut self.file, file);
        let pattern = self.part(&definition, Context { is_expansion: true, ..context });
        self.file = here;
        pattern
    }

    /// Resolves `label(parts)`, where the label may also be `_`, `parent`, `ancestor` or
    /// `descendant`.
    fn labelled(&mut self, node: &Node, label: &Node, parts: &[Node], context: Context) -> Pattern {
        let name = text_of(label);
        // In quotes, as in `"parent"(x)`, any word is a plain label. The quotes show only in the
        // length of the label's place.
        let word = if label.place().range().len() == name.len() { &*name } else { "" };
        match (word, parts) {
            ("parent" | "ancestor" | "descendant", [inner]) if !is(inner, "Rest") => {
                let below = word == "descendant";
                if !below && !context.on_path {
                    let error = Error::rejected(format!(
                        "`{word}(...)` tests what lies above the current node"
                    ));
                    self.report(
                        node,
                        error.with_help(format!(
                            "for a node with that label, write `\"{word}\"(...)`"
                        )),
                    );
                }
                self.add_effects(if below { Effects::empty() } else { Effects::LOOKS_AROUND });
                let inner = Box::new(self.part(inner, Context { on_path: !below, ..context }));
                match word {
                    "parent" => Pattern::Parent(inner),
                    "ancestor" => Pattern::Ancestor(inner),
                    _ => Pattern::Descendant(inner),
                }
            }
            ("_", _) => self.shape(None, parts, context),
            _ => {
                if self.file == 0 {
                    self.collected.matched_labels.push((name.clone(), self.site(label)));
                }
                let label = self.symbol(&name);
                self.shape(Some(label), parts, context)
            }
        }
    }

    fn shape(&mut self, label: Option<Symbol>, parts: &[Node], context: Context) -> Pattern {
        let parts: Vec<_> = parts
            .iter()
            .map(|part| self.part(part, Context { on_path: false, ..context }))
            .collect();
        match (label, &parts[..]) {
            (Some(label), [Pattern::Rest(None)]) => {
                Pattern::Labelled(vec![Label::Symbol(label).key()])
            }
            _ => Pattern::Shape(label, parts),
        }
    }
}

/// Merges neighbouring options that test only the label, so that they are tested at once.
fn either(options: Vec<Pattern>) -> Pattern {
    let mut merged: Vec<Pattern> = Vec::new();
    for option in options {
        match (merged.last_mut(), option) {
            (Some(Pattern::Labelled(keys)), Pattern::Labelled(more)) => {
                keys.extend::<Vec<Key>>(more)
            }
            (_, option) => merged.push(option),
        }
    }
    if merged.len() == 1 { merged.remove(0) } else { Pattern::Either(merged) }
}
