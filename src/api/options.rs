//! How to run a script.

use super::Tree;
use crate::engine::Value;
use crate::error::Result;
use crate::file::File;
use crate::formats::{self, Format};
use crate::limits;

type Writer = fn(&Tree, &str) -> Result<String>;

/// How to run a [`Script`](super::Script). The defaults are those of `sitta run`.
///
/// ```
/// let options = sitta::Options::default().argument("key", "7").visit_limit(1_000);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) walk: Option<String>,
    pub(crate) arguments: Vec<(String, String)>,
    pub(crate) step_limit: Option<u64>,
    pub(crate) visit_limit: Option<u64>,
    pub(crate) seed: Option<u64>,
    pub(crate) result_only: bool,
    /// What `write` calls, if it is to know more than the formats.
    pub(crate) writer: Option<Writer>,
}

impl Options {
    /// Runs the walk of this name, as `--walk` does.
    pub fn walk(mut self, name: &str) -> Options {
        self.walk = Some(name.to_owned());
        self
    }

    /// Gives a parameter its value, written as for `--arg`.
    pub fn argument(mut self, name: &str, value: &str) -> Options {
        self.arguments.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Allows this many steps, as `--limit` does.
    pub fn step_limit(mut self, steps: u64) -> Options {
        self.step_limit = Some(steps);
        self
    }

    /// Allows this many visits between two steps, as `--max-visits` does.
    pub fn visit_limit(mut self, visits: u64) -> Options {
        self.visit_limit = Some(visits);
        self
    }

    /// Makes `random()` give the same numbers in each run, as `--seed` does.
    pub fn seed(mut self, seed: u64) -> Options {
        self.seed = Some(seed);
        self
    }

    /// Takes the steps without printing or explaining them, as `--result` does.
    pub fn result_only(mut self) -> Options {
        self.result_only = true;
        self
    }

    pub(crate) fn steps_allowed(&self) -> u64 {
        self.step_limit.unwrap_or(if self.result_only {
            limits::STEPS_UNSEEN
        } else {
            limits::STEPS_SHOWN
        })
    }

    /// An argument is a JSON object, or a tree in term notation, or else plain text. So is a number
    /// that would print in another way, like `007`.
    pub(crate) fn argument_values(&self) -> Vec<(String, Value)> {
        let value = |text: &str| {
            let json = text.starts_with('{');
            let tree =
                formats::read(&File::new("", text), if json { Format::Json } else { Format::Term })
                    .ok();
            tree.and_then(|tree| Value::of_tree(&tree.without_places(), json))
                .filter(|value| !matches!(value, Value::Number(_)) || value.brief() == text.trim())
                .unwrap_or_else(|| text.into())
        };
        self.arguments.iter().map(|(name, text)| (name.clone(), value(text))).collect()
    }
}
