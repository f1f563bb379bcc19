//! Resolves a template, `` language`print($x)` ``, to an ordinary pattern or value.
//!
//! A template is a piece of code with holes: `$x` for one node, and `$..xs` for a run of them. In a
//! pattern the holes bind names, and in a value they are filled from names. One word may stand for
//! several grammars, so a pattern has an alternative for each way in which they read it.

use std::rc::Rc;

use super::call::Meaning;
use super::pattern::Context;
use super::{MISTAKE, Resolver, text_of};
use crate::error::Error;
use crate::formats::code::{self, Hole, Template};
use crate::script::vocabulary::Observer;
use crate::script::{Comparison, Expression, Form, Guard, Item, Pattern};
use crate::tree::{Label, Node, Place, deeper};

impl Resolver<'_> {
    /// The value of a template, if the word before it names a programming language.
    pub(super) fn template_value(&mut self, word: &Node, text: &Node) -> Option<Form> {
        let Some(template) = self.templates(word, text)?.into_iter().next() else {
            return Some(MISTAKE);
        };
        self.collected.builds_nodes = true;
        let holes = template.holes.iter().map(|hole| {
            let name = name_of(hole, text);
            let form = match self.meaning(&name) {
                _ if ["", "_"].contains(&&*hole.name) => {
                    self.error(&name, "in a value, a hole needs the name of what fills it");
                    MISTAKE
                }
                Meaning::Unknown => self.unknown(&name, &Meaning::Unknown),
                _ => self.name(&name),
            };
            Item { spread: hole.is_run, value: Expression { site: self.site(&name), form } }
        });
        let holes = holes.collect();
        Some(Form::Template(Rc::new(move |fillings| template.fill(fillings)), holes))
    }

    /// The pattern of a template, if the word before it names a programming language. It matches
    /// only in a file of that language.
    pub(super) fn template_pattern(
        &mut self,
        word: &Node,
        text: &Node,
        context: Context,
    ) -> Option<Pattern> {
        let mut templates = self.templates(word, text)?;
        templates.dedup_by(|one, other| one.root == other.root);
        if templates.iter().any(Template::is_several) {
            let error =
                Error::rejected("a pattern matches one node, and this is several statements");
            self.report(
                text,
                error.with_help("match the block around them, with `$..` for its other statements"),
            );
        }
        let words = templates.iter().map(Template::longest_word).collect::<Option<Vec<_>>>();
        self.collected.words.extend(words.map(|words| (self.site(text), words)));
        // `alternatives` goes through syntax nodes, and all variants have the same one, so count
        // them here.
        let next = std::cell::Cell::new(0);
        let variants = self.alternatives(&vec![text; templates.len()], |this, _| {
            let template = &templates[next.replace(next.get() + 1)];
            this.shape_of(template, &template.root, text, context)
        });
        let pattern = if variants.len() == 1 {
            variants.into_iter().next()?
        } else {
            Pattern::Either(variants)
        };
        let expression = |form| Expression { site: self.site(text), form };
        let is_in = |family: &str| {
            let [own, wanted] =
                [Form::Observer(Observer::Family), Form::Literal(Label::String(family.into()))];
            expression(Form::Compare(
                Comparison::Equal,
                expression(own).into(),
                expression(wanted).into(),
            ))
        };
        // A tree that is no file of code, as in a test, may be of any language.
        let condition = expression(Form::Any(vec![
            is_in(code::for_template(&text_of(word))[0].family),
            is_in(""),
        ]));
        Some(Pattern::Guarded(pattern.into(), Rc::new(Guard { condition, reads: Vec::new() })))
    }

    /// The pattern for one node of a template's tree.
    fn shape_of(
        &mut self,
        template: &Template,
        node: &Node,
        text: &Node,
        context: Context,
    ) -> Pattern {
        match (template.hole(node), node.symbol()) {
            (Some(hole), _) if hole.is_run => {
                self.rest(Some(&name_of(hole, text)).filter(|_| !hole.name.is_empty()), context)
            }
            (Some(hole), _) => self.variable(&name_of(hole, text), context),
            (None, None) => Pattern::Literal(node.label().clone()),
            (None, Some(label)) => {
                let parts =
                    node.children().iter().map(|it| self.shape_of(template, it, text, context));
                let parts = deeper(|| parts.collect());
                Pattern::Shape(Some(self.symbol(&label.text())), parts)
            }
        }
    }

    /// The template as each grammar of its language reads it, with an error if none can. It gives
    /// none if `word` names no programming language.
    fn templates(&mut self, word: &Node, text: &Node) -> Option<Vec<Template>> {
        let (languages, quoted) = (code::for_template(&text_of(word)), text_of(text));
        self.collected.families.push((languages.first()?.family, self.site(word)));
        let (mut templates, mut errors) = (Vec::new(), Vec::new());
        for language in languages {
            match Template::new(language, &quoted[1..quoted.len() - 1]) {
                Ok(template) => templates.push(template),
                Err(error) => errors.push(error),
            }
        }
        if let Some(first) = errors.first().filter(|_| templates.is_empty()) {
            let start = text.place().range().start + 1 + first.at;
            let error = Error::rejected(&first.message)
                .with_help("`$x` is a hole for one node, and `$..xs` for a run of them");
            self.report(&Node::leaf(Label::Null, Place::new(start, start + 1)), error);
        }
        Some(templates)
    }
}

/// A `Name` node for a hole, at the place in the script where the template has that name.
fn name_of(hole: &Hole, text: &Node) -> Node {
    let end = text.place().range().start + 1 + hole.range.end;
    let place = Place::new(end - hole.name.len().max(1), end);
    Node::new(
        Label::symbol("Name"),
        place,
        [Node::leaf(Label::String((&*hole.name).into()), place)],
    )
}
