//! What JSON, YAML and TOML share. All three have JSON's tree, in which a key is a node with its
//! value as its only child: `{"a": [1]}` is `object(a(array(1)))`.
//!
//! `numbers.rs` spells numbers, `keys.rs` warns of a repeated key, and `causes.rs` explains syntax
//! errors.

mod causes;
mod keys;
mod numbers;

pub use causes::{template_error, with_cause};
pub use keys::repeated_key;
pub use numbers::{in_radix, is_number, portable};

use crate::tree::{Node, Symbol};

/// The symbols of the two containers, looked up once.
pub struct Labels {
    pub object: Symbol,
    pub array: Symbol,
}

impl Default for Labels {
    fn default() -> Labels {
        Labels { object: Symbol::new("object"), array: Symbol::new("array") }
    }
}

impl Labels {
    pub fn is_object(&self, node: &Node) -> bool {
        node.symbol() == Some(self.object)
    }

    /// Whether a node is written as an array, as a walk's own list is too.
    pub fn is_array(&self, node: &Node) -> bool {
        node.symbol().is_some_and(|it| it == self.array || it == Symbol::LIST)
    }
}

/// Why a child of `object` cannot be written in the format of this name.
pub fn bad_key(format: &str) -> String {
    format!("as {format}: each child of `object` is a key with exactly one value")
}
