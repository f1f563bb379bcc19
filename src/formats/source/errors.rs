//! Syntax errors in a student's words, and the JavaScript that Source §2 leaves out, by name.

use super::Rule;
use crate::error::{Error, File};
use crate::formats::reading::{Failure, next_token};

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
    (
        &["=>"],
        "what stands before this `=>`",
        "give plain names, as in `(x, y) => x + y`, and put brackets around a function that is an operand",
    ),
    (&["=<"], "`=<`", "write `<=`"),
    (&["=="], "`==`", "write `===`"),
    (&["!="], "`!=`", "write `!==`"),
    (&["**", "^"], "`{}`", "for a power, write `math_pow(x, y)`"),
    (&["++", "--", "+=", "-=", "*=", "/=", "%=", "="], "assignment with `{}`", NEW_NAME),
    (&["??"], "`??`", "use `is_null` and `? :`"),
    (
        &["<<", ">>", "&", "|"],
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
    let stop = Stop { file, failure, before: before.trim_end(), token: next_token(rest), rest };
    stop.common_mistake().or_else(|| stop.other_javascript()).unwrap_or_else(|| stop.expectation())
}

/// Where the parser stopped.
struct Stop<'a> {
    file: &'a File,
    failure: &'a Failure<Rule>,
    before: &'a str,
    token: &'a str,
    rest: &'a str,
}

impl Stop<'_> {
    fn expects(&self, rule: Rule) -> bool {
        self.failure.expected.contains(&rule)
    }

    fn wants_operand(&self) -> bool {
        let starts = [Rule::expression, Rule::group, Rule::expression_statement, Rule::program];
        !self.expects(Rule::operator) && starts.into_iter().any(|rule| self.expects(rule))
    }

    fn wants_name(&self) -> bool {
        self.expects(Rule::name) && !self.wants_operand()
    }

    fn common_mistake(&self) -> Option<Error> {
        let Stop { before, token, rest, .. } = *self;
        let is_word = token.starts_with(char::is_alphabetic);
        let is_octal = token.len() > 1 && token.starts_with('0');
        let (message, help) = match token {
            ";" | "}" | "\n" | "/" if before.ends_with("return") => (
                "`return` needs a value on the same line",
                "write `return undefined;` to return nothing",
            ),
            _ if is_word && self.wants_name() => (
                &*format!("`{token}` is a reserved word, so it cannot be a name"),
                "choose another name",
            ),
            ";" if self.expects(Rule::block) && rest[1..].trim_start().starts_with('{') => {
                ("expected `{`, but found `;`", "remove this `;`")
            }
            "=" if self.expects(Rule::close)
                && self.expects(Rule::operator)
                && !rest[1..].starts_with(['=', '<', '>']) =>
            {
                ("assignment with `=` is not part of Source §2", "to compare, write `===`")
            }
            "-" if rest
                .strip_prefix("--")
                .is_some_and(|after| after.starts_with(char::is_numeric)) =>
            {
                ("`--` is not part of Source §2", "for two minus signs, write `- -`")
            }
            "\\" if before.trim_end_matches('(').is_empty() => (
                "a Source program cannot start with `\\`",
                "for a lambda term, say `--from lambda`",
            ),
            _ if self.expects(Rule::block) && !self.wants_operand() && !rest.is_empty() => (
                "expected `{`: Source §2 needs braces here",
                "write `{ ... }` around the statements",
            ),
            "else" => {
                ("this `else` follows no `if`", "look for a missing `}` or an extra `;` before it")
            }
            "if" if !self.expects(Rule::semicolon) => {
                ("`if` is a statement, and has no value", "write `test ? a : b`")
            }
            ";" if self.wants_operand() && before.ends_with([';', '{', '}']) => {
                ("an empty statement is not part of Source §2", "remove this `;`")
            }
            "," if self.expects(Rule::semicolon) => (
                "a `,` here is not part of Source §2",
                "write one declaration or expression in each statement",
            ),
            ":" if self.expects(Rule::semicolon) => {
                ("an object or a label is not part of Source §2", PAIRS)
            }
            "=" if self.expects(Rule::close) && !self.expects(Rule::operator) => {
                ("a default value for a parameter is not part of Source §2", "pass every argument")
            }
            "`" if rest[1..].split('`').next().is_some_and(|inside| inside.contains("${")) => (
                "`${...}` in a string is not part of Source §2",
                "join strings with `+` and `stringify`",
            ),
            _ if token.starts_with(|first: char| first.is_ascii_digit())
                && (is_octal || token.parse::<f64>().is_err()) =>
            {
                (
                    &*format!("`{token}` is not a number that Source §2 can read"),
                    if is_octal {
                        "write plain digits, with no `0` in front"
                    } else {
                        "write plain digits; a name cannot start with one, and a product needs `*`"
                    },
                )
            }
            _ => return None,
        };
        Some(
            Error::rejected(message)
                .at(self.file, self.failure.at..self.failure.at + token.len())
                .with_help(help),
        )
    }

    fn other_javascript(&self) -> Option<Error> {
        let at = self.failure.at;
        // The `?` of `??` and `?.` has been read as the start of `? :`.
        let (at, signs) = match () {
            () if self.file.text[..at].ends_with('?') && self.rest.starts_with(['?', '.']) => {
                (at - 1, AFTER_AN_OPERAND)
            }
            () if self.expects(Rule::operator) => (at, AFTER_AN_OPERAND),
            () if self.wants_operand() => (at, AS_AN_OPERAND),
            () if self.wants_name() => (at, AS_A_PARAMETER),
            () => (at, &[] as Table),
        };
        let look_up = |table: Table, is_here: &dyn Fn(&str) -> bool| {
            table.iter().find_map(|(tokens, what, instead)| {
                let found = tokens.iter().find(|candidate| is_here(candidate))?;
                let message = format!("{} is not part of Source §2", what.replace("{}", found));
                Some(
                    Error::rejected(message).at(self.file, at..at + found.len()).with_help(instead),
                )
            })
        };
        look_up(WORDS, &|word| word == self.token)
            .or_else(|| look_up(signs, &|sign| self.file.text[at..].starts_with(sign)))
    }

    fn expectation(&self) -> Error {
        self.failure.explain(self.file, |rule| {
            Some(match rule {
                Rule::semicolon => "`;`",
                Rule::equals => "`=` and a value",
                Rule::colon => "`:`",
                Rule::open | Rule::parameters if !self.wants_operand() => "`(`",
                Rule::close => "`)`",
                Rule::close_block => "`}`",
                Rule::name if self.wants_name() => "a name",
                Rule::program => "a statement",
                Rule::expression | Rule::group | Rule::expression_statement => "an expression",
                _ => return None,
            })
        })
    }
}
