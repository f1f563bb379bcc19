//! Reports a name that stands for no value, with what may have been meant.

use super::call::{Meaning, SPECIAL};
use super::{MISTAKE, Resolver, text_of};
use crate::error::Error;
use crate::script::Form;
use crate::script::vocabulary::{Builtin, Observer};
use crate::tree::Node;

impl Resolver<'_> {
    pub(super) fn unknown(&mut self, name: &Node, meaning: &Meaning) -> Form {
        let text = text_of(name);
        if self.may_be_skipped(&text) {
            return MISTAKE;
        }
        let error = Error::rejected(format!("unknown name `{text}`"));
        let advice = crate::formats::walk::instead_of(&text);
        let error = match meaning {
            Meaning::Pattern => Error::rejected(format!("`{text}` is a pattern, and has no value"))
                .with_help(format!(
                    "test for it with `x is {text}`, or build a node with `\"{text}\"(...)`"
                )),
            _ if matches!(&*text, "print" | "println" | "warn") => {
                error.with_help(format!("it is a statement, and takes one value: `{text} a + b;`"))
            }
            _ if matches!(&*text, "find" | "rewrite") => {
                error.with_help(format!("it starts a rule, with a space after it: `{text} P => …`"))
            }
            _ if &*text == "main" => {
                error.with_help("`main` is the statements outside any walk, and there are none")
            }
            _ if self.has_declared(&text) => error.with_help(
                "it is not in scope here; a pattern's names hold in its branch, \
                 and a state's first value cannot use a `let`",
            ),
            _ if advice.is_some() => error.with_help(advice.unwrap_or_default()),
            _ if matches!(&*text, "left" | "right" | "key" | "isEmpty") => {
                error.with_help("`use binary;` gives `left`, `right`, `key()` and `isEmpty()`")
            }
            // A suggestion takes a search of all names, and only the first few errors are shown.
            _ if self.collected.errors.len() > 100 => error,
            _ => {
                let own = self.scope.names().chain(
                    self.declarations
                        .visible(self.file, self.modules)
                        .into_iter()
                        .map(|it| it.name),
                );
                let standard = Observer::names().chain(Builtin::names()).chain(SPECIAL);
                let standard =
                    standard.map(String::from).chain(self.hosted.iter().map(|it| it.0.clone()));
                let names = own.map(|name| name.to_string()).chain(standard);
                error.suggesting(&text, names).or_help(&format!(
                    "declare it, or write `\"{text}\"` for text and `\"{text}\"(...)` for a node"
                ))
            }
        };
        self.report(name, error);
        MISTAKE
    }
}
