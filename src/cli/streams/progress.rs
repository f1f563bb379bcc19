//! Shows on a terminal that a long run is alive. Where standard error is a pipe it does nothing.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

/// How long the terminal must have been quiet before the spinner appears.
const PATIENCE: Duration = Duration::from_secs(1);

/// A handle on the spinner, which all threads share.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    spinner: Option<ProgressBar>,
    /// When the last output ended its line. It is none while a line is unfinished.
    quiet_since: Option<Instant>,
    running: bool,
    /// Whether the spinner has appeared before.
    has_waited: bool,
    visits: u64,
    steps: u64,
    /// How many files are done, and how many there are, if there are several.
    files: Option<(u64, u64)>,
}

impl Progress {
    /// Starts the thread that draws the spinner.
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

    pub fn count(&self, visits: u64, steps: u64) {
        let mut state = self.state();
        (state.visits, state.steps) = (visits, steps);
    }

    /// With several files, it shows a bar of those in place of the counts of one run.
    pub fn count_files(&self, done: usize, all: usize) {
        self.state().files = (all > 1).then_some((done as u64, all as u64));
    }

    /// Takes the spinner away before something is written. It stays away while a line is
    /// unfinished.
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

    /// Draws the spinner or the bar if it is due, and says whether to go on.
    fn tick(&self) -> bool {
        let mut state = self.state();
        // Files may each write a little, so that the terminal is never quiet for long.
        let patience =
            if state.files.is_some() && state.has_waited { Duration::ZERO } else { PATIENCE };
        if !state.running || state.quiet_since.is_none_or(|since| since.elapsed() <= patience) {
            return state.running;
        }
        state.has_waited = true;
        if let Some((done, all)) = state.files {
            let bar = state.spinner.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} files");
                ProgressBar::new(all)
                    .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            });
            bar.set_position(done);
        } else {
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
