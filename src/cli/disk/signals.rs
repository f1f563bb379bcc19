//! Makes Ctrl-C, or a closed terminal, wait while a file is between its old contents and its new.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag, low_level};

#[cfg(unix)]
const SIGNALS_TO_END: &[i32] = &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS_TO_END: &[i32] = &[consts::SIGINT, consts::SIGTERM];

struct Signals {
    may_end: Arc<AtomicBool>,
    /// The last that came, or 0.
    received: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { may_end: Arc::new(true.into()), received: Arc::default() };
    for signal in SIGNALS_TO_END.iter().copied() {
        // Without a handler the signal ends the process at once, as it would have.
        flag::register_conditional_default(signal, signals.may_end.clone())
            .and_then(|_| flag::register_usize(signal, signals.received.clone(), signal as usize))
            .ok();
    }
    signals
});

/// Does a job to its end, and only then obeys a signal to stop.
pub fn uninterrupted<T>(job: impl FnOnce() -> T) -> T {
    SIGNALS.may_end.store(false, SeqCst);
    let result = job();
    SIGNALS.may_end.store(true, SeqCst);
    if let signal @ 1.. = SIGNALS.received.load(SeqCst) {
        low_level::emulate_default_handler(signal as i32).unwrap_or_default();
    }
    result
}
