//! Runs the tests of a script, for `sitta test` and for the playground.

use super::output_format::with_output_formats;
use crate::api::{Label, Options, Script, Tree};
use crate::engine::{Listener, Pulse, Trial, Wants};
use crate::error::Error;
use crate::limits;
use crate::script::{Kind, RoutineId};

/// Why a test failed.
pub struct Failure {
    pub error: Error,
    /// What came and what was expected, if the two sides of an `assert a == b` print differently.
    pub difference: Option<(String, String)>,
    /// The last walk that the test ran.
    pub trial: Option<Trial>,
}

/// The tests of a script that was compiled with them, in the order of its text.
pub fn tests(script: &Script) -> Vec<RoutineId> {
    let routines = &script.program.routines;
    Vec::from_iter((0..routines.len()).filter(|id| routines[*id].kind == Kind::Test))
}

/// Runs one test, and gives nothing if it passes. Its limit on steps is that of `--result`,
/// whatever `options` say.
pub fn failure_of(
    script: &Script,
    test: RoutineId,
    options: Options,
    pulse: Pulse,
) -> Option<Failure> {
    let options = with_output_formats(options.step_limit(limits::STEPS_UNSEEN));
    let mut latest = LatestTrial(None);
    let finished = script.start(test, Tree::leaf(Label::Null), &options, &mut latest, pulse);
    let difference = finished.difference.filter(|(got, expected)| got != expected);
    finished.answer.err().map(|error| Failure { error, difference, trial: latest.0 })
}

/// A listener that keeps the last walk that a test ran, and drops all that the test prints.
struct LatestTrial(Option<Trial>);

impl Listener for LatestTrial {
    fn wants(&self) -> Wants {
        Wants::default()
    }

    fn trial(&mut self, trial: Trial) {
        self.0 = Some(trial);
    }
}
