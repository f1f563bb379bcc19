//! The entry point of the `sitta` command, and its memory allocator. The command itself is `cli/`.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::process::ExitCode;

use mimalloc::MiMalloc;

fn main() -> ExitCode {
    // SAFETY: no parser exists yet, and all four functions use the same allocator.
    #[cfg(feature = "code")]
    unsafe {
        tree_sitter::set_allocator(
            Some(for_c::malloc),
            Some(for_c::calloc),
            Some(for_c::realloc),
            Some(libmimalloc_sys::mi_free),
        )
    };
    let code = sitta::cli::main();
    if code == ExitCode::SUCCESS {
        // All output is written, so skip the exit handlers: the system takes the memory back faster
        // than mimalloc would free it.
        signal_hook::low_level::exit(0)
    }
    code
}

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// A wrapper of mimalloc that exits with a message, and does not abort, when memory runs out.
struct Allocator;

// SAFETY: each method hands back what mimalloc gives for that alignment and at least that size.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = rounded(layout.size());
        // Every block is aligned for a word, and asking for an alignment takes twice as long.
        non_null_or_exit(match layout.align() <= align_of::<usize>() {
            true => unsafe { libmimalloc_sys::mi_malloc(size).cast() },
            false => unsafe { libmimalloc_sys::mi_malloc_aligned(size, layout.align()).cast() },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        non_null_or_exit(match layout.align() <= align_of::<usize>() {
            true => unsafe { libmimalloc_sys::mi_realloc(memory.cast(), rounded(size)).cast() },
            false => unsafe { MiMalloc.realloc(memory, layout, size) },
        })
    }
}

/// The same allocator for tree-sitter's C code, which would otherwise abort when memory runs out.
#[cfg(feature = "code")]
mod for_c {
    use std::ffi::c_void;

    use super::non_null_or_exit;

    pub unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
        non_null_or_exit(unsafe { libmimalloc_sys::mi_malloc(size) }.cast()).cast()
    }

    pub unsafe extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
        non_null_or_exit(unsafe { libmimalloc_sys::mi_zalloc(count.saturating_mul(size)) }.cast())
            .cast()
    }

    pub unsafe extern "C" fn realloc(memory: *mut c_void, size: usize) -> *mut c_void {
        non_null_or_exit(unsafe { libmimalloc_sys::mi_realloc(memory, size) }.cast()).cast()
    }
}

/// Rounds a middling size up to a power of two. mimalloc sets memory aside for each size class in
/// use, and the system must zero all of it, so using fewer classes is faster. Above 8 KiB a class
/// takes 512 KiB, so the class of 16 KiB is left out too.
#[inline]
fn rounded(size: usize) -> usize {
    if !(256..128 << 10).contains(&size) {
        return size;
    }
    if size > 8 << 10 { size.next_power_of_two().max(32 << 10) } else { size.next_power_of_two() }
}

#[inline]
fn non_null_or_exit(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { out_of_memory() } else { memory }
}

#[cold]
fn out_of_memory() -> ! {
    let message = b"sitta: stopped at the limit that the system sets on memory\n";
    std::io::stderr().write_all(message).unwrap_or_default();
    std::process::exit(4)
}
