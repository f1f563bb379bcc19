//! What `--to` takes.

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::render::{Draw, trees};

/// A way to write or draw a tree.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Text(Format),
    Ascii,
    Svg,
    Dot,
    Forest,
}

const DRAWINGS: [(&str, Shape); 4] =
    [("ascii", Shape::Ascii), ("svg", Shape::Svg), ("dot", Shape::Dot), ("forest", Shape::Forest)];

impl Shape {
    #[cfg(feature = "cli")]
    pub fn names() -> Vec<&'static str> {
        let formats = Format::names().into_iter().filter(|name| *name != "walk");
        formats.chain(DRAWINGS.map(|(name, _)| name)).collect()
    }

    pub fn named(name: &str) -> Option<Shape> {
        let drawing = DRAWINGS.into_iter().find(|drawing| drawing.0 == name);
        drawing.map(|(_, shape)| shape).or(Format::named(name).map(Shape::Text))
    }

    /// What a script's `write` does.
    pub fn write_as(tree: &Tree, name: &str) -> Result<String> {
        match Shape::named(name) {
            Some(shape) => shape.write(tree, "").map(|(text, _)| text),
            None => tree.write_as(name),
        }
    }

    /// The text for the file of this name, and a warning if it lacks something that the tree's file has.
    pub fn write(self, tree: &Tree, name: &str) -> Result<(String, Option<Error>)> {
        let draw = match self {
            Shape::Text(format) => return tree.write_with_warning(Some(format), name),
            drawing => drawing.draw().unwrap_or(trees::ascii),
        };
        Ok((draw(&tree.root)?, None))
    }

    /// How to draw it, if it is a drawing.
    pub fn draw(self) -> Option<Draw> {
        Some(match self {
            Shape::Text(_) => return None,
            Shape::Ascii => trees::ascii,
            Shape::Svg => trees::svg,
            Shape::Dot => trees::dot,
            Shape::Forest => trees::forest,
        })
    }
}
