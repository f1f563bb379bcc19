//! Allocates the memory for nodes, with a short free list for each small size.
//!
//! A rewrite frees a node for each one that it makes. The global allocator may reuse a freed block
//! only much later, which scatters the tree and doubles the time to go through it again. A free
//! list reuses the block at once.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::NonNull;

/// Blocks of fewer words than this have a free list.
const SIZES: usize = 16;
/// The greatest length of a free list.
const MOST_SPARES: usize = 64;

/// The unit of a block's size. It is at least as wide as a pointer, and aligned for an `f64`.
pub type Word = u64;
pub type Block = NonNull<Word>;

/// The first spare block, and the length of the list. Each spare block starts with a pointer to the
/// next.
type FreeList = (Cell<Option<Block>>, Cell<usize>);

/// The free lists, indexed by the size of their blocks.
struct Spares([FreeList; SIZES]);

thread_local! {
    static SPARES: Spares = const { Spares([const { (Cell::new(None), Cell::new(0)) }; SIZES]) };
}

/// Allocates a block of `words` words, which must not be 0.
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

/// Frees a block, or keeps it as a spare.
///
/// # Safety
/// [`take`] gave the block for the same number of words, and nothing uses it any more.
#[inline]
pub unsafe fn give_back(block: Block, words: usize) {
    let keep = |spares: &Spares| {
        let (first, count) = spares.0.get(words).filter(|(_, count)| count.get() < MOST_SPARES)?;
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
fn pop((first, count): &FreeList) -> Option<Block> {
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
        for (words, list) in self.0.iter().enumerate() {
            while let Some(block) = pop(list) {
                // SAFETY: each list has the blocks of its own size.
                unsafe { alloc::dealloc(block.as_ptr().cast(), layout(words)) }
            }
        }
    }
}
