//! Functions that search text with a regular expression.

use std::cell::RefCell;

use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::Native::{self, Predicate, Two};
use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::Value;
use crate::script::vocabulary::Builtin;

/// How many compiled expressions are kept, and the bytes that one may take.
const KEPT: usize = 64;
const LARGEST: usize = 1 << 20;

thread_local! {
    static COMPILED: RefCell<FxHashMap<String, Regex>> = RefCell::default();
}

pub fn native(builtin: Builtin) -> Option<Native> {
    Some(match builtin {
        Builtin::Matches => Predicate(|text, expression| {
            let text = text.text()?;
            Ok((with_regex(expression, |regex| regex.is_match(&text))?, 1 + text.len()))
        }),
        Builtin::Captures => Two(|text, expression| {
            let text = text.text()?;
            let Some(groups) = with_regex(expression, |regex| regex.captures(&text))? else {
                return Ok(Value::Null);
            };
            Value::list_of(
                groups.iter().skip(1).map(|it| it.map_or(Value::Null, |it| it.as_str().into())),
            )
        }),
        _ => return None,
    })
}

fn with_regex<T>(expression: &Value, search: impl FnOnce(&Regex) -> T) -> Fallible<T> {
    let text = expression.text()?;
    COMPILED.with_borrow_mut(|compiled| {
        if let Some(regex) = compiled.get(&*text) {
            return Ok(search(regex));
        }
        let regex = regex_lite::RegexBuilder::new(&text).size_limit(LARGEST).build();
        let regex = regex.map_err(|error| {
            Fault::new(format!("{} is no regular expression: {error}", expression.brief()))
        })?;
        if compiled.len() == KEPT {
            compiled.clear();
        }
        Ok(search(compiled.entry(text.to_string()).or_insert(regex)))
    })
}
