//! Any language, through a pest grammar that is read at run time.

use std::num::NonZeroUsize;

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pairs;
use pest_meta::ast::RuleType;

use super::reading;
use super::reading::Builder;
use crate::error::{Error, File, Result};
use crate::limits;
use crate::tree::{Label, Node};

pub struct Grammar {
    machine: pest_vm::Vm,
    rule: String,
}

/// The rule that is added to a grammar to read the whole text.
const WHOLE: &str = "sitta_whole_text";

impl Grammar {
    /// Reads a grammar that starts at `rule`, or else at its first rule that makes a node.
    pub fn new(file: &File, rule: Option<&str>) -> Result<Grammar> {
        let rules = optimized(file, &file.text)?;
        let usable = rules.iter().filter(|rule| !["WHITESPACE", "COMMENT"].contains(&&*rule.name));
        let first = usable.clone().find(|rule| rule.ty != RuleType::Silent).map(|rule| &*rule.name);
        let names: Vec<&str> = usable.map(|rule| &*rule.name).collect();
        let rule = rule.or(first).unwrap_or_default();
        if !names.contains(&rule) {
            return Err(Error::usage(format!("{} has no rule `{rule}`", file.name))
                .suggesting(rule, &names)
                .or_help(&format!("its rules are: {}", names.join(", "))));
        }
        // A rule that asks for the start of the text itself must not find space skipped.
        let whole =
            format!("{}\n{WHOLE} = _{{ ({rule} | SOI ~ {rule}) ~ NEWLINE* ~ EOI }}", file.text);
        Ok(Grammar { machine: pest_vm::Vm::new(optimized(file, &whole)?), rule: rule.to_owned() })
    }

    /// A node for each rule that matched. A rule with no inner rule holds its text as a string.
    pub fn read(&self, file: &File) -> Result<Node> {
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
        reading::parse_error(file, error, |failure| {
            let words = failure
                .expected
                .iter()
                .map(|rule| if *rule == "EOI" { "the end of the text" } else { rule });
            let what = words.collect::<Vec<_>>().join(" or ");
            reading::expected(file, failure.at, if what.is_empty() { &self.rule } else { &what })
        })
    }
}

/// Runs pest with work in proportion to the text, because a grammar may backtrack exponentially.
/// pest keeps this limit for the whole process, so only the command line reads grammars.
fn bounded<T>(file: &File, parse: impl FnOnce() -> T) -> T {
    pest::set_call_limit(NonZeroUsize::new(30_000_000 + 2_000 * file.text.len()));
    let result = stacker::grow(limits::PARSER_STACK, parse);
    pest::set_call_limit(None);
    result
}

fn optimized(file: &File, text: &str) -> Result<Vec<pest_meta::optimizer::OptimizedRule>> {
    super::check_size(&file.name, file.text.len(), limits::PROGRAM_FILE)?;
    let result = bounded(file, || pest_meta::parse_and_optimize(text));
    result.map(|(_, rules)| rules).map_err(|errors| {
        let mut errors = errors.into_iter().map(|error| {
            let error = error.renamed_rules(pest_meta::parser::rename_meta_rule);
            let fault = match error.location {
                InputLocation::Pos(at) => at..at + 1,
                InputLocation::Span((start, end)) => start..end,
            };
            // Such a character was probably put there by a word processor, and has its own message.
            if file
                .text
                .get(fault.start..)
                .is_some_and(|rest| rest.starts_with(|c: char| !c.is_ascii()))
            {
                return reading::expected(file, fault.start, "pest's notation");
            }
            Error::rejected(format!("in this grammar: {}", error.variant.message())).at(file, fault)
        });
        errors.next().unwrap_or_else(|| Error::rejected("this is not a pest grammar")).and(errors)
    })
}

fn build(file: &File, pairs: Pairs<&str>) -> Result<Node> {
    let mut builder = Builder::new(file);
    // Where the last rule opened, until another opens or closes.
    let mut childless = None;
    for token in pairs.tokens() {
        match token {
            pest::Token::Start { rule: "EOI", .. } | pest::Token::End { rule: "EOI", .. } => {}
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
    builder.finish()
}
