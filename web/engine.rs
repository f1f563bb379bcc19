//! The engine as WebAssembly. `src/render/viewer/playground/worker.js` is the other side.
//!
//! One buffer carries a request in and its answer out, each as UTF-8. JavaScript calls `buffer` to
//! make room and writes the request there. It then calls `answer`, and `buffer` again to find the
//! answer.
#![cfg(target_arch = "wasm32")]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// The page's clock, since WebAssembly has none of its own.
    safe fn now() -> f64;
}

/// Sets the buffer's length, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request by its answer, and gives the answer's length.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    sitta::playground::set_clock(|| now());
    BUFFER.with_borrow_mut(|buffer| {
        let answer = sitta::playground::answer(&String::from_utf8_lossy(buffer), &|| true);
        *buffer = answer.unwrap_or_default().into_bytes();
        buffer.len()
    })
}
