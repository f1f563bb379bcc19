//! Runs a request within the playground's limits. The answer is a recording for the player, or a
//! page or a picture to download.

use serde_json::{Value, json};

use super::request::Request;
use super::testing::verdicts;
use crate::api::{Label, Options, Script, Tree};
use crate::engine::{Pulse, Trial};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::playground::{MEMORY, RECORDING, SECONDS, STEPPER_VISITS, WALK_VISITS};
use crate::render::page::{self, Recording, WalkRecorder};
use crate::render::{Reading, Report, StepPicture, TraceSvg, trees};
use crate::session::{Session, check_memory};
use crate::{engine, platform};

/// The most warnings that an answer lists.
const WARNINGS: usize = 50;

/// Checks the script, runs its tests, and then runs it. This fails only if the script cannot be
/// parsed. Any other answer has the script's errors and warnings and the results of its tests.
pub fn run(request: &Request, is_wanted: &dyn Fn() -> bool) -> Result<String> {
    let (start, memory) = (platform::now(), platform::memory_in_use());
    let pulse = |_, _| {
        if is_wanted() && platform::now() - start <= SECONDS * 1000.0 {
            return check_memory(memory, MEMORY);
        }
        let message = format!("stopped at the playground's limit of {SECONDS} seconds");
        Err(Error::new(ErrorKind::Limit, message))
    };
    let (program, errors) = request.analysed()?;
    let (mut warnings, script) = (program.warnings(), Script::of_program(program));
    let (answer, tests) = match errors.first() {
        Some(error) => (Err(error.clone()), Vec::new()),
        None => {
            let (tests, trial) = verdicts(&script, request.field("test"), &pulse);
            (record(request, &script, trial.as_ref(), &pulse, &mut warnings), tests)
        }
    };
    let items = |values: &mut dyn Iterator<Item = Value>| {
        Vec::from_iter(values.map(|it| it.to_string())).join(",")
    };
    let lists = [
        ("errors", &*items(&mut errors.iter().map(page::error))),
        ("warnings", &items(&mut warnings.iter().take(WARNINGS).map(page::error))),
        ("tests", &items(&mut tests.into_iter())),
    ];
    Ok(page::with_arrays(answer.unwrap_or_else(|error| refusal(&error)), &lists))
}

/// The answer for a run that could not start.
pub fn refusal(error: &Error) -> String {
    json!({"kind": "error", "error": page::error(error)}).to_string()
}

/// Runs the script on the request's tree or, given a `trial`, repeats a failing test's run of a
/// walk. This fails only if the run cannot start. An error during the run is part of the recording.
fn record(
    request: &Request,
    script: &Script,
    trial: Option<&Trial>,
    pulse: Pulse,
    warnings: &mut Vec<Error>,
) -> Result<String> {
    let mut options = request.options()?;
    let (entry, tree) = match trial {
        Some(trial) => (trial.walk, Tree::leaf(Label::Null).with_root(trial.tree.clone())),
        None => (script.entry(&options)?, request.tree()?),
    };
    warnings.extend(tree.warnings());
    let is_stepping = request.stepper().is_some()
        || (request.field("show") == "steps" && engine::is_stepper(&script.program, entry));
    options.visit_limit = Some(if is_stepping { STEPPER_VISITS } else { WALK_VISITS });
    // A page of steps takes a run for each view. They give the same warnings, so the first run's
    // serve.
    let mut first_warnings = Some(warnings);
    let mut run = |options: &Options, report: &mut dyn Report| {
        let mut session = Session::unwritten(script, options, pulse);
        session.trial = trial;
        let ended = session.run(tree.clone(), report);
        if let Some(warnings) = first_warnings.take() {
            warnings.extend(session.take_warnings());
        }
        ended
    };

    let (mut text, mut recording) = (String::new(), Recording::default());
    let ended = match (request.field("want"), is_stepping) {
        ("picture", true) => {
            let step = request.field("step").parse().unwrap_or(u64::MAX);
            run(&options, &mut StepPicture::new(&mut text, step, trees::svg))?
        }
        ("picture", false) => run(&options, &mut TraceSvg::new(&mut text, tree.root.clone()))?,
        (_, false) => run(
            &options,
            &mut WalkRecorder::new(&mut recording, &script.program, entry, RECORDING),
        )?,
        (_, true) => {
            let ended;
            (recording, ended) =
                page::record_steps(script, &options, Reading::default(), RECORDING, &mut run)?;
            ended
        }
    };
    let file = |text: String| json!({"kind": "file", "text": text}).to_string();
    match request.field("want") {
        "picture" if text.is_empty() => ended.map(|()| file(text)),
        "picture" => Ok(file(text)),
        "page" => Ok(file(recording.page(request.field("title")))),
        _ => Ok(recording.json),
    }
}
