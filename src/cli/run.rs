//! `sitta run`.

use clap::{Args, ValueEnum};

use super::console::Console;
use super::input::{Input, TreeFlags, WalkAndTrees};
use super::session::{Session, WalkFlags};
use super::show::Shape;
use crate::api::{Script, Tree};
use crate::engine;
use crate::error::{Error, ErrorKind, Result, harmless};
use crate::formats::Format;
use crate::limits;
use crate::render::page::{self, StepsRecorder};
use crate::render::{Report, Sink, StepsJson, StepsText};
use crate::script::{Effects, RoutineId};

const EXAMPLES: &str = r#"Examples:
  sitta run toString -t '+(1, *(2, 3))'
  sitta run search --arg key=6 -t '8(3(1, 6), 10)'
  sitta run -e 'if type == "number" then !(data * 2);' prices.json -o doubled.json
  sitta run mine.walk a.xml b.xml

It writes what the walk prints. For a walk that never prints, it writes what the walk returns, else
the rewritten tree, else the state."#;

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = "sitta run [OPTIONS] WALK [TREE]...\n       sitta run [OPTIONS] -e SCRIPT [TREE]...")]
pub struct Run {
    #[command(flatten)]
    subjects: WalkAndTrees,
    #[command(flatten)]
    flags: RunFlags,
}

/// The flags that `step` has too, since it is `run` with a stepper.
#[derive(Args)]
pub struct RunFlags {
    #[command(flatten)]
    pub trees: TreeFlags,
    #[command(flatten)]
    walk: WalkFlags,

    /// How to write a tree that the walk gives [default: as it came]
    #[arg(long, value_name = "FORMAT", value_parser = Shape::parser())]
    to: Option<Shape>,

    /// How to show the steps [default: text, or html for such a FILE]
    #[arg(long)]
    format: Option<StepFormat>,

    /// Show only the output and the result, and no steps
    #[arg(long)]
    result: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum StepFormat {
    Text,
    Json,
    Html,
}

impl Run {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let (script, intended, paths) = self.subjects.load()?;
        let (mut reader, inputs) = self.flags.trees.open(paths, console)?;
        reader.assumed = intended;
        // A missing walk is the same mistake for every tree, and no reason to wait for one.
        let entry = script.entry(&self.flags.walk.options())?;
        let is_stepper = engine::is_stepper(&script.program, entry);
        self.flags.for_each(&inputs, is_stepper, console, |input, console| {
            self.flags.run(&script, input, reader.read(input, console), console)
        })
    }
}

impl RunFlags {
    /// Does a job for each input. One that fails does not stop the rest.
    pub fn for_each(
        &self,
        inputs: &[Input],
        is_stepper: bool,
        console: &mut Console,
        job: impl Fn(&Input, &mut Console) -> Result<()>,
    ) -> Result<()> {
        if self.format(is_stepper && !self.result) == StepFormat::Html
            && (inputs.len() > 1 || self.result)
        {
            return Err(Error::usage("a page shows the steps of one program")
                .with_help("give one file, and leave out `--result`"));
        }
        each_input(inputs, console, job)
    }

    /// Runs the script on a tree, or reports that there is none as the format demands.
    pub fn run(
        &self,
        script: &Script,
        input: &Input,
        tree: Result<Tree>,
        console: &mut Console,
    ) -> Result<()> {
        let options = crate::Options { result_only: self.result, ..self.walk.options() };
        let entry = script.entry(&options)?;
        let has_steps = engine::is_stepper(&script.program, entry) && !self.result;
        let format = self.format(has_steps);
        let loss = tree.as_ref().ok().and_then(|tree| self.loss(script, entry, input, tree));
        let progress = console.progress.clone();
        let pulse = |visits, steps| {
            progress.count(visits, steps);
            Ok(())
        };
        let session = Session { script, options: &options, to: self.to, pulse: &pulse };
        let run = |report: &mut dyn Report| match tree {
            Ok(tree) => session.run(tree, report),
            Err(error) if error.kind() == ErrorKind::Usage => Err(error),
            Err(error) => report.end(0, Err(&error)).map(|()| Err(error)),
        };
        let (colour, terminal) = (console.is_coloured(), console.out.is_terminal());
        let ended = match format {
            StepFormat::Text => {
                run(&mut StepsText::new(&mut console.out, !self.result, colour, terminal))?
            }
            StepFormat::Json => run(&mut StepsJson::new(&mut console.out, !self.result))?,
            StepFormat::Html => {
                let mut data = String::new();
                let ended = run(&mut StepsRecorder::new(&mut data, limits::PAGE))?;
                console.out.write(&page::recording(&input.name(), &data))?;
                ended
            }
        };
        // The steps up to an error are what the user asked for. Half a rewritten tree is not.
        let ran = ended.as_ref().is_err_and(|error| error.kind() != ErrorKind::Rejected);
        if ended.is_err() && loss.is_none() && (format != StepFormat::Text || (has_steps && ran)) {
            console.out.declare_whole();
        }
        ended?;
        loss.map_or(Ok(()), Err)
    }

    fn format(&self, has_steps: bool) -> StepFormat {
        let page = (has_steps && self.trees.writes("html")).then_some(StepFormat::Html);
        self.format.or(page).unwrap_or(StepFormat::Text)
    }

    /// The error for a rewrite in place whose output would not be the rewritten file.
    fn loss(&self, script: &Script, walk: RoutineId, input: &Input, tree: &Tree) -> Option<Error> {
        let effects = script.program.routines[walk].effects;
        let why = match () {
            () if !effects.has(Effects::REPLACES) || !self.trees.replaces(input) => return None,
            () if effects.has(Effects::EVENTS) => {
                "a walk that prints gives its text, and not the tree"
            }
            () if self.to.is_some() => return None,
            () if tree.format == Format::Walk || self.trees.has_grammar() => {
                "its format has no writer"
            }
            () => return None,
        };
        let error = Error::usage(format!("{} is left as it was: {why}", input.name()));
        Some(error.with_help("give `-o` another file"))
    }
}

/// On a terminal, each of several inputs gets a heading.
pub fn each_input(
    inputs: &[Input],
    console: &mut Console,
    job: impl Fn(&Input, &mut Console) -> Result<()>,
) -> Result<()> {
    for input in inputs {
        if inputs.len() > 1 && console.out.is_terminal() {
            console.out.line(&format!("==> {} <==", harmless(&input.name())))?;
        }
        let result = job(input, console);
        console.attempt(result)?;
    }
    Ok(())
}
