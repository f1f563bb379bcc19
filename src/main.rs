//! The `sitta` command.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::process::ExitCode;

use mimalloc::MiMalloc;

fn main() -> ExitCode {
    sitta::cli::main()
}

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

/// mimalloc, but where the system gives no more memory it ends with a message and not an abort.
struct Refusing;

// SAFETY: each method hands its arguments to mimalloc, and its result back, unchanged.
unsafe impl GlobalAlloc for Refusing {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // Every block is aligned for a word, and asking for an alignment takes twice as long.
        granted(match layout.align() <= align_of::<usize>() {
            true => unsafe { libmimalloc_sys::mi_malloc(layout.size()).cast() },
            false => unsafe { MiMalloc.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(memory, layout, size) })
    }
}

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { out_of_memory() } else { memory }
}

#[cold]
fn out_of_memory() -> ! {
    let message = b"sitta: stopped at the limit that the system sets on memory\n";
    std::io::stderr().write_all(message).unwrap_or_default();
    std::process::exit(4)
}
