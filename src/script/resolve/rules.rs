//! Resolves `find` and `rewrite`. Each is short for a test of a join point and a pattern, so the
//! engine never hears of them:
//!
//! | rule | stands for |
//! |---|---|
//! | `find P => s` | `if down && ?P then s` |
//! | `rewrite P => e;` | `if up && ?P { !e; walk to parent; }` |

use super::call::Meaning;
use super::{Resolver, is, text_of};
use crate::script::vocabulary::Observer;
use crate::script::{Do, Effects, Expression, Form, Site, Statement};
use crate::tree::{Label, Node};

impl Resolver<'_> {
    pub(super) fn find(&mut self, node: &Node, pattern: &Node, body: Option<&Node>) -> Do {
        self.needs_a_visit(node, "`find`");
        self.rule(node, Observer::Down, pattern, |this| match body {
            Some(body) => this.statement(body).form,
            None => {
                this.add_effects(Effects::PRINTS);
                this.collected.lists_places = true;
                let finding =
                    Expression { site: this.site(node), form: Form::Observer(Observer::Finding) };
                Do::Print(vec![finding, this.literal(node, Label::String("\n".into()))])
            }
        })
    }

    pub(super) fn rewrite(&mut self, node: &Node, pattern: &Node, result: &Node) -> Do {
        self.moves(node);
        self.rule(node, Observer::Up, pattern, |this| {
            let is_deletion = is(result, "Name")
                && &*text_of(result) == "delete"
                && matches!(this.meaning(result), Meaning::Unknown);
            if is_deletion || is(result, "Spread") {
                return this.splice(node, result.children().first().filter(|_| !is_deletion));
            }
            let site = this.site(node);
            let leave = Do::WalkTo(Expression { site, form: Form::Observer(Observer::Parent) });
            Do::Block([this.replacement(result), leave].map(|form| Statement { site, form }).into())
        })
    }

    /// Builds `if when && ?pattern then body`, with the pattern's names in scope in the body.
    fn rule(
        &mut self,
        node: &Node,
        when: Observer,
        pattern: &Node,
        body: impl FnOnce(&mut Self) -> Do,
    ) -> Do {
        let site = self.site(node);
        let expression = |form| Expression { site, form };
        self.add_effects(Effects::OBSERVES);
        self.enclosed(|this| {
            let current = this.matched_node(node, pattern);
            let matches = Form::Is(current.into(), this.pattern_of_rule(pattern));
            let test = Form::All([Form::Observer(when), matches].map(expression).into());
            let form = this.at_join_point(true, body);
            Do::If(expression(test), Statement { site, form }.into(), None)
        })
    }
}

/// The statements in the order in which they run. A leaf's one visit is both down and up, so
/// among rules that follow each other, a `find` must come first to see a leaf that is rewritten.
pub fn finds_first(statements: &[Node]) -> Vec<&Node> {
    let is_rule = |node: &Node| is(node, "Find") || is(node, "Rewrite");
    let mut ordered = Vec::from_iter(statements);
    for rules in ordered.chunk_by_mut(|one, next| is_rule(one) && is_rule(next)) {
        rules.sort_by_key(|rule| is(rule, "Rewrite"));
    }
    ordered
}

/// If a script is nothing but rules whose patterns are templates, this gives some words, and the
/// script does nothing to a file that has none of them. `words` has the words of each template.
pub fn needed_words(script: &Node, words: &[(Site, Vec<String>)]) -> Option<Vec<String>> {
    let of_rule = |rule: &Node| {
        let pattern =
            rule.children().first().filter(|_| is(rule, "Find") || is(rule, "Rewrite"))?;
        let pattern = if is(pattern, "Guarded") { &pattern.children()[0] } else { pattern };
        let text = pattern.children().last().filter(|_| is(pattern, "Literal"))?;
        Some(words.iter().find(|(site, _)| site.file == 0 && site.place == text.place())?.1.clone())
    };
    let rules = script.children().iter().filter(|it| {
        !["Use", "Function", "Const", "Pattern", "Test"].iter().any(|kind| is(it, kind))
    });
    Some(rules.map(of_rule).collect::<Option<Vec<_>>>()?.concat()).filter(|words| !words.is_empty())
}
