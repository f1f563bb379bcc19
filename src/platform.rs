//! The clock and the memory in use, which WebAssembly has no system to ask for.

use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

static CLOCK: OnceLock<fn() -> f64> = OnceLock::new();

/// Milliseconds since 1970.
pub fn now() -> f64 {
    let system = || UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64;
    CLOCK.get().map_or_else(system, |clock| clock())
}

/// Takes the place of the system's clock, from now on.
pub fn set_clock(clock: fn() -> f64) {
    CLOCK.get_or_init(|| clock);
}

/// In bytes.
pub fn memory_in_use() -> usize {
    #[cfg(target_arch = "wasm32")]
    return std::arch::wasm32::memory_size(0) << 16;
    #[cfg(not(target_arch = "wasm32"))]
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem)
}
