//! Tests a value against a pattern, and binds the pattern's variables.
//!
//! Most patterns only ask for labels and arities at fixed places. Those are an [`Outline`], which is
//! checked without touching the machine, and bind only once it fits. The rest take a search.

mod outline;
mod search;
mod test;

pub use outline::Outline;
pub use test::Test;

use super::fault::Fallible;
use super::machine::Machine;
use super::value::Value;
use crate::tree::Node;
use outline::Binding;
use search::Search;

pub struct Matcher {
    test: Test,
    /// What a node must look like.
    outline: Outline,
    /// None if it takes a search to find them, and to tell whether a node that fits matches.
    bindings: Option<Box<[Binding]>>,
}

impl Matcher {
    pub fn new(test: Test) -> Matcher {
        let mut bindings = Vec::new();
        match Outline::new(&test, &[], &mut bindings) {
            Some(outline) => Matcher { test, outline, bindings: Some(bindings.into()) },
            None => Matcher { test, outline: Outline::ANY, bindings: None },
        }
    }

    /// The outline, if a node that fits it matches and binds nothing.
    pub fn into_outline(self) -> Result<Outline, Matcher> {
        if self.is_settled() { Ok(self.outline) } else { Err(self) }
    }

    /// Whether [`Matcher::fits`] is all that there is to do.
    #[inline(always)]
    pub fn is_settled(&self) -> bool {
        self.bindings.as_ref().is_some_and(|bindings| bindings.is_empty())
    }

    /// The first half of matching a node.
    #[inline(always)]
    pub fn fits(&self, node: &Node) -> bool {
        self.outline.fits(node)
    }

    /// The same, for a node whose label is known to be one that the pattern allows.
    #[inline(always)]
    pub fn fits_below(&self, node: &Node) -> bool {
        self.outline.fits_below(node)
    }

    /// The second half, for a node that fits.
    #[inline(always)]
    pub fn bind(&self, machine: &mut Machine, node: &Node) -> Fallible<bool> {
        let Some(bindings) = &self.bindings else { return Search::node(machine, &self.test, node) };
        bindings.iter().try_for_each(|binding| binding.bind(machine, node)).map(|()| true)
    }

    #[inline(always)]
    pub fn matches(&self, machine: &mut Machine, value: &Value) -> Fallible<bool> {
        match value {
            Value::Tree(node) => Ok(self.fits(node) && self.bind(machine, node)?),
            _ => Search::value(machine, &self.test, value),
        }
    }
}
