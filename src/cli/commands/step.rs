//! `sitta step`: `run`, with the stepper for the program's language.

use std::path::PathBuf;

use clap::Args;

use crate::cli::input::{Expected, Input, SharedScript, intended_format, load_script};
use crate::cli::running::RunFlags;
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::languages;
use crate::script::predefined;

const EXAMPLES: &str = r"Examples:
  sitta step -t '2 * (3 + 4);'
  sitta step --result queens.js
  sitta step factorial.js --format html -o factorial.html
  sitta step --using lambda/normalOrder -t '\a. (\b. b) a'";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Step {
    /// A `.js`, `.lambda` or `.corelambda` file [default: standard input]
    #[arg(value_name = "PROGRAM")]
    programs: Vec<PathBuf>,

    /// The stepper: a `.walk` file or a predefined walk [default: the one for the language]
    #[arg(long, value_name = "WALK")]
    using: Option<PathBuf>,

    #[command(flatten)]
    flags: RunFlags,
}

impl Step {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let chosen = self
            .using
            .as_deref()
            .map(|walk| load_script(walk, &self.flags.options(), console))
            .transpose()?;
        let assumed = self.using.as_deref().and_then(intended_format).or(Some(Format::Source));
        let inputs = self.flags.trees.open(&self.programs, Expected::only(assumed), console)?;
        inputs.protect()?;
        self.flags.for_each(inputs, true, console, |inputs, input, console| {
            let script = match (&chosen, inputs.format(input).and_then(languages::stepper)) {
                (Some(script), _) => script.get()?,
                (None, Some(name)) => {
                    SharedScript::new(predefined::find(name)?, &Default::default()).get()?
                }
                (None, None) => return Err(no_stepper(input)),
            };
            self.flags.run(script, input, inputs.read(input, console), console)
        })
    }
}

fn no_stepper(input: &Input) -> Error {
    Error::usage(format!("there is no stepper for the format of {}", input.name()))
        .with_help("name one with `--using WALK`, or say `--from source` if it is a Source program")
}
