//! `sitta show`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::input::TreeFlags;
use super::run::each_input;
use crate::api::Tree;
use crate::error::{Result, harmless};
use crate::formats::Format;
use crate::render::picture;

const EXAMPLES: &str = "Examples:
  sitta show data.json                   the tree that a walk will see
  sitta show -t '(+ 1 (* 2 3))' --to ascii
  sitta show page.xml --to svg -o page.svg
  sitta show sum.txt --grammar sum.pest --rule sum";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    /// The files [default: standard input]
    #[arg(value_name = "TREE")]
    paths: Vec<PathBuf>,

    /// The format to write, or the kind of drawing [default: term, or svg or dot for such a FILE]
    #[arg(long, value_name = "FORMAT", value_parser = Shape::parser())]
    to: Option<Shape>,

    #[command(flatten)]
    trees: TreeFlags,
}

/// A way to write or draw a tree.
#[derive(Clone, Copy)]
pub enum Shape {
    Text(Format),
    Ascii,
    Svg,
    Dot,
}

impl Show {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let (reader, inputs) = self.trees.open(&self.paths, console)?;
        let to = match self.to {
            Some(shape) => shape,
            None if self.trees.writes("svg") => Shape::Svg,
            None if self.trees.writes("dot") => Shape::Dot,
            None => Shape::Text(Format::Term),
        };
        each_input(&inputs, console, |input, console| {
            let text = to.write(&reader.read(input, console)?)?;
            console.out.line(&if console.out.is_terminal() { harmless(&text) } else { text })
        })
    }
}

impl Shape {
    pub fn parser() -> impl TypedValueParser<Value = Shape> {
        let formats = Format::names().into_iter().filter(|name| *name != "walk");
        PossibleValuesParser::new(formats.chain(["ascii", "svg", "dot"])).map(|name| {
            match (&*name, Format::named(&name)) {
                (_, Some(format)) => Shape::Text(format),
                ("ascii", _) => Shape::Ascii,
                ("svg", _) => Shape::Svg,
                _ => Shape::Dot,
            }
        })
    }

    pub fn write(self, tree: &Tree) -> Result<String> {
        match self {
            Shape::Text(format) => tree.write(format),
            Shape::Ascii => picture::ascii(&tree.root),
            Shape::Svg => picture::svg(&tree.root),
            Shape::Dot => picture::dot(&tree.root),
        }
    }
}
