//! The output format that the name of the file after `-o` asks for: `-o tree.svg` draws the tree,
//! and `-o tree.json` converts it.

use std::path::Path;

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::formats::{self, Format, extension};
use crate::session::OutputFormat;

/// The format in which to write a tree to this file. It is none if the name leaves the tree in the
/// format that it was read in.
pub fn implied_format(output: Option<&Path>, input: &Tree) -> Result<Option<OutputFormat>> {
    let name = output.map(Path::to_string_lossy).unwrap_or_default();
    let refused = |what: &str| {
        Err(Error::usage(format!("{name} would be {what}, in which Sitta writes no tree"))
            .with_help("choose another extension, or a format with `--to`"))
    };
    match (&*extension(&name), Format::of_file(&name)) {
        ("txt", _) | (_, Some(Format::Walk)) => Ok(None),
        (same, None) if same == extension(&input.file.name) => Ok(None),
        ("svg", _) if input.format() != Some(Format::Xml) || !is_svg(input) => {
            Ok(Some(OutputFormat::Svg))
        }
        ("dot" | "gv", _) => Ok(Some(OutputFormat::Dot)),
        ("csv", _) => Ok(Some(OutputFormat::Csv)),
        ("tex", _) => Ok(Some(OutputFormat::Forest)),
        (_, Some(Format::Html)) if input.format() == Some(Format::Xml) => Ok(None),
        // For any other tree, the name may have been meant to ask for a page that shows it.
        (_, Some(Format::Html)) if input.format() != Some(Format::Html) => {
            Err(Error::usage(format!("{name} would be HTML, and this tree is not from a page"))
                .with_help("`--to html` writes its nodes as elements, and `--to svg` draws it"))
        }
        (same, _) if input.format().is_none() && same == extension(&input.file.name) => Ok(None),
        (_, Some(Format::Json)) if input.format() == Some(Format::JsonWithComments) => {
            Ok(Some(OutputFormat::Text(Format::JsonWithComments)))
        }
        (_, Some(format)) => Ok(Some(OutputFormat::Text(format))),
        (_, None) => formats::lacking(&name).map_or(Ok(None), refused),
    }
}

/// Whether a tree is an SVG picture. One that is rewritten stays that picture, and is not drawn as
/// a tree.
fn is_svg(input: &Tree) -> bool {
    let label = input.root.label().text();
    label.rsplit(':').next() == Some("svg")
}
