//! Reads a grammar's rules, and refuses or mends what would make pest panic or hang.

use std::num::NonZeroUsize;
use std::sync::Mutex;

use pest::error::InputLocation;
use pest::iterators::{Pair, Pairs};
use pest_meta::ast::{Expr, Rule, RuleType};
use pest_meta::parser::{self, Rule as Meta};

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::{check_size, reading};
use crate::limits;
use crate::tree::deeper;

/// The names of the rules that Sitta adds start with this. They make no node.
pub const ADDED_PREFIX: &str = "sitta:";

/// The most parts that a rule may have once pest has unrolled its repetitions, such as `a{1000}`.
const MOST_PARTS: usize = 10_000;

pub fn read(file: &File) -> Result<Vec<Rule>> {
    check_size(&file.name, file.text.len(), limits::PROGRAM_FILE)?;
    let pairs = bounded(file, || parser::parse(Meta::grammar_rules, &file.text));
    let pairs = pairs.map_err(|error| explain(file, vec![error]))?;
    check_literals(file, pairs.clone())?;
    bounded(file, || {
        if let Some(rule) = pairs.clone().find(|rule| parts(rule) > MOST_PARTS) {
            let message =
                "with its repetitions written out, this rule is past the limit of 10,000 parts";
            let error = Error::rejected(message).at(file, reading::pairs::place(&rule).range());
            return Err(error.with_help("write `*` or `+`, and count in the walk"));
        }
        let checked = pest_meta::validator::validate_pairs(pairs.clone());
        checked.and_then(|_| parser::consume_rules(pairs)).map_err(|errors| explain(file, errors))
    })
}

/// Runs pest on a large stack, and limits its calls in proportion to the length of the text,
/// because a grammar may backtrack exponentially.
pub fn bounded<T>(file: &File, parse: impl FnOnce() -> T) -> T {
    // pest has one limit for the whole process, so threads must take turns.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    pest::set_call_limit(NonZeroUsize::new(30_000_000 + 2_000 * file.text.len()));
    let result = stacker::grow(limits::PARSER_STACK, parse);
    pest::set_call_limit(None);
    result
}

/// Rewrites `POP` and `PEEK` so that they fail on an empty stack, where pest's own would panic.
pub fn with_safe_stack(rules: Vec<Rule>) -> Vec<Rule> {
    let pop = format!("{ADDED_PREFIX}pop");
    let mend = |expression| match expression {
        Expr::Ident(name) if name == "POP" => Expr::Ident(pop.clone()),
        Expr::Ident(name) if name == "PEEK" => Expr::PeekSlice(-1, None),
        other => other,
    };
    let mut rules: Vec<Rule> = rules
        .into_iter()
        .map(|rule| Rule { expr: rule.expr.map_bottom_up(mend), ..rule })
        .collect();
    let expr = Expr::Seq(Expr::PeekSlice(-1, None).into(), Expr::Ident("DROP".into()).into());
    rules.push(Rule { name: pop, ty: RuleType::Atomic, expr });
    rules
}

/// About how many parts an expression has once pest has unrolled its repetitions.
fn parts(pair: &Pair<Meta>) -> usize {
    let count = |pair: Pair<Meta>| pair.as_str().parse().unwrap_or(usize::MAX);
    let part = |size: usize, inner: Pair<Meta>| match inner.as_rule() {
        Meta::repeat_once_operator => size.saturating_mul(2),
        Meta::repeat_exact | Meta::repeat_min | Meta::repeat_max | Meta::repeat_min_max => {
            let numbers = inner.into_inner().filter(|it| it.as_rule() == Meta::number);
            size.saturating_mul(numbers.map(count).max().unwrap_or(1).max(1))
        }
        Meta::expression | Meta::term | Meta::_push => size.saturating_add(parts(&inner)),
        Meta::string | Meta::insensitive_string | Meta::range | Meta::peek_slice => size + 1,
        Meta::identifier if pair.as_rule() == Meta::term => size + 1,
        _ => size,
    };
    deeper(|| pair.clone().into_inner().fold(0, part))
}

/// Refuses the literals that pest does not check: an invalid code point, an index that is too
/// large, and a repetition such as `{3, 2}`.
fn check_literals(file: &File, pairs: Pairs<Meta>) -> Result<()> {
    for pair in pairs.flatten() {
        let text = pair.as_str();
        let is_character =
            |digits: &str| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).is_some();
        let message = match pair.as_rule() {
            Meta::inner_str | Meta::inner_chr => {
                let text = text.replace("\\\\", "");
                let mut numbers =
                    text.split("\\u{").skip(1).filter_map(|rest| rest.split('}').next());
                if numbers.all(is_character) {
                    continue;
                }
                "this has the number of no character"
            }
            Meta::integer if text.parse::<i32>().is_err() => "this number is too large",
            Meta::repeat_min_max => {
                let numbers =
                    pair.clone().into_inner().filter_map(|it| it.as_str().parse::<u64>().ok());
                if numbers.is_sorted() {
                    continue;
                }
                "this repeats at most fewer times than at least"
            }
            _ => continue,
        };
        let place = reading::pairs::place(&pair).range();
        return Err(Error::rejected(format!("in this grammar: {message}")).at(file, place));
    }
    Ok(())
}

/// Makes one error of pest's first 50 errors about a grammar.
fn explain(file: &File, errors: Vec<pest::error::Error<Meta>>) -> Error {
    let mut errors = errors.into_iter().take(50).map(|error| {
        let error = error.renamed_rules(parser::rename_meta_rule);
        let fault = match error.location {
            InputLocation::Pos(at) => at..at + 1,
            InputLocation::Span((start, end)) => start..end,
        };
        // A character beyond ASCII was probably put there by a word processor, and has its own
        // message.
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
}
