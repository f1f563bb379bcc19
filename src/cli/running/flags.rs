//! The flags that `run` and `step` share, and the report that they choose.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::extras::Extras;
use super::implied::implied_format;
use super::picture::draw_step;
use super::reading::ReadingFlags;
use super::walk::WalkFlags;
use crate::api::{Options, Script, Tree};
use crate::cli::input::{Input, Inputs, TreeFlags};
use crate::cli::streams::Console;
use crate::engine;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::page;
use crate::render::{Draw, Report, Screen, Sink, StepsJson, StepsText};
use crate::script::{Effects, predefined};
use crate::session::{OutputFormat, Session};

#[derive(Args)]
pub struct RunFlags {
    #[command(flatten)]
    pub trees: TreeFlags,
    #[command(flatten)]
    walk: WalkFlags,

    /// How to write the tree, the value or the state that the walk gives [default: by FILE's
    /// extension, else as it came]
    #[arg(long, value_name = "FORMAT", value_parser = output_formats())]
    pub to: Option<OutputFormat>,

    /// How to show the steps [default: text, or html for such a FILE]
    #[arg(long)]
    format: Option<StepFormat>,

    /// Show only the output and the result, and no steps
    #[arg(long)]
    result: bool,

    /// Draw only the tree after this step, as `--to` says [default: ascii]
    #[arg(long, value_name = "STEP", conflicts_with_all = ["result", "format", "steps", "limit"])]
    at: Option<u64>,

    /// Write the pictures that the run draws into this folder, as 1.svg, 2.svg and so on
    #[arg(long, value_name = "DIR", conflicts_with = "at")]
    pictures: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum StepFormat {
    Text,
    Json,
    Html,
}

/// The parser for the value of `--to`.
pub fn output_formats() -> impl TypedValueParser<Value = OutputFormat> {
    PossibleValuesParser::new(OutputFormat::names())
        .try_map(|name| OutputFormat::named(&name).ok_or("no such shape"))
}

/// What to call a page that has no title: its script's file, or for a script with none, its walk.
pub fn page_name(script: &Script, options: &Options) -> Result<String> {
    let (program, entry) = (&script.program, script.entry(options)?);
    let file = &program.files[0].name;
    Ok(match file.strip_suffix(".walk") {
        Some(name) if predefined::file(file).is_some() => name.into(),
        Some(_) => file.clone(),
        None => program.routines[entry].name.clone(),
    })
}

impl RunFlags {
    /// Does a job for each input, unless there are several and the flags can show only one run.
    pub fn for_each(
        &self,
        inputs: Inputs,
        is_stepper: bool,
        console: &mut Console,
        job: impl Fn(&Inputs, &Input, &mut Console) -> Result<()> + Sync,
    ) -> Result<()> {
        let format = self.format(is_stepper && !self.result);
        if format == StepFormat::Html && (inputs.list().len() > 1 || self.result) {
            return Err(Error::usage("a page shows the steps of one program")
                .with_help("give one file, and leave out `--result`"));
        }
        if self.pictures.is_some() && inputs.list().len() > 1 {
            return Err(Error::usage("`--pictures` numbers the pictures of one run")
                .with_help("give one file"));
        }
        let inputs = if format == StepFormat::Json { inputs.headed(false) } else { inputs };
        inputs.each(console, |input, console| job(&inputs, input, console))
    }

    pub fn is_json(&self) -> bool {
        self.format == Some(StepFormat::Json)
    }

    /// The warning for a `--to` that a walk which prints leaves nothing to do.
    pub fn idle_conversion(&self, effects: Effects) -> Option<Error> {
        self.to.filter(|_| effects.has(Effects::PRINTS) && !effects.has(Effects::STEPPING))?;
        let help = "`return` the answer, or print a part of it with `write(x, format)`";
        Some(
            Error::warning("`--to` has nothing to convert, since this walk prints").with_help(help),
        )
    }

    pub fn options(&self) -> Options {
        let options = self.at.into_iter().fold(self.walk.options(), Options::step_limit);
        if self.result { options.result_only() } else { options }
    }

    /// Runs the script on a tree, and shows the run. If the tree could not be read, the report is
    /// still ended with that error, so that JSON or a page tells of it.
    pub fn run(
        &self,
        script: &Script,
        input: &Input,
        tree: Result<Tree>,
        console: &mut Console,
    ) -> Result<()> {
        let options = self.options();
        let entry = script.entry(&options)?;
        let has_steps = engine::is_stepper(&script.program, entry) && !self.result;
        let format = self.format(has_steps);
        let pulse = console.pulse();
        let effects = script.program.routines[entry].effects;
        self.check_flags_apply(effects)?;
        let mut session = Session::new(script, &options, self.to, &pulse);
        session.output = self.trees.output_name();
        if let Ok(tree) = &tree {
            session.implied = implied_format(self.trees.output.as_deref(), tree);
        }
        let (to, picture) = self.format_or_drawing(effects, &session, format);
        session.to = to;
        let mut notes = None;
        // Runs the walk once with a report. The first run also collects the notes.
        let mut run = |session: &Session, tree: Result<Tree>, report: &mut dyn Report| match tree {
            // A page may take several runs, which all draw the same.
            Ok(tree) if notes.is_some() => session.run(tree, report),
            Ok(tree) => {
                let takes_remarks = self.result && format == StepFormat::Text;
                let mut extras = Extras::new(report, self.pictures.as_deref(), takes_remarks);
                let ended = session.run(tree, &mut extras);
                notes = Some(extras.into_notes());
                ended
            }
            Err(error) if error.kind() == ErrorKind::Usage => Err(error),
            Err(error) => report.end(0, Err(&error)).map(|()| Err(error)),
        };
        let (reading, screen) = (self.reading.reading(), self.reading.screen(console));
        let screen = Screen { draws_trees: self.to == Some(OutputFormat::Ascii), ..screen };
        let shown = (!self.result).then_some(reading);
        let mut warnings = None;
        let ended = match format {
            StepFormat::Text => match picture {
                Some(draw) => draw_step(&session, tree?, self.at, draw, &mut console.out)?,
                None => run(&session, tree, &mut StepsText::new(&mut console.out, shown, screen))?,
            },
            StepFormat::Json => run(&session, tree, &mut StepsJson::new(&mut console.out, shown))?,
            StepFormat::Html => {
                // A page may take several runs, which all warn of the same.
                let mut runner = |options: &Options, report: &mut dyn Report| {
                    let session = Session::new(script, options, to, &pulse);
                    let ended = run(&session, tree.clone(), report);
                    warnings.get_or_insert(session.take_warnings());
                    ended
                };
                let (recording, ended) =
                    page::record_steps(script, &options, reading, limits::PAGE, &mut runner)?;
                let name = match input {
                    Input::File(_) => input.name(),
                    _ => page_name(script, &options)?,
                };
                console.out.write(&recording.page(&name))?;
                ended
            }
        };
        // The steps up to an error are what the user asked for. Half a rewritten tree is not.
        let ran = ended.as_ref().is_err_and(|error| error.kind() != ErrorKind::Rejected);
        let has_part = session.has_partial.get() || (has_steps && ran && picture.is_none());
        if ended.is_err() && (format != StepFormat::Text || has_part) {
            console.out.keep_on_failure();
        }
        if self.trees.writes("html")
            && console.out.first_character().is_some_and(|first| first != '<')
        {
            let warning = format!("{} has plain text, and is no page", self.trees.output_name());
            console.report(
                Error::warning(warning).with_help("`sitta trace` makes a page that plays the walk"),
            )?;
        }
        console.spent = session.take_spent();
        console.warn(warnings.unwrap_or_else(|| session.take_warnings()))?;
        console.warn(notes.unwrap_or_default())?;
        ended
    }

    /// Decides what `--to` applies to. It gives either the format of the walk's answer, or the
    /// function that draws the run as one picture. It gives neither if each step is drawn.
    fn format_or_drawing(
        &self,
        effects: Effects,
        session: &Session,
        format: StepFormat,
    ) -> (Option<OutputFormat>, Option<Draw>) {
        let to = self.to.or(session.implied.clone().ok().flatten());
        match to.and_then(OutputFormat::draw) {
            _ if !effects.has(Effects::STEPPING) => (self.to, None),
            // A result with no printer is a tree like any other.
            _ if self.result && !effects.has(Effects::STARTS) => (to, None),
            draw if self.at.is_some() => (None, draw.or(OutputFormat::Ascii.draw())),
            _ if to == Some(OutputFormat::Ascii) && !self.result => (None, None),
            Some(draw) if format == StepFormat::Text => (None, Some(draw)),
            _ => (self.to, None),
        }
    }

    /// Refuses an `--at` or a `--to` that cannot apply to this walk. A stepper with a printer gives
    /// text, which `--to` cannot convert.
    fn check_flags_apply(&self, effects: Effects) -> Result<()> {
        let is_stepper = effects.has(Effects::STEPPING);
        match self.to {
            _ if self.at.is_some() && !is_stepper => {
                Err(Error::usage("`--at` chooses a step, and this walk takes none"))
            }
            Some(OutputFormat::Text(_)) if self.at.is_some() => {
                Err(Error::usage("`--at` draws a tree").with_help("say ascii, svg, dot or forest"))
            }
            Some(OutputFormat::Text(_)) if effects.has(Effects::STARTS) => {
                Err(Error::usage("`--to` converts a tree, and this walk gives steps")
                    .with_help("`--format json` or `--format html` shows them in another way"))
            }
            _ => Ok(()),
        }
    }

    /// The format of the steps: that of `--format`, or a page if the output file is `.html`, or
    /// else text.
    fn format(&self, has_steps: bool) -> StepFormat {
        let page = (has_steps && self.trees.writes("html")).then_some(StepFormat::Html);
        self.format.or(page).unwrap_or(StepFormat::Text)
    }
}
