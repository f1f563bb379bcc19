//! Interned labels.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Text;

/// A name that compares as a number. Each thread has its own table, kept until the thread ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(pub(super) u32);

thread_local! {
    static NAMES: RefCell<IndexSet<Text, FxBuildHasher>> =
        RefCell::new(["[]", "()"].into_iter().map(Text::shared).collect());
}

impl Symbol {
    /// The label of ATerm's `[a, b]`.
    pub const LIST: Symbol = Symbol(0);
    /// The label of ATerm's `(a, b)`.
    pub const TUPLE: Symbol = Symbol(1);

    pub fn new(name: &str) -> Symbol {
        NAMES.with_borrow_mut(|names| {
            let index = names.get_index_of(name);
            Symbol(index.unwrap_or_else(|| names.insert_full(Text::shared(name)).0) as u32)
        })
    }

    pub fn text(self) -> Text {
        NAMES.with_borrow(|names| names[self.0 as usize].clone())
    }
}
