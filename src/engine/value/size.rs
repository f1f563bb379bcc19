//! Measures values, to limit their size and to count the work of copying them.

use super::Value;
use crate::engine::fault::{Fallible, Fault};
use crate::limits;

/// How much a list or a map holds, counting what is shared each time. Bounding this keeps printing,
/// comparing and dropping one quick and shallow.
#[derive(Clone, Copy, Default)]
pub struct DeepSize {
    pub(super) values: u32,
    pub(super) nesting: u16,
    /// Whether it may hold a tree. This stays true after the tree is taken out.
    pub(super) trees: bool,
}

impl DeepSize {
    pub(super) fn largest(self, other: DeepSize) -> DeepSize {
        let (values, nesting) = (self.values.max(other.values), self.nesting.max(other.nesting));
        DeepSize { values, nesting, trees: self.trees || other.trees }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, value: &Value) -> Fallible<()> {
        let inner = value.deep_size();
        self.values += 1 + inner.values;
        self.nesting = self.nesting.max(inner.nesting);
        self.trees |= inner.trees;
        let is_large = self.values as usize > limits::VALUE / size_of::<Value>();
        if is_large || u32::from(self.nesting) >= limits::VALUE_NESTING {
            return Err(if is_large { too_large("a list or a map") } else { too_deep() });
        }
        Ok(())
    }
}

#[cold]
fn too_deep() -> Fault {
    let limit = limits::VALUE_NESTING;
    Fault::limit(format!("lists and maps are nested deeper than the limit of {limit}"))
        .with_help("build a tree, which can be far deeper")
}

#[cold]
pub(super) fn too_large(what: &str) -> Fault {
    Fault::limit(format!("{what} grew past the limit of {} MiB", limits::VALUE / limits::MIB))
}

#[inline]
pub fn check_length(bytes: usize) -> Fallible<()> {
    if bytes > limits::VALUE { Err(too_large("a text")) } else { Ok(()) }
}

#[inline]
pub fn check_printed(bytes: usize) -> Fallible<()> {
    if bytes > limits::VALUE { Err(too_large("a printed text")) } else { Ok(()) }
}

impl Value {
    /// About how many units of work it takes to copy or search the value.
    #[inline]
    pub fn cost(&self) -> usize {
        match self {
            Value::Text(text) => text.len() / 32,
            Value::List(_) | Value::Map(_) => self.deep_size().values as usize / 2,
            Value::Tree(node) => node.arity() / 2,
            _ => 0,
        }
    }

    /// Whether the value is a tree, or may have one inside.
    #[inline]
    pub fn holds_a_tree(&self) -> bool {
        self.deep_size().trees
    }

    #[inline]
    pub(super) fn deep_size(&self) -> DeepSize {
        let inner = match self {
            Value::List(list) => list.deep_size,
            Value::Map(map) => map.deep_size,
            Value::Routine(bound) => bound.arguments.deep_size,
            other => {
                return DeepSize { trees: matches!(other, Value::Tree(_)), ..DeepSize::default() };
            }
        };
        DeepSize { nesting: inner.nesting + 1, ..inner }
    }
}
