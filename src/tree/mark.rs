//! A node's mark: two hints that the formats for programming languages attach to it.
//!
//! Like a node's place, its mark does not count when trees are compared.

use std::cell::RefCell;

use indexmap::IndexSet;

use super::Text;

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C, align(4))] // so that it is copied as one word
pub struct Mark {
    pub field: Field,
    /// For a node that a script has made, the number of the *model* that says how to write it (see
    /// `formats/code/model.rs`). It is 0 if there is none.
    pub model: u16,
}

/// The name that a child has in its parent, such as `body` or `left`, as an index into `NAMES`.
/// Most children have none, which is index 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Field(u16);

thread_local! {
    /// Only grammars name fields, so there are few, and they are never freed.
    static NAMES: RefCell<IndexSet<Text>> = RefCell::new(IndexSet::from(["".into()]));
}

impl Field {
    #[cfg(feature = "code")]
    pub fn new(name: &str) -> Field {
        let number = NAMES.with_borrow_mut(|names| names.insert_full(name.into()).0);
        Field(number.try_into().unwrap_or_default())
    }

    #[inline(always)]
    pub fn is_named(self) -> bool {
        self.0 != 0
    }

    pub fn name(self) -> Text {
        NAMES.with_borrow(|names| names[usize::from(self.0)].clone())
    }
}
