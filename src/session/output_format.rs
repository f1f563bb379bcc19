//! The formats that `--to` and a script's `write` take: those of `formats`, and also CSV and the
//! drawings, which Sitta writes but does not read.

use crate::api::{Options, Tree};
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::render::{Draw, csv, trees};
use crate::tree::{Label, Node, Symbol};

/// A way to write or draw a tree.
#[derive(Clone, Copy, PartialEq)]
pub enum OutputFormat {
    Text(Format),
    Csv,
    Ascii,
    Svg,
    Dot,
    Forest,
}

/// The formats that are only written, by name.
const WRITE_ONLY: [(&str, OutputFormat); 5] = [
    ("csv", OutputFormat::Csv),
    ("ascii", OutputFormat::Ascii),
    ("svg", OutputFormat::Svg),
    ("dot", OutputFormat::Dot),
    ("forest", OutputFormat::Forest),
];

impl OutputFormat {
    #[cfg(feature = "cli")]
    pub fn names() -> Vec<&'static str> {
        let formats = Format::names().into_iter().filter(|name| *name != "walk");
        formats.chain(WRITE_ONLY.map(|(name, _)| name)).collect()
    }

    pub fn named(name: &str) -> Option<OutputFormat> {
        let other = WRITE_ONLY.into_iter().find(|other| other.0 == name);
        other.map(|(_, format)| format).or(Format::named(name).map(OutputFormat::Text))
    }

    /// Writes a tree for the file called `name`, which may be empty. The warning says what the text
    /// lacks that the tree's own file has.
    pub fn write(self, tree: &Tree, name: &str) -> Result<(String, Option<Error>)> {
        match (self, self.draw()) {
            (_, Some(draw)) => Ok((draw(&trees::Figure::plain(&tree.root))?, None)),
            (OutputFormat::Text(format), _) => tree.write_with_warning(Some(format), name),
            _ => write_csv(tree),
        }
    }

    /// The function that draws a figure in this format, if it is a drawing.
    pub fn draw(self) -> Option<Draw> {
        Some(match self {
            OutputFormat::Text(_) | OutputFormat::Csv => return None,
            OutputFormat::Ascii => trees::ascii,
            OutputFormat::Svg => trees::svg,
            OutputFormat::Dot => trees::dot,
            OutputFormat::Forest => trees::forest,
        })
    }
}

/// Lets a script's `write` use every output format. The library alone has only those of `formats`.
pub fn with_output_formats(options: Options) -> Options {
    let write = |tree: &Tree, name: &str| match OutputFormat::named(name) {
        Some(format) => format.write(tree, "").map(|(text, _)| text),
        // This gives the error for an unknown name.
        None => tree.write_as(name),
    };
    Options { writer: Some(write), ..options }
}

/// Writes a list of records as CSV, with JSON in any cell that holds a list or a record.
fn write_csv(tree: &Tree) -> Result<(String, Option<Error>)> {
    let as_json = |node: &Node| {
        let list = Node::new(Label::Symbol(Symbol::LIST), node.place(), [node.clone()]);
        tree.part(list).write(Format::JsonLines)
    };
    let (records, warning) = tree.converted()?;
    Ok((csv::table(&records, &as_json)?, warning))
}
