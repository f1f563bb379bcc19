//! Symbols: interned names such as `Add`, which compare as numbers.
//!
//! The first 65,536 symbols of a thread last for ever. Later ones, which come from such things as
//! the keys of large JSON files, count the nodes that have them, and [`Symbol::collect`] frees
//! those that none has.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Text;

/// An index into the thread's table of names.
///
/// A symbol is valid while some node has it as its label, and otherwise only until the next call of
/// [`Symbol::collect`]. Code that stores a symbol must therefore also keep such a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(pub(super) u32);

/// The number of symbols that are never freed, which spares most nodes the counting.
const LASTING: u32 = 1 << 16;

#[derive(Default)]
struct Table {
    numbers: FxHashMap<Text, u32>,
    /// Each symbol's name, and the number of nodes that have it. Lasting symbols are not counted.
    entries: Vec<(Text, usize)>,
    /// The numbers of freed symbols, for reuse.
    vacant: Vec<u32>,
    /// How many interned texts the last collection left.
    survivors: usize,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::new({
        let mut table = Table::default();
        for name in ["[]", "()"] {
            table.add(name);
        }
        table
    });
}

impl Symbol {
    /// The label of ATerm's `[a, b]`.
    pub const LIST: Symbol = Symbol(0);
    /// The label of ATerm's `(a, b)`.
    pub const TUPLE: Symbol = Symbol(1);

    pub fn new(name: &str) -> Symbol {
        TABLE.with_borrow_mut(|table| {
            Symbol(table.numbers.get(name).copied().unwrap_or_else(|| table.add(name)))
        })
    }

    #[inline]
    pub fn text(self) -> Text {
        TABLE.with_borrow(|table| table.entries[self.0 as usize].0.clone())
    }

    #[inline]
    pub fn is(self, name: &str) -> bool {
        TABLE.with_borrow(|table| *table.entries[self.0 as usize].0 == *name)
    }

    /// Frees the symbols that no node has, and the interned texts that nothing holds. It does
    /// nothing until the number of interned texts has doubled, so it is cheap to call often.
    pub fn collect() {
        TABLE.with_borrow_mut(|Table { numbers, entries, vacant, survivors }| {
            if Text::count_interned() < 2 * (*survivors).max(LASTING as usize) {
                return;
            }
            let nameless = Text::from("");
            numbers.retain(|_, number| {
                let (name, nodes) = &mut entries[*number as usize];
                let is_kept = *number < LASTING || *nodes > 0;
                if !is_kept {
                    *name = nameless.clone();
                    vacant.push(*number);
                }
                is_kept
            });
            Text::free_interned();
            *survivors = Text::count_interned();
        });
    }

    /// Adds `change` to the number of nodes that have this symbol.
    #[inline(always)]
    pub(super) fn count(self, change: isize) {
        if self.0 >= LASTING {
            self.count_in_table(change);
        }
    }

    #[cold]
    fn count_in_table(self, change: isize) {
        // A node may outlive the table when its thread ends.
        let _ = TABLE.try_with(|table| {
            let nodes = &mut table.borrow_mut().entries[self.0 as usize].1;
            *nodes = nodes.wrapping_add_signed(change);
        });
    }
}

impl Table {
    fn add(&mut self, name: &str) -> u32 {
        let name = Text::shared(name);
        let number = self.vacant.pop().unwrap_or(self.entries.len() as u32);
        match self.entries.get_mut(number as usize) {
            Some(entry) => entry.0 = name.clone(),
            None => self.entries.push((name.clone(), 0)),
        }
        self.numbers.insert(name, number);
        number
    }
}

#[cfg(test)]
mod tests {
    use crate::tree::{Label, Node, Place, Symbol, Text};

    #[test]
    fn names_that_no_node_has_are_freed() {
        let leaf = |number| Node::leaf(Label::symbol(&format!("key{number}")), Place::default());
        let mut kept = Vec::new();
        for file in 0..10 {
            Symbol::collect();
            kept.extend((0..40_000).map(|key| leaf(40_000 * file + key)).collect::<Vec<_>>().pop());
        }
        assert!(Text::count_interned() < 200_000);
        for (file, node) in (1..).zip(kept) {
            assert_eq!(*node.label().text(), format!("key{}", 40_000 * file - 1));
            assert!(node == leaf(40_000 * file - 1));
        }
    }
}
