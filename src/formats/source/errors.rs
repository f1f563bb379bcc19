//! Words Source's syntax errors for a student.
//!
//! pest says only where it stopped and which rules it expected. From those and the text nearby,
//! this file recognises common mistakes and JavaScript that Source §2 lacks. The last resort is to
//! say what was expected.

use super::Rule;
use super::unsupported::{
    AFTER_AN_OPERAND, AS_A_PARAMETER, AS_AN_OPERAND, ASSIGNMENT, PAIRS, Table, WORDS, refusal,
};
use crate::error::Error;
use crate::file::File;
use crate::formats::reading::{Failure, LINE_ENDS, next_token, without_final_comments};

pub fn explain(file: &File, failure: &Failure<Rule>) -> Error {
    let (before, rest) = file.text.split_at(failure.at);
    let stop = Stop {
        file,
        failure,
        before: without_final_comments(before),
        token: next_token(rest),
        rest,
    };
    stop.module_mistake()
        .or_else(|| stop.trailing_comma())
        .or_else(|| stop.common_mistake())
        .or_else(|| stop.other_javascript())
        .unwrap_or_else(|| stop.expectation())
}

/// Where the parser stopped.
struct Stop<'a> {
    file: &'a File,
    failure: &'a Failure<Rule>,
    /// The text before that point, without the space and the comments at its end.
    before: &'a str,
    /// The word or the character at that point.
    token: &'a str,
    /// The text from that point on.
    rest: &'a str,
}

impl Stop<'_> {
    fn expects(&self, rule: Rule) -> bool {
        self.failure.expected.contains(&rule)
    }

    /// Whether an expression should have started here.
    fn wants_operand(&self) -> bool {
        let starts = [Rule::expression, Rule::group, Rule::expression_statement, Rule::program];
        !self.expects(Rule::operator) && starts.into_iter().any(|rule| self.expects(rule))
    }

    /// Whether a name was expected here, and not any expression.
    fn wants_name(&self) -> bool {
        self.expects(Rule::name) && !self.wants_operand()
    }

    /// Whether this is inside the value of a `return` or a `const`, where no statement can start.
    fn is_in_a_value(&self) -> bool {
        let statement = self.before.rsplit([';', '{', '}', '\n']).next().unwrap_or_default();
        ["return", "const", ":"].contains(&next_token(statement.trim_start()))
    }

    /// An error at the token.
    fn here(&self, message: &str, help: &str) -> Error {
        let at = self.failure.at;
        Error::rejected(message).at(self.file, at..at + self.token.len()).with_help(help)
    }

    /// Recognises `require`, and an import in the wrong form or position.
    fn module_mistake(&self) -> Option<Error> {
        const FORM: &str = "write `import { a, b as c } from \"module\";`";
        let start = self.before.rfind([';', '\n']).map_or(0, |at| at + 1);
        let statement = self.file.text[start..].split(';').next().unwrap_or_default();
        let required = statement.split_once("require(").filter(|(first, _)| !first.contains("//"));
        let module = required.and_then(|(_, rest)| rest.trim_start().strip_prefix(['"', '\'']));
        let (message, help) = match module {
            Some(module) if module.starts_with("sicp") => (
                "`require` is not needed: the names of `sicp` are predeclared",
                "remove this statement",
            ),
            Some(_) => ("`require` is not part of Source", FORM),
            None if self.expects(Rule::open_block) => {
                ("an import lists the names that it needs, in braces", FORM)
            }
            None if self.token == "import" && self.wants_operand() => (
                "an import belongs outside every function and block",
                "move it to the top of the file",
            ),
            None => return None,
        };
        Some(self.here(message, help))
    }

    fn trailing_comma(&self) -> Option<Error> {
        let at = self.before.strip_suffix(',').filter(|_| [")", "}"].contains(&self.token))?.len();
        let error = Error::rejected("a trailing comma is not part of Source §2");
        Some(error.at(self.file, at..at + 1).with_help("remove it"))
    }

    fn common_mistake(&self) -> Option<Error> {
        let Stop { before, token, rest, .. } = *self;
        let is_word = token.starts_with(char::is_alphabetic);
        let is_octal = token.len() > 1 && token.starts_with('0');
        let (message, help) = match token {
            "=" if rest.starts_with("=>")
                && self.file.text[before.len()..self.failure.at].contains(LINE_ENDS) =>
            {
                (
                    "a line cannot end just before `=>`",
                    "move the `=>` up, and break the line after it",
                )
            }
            ";" | "}" | "\n" | "\r" | "\u{2028}" | "\u{2029}" | "/"
                if before.ends_with("return") =>
            {
                (
                    "`return` needs a value on the same line",
                    "write `return undefined;` to return nothing",
                )
            }
            _ if is_word && self.wants_name() => (
                &*format!("`{token}` is a reserved word, so it cannot be a name"),
                "choose another name",
            ),
            ";" if self.expects(Rule::block) && rest[1..].trim_start().starts_with('{') => {
                ("expected `{`, but found `;`", "remove this `;`")
            }
            "=" if (self.expects(Rule::close) || self.is_in_a_value())
                && self.expects(Rule::operator)
                && !rest[1..].starts_with(['=', '<', '>']) =>
            {
                (&*refusal(ASSIGNMENT, "="), "to compare, write `===`")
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
        Some(self.here(message, help))
    }

    /// Recognises a word or a sign in the tables of `unsupported.rs`.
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
                let message = refusal(what, found);
                Some(
                    Error::rejected(message).at(self.file, at..at + found.len()).with_help(instead),
                )
            })
        };
        look_up(WORDS, &|word| word == self.token)
            .or_else(|| look_up(signs, &|sign| self.file.text[at..].starts_with(sign)))
    }

    /// Says what was expected.
    fn expectation(&self) -> Error {
        self.failure.explain(self.file, |rule| {
            Some(match rule {
                Rule::semicolon => "`;`",
                Rule::equals => "`=` and a value",
                Rule::from => "`from`",
                Rule::string if self.before.ends_with("from") => "a module's name in quotes",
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
