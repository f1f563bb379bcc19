//! `sitta trace`: runs a walk, and shows each of its visits with a report from `render`.

use clap::{Args, ValueEnum};

use crate::api::{Script, Tree};
use crate::cli::input::{Expected, TreeFlags, WalkAndTrees};
use crate::cli::running::{WalkFlags, page_name};
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::limits;
use crate::render::page::{self, WalkRecorder};
use crate::render::{Sink, TraceJson, TraceSvg, TraceText};
use crate::session::Session;

const EXAMPLES: &str = "Examples:
  sitta trace toString -t '+(1, *(2, 3))'
  sitta trace inorder -t '8(3(1, 6), 10)' --format svg -o inorder.svg
  sitta trace simplify -t '+(*(x, 1), 0)' --format html -o simplify.html";

#[derive(Args)]
#[command(after_help = EXAMPLES, override_usage = "sitta trace [OPTIONS] WALK [TREE]\n       sitta trace [OPTIONS] -e SCRIPT [TREE]")]
pub struct Trace {
    #[command(flatten)]
    subjects: WalkAndTrees,
    #[command(flatten)]
    trees: TreeFlags,
    #[command(flatten)]
    walk: WalkFlags,

    /// A table, JSON lines, a picture of the path, or a page that plays the walk [default: text, or
    /// svg or html for such a FILE]
    #[arg(long)]
    format: Option<TraceFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
enum TraceFormat {
    Text,
    Json,
    Svg,
    Html,
}

impl Trace {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let (script, intended, paths) = self.subjects.load(&self.walk.options(), console)?;
        let expected = Expected::of(&script.get()?.program, intended);
        let mut inputs = self.trees.open(paths, expected, console)?;
        if matches!(self.format(), TraceFormat::Json) {
            inputs = inputs.headed(false);
        }
        let inputs = inputs.or_empty(self.subjects.needs_no_tree());
        inputs.protect()?;
        if inputs.list().len() > 1 && matches!(self.format(), TraceFormat::Svg | TraceFormat::Html)
        {
            return Err(
                Error::usage("a picture or a page shows one tree").with_help("give one at a time")
            );
        }
        inputs.each(console, |input, console| {
            self.trace(script.get()?, inputs.read(input, console)?, console)
        })
    }

    fn format(&self) -> TraceFormat {
        match self.format {
            Some(format) => format,
            None if self.trees.writes("svg") => TraceFormat::Svg,
            None if self.trees.writes("html") => TraceFormat::Html,
            None => TraceFormat::Text,
        }
    }

    fn trace(&self, script: &Script, tree: Tree, console: &mut Console) -> Result<()> {
        let mut options = self.walk.options();
        options.visit_limit.get_or_insert(
            limits::TRACED_VISITS + limits::VISITS_PER_BYTE * tree.file.text.len() as u64,
        );
        let (entry, pulse, out) = (script.entry(&options)?, console.pulse(), &mut console.out);
        let session = Session::unwritten(script, &options, &pulse);
        let walk = &script.program.routines[entry];
        let ended = match self.format() {
            TraceFormat::Text => session.run(tree, &mut TraceText::new(out, walk.effects))?,
            TraceFormat::Json => session.run(tree, &mut TraceJson::new(out))?,
            TraceFormat::Svg => session.run(tree.clone(), &mut TraceSvg::new(out, tree.root))?,
            TraceFormat::Html => {
                let mut recording = page::Recording::default();
                let ended = session.run(
                    tree,
                    &mut WalkRecorder::new(&mut recording, &script.program, entry, limits::PAGE),
                )?;
                out.write(&recording.page(&page_name(script, &options)?))?;
                ended
            }
        };
        // The visits up to an error are worth keeping.
        let ended = ended.inspect_err(|_| out.keep_on_failure());
        console.warn(session.take_warnings())?;
        ended
    }
}
