//! Syntax errors in a student's words, and the JavaScript that Source §2 leaves out, by name.

use super::Rule;
use crate::error::{Error, File};
use crate::formats::scanner::next_token;
use crate::formats::syntax::Failure;

/// Tokens, what they are called, and what to write instead.
type Table = &'static [(&'static [&'static str], &'static str, &'static str)];

const NEW_NAME: &str =
    "names never change; declare a new one with `const`, or pass the new value to a function";
const PAIRS: &str = "build data with `pair` and `list`, and take it apart with `head` and `tail`";

const WORDS: Table = &[
    (&["let", "var"], "`{}`", "declare the name with `const`"),
    (&["for", "while", "do"], "a `{}` loop", "write a function that calls itself"),
    (&["break", "continue"], "`{}`", "use `return` to leave a function"),
    (&["switch", "case", "default"], "`{}`", "use `if` and `else`, or `? :`"),
    (
        &["import", "export"],
        "`{}`",
        "the stepper has no modules; declare what you need in this file",
    ),
    (&["class", "new", "this", "super", "delete", "in", "instanceof", "with"], "`{}`", PAIRS),
    (&["throw", "try", "catch", "finally"], "`{}`", "call `error` to stop the program"),
    (&["typeof"], "`{}`", "use `is_number`, `is_string`, `is_boolean`, `is_function` or `is_pair`"),
    (&["void"], "`{}`", "write `undefined`"),
    (&["await", "yield"], "`{}`", "use plain functions"),
    (&["function"], "a `function` expression", "write an arrow function, such as `x => x + 1`"),
];

/// What may follow a whole operand. A longer sign comes before one that it starts with.
const AFTER_AN_OPERAND: Table = &[
    (&["=>"], "this kind of parameter list", "give plain names, as in `(x, y) => x + y`"),
    (&["=="], "`==`", "write `===`"),
    (&["!="], "`!=`", "write `!==`"),
    (&["**"], "`**`", "write `math_pow(x, y)`"),
    (&["++", "--", "+=", "-=", "*=", "/=", "%=", "="], "assignment with `{}`", NEW_NAME),
    (&["??"], "`??`", "use `is_null` and `? :`"),
    (
        &["<<", ">>", "&", "|", "^"],
        "the bitwise operator `{}`",
        "use `&&` and `||` for booleans, and arithmetic for numbers",
    ),
    (&["["], "array access with `[ ]`", "use `list_ref` on a list, or `char_at` on a string"),
    (
        &["?.", "."],
        "property access with `{}`",
        "write `math_sqrt` for `Math.sqrt`, `display` for `console.log`, and `length(xs)` for `xs.length`",
    ),
];

const AS_AN_OPERAND: Table = &[
    (&["["], "an array", PAIRS),
    (&["{"], "an object", PAIRS),
    (&["..."], "`...`", "pass a list instead"),
    (&["++", "--"], "assignment with `{}`", NEW_NAME),
    (&["+"], "`+` before a value", "leave it out"),
    (&["~"], "the bitwise operator `~`", "use `!` for booleans, and arithmetic for numbers"),
];

const AS_A_PARAMETER: Table = &[
    (&["..."], "a rest parameter, `...`,", "pass a list instead"),
    (&["[", "{"], "destructuring", "declare one plain name, and use `head` and `tail`"),
];

pub fn explain(file: &File, failure: &Failure<Rule>) -> Error {
    let (before, rest) = file.text.split_at(failure.at);
    let (before, token) = (before.trim_end(), next_token(rest));
    let expects = |rule| failure.expected.contains(&rule);
    let here = |message: &str, help: &str| {
        Error::rejected(message).at(file, failure.at..failure.at + token.len()).with_help(help)
    };
    let look_up = |table: Table, matches: &dyn Fn(&str) -> bool| {
        table.iter().find_map(|(tokens, what, instead)| {
            let found = tokens.iter().find(|candidate| matches(candidate))?;
            let error =
                Error::rejected(format!("{} is not part of Source §2", what.replace("{}", found)));
            Some(error.at(file, failure.at..failure.at + found.len()).with_help(instead))
        })
    };
    let sign = |table| look_up(table, &|sign| rest.starts_with(sign));
    let after_operand = expects(Rule::operator);
    let wants_operand = !after_operand
        && failure.expected.iter().any(|rule| describe(*rule) == Some("an expression"));
    let wants_statement = expects(Rule::if_statement) && expects(Rule::expression_statement)
        || expects(Rule::program);
    let wants_name = !wants_operand && expects(Rule::name);

    let special = match token {
        _ if before.ends_with("return") => Some(here(
            "`return` needs a value on the same line",
            "write `return undefined;` to return nothing",
        ))
        .filter(|_| rest.starts_with([';', '}', '\n']) || rest.starts_with("//")),
        _ if wants_name && token.starts_with(char::is_alphabetic) => Some(here(
            &format!("`{token}` is a reserved word, so it cannot be a name"),
            "choose another name",
        )),
        _ if wants_name => sign(AS_A_PARAMETER),
        _ if expects(Rule::block) && !wants_operand && !wants_statement && !rest.is_empty() => {
            Some(here(
                "expected `{`: Source §2 needs braces here",
                "write `{ ... }` around the statements",
            ))
        }
        "else" => Some(here(
            "this `else` follows no `if`",
            "write `if (...) { ... } else { ... }`, with no `;` between",
        )),
        "if" => Some(here("`if` is a statement, and has no value", "write `test ? a : b`")),
        ";" if wants_statement => {
            Some(here("an empty statement is not part of Source §2", "remove this `;`"))
        }
        "," if expects(Rule::semicolon) => Some(here(
            "a `,` here is not part of Source §2",
            "write one declaration or expression in each statement",
        )),
        ":" if expects(Rule::semicolon) => {
            Some(here("an object or a label is not part of Source §2", PAIRS))
        }
        "=" if expects(Rule::close) && !after_operand => Some(here(
            "a default value for a parameter is not part of Source §2",
            "pass every argument",
        )),
        "`" if rest[1..].split('`').next().is_some_and(|inside| inside.contains("${")) => {
            Some(here(
                "`${...}` in a string is not part of Source §2",
                "join strings with `+` and `stringify`",
            ))
        }
        _ if token.starts_with(|first: char| first.is_ascii_digit()) && wants_operand
            || is_bad_number(token) =>
        {
            Some(here(
                &format!("`{token}` is not a number that Source §2 can read"),
                "write plain digits, with no `0` in front",
            ))
        }
        _ => None,
    };
    special
        .or_else(|| look_up(WORDS, &|word| word == token))
        .or_else(|| {
            sign(if after_operand {
                AFTER_AN_OPERAND
            } else if wants_operand || wants_statement {
                AS_AN_OPERAND
            } else {
                &[]
            })
        })
        .unwrap_or_else(|| {
            let only_statement = |rule| (rule == failure.expected[0]).then_some("a statement");
            match wants_statement && !expects(Rule::close_block) {
                true => failure.explain(file, only_statement),
                false if wants_statement => {
                    failure.explain(file, |rule| (rule == Rule::close_block).then_some("`}`"))
                }
                false => failure.explain(file, describe),
            }
        })
}

fn is_bad_number(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit())
        && (token.parse::<f64>().is_err() || token.len() > 1 && token.starts_with('0'))
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::semicolon => "`;`",
        Rule::equals => "`=` and a value",
        Rule::colon => "`:`",
        Rule::open | Rule::parameters => "`(`",
        Rule::close => "`)`",
        Rule::close_block => "`}`",
        Rule::name => "a name",
        Rule::expression | Rule::group | Rule::expression_statement => "an expression",
        _ => return None,
    })
}
