//! `sitta run`: runs a walk on each tree.
//!
//! With `-i`, `--diff` or `--check`, or an `-o` that names the input, the answer is an [`Edit`] of
//! the input. Otherwise [`RunFlags`] shows the run.

use clap::Args;

use crate::cli::input::{Expected, Input, Inputs, WalkAndTrees};
use crate::cli::running::{Edit, RunFlags};
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::script::Effects;
use crate::session::Session;

const EXAMPLES: &str = r#"Examples:
  sitta run toString -t '+(1, *(2, 3))'
  sitta run search --arg key=6 -t '8(3(1, 6), 10)'
  sitta run -e 'find price(p) if p > 4;' folder/
  sitta run -e 'rewrite n: number => n * 2;' prices.json -o doubled.json
  sitta run mine.walk a.xml b.xml
  sitta run -e 'rewrite Name("r") => Name("radius");' -i program.js
  sitta run mine.walk --diff folder/
  sitta run lint.walk --check folder/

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

    /// Change nothing; list each warning and each file that would change, and fail if there is any
    #[arg(long, conflicts_with = "in_place")]
    check: bool,
}

impl Run {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let options = self.flags.options();
        let (shared, intended, paths) = self.subjects.load(&options, console)?;
        let script = shared.get()?;
        if self.in_place && (paths.is_empty() || paths.iter().any(|path| path.as_os_str() == "-")) {
            return Err(Error::usage("`-i` changes files, and standard input is none")
                .with_help("name the files, or a folder"));
        }
        let inputs =
            self.flags.trees.open(paths, Expected::of(&script.program, intended), console)?;
        let inputs = inputs.or_empty(self.subjects.needs_no_tree());
        let inputs = inputs.listing(self.check || script.program.lists_places);
        // A missing walk is the same mistake for every tree, and no reason to wait for one.
        let effects = script.program.routines[script.entry(&options)?].effects;
        let edit = match () {
            () if self.check => {
                inputs.protect()?;
                console.warn(Vec::from_iter(cannot_fail(effects)))?;
                Edit::Check { with_diff: self.diff, is_json: self.flags.is_json() }
            }
            () if self.diff => inputs.protect().map(|()| Edit::Diff)?,
            () if self.in_place => Edit::InPlace,
            () if inputs.is_output() => Edit::ByOutput,
            () => {
                console.warn(Vec::from_iter(self.flags.idle_conversion(effects)))?;
                let job = |inputs: &Inputs, input: &Input, console: &mut Console| {
                    // A file where no rule can match is skipped if the output is only what the walk
                    // prints. Any other walk writes its tree, even if that is as it was.
                    if effects.has(Effects::PRINTS)
                        && !self.flags.is_json()
                        && inputs.can_skip(input)
                    {
                        return Ok(());
                    }
                    self.flags.run(shared.get()?, input, inputs.read(input, console), console)
                };
                return self.flags.for_each(inputs, effects.has(Effects::STEPPING), console, job);
            }
        };
        let inputs = inputs.each_once().headed(true);
        inputs.each(console, |input, console| {
            // A file where no rule can match would stay as it is, unless it is converted.
            if effects.has(Effects::REPLACES | Effects::WARNS)
                && self.flags.to.is_none()
                && inputs.can_skip(input)
            {
                return Ok(());
            }
            let pulse = console.pulse();
            let session = Session::new(shared.get()?, &options, self.flags.to, &pulse);
            edit.run(&session, input, inputs.read(input, console)?, console)
        })
    }
}

/// A warning, if `--check` is given a walk that can have no findings.
fn cannot_fail(effects: Effects) -> Option<Error> {
    (!effects.has(Effects::WARNS | Effects::REPLACES)).then(|| {
        Error::warning("`--check` counts warnings and changes, and this walk makes neither")
            .with_help("to fail on each match, write `find P => warn \"why\";`")
    })
}
