//! `sitta run`.

use clap::Args;

use crate::cli::input::WalkAndTrees;
use crate::cli::running::{Edit, RunFlags};
use crate::cli::streams::Console;
use crate::engine;
use crate::error::{Error, Result};
use crate::session::Session;

const EXAMPLES: &str = r#"Examples:
  sitta run toString -t '+(1, *(2, 3))'
  sitta run search --arg key=6 -t '8(3(1, 6), 10)'
  sitta run -e 'if type == "number" then !(data * 2);' prices.json -o doubled.json
  sitta run mine.walk a.xml b.xml
  sitta run -e 'if ?Name("r") then !Name("radius");' -i program.js
  sitta run mine.walk --diff folder/

It writes what the walk prints. For a walk that never prints, it writes what the walk returns, else
the rewritten tree, else the state."#;

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = "sitta run [OPTIONS] WALK [TREE]...\n       sitta run [OPTIONS] -e SCRIPT [TREE]...")]
pub struct Run {
    #[command(flatten)]
    subjects: WalkAndTrees,
    #[command(flatten)]
    flags: RunFlags,

    /// Change each file in place, keeping its comments and layout
    #[arg(short, long, conflicts_with_all = ["output", "text", "format", "diff"])]
    in_place: bool,

    /// Show that change as a unified diff, and change nothing
    #[arg(long, conflicts_with = "format")]
    diff: bool,
}

impl Run {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let (script, intended, paths) = self.subjects.load(console)?;
        if self.in_place && (paths.is_empty() || paths.iter().any(|path| path.as_os_str() == "-")) {
            return Err(Error::usage("`-i` changes files, and standard input is none")
                .with_help("name the files, or a folder"));
        }
        let inputs = self.flags.trees.open(paths, intended, console)?;
        let inputs = inputs.or_empty(self.subjects.needs_no_tree());
        let options = self.flags.options();
        // A missing walk is the same mistake for every tree, and no reason to wait for one.
        let is_stepper = engine::is_stepper(&script.program, script.entry(&options)?);
        let edit = match () {
            () if self.diff => inputs.protect().map(|()| Edit::Diff)?,
            () if self.in_place => Edit::InPlace,
            () if inputs.is_output() => Edit::ByOutput,
            () => {
                return self.flags.for_each(
                    inputs,
                    is_stepper,
                    console,
                    |inputs, input, console| {
                        self.flags.run(script, input, inputs.read(input, console), console)
                    },
                );
            }
        };
        let (inputs, pulse) = (inputs.each_once().headed(Some(true)), console.progress.pulse());
        let session = Session::new(script, &options, self.flags.to, &pulse);
        inputs.each(console, |input, console| {
            edit.run(&session, input, inputs.read(input, console)?, console)
        })
    }
}
