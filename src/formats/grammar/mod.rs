//! Reads any language, through a pest grammar that the user gives and `pest_vm` interprets.
//!
//! Each rule that matches and is not silent makes a node with the rule's name. A node with no such
//! rule inside it has its text as a string child. `rules.rs` reads and checks the grammar, and
//! `verbatim.rs`, outside this folder, edits the files.

mod rules;

use pest::error::ErrorVariant;
use pest::iterators::Pairs;
use pest_meta::ast::{Expr, Rule, RuleType};

use super::edit::{Before, Edited};
use super::reading::{self, Builder, Comment, Parsed};
use super::syntax::{Syntax, Writing};
use super::term::Term;
use super::verbatim::{self, TreeKind};
use crate::error::{Error, Result};
use crate::file::{File, Saved};
use crate::limits;
use crate::tree::{Cursor, Label, Node};
use rules::{ADDED_PREFIX, bounded};

pub struct Grammar {
    machine: pest_vm::Vm,
    /// The start rule.
    rule: String,
    /// Whether the start rule was chosen here among several, so that an error should suggest
    /// `--rule`.
    is_start_guessed: bool,
    /// Whether the grammar has a silent `COMMENT` rule. Any other makes nodes, as ordinary rules
    /// do.
    has_comments: bool,
    /// Whether the grammar spells out `\r\n`, so that a file is first tried with its own line ends.
    wants_returns: bool,
}

/// The rule that is added to match the start rule and then the end of the text.
const WHOLE: &str = "sitta:whole";
/// The rule that is added to match one comment by itself.
const COMMENT: &str = "sitta:comment";

impl Grammar {
    /// Reads a grammar that starts at `rule`, or else at its first rule that holds `SOI`, or else
    /// at its first that makes a node.
    pub fn new(file: &File, rule: Option<&str>) -> Result<Grammar> {
        let rules = rules::read(file)?;
        stacker::grow(limits::PARSER_STACK, || Grammar::of_rules(file, rules, rule))
    }

    /// Chooses the start rule, adds Sitta's own rules, and compiles them all.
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

    /// Tries the comment rule at each character that is in no leaf.
    fn comments_between_leaves(&self, file: &File, root: &Node) -> Vec<Comment> {
        let (mut comments, mut cursor, mut at) = (Vec::new(), Cursor::new(root.clone()), 0);
        let mut is_done = !self.has_comments;
        while !is_done {
            // After the last node, the end of the text serves as one more leaf.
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

    /// Words a failure to parse a file. Reaching pest's limit on calls is one: see [`bounded`].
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
                own if own.starts_with(ADDED_PREFIX) => "what was pushed",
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
    /// Parses the text with `\n` for each line end, or else with the line ends as they were saved.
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
        verbatim::edit(self, TreeKind::Text, before, job.tree)
    }

    fn is_parsed_by_pest(&self) -> bool {
        true
    }
}

/// Makes the tree from pest's flat list of the starts and ends of rules.
fn build(file: &File, pairs: Pairs<&str>) -> Result<Node> {
    let mut builder = Builder::new(file);
    // Where the last rule started, as long as no rule has been seen inside it.
    let mut childless = None;
    for token in pairs.tokens() {
        match token {
            pest::Token::Start { rule, .. } | pest::Token::End { rule, .. }
                if rule == "EOI" || rule.starts_with(ADDED_PREFIX) => {}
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
