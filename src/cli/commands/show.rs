//! `sitta show`: converts or draws each tree, with no walk.

use std::path::PathBuf;

use clap::Args;

use crate::cli::disk::replacement::replace;
use crate::cli::input::{Expected, Input, TreeFlags};
use crate::cli::running::{implied_format, output_formats};
use crate::cli::streams::Console;
use crate::error::Result;
use crate::formats::Format;
use crate::render::trees::indented;
use crate::session::OutputFormat;
use crate::wording::harmless;

const EXAMPLES: &str = "Examples:
  sitta show data.json                   the tree that a walk will see
  sitta show -t '(+ 1 (* 2 3))' --to ascii
  sitta show page.xml --to svg -o page.svg
  sitta show sum.txt --grammar sum.pest --rule sum";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    /// The files, or folders of them [default: standard input]
    #[arg(value_name = "TREE")]
    paths: Vec<PathBuf>,

    /// The format to write, or the kind of drawing [default: by FILE's extension, else term]
    #[arg(long, value_name = "FORMAT", value_parser = output_formats())]
    to: Option<OutputFormat>,

    #[command(flatten)]
    trees: TreeFlags,
}

impl Show {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let inputs = self.trees.open(&self.paths, Expected::default(), console)?;
        if self.to.is_none() {
            inputs.protect()?;
        }
        inputs.each(console, |input, console| {
            let tree = inputs.read(input, console)?.never_edited();
            let to = match self.to {
                Some(to) => Some(to),
                None if self.trees.writes("svg") => Some(OutputFormat::Svg),
                None => implied_format(self.trees.output.as_deref(), &tree)?,
            };
            let text = match to {
                // Code is shown over several lines, with the names of its fields.
                None if tree.reader.syntax().family().is_some() => indented(&tree.root)?,
                _ => {
                    let to = to.unwrap_or(OutputFormat::Text(Format::Term));
                    let (text, warning) = to.write(&tree, &self.trees.output_name())?;
                    console.warn(Vec::from_iter(warning))?;
                    text
                }
            };
            console.spent = Some(tree.root.clone());
            match input {
                Input::File(path) if inputs.is_output() => {
                    let text = format!("{}\n", text.trim_end_matches('\n'));
                    replace(path, text.as_bytes(), Some(&tree.file))
                }
                _ if console.out.is_terminal() => console.out.line(&harmless(&text)),
                _ => console.out.line(&text),
            }
        })
    }
}
