//! `sitta show`.

use std::path::PathBuf;

use clap::Args;

use crate::cli::disk::replacement::replace;
use crate::cli::input::{Expected, Input, TreeFlags};
use crate::cli::running::{implied_shape, shapes};
use crate::cli::streams::Console;
use crate::error::Result;
use crate::formats::Format;
use crate::render::trees::indented;
use crate::session::Shape;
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
    #[arg(long, value_name = "FORMAT", value_parser = shapes())]
    to: Option<Shape>,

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
                Some(shape) => Some(shape),
                None if self.trees.writes("svg") => Some(Shape::Svg),
                None => implied_shape(self.trees.output.as_deref(), &tree)?,
            };
            // The tree is as it was read, so there is no edit that could fail with a warning.
            let text = match to {
                None if tree.reader.syntax().family().is_some() => indented(&tree.root)?,
                _ => {
                    let shape = to.unwrap_or(Shape::Text(Format::Term));
                    let (text, warning) = shape.write(&tree, &self.trees.output_name())?;
                    console.warn(Vec::from_iter(warning))?;
                    text
                }
            };
            console.spent = Some(tree.root.clone());
            match input {
                Input::File(path) if inputs.is_output() => replace(
                    path,
                    format!("{}\n", text.trim_end_matches('\n')).as_bytes(),
                    Some(&tree.file),
                ),
                _ => console.out.line(&if console.out.is_terminal() {
                    harmless(&text)
                } else {
                    text
                }),
            }
        })
    }
}
