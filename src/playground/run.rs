//! Runs a request within the playground's bounds, for a recording, a page or a picture.

use serde_json::json;

use super::request::Request;
use crate::api::Options;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::playground::{MEMORY, RECORDING, SECONDS, STEPPER_VISITS, WALK_VISITS};
use crate::render::page::{self, Recording, WalkRecorder};
use crate::render::{Reading, Report, StepPicture, TraceSvg, trees};
use crate::session::{Session, check_memory};
use crate::{engine, platform};

/// The error is one that kept the run from starting. How the walk ended is in its recording.
pub fn run(request: &Request, is_wanted: &dyn Fn() -> bool) -> Result<String> {
    let (start, memory) = (platform::now(), platform::memory_in_use());
    let pulse = |_, _| {
        if is_wanted() && platform::now() - start <= SECONDS * 1000.0 {
            return check_memory(memory, MEMORY);
        }
        let message = format!("stopped at the playground's limit of {SECONDS} seconds");
        Err(Error::new(ErrorKind::Limit, message))
    };

    let (script, tree, mut options) = (request.script()?, request.tree()?, request.options()?);
    let entry = script.entry(&options)?;
    let is_stepping = request.stepper().is_some()
        || (request.field("show") == "steps" && engine::is_stepper(&script.program, entry));
    options.visit_limit = Some(if is_stepping { STEPPER_VISITS } else { WALK_VISITS });
    let mut run = |options: &Options, report: &mut dyn Report| {
        Session::unwritten(&script, options, &pulse).run(tree.clone(), report)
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
                page::record_steps(&script, &options, Reading::default(), RECORDING, &mut run)?;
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
