//! The memory for nodes: the allocator's, with a few freed blocks of each small size kept at hand.
//!
//! A rewrite frees a node for each that it makes. An allocator may come back to a freed block only
//! much later, which scatters the tree and doubles the time to go through it again.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::NonNull;

/// Blocks of fewer words than this are kept, and at most so many of each size.
const WORDS: usize = 16;
const MOST: usize = 64;

/// As wide as a pointer at least, and aligned for a number.
pub type Word = u64;
pub type Block = NonNull<Word>;

/// The first of a chain of spare blocks, each of which starts with the next, and how many they are.
type Chain = (Cell<Option<Block>>, Cell<usize>);

struct Spares([Chain; WORDS]);

thread_local! {
    static SPARES: Spares = const { Spares([const { (Cell::new(None), Cell::new(0)) }; WORDS]) };
}

/// A block of so many words, which must be some.
#[inline]
pub fn take(words: usize) -> Block {
    let spare = SPARES.try_with(|spares| pop(spares.0.get(words)?)).ok().flatten();
    spare.unwrap_or_else(|| {
        assert!(words > 0);
        // SAFETY: the layout is not empty.
        let block = unsafe { alloc::alloc(layout(words)) };
        NonNull::new(block.cast()).unwrap_or_else(|| alloc::handle_alloc_error(layout(words)))
    })
}

/// # Safety
/// [`take`] gave the block for so many words, and nothing uses it any more.
#[inline]
pub unsafe fn give_back(block: Block, words: usize) {
    let keep = |spares: &Spares| {
        let (first, count) = spares.0.get(words).filter(|(_, count)| count.get() < MOST)?;
        count.set(count.get() + 1);
        // SAFETY: the block has a word, and is ours now.
        unsafe { block.cast().write(first.replace(Some(block))) };
        Some(())
    };
    // A node may outlive the spares when its thread ends.
    if SPARES.try_with(keep) != Ok(Some(())) {
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(block.as_ptr().cast(), layout(words)) }
    }
}

#[inline]
fn pop((first, count): &Chain) -> Option<Block> {
    let block = first.get()?;
    // SAFETY: `give_back` wrote the next one there.
    first.set(unsafe { block.cast().read() });
    count.set(count.get() - 1);
    Some(block)
}

#[inline]
fn layout(words: usize) -> Layout {
    Layout::array::<Word>(words).expect("a node that fits in memory")
}

impl Drop for Spares {
    fn drop(&mut self) {
        for (words, chain) in self.0.iter().enumerate() {
            while let Some(block) = pop(chain) {
                // SAFETY: each chain has the blocks of its own size.
                unsafe { alloc::dealloc(block.as_ptr().cast(), layout(words)) }
            }
        }
    }
}
