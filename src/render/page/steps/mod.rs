//! Records a stepper's run for its page, as the `StepsRecording` of `../../viewer/types.js`.
//!
//! The page has switches for which steps to show and for the notation of lists, but it cannot run a
//! walk. So the walk is run here once for each position of the switches. Such a position is called
//! a *view*. It is not the `View` of `../../steps/view.rs`, which is one folded program. The run
//! that the user asked for comes first, and the others are cut short if they cost too much.
//!
//! `recorder` listens to one run, and makes a *frame* for each program. `programs` records the
//! text, the tree and the lines of those programs, with syntax colours from `colours`. `calls`
//! collects the tree of calls.

mod calls;
mod colours;
mod programs;
mod recorder;

use serde_json::{Value, json};

use super::listing::Listing;
use super::{Recording, with_arrays};
use crate::api::{Options, Script};
use crate::engine::Selection;
use crate::error::Result;
use crate::render::{Reading, Report};
use crate::{languages, limits};
use programs::{Programs, WIDTHS};
use recorder::{Recorder, Run};

/// A function that runs the walk on its tree, and ends the report. Its inner error is the walk's.
pub type Runner<'a> = &'a mut dyn FnMut(&Options, &mut dyn Report) -> Result<Result<()>>;

/// The positions of the switch for steps, each with its name in the recording.
const SELECTIONS: [(Selection, &str); 3] =
    [(Selection::All, "all"), (Selection::Own, "own"), (Selection::Calls, "calls")];

/// Gives the recording, and how the run that was asked for ended. The frames of that run may take
/// `limit` bytes.
pub fn record_steps(
    script: &Script,
    options: &Options,
    reading: Reading,
    limit: usize,
    runner: Runner,
) -> Result<(Recording, Result<()>)> {
    let (mut programs, seed) = (Programs::default(), fastrand::get_seed());
    let mut listing = Listing::new(&script.program);
    let mut recorder = Recorder::new(&mut programs, &mut listing, reading, limit);
    let ended = runner(options, &mut recorder)?;
    let first = recorder.into_run();

    let notations = notations(script, options);
    let mut selections = SELECTIONS.to_vec();
    selections.sort_by_key(|(selection, _)| *selection != reading.selection);
    if reading.selection == Selection::All && !first.has_calls {
        selections.truncate(1);
    }
    let switches = notations.iter().flat_map(|it| selections.iter().map(move |each| (*it, each)));
    let (mut runs, mut views) = (vec![first], Vec::new());
    for (notation, (selection, name)) in switches {
        // The index in `runs` of the run that this view shows. A view with none is not offered.
        let mut index = Some(0);
        // With no call of the library, "own" shows the same as "all", which is the view before it.
        let is_like_all = *selection == Selection::Own
            && reading.selection == Selection::All
            && !runs[0].has_library_calls;
        if is_like_all {
            index = views.last().and_then(|it: &Value| Some(it["run"].as_u64()? as usize));
        } else if !views.is_empty() && !runs[0].frames.is_empty() {
            let options = notation
                .iter()
                .fold(options.clone(), |it, own| it.argument(languages::NOTATION, own));
            let reading = Reading { selection: *selection, ..reading };
            let mut recorder =
                Recorder::new(&mut programs, &mut listing, reading, limits::PAGE_VIEW)
                    .for_extra_view(runs[0].steps);
            // Each view must show the same run, whatever chance decides in it.
            fastrand::seed(seed);
            let _ended = runner(&options, &mut recorder)?;
            let run = recorder.into_run();
            let is_empty =
                run.frames.is_empty() || (*selection == Selection::Calls && !run.has_calls);
            index = (!is_empty).then(|| keep(&mut runs, run));
        }
        // A program with no lists looks the same in every notation.
        if notation != notations[0] && *selection == reading.selection && index == Some(0) {
            break;
        }
        views.extend(index.map(|run| json!({"steps": name, "notation": notation, "run": run})));
    }

    let others = Vec::from_iter(runs[1..].iter().map(|run| run.json(json!({}), &[]))).join(",");
    let files = runs[0].is_drawn.then(|| listing.files());
    let title = runs[0].title.clone();
    let head =
        json!({"kind": "steps", "title": title, "widths": WIDTHS, "views": views, "files": files});
    let [nodes, details] = programs.arrays();
    let json = runs[0].json(head, &[nodes, details, ("others", &others)]);
    Ok((Recording { title, json }, ended))
}

/// The notations that the walk can be asked for, the chosen one first. If there is no choice, it
/// gives one `None`.
fn notations<'a>(script: &Script, options: &'a Options) -> Vec<Option<&'a str>> {
    let parameters =
        script.entry(options).map_or(&[][..], |it| &script.program.routines[it].parameters);
    let given = options.arguments.iter().rfind(|it| it.name == languages::NOTATION);
    let chosen = given.map_or(languages::NOTATIONS[0], |it| &it.text);
    if !parameters.iter().any(|it| it.name == languages::NOTATION)
        || !languages::NOTATIONS.contains(&chosen)
    {
        return vec![None];
    }
    let others = languages::NOTATIONS.into_iter().filter(|it| *it != chosen);
    std::iter::once(chosen).chain(others).map(Some).collect()
}

/// Adds a run unless an equal one is there already, and gives its index.
fn keep(runs: &mut Vec<Run>, run: Run) -> usize {
    runs.iter().position(|kept| kept.digest == run.digest).unwrap_or_else(|| {
        runs.push(run);
        runs.len() - 1
    })
}

impl Run {
    /// Writes the run as a JSON object, which also has the fields of `head` and the given arrays.
    fn json(&self, mut head: Value, arrays: &[(&str, &str)]) -> String {
        self.ending.iter().for_each(|(key, value)| head[key] = value.clone());
        with_arrays(&head, &[arrays, &[("frames", &self.frames)]].concat())
    }
}
