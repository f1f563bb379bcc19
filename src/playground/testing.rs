//! Runs a script's tests for the playground, and chooses the one to play.

use serde_json::{Value, json};

use crate::api::{Options, Script};
use crate::engine::{Pulse, Trial};
use crate::error::{Error, ErrorKind};
use crate::limits::playground::{TEST_SECONDS, TEST_VISITS};
use crate::platform;
use crate::render::page;
use crate::session::testing::{Failure, failure_of, tests};
use crate::tree::notation::shortened;

/// The most characters that are shown of each side of a failed `assert`.
const SHOWN: usize = 2_000;

/// Runs each test, and gives its `Verdict` (see `../render/viewer/types.js`). If `wanted` names a
/// test that fails, or is `*` for the first such test, this also gives that test's run, to be
/// played.
pub fn verdicts(script: &Script, wanted: &str, pulse: Pulse) -> (Vec<Value>, Option<Trial>) {
    let (start, mut played) = (platform::now(), None);
    let pulse = |visits, steps| match platform::now() - start <= TEST_SECONDS * 1000.0 {
        true => pulse(visits, steps),
        false => Err(Error::new(
            ErrorKind::Limit,
            format!("the tests are past their limit of {TEST_SECONDS} seconds"),
        )),
    };
    let verdict = |test: usize| {
        let name = &script.program.routines[test].name;
        let options = Options::default().visit_limit(TEST_VISITS);
        let Some(Failure { error, difference, trial }) = failure_of(script, test, options, &pulse)
        else {
            return json!({"name": name, "error": null});
        };
        let is_played = played.is_none() && trial.is_some() && ["*", name].contains(&wanted);
        let sides =
            difference.map(|(got, expected)| [expected, got].map(|it| shortened(&it, SHOWN)));
        let verdict = json!({
            "name": name, "error": page::error(&error), "sides": sides,
            "canPlay": trial.is_some(), "isPlayed": is_played,
        });
        played = played.take().or(trial.filter(|_| is_played));
        verdict
    };
    let verdicts = tests(script).into_iter().map(verdict).collect();
    (verdicts, played)
}
