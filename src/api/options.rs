//! The options of a run, and how the text of an argument becomes a value.

use super::Tree;
use crate::engine::Value;
use crate::error::Result;
use crate::file::File;
use crate::formats::{self, Format};
use crate::limits;
use crate::tree::Label;

type Writer = fn(&Tree, &str) -> Result<String>;

/// A value for a parameter, as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: String,
    pub text: String,
    /// Whether the value is plain text, even if it looks like a number or a tree.
    pub is_text: bool,
}

/// How to run a [`Script`](super::Script). The defaults are those of `sitta run`.
///
/// ```
/// let options = sitta::Options::default().argument("key", "7").visit_limit(1_000);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) walk: Option<String>,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) step_limit: Option<u64>,
    pub(crate) visit_limit: Option<u64>,
    pub(crate) seed: Option<u64>,
    pub(crate) result_only: bool,
    /// Replaces [`Tree::write_as`] for a script's `write(t, format)`. A session sets this to add
    /// the drawings that `--to` also takes, which `api` knows nothing of.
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
        self.arguments.push(Argument { name: name.into(), text: value.into(), is_text: false });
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

    pub(crate) fn argument_values(&self) -> Vec<(String, Value)> {
        let value = |it: &Argument| it.parsed().unwrap_or_else(|| (&*it.text).into());
        self.arguments.iter().map(|it| (it.name.clone(), value(it))).collect()
    }
}

impl Argument {
    /// Reads the argument as a JSON object, or as a tree in term notation. It gives none if the
    /// argument is plain text. A number keeps its spelling, but one like `007` is text.
    fn parsed(&self) -> Option<Value> {
        let json = self.text.starts_with('{');
        let format = if json { Format::Json } else { Format::Term };
        let tree =
            formats::read(&File::new("", &*self.text), format).ok().filter(|_| !self.is_text)?;
        let digits = self.text.trim().trim_start_matches('-').as_bytes();
        match (tree.label(), digits) {
            (Label::Spelled(_), [b'0', b'0'..=b'9', ..]) => None,
            (spelled @ Label::Spelled(_), _) if spelled.key() == Label::NUMBER => {
                Some(Value::Long(spelled.clone().into()))
            }
            _ => Value::of_tree(&tree.without_places(), json),
        }
    }
}
