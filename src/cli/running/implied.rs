//! What the name of the file after `-o` asks for.

use std::path::Path;

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::formats::{self, Format, extension};
use crate::session::Shape;

/// Extensions of files that are not text, which no walk can print either.
const BINARY: [&str; 8] = ["png", "jpg", "jpeg", "gif", "webp", "pdf", "docx", "xlsx"];

pub fn check_is_text(output: &Path) -> Result<()> {
    let extension = extension(&output.to_string_lossy());
    if !BINARY.contains(&&*extension) {
        return Ok(());
    }
    Err(Error::usage(format!("Sitta does not write `.{extension}` files"))
        .with_help("a picture can be `.svg`, and the steps or the visits a page, `.html`"))
}

/// How to write a tree to this file. None if the name does not say, or is like the input's.
pub fn implied_shape(output: Option<&Path>, input: &Tree) -> Result<Option<Shape>> {
    let name = output.map(Path::to_string_lossy).unwrap_or_default();
    let refused = |what: &str| {
        Err(Error::usage(format!("{name} would be {what}, in which Sitta writes no tree"))
            .with_help("choose another extension, or a format with `--to`"))
    };
    match (&*extension(&name), Format::of_file(&name)) {
        ("txt", _) | (_, Some(Format::Walk)) => Ok(None),
        (same, None) if same == extension(&input.file.name) => Ok(None),
        ("svg", _) if input.format() != Some(Format::Xml) || !is_svg(input) => Ok(Some(Shape::Svg)),
        ("dot" | "gv", _) => Ok(Some(Shape::Dot)),
        ("csv", _) => Ok(Some(Shape::Csv)),
        ("tex", _) => Ok(Some(Shape::Forest)),
        (_, Some(Format::Html)) if input.format() == Some(Format::Xml) => Ok(None),
        // For any other tree, the name may have been meant to ask for a page that shows it.
        (_, Some(Format::Html)) if input.format() != Some(Format::Html) => {
            Err(Error::usage(format!("{name} would be HTML, and this tree is not from a page"))
                .with_help("`--to html` writes its nodes as elements, and `--to svg` draws it"))
        }
        (same, _) if input.format().is_none() && same == extension(&input.file.name) => Ok(None),
        (_, Some(Format::Json)) if input.format() == Some(Format::JsonWithComments) => {
            Ok(Some(Shape::Text(Format::JsonWithComments)))
        }
        (_, Some(format)) => Ok(Some(Shape::Text(format))),
        (_, None) => formats::lacking(&name).map_or(Ok(None), refused),
    }
}

/// A picture that is rewritten stays that picture, and is not drawn as a tree.
fn is_svg(input: &Tree) -> bool {
    let label = input.root.label().text();
    label.rsplit(':').next() == Some("svg")
}
