//! Patterns, in the form that is quickest to test.
//!
//! Most only ask for labels and arities at fixed places. Those have an [`Outline`], which is checked
//! before anything is bound. The rest take the machine's search.

mod outline;
mod test;

pub use outline::{Binding, Outline};
pub use test::{Shape, Test};

use super::fault::Spot;
use crate::tree::Key;

pub struct Matcher {
    pub test: Test,
    /// What a node must look like.
    pub outline: Outline,
    /// None if it takes a search to tell whether a node that fits matches, and what it binds.
    pub bindings: Option<Box<[Binding]>>,
    pub spot: Spot,
}

impl Matcher {
    pub fn new(test: Test, spot: Spot) -> Matcher {
        let mut bindings = Vec::new();
        match Outline::new(&test, &[], &mut bindings) {
            Some(outline) => Matcher { test, outline, bindings: Some(bindings.into()), spot },
            None => Matcher { test, outline: Outline::ANY, bindings: None, spot },
        }
    }

    /// Whether a node with this key matches, if that is all there is to find out.
    pub fn verdict(&self, key: Key) -> Option<bool> {
        let has_key = self.outline.keys()?.get(key) == Some(&true);
        (!has_key || matches!(self.test, Test::Keys(_))).then_some(has_key)
    }
}
