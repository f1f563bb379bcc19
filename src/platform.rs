//! The clock and the memory in use. They have a file of their own because WebAssembly has no
//! operating system to ask for them.

use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

static CLOCK: OnceLock<fn() -> f64> = OnceLock::new();

/// Milliseconds since 1970.
pub fn now() -> f64 {
    let system = || UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64;
    CLOCK.get().map_or_else(system, |clock| clock())
}

/// Replaces the system's clock. Only the first call has an effect.
pub fn set_clock(clock: fn() -> f64) {
    CLOCK.get_or_init(|| clock);
}

/// The bytes of memory that the process uses, or 0 if the system does not say.
pub fn memory_in_use() -> usize {
    #[cfg(target_arch = "wasm32")]
    return std::arch::wasm32::memory_size(0) << 16;
    #[cfg(not(target_arch = "wasm32"))]
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem)
}
