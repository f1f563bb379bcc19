//! Runs what the playground sends, within bounds and with no access to files.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::api::{Options, Script, Tree};
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::Format;
use crate::formats::decode::decode;
use crate::render::page::{self, WalkRecorder};
use crate::render::{Reading, Report};
use crate::script::{Origin, no_files};
use crate::session::{Session, argument, check_memory, memory_in_use};
use crate::{languages, limits};

const TIME: Duration = Duration::from_secs(5);
const MEMORY: usize = 512 * limits::MIB;
const RECORDING: usize = 16 * limits::MIB;
const WALK_VISITS: u64 = 20_000;
const STEPPER_VISITS: u64 = 1_000_000;

/// A recording for the viewer, or the error that kept the run from starting.
pub fn answer(request: &Value) -> String {
    record(request)
        .unwrap_or_else(|error| json!({"kind": "error", "error": page::error(&error)}).to_string())
}

fn record(request: &Value) -> Result<String> {
    let field = |name| request[name].as_str().unwrap_or_default();
    if field("want") == "colours" {
        let format = Format::named(field("format")).unwrap_or(Format::Term);
        return Ok(page::colours(&File::new("", field("input")), format).to_string());
    }
    let stepping = field("mode") == "step";
    let (script, format) = if stepping {
        (Script::predefined(field("using"))?, languages::format_for(field("using")))
    } else {
        // Relative paths lead among the predefined walks, so that an edited one still runs.
        let origin = Origin::Predefined(format!("{}.walk", field("name")).into());
        (
            Script::of_file(decode("script", field("script").into())?, origin, &no_files)?,
            Format::named(field("format")),
        )
    };
    let tree = Tree::of_file(decode("input", field("input").into())?, format)?;
    let arguments =
        field("arguments").split(';').filter(|text| !text.trim().is_empty()).map(argument);
    let options = Options {
        arguments: arguments.collect::<Result<_, _>>().map_err(Error::usage)?,
        visit_limit: Some(if stepping { STEPPER_VISITS } else { WALK_VISITS }),
        ..Options::default()
    };

    let (start, memory) = (Instant::now(), memory_in_use() + MEMORY);
    let pulse = |_, _| match start.elapsed() > TIME {
        true => Err(Error::new(
            ErrorKind::Limit,
            format!("stopped at the playground's limit of {} seconds", TIME.as_secs()),
        )),
        false => check_memory(memory),
    };
    let mut run = |options: &Options, report: &mut dyn Report| {
        Session::unwritten(&script, options, &pulse).run(tree.clone(), report)
    };
    // How the walk ended is in the recording.
    if stepping {
        return Ok(
            page::record_steps(&script, &options, Reading::default(), RECORDING, &mut run)?.0
        );
    }
    let (mut data, entry) = (String::new(), script.entry(&options)?);
    let _ended =
        run(&options, &mut WalkRecorder::new(&mut data, &script.program, entry, RECORDING))?;
    Ok(data)
}
