//! What `--to` takes.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::render::picture;

/// A way to write or draw a tree.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Text(Format),
    Ascii,
    Svg,
    Dot,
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

    /// The text, and a warning if it lacks something that the tree's file has.
    pub fn write(self, tree: &Tree) -> Result<(String, Option<Error>)> {
        let picture = match self {
            Shape::Text(format) => return tree.write_with_warning(format),
            Shape::Ascii => picture::ascii(&tree.root),
            Shape::Svg => picture::svg(&tree.root),
            Shape::Dot => picture::dot(&tree.root),
        };
        Ok((picture?, None))
    }
}
