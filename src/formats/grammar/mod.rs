//! Any language, through a pest grammar that is read at run time.

mod rules;

use pest::error::ErrorVariant;
use pest::iterators::Pairs;
use pest_meta::ast::{Expr, Rule, RuleType};

use super::edit::{Before, Edited};
use super::reading::{self, Builder, Comment, Parsed};
use super::syntax::{Syntax, Writing};
use super::term::Term;
use super::verbatim::{self, Notation};
use crate::error::{Error, Result};
use crate::file::{File, Saved};
use crate::limits;
use crate::tree::{Cursor, Label, Node};
use rules::{OWN, bounded};

pub struct Grammar {
    machine: pest_vm::Vm,
    rule: String,
    /// Whether `--rule` might have been meant.
    is_start_guessed: bool,
    has_comments: bool,
    /// Whether it spells out Windows's line end.
    wants_returns: bool,
}

const WHOLE: &str = "sitta:whole";
const COMMENT: &str = "sitta:comment";

impl Grammar {
    /// Reads a grammar that starts at `rule`, or else at its first rule that holds `SOI`, or else at
    /// its first that makes a node.
    pub fn new(file: &File, rule: Option<&str>) -> Result<Grammar> {
        let rules = rules::read(file)?;
        stacker::grow(limits::PARSER_STACK, || Grammar::of_rules(file, rules, rule))
    }

    fn of_rules(file: &File, rules: Vec<Rule>, asked: Option<&str>) -> Result<Grammar> {
        let holds = |rule: &Rule, wanted: &dyn Fn(&Expr) -> bool| {
            rule.expr.iter_top_down().any(|it| wanted(&it))
        };
        let usable = rules.iter().filter(|rule| !["WHITESPACE", "COMMENT"].contains(&&*rule.name));
        let anchored =
            usable.clone().find(|rule| holds(rule, &|it| *it == Expr::Ident("SOI".into())));
        let first = anchored.or_else(|| usable.clone().find(|rule| rule.ty != RuleType::Silent));
        let names: Vec<&str> = usable.clone().map(|rule| &*rule.name).collect();
        let rule = asked.or(first.map(|rule| &*rule.name)).or(names.first().copied());
        let rule = rule
            .ok_or_else(|| Error::rejected(format!("{} has no rule to start from", file.name)))?;
        if !names.contains(&rule) {
            return Err(Error::usage(format!("{} has no rule `{rule}`", file.name))
                .suggesting(rule, &names)
                .or_help(&format!("its rules are: {}", names.join(", "))));
        }
        let has_comments =
            rules.iter().any(|rule| rule.name == "COMMENT" && rule.ty == RuleType::Silent);
        let is_return = |it: &Expr| matches!(it, Expr::Str(text) if text.contains("\r\n"));
        let wants_returns = rules.iter().any(|rule| holds(rule, &is_return));
        let (is_start_guessed, rule) = (asked.is_none() && names.len() > 1, rule.to_owned());

        let mut rules = rules::with_safe_stack(rules);
        let name = |name: &str| Expr::Ident(name.into());
        let then = |first: Expr, second: Expr| Expr::Seq(first.into(), second.into());
        let to_end = then(name(&rule), then(Expr::Rep(name("NEWLINE").into()), name("EOI")));
        // A rule that asks for the start of the text itself must not find space skipped.
        let expr = Expr::Choice(to_end.clone().into(), then(name("SOI"), to_end).into());
        rules.push(Rule { name: WHOLE.into(), ty: RuleType::Silent, expr });
        rules.push(Rule { name: COMMENT.into(), ty: RuleType::Atomic, expr: name("COMMENT") });
        let machine = pest_vm::Vm::new(pest_meta::optimizer::optimize(rules));
        Ok(Grammar { machine, rule, is_start_guessed, has_comments, wants_returns })
    }

    fn comments_between_leaves(&self, file: &File, root: &Node) -> Vec<Comment> {
        let (mut comments, mut cursor, mut at) = (Vec::new(), Cursor::new(root.clone()), 0);
        let mut is_done = !self.has_comments;
        while !is_done {
            is_done = !cursor.advance();
            let end = file.text.len();
            let leaf = if is_done { end..end } else { cursor.current().place().range() };
            if !is_done && cursor.current().arity() > 0 {
                continue;
            }
            while let Some(next) = file.text.get(at..leaf.start).and_then(|gap| gap.chars().next())
            {
                let gap = &file.text[at..leaf.start];
                let found = (!next.is_whitespace()).then(|| self.machine.parse(COMMENT, gap).ok());
                let length = found.flatten().map_or(0, |pairs| pairs.as_str().trim_end().len());
                if length > 0 {
                    let ends_line =
                        gap[length..].lines().next().is_none_or(|it| it.trim().is_empty());
                    comments.push(Comment { range: at..at + length, ends_line });
                }
                at += length.max(next.len_utf8());
            }
            at = at.max(leaf.end);
        }
        comments
    }

    fn parse(&self, file: &File) -> Result<Node> {
        let pairs = bounded(file, || self.machine.parse(WHOLE, &file.text));
        build(file, pairs.map_err(|error| self.explain(file, error))?)
    }

    fn explain(&self, file: &File, error: pest::error::Error<&str>) -> Error {
        if matches!(&error.variant, ErrorVariant::CustomError { message } if message.contains("call"))
        {
            return Error::rejected(format!(
                "`{}` backtracks past the limit on {}",
                self.rule, file.name
            ))
            .with_help(
                "alternatives that start alike are each parsed anew; write their common start once",
            );
        }
        let error = reading::parse_error(file, error, |failure| {
            let words = failure.expected.iter().map(|rule| match *rule {
                "EOI" => "the end of the text",
                own if own.starts_with(OWN) => "what was pushed",
                rule => rule,
            });
            let what = words.collect::<Vec<_>>().join(" or ");
            reading::expected(file, failure.at, if what.is_empty() { &self.rule } else { &what })
        });
        match self.is_start_guessed {
            true => error.or_help(&format!(
                "it was read from the rule `{}`; name another with `--rule`",
                self.rule
            )),
            false => error,
        }
    }
}

impl Syntax for Grammar {
    /// Makes a node for each rule that matched. A rule with no inner rule holds its text as a string.
    fn read(&self, file: &File) -> Result<Parsed> {
        let text = file.as_saved();
        let plain = || self.parse(file).map(Parsed::from);
        if text == file.text {
            return plain();
        }
        let as_saved = || {
            let saved = Saved { line_end: "\n", odd_ends: Vec::new(), ..file.saved.clone() };
            let file = File { saved, ..File::new(&*file.name, &*text) };
            self.parse(&file).map(|root| Parsed { as_saved: Some(file.into()), ..root.into() })
        };
        match self.wants_returns {
            true => as_saved().or_else(|error| plain().or(Err(error))),
            false => plain().or_else(|error| as_saved().or(Err(error))),
        }
    }

    /// Finds what `COMMENT` matches between the leaves.
    fn find_comments(&self, file: &File, root: &Node) -> Vec<Comment> {
        bounded(file, || self.comments_between_leaves(file, root))
    }

    /// A grammar has no writer, so its tree is given in term notation.
    fn write(&self, job: &Writing) -> Result<String> {
        Term.write(&Writing { is_same_format: false, ..*job })
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        verbatim::edit(self, Notation::Text, before, job.tree)
    }

    fn is_program(&self) -> bool {
        true
    }
}

fn build(file: &File, pairs: Pairs<&str>) -> Result<Node> {
    let mut builder = Builder::new(file);
    // Where the last rule opened, until another opens or closes.
    let mut childless = None;
    for token in pairs.tokens() {
        match token {
            pest::Token::Start { rule, .. } | pest::Token::End { rule, .. }
                if rule == "EOI" || rule.starts_with(OWN) => {}
            pest::Token::Start { rule, pos } => {
                builder.open(Label::symbol(rule), pos.pos())?;
                childless = Some(pos.pos());
            }
            pest::Token::End { pos, .. } => {
                if let Some(start) = childless.take() {
                    builder.leaf(
                        Label::String(file.text[start..pos.pos()].into()),
                        start,
                        pos.pos(),
                    );
                }
                builder.close(pos.pos());
            }
        }
    }
    if builder.is_empty() { Ok(builder.document()) } else { builder.finish() }
}
