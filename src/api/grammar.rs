//! A user's grammar, which reads a language that is not among the formats.

use std::fmt;
use std::rc::Rc;

use super::Tree;
use crate::error::Result;
use crate::file::File;
use crate::formats::decode::decode;
use crate::formats::{Reader, grammar};

/// A [pest](https://pest.rs) grammar. Each rule that matches makes a node, and one with no rule
/// inside it holds its text.
///
/// ```
/// use sitta::{Format, Grammar};
///
/// let rules = r#"sum = { number ~ "+" ~ number } number = { ASCII_DIGIT+ }"#;
/// let tree = Grammar::new("sums.pest", rules, None)?.read("input", "1+23")?;
/// assert_eq!(tree.write(Format::Term)?, r#"sum(number("1"), number("23"))"#);
/// # Ok::<(), sitta::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar(pub(crate) Reader);

impl Grammar {
    /// Checks a grammar. It starts at `rule`, or else at its first rule with `SOI`, or else at its
    /// first. `name` stands for the text in errors, as a file's name would.
    pub fn new(name: &str, text: &str, rule: Option<&str>) -> Result<Grammar> {
        Grammar::of_file(&decode(name, text.into())?, rule)
    }

    /// Reads a tree, as [`Tree::read`] does in a format.
    pub fn read(&self, name: &str, text: &str) -> Result<Tree> {
        Tree::read_with(decode(name, text.into())?, self.0.clone())
    }

    pub(crate) fn of_file(file: &File, rule: Option<&str>) -> Result<Grammar> {
        Ok(Grammar(Reader::Grammar(Rc::new(grammar::Grammar::new(file, rule)?))))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").finish_non_exhaustive()
    }
}
