//! What a node carries besides its label. Like its place, none of it counts when trees are compared.

use std::cell::RefCell;

use indexmap::IndexSet;

use super::Text;

#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C, align(4))] // so that it is copied as one word
pub struct Mark {
    pub field: Field,
    /// The number that a format has given to the way in which this new node is to be written, or 0.
    pub model: u16,
}

/// The name that a child has in its parent, such as `body` or `left`. Most children have none.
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
