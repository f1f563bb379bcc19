//! Shows on a terminal that a long run is alive. Where standard error is a pipe it does nothing.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};

/// How long the terminal must have been quiet.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    spinner: Option<ProgressBar>,
    /// Since when the spinner has had the line to itself, if it has.
    quiet_since: Option<Instant>,
    running: bool,
    visits: u64,
    steps: u64,
}

impl Progress {
    pub fn start(&self) {
        if !stderr().is_terminal() {
            return;
        }
        self.state().running = true;
        self.make_way(true);
        let progress = self.clone();
        std::thread::spawn(move || {
            while progress.tick() {
                std::thread::sleep(Duration::from_millis(100));
            }
        });
    }

    /// What a run calls with its counts so far.
    pub fn pulse(&self) -> impl Fn(u64, u64) -> crate::error::Result<()> + use<> {
        let progress = self.clone();
        move |visits, steps| {
            let mut state = progress.state();
            (state.visits, state.steps) = (visits, steps);
            Ok(())
        }
    }

    /// Takes the spinner away before something is written. It stays away while a line is unfinished.
    pub fn make_way(&self, ends_line: bool) {
        let mut state = self.state();
        state.quiet_since = ends_line.then(Instant::now);
        if let Some(spinner) = state.spinner.take() {
            spinner.finish_and_clear();
        }
    }

    /// Keeps the spinner away while the user may be typing.
    pub fn hidden<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.make_way(false);
        let result = wait();
        self.make_way(true);
        result
    }

    pub fn stop(&self) {
        self.state().running = false;
        self.make_way(false);
    }

    fn tick(&self) -> bool {
        let mut state = self.state();
        if state.running && state.quiet_since.is_some_and(|since| since.elapsed() > PATIENCE) {
            let message = match (state.visits, state.steps) {
                (0, _) => "reading".to_owned(),
                (visits, 0) => format!("{} visits", HumanCount(visits)),
                (_, steps) => format!("{} steps", HumanCount(steps)),
            };
            let spinner = state.spinner.get_or_insert_with(ProgressBar::new_spinner);
            spinner.set_message(message);
            spinner.tick();
        }
        state.running
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
