//! Makes Ctrl-C, or a closed terminal, wait while a file is between its old contents and its new.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::{consts, flag, low_level};

#[cfg(unix)]
const SIGNALS_TO_END: &[i32] = &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS_TO_END: &[i32] = &[consts::SIGINT, consts::SIGTERM];

/// The flags that the signal handlers share with the threads.
struct Signals {
    /// Whether a signal may end the process at once.
    may_end: Arc<AtomicBool>,
    /// The last signal that came, or 0.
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

/// How many threads are in a job that must not be interrupted.
static BUSY: Mutex<usize> = Mutex::new(0);

/// Does a job to its end, and only then obeys a signal to stop.
pub fn uninterrupted<T>(job: impl FnOnce() -> T) -> T {
    // Changes the count of busy threads. If none is left and a signal has come, the process ends.
    let count = |change: isize| {
        let mut busy = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
        *busy = busy.saturating_add_signed(change);
        SIGNALS.may_end.store(*busy == 0, SeqCst);
        if let (0, signal @ 1..) = (*busy, SIGNALS.received.load(SeqCst)) {
            low_level::emulate_default_handler(signal as i32).unwrap_or_default();
        }
    };
    // After a signal no job starts, and the last one under way ends the process.
    while SIGNALS.received.load(SeqCst) != 0 {
        count(0);
        std::thread::yield_now();
    }
    count(1);
    let result = job();
    count(-1);
    result
}
