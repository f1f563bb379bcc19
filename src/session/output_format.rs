//! What `--to` takes.

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::render::{Draw, csv, trees};
use crate::tree::{Label, Node, Symbol};

/// A way to write or draw a tree.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Text(Format),
    Csv,
    Ascii,
    Svg,
    Dot,
    Forest,
}

/// The shapes that Sitta writes, and does not read.
const OTHERS: [(&str, Shape); 5] = [
    ("csv", Shape::Csv),
    ("ascii", Shape::Ascii),
    ("svg", Shape::Svg),
    ("dot", Shape::Dot),
    ("forest", Shape::Forest),
];

impl Shape {
    #[cfg(feature = "cli")]
    pub fn names() -> Vec<&'static str> {
        let formats = Format::names().into_iter().filter(|name| *name != "walk");
        formats.chain(OTHERS.map(|(name, _)| name)).collect()
    }

    pub fn named(name: &str) -> Option<Shape> {
        let other = OTHERS.into_iter().find(|other| other.0 == name);
        other.map(|(_, shape)| shape).or(Format::named(name).map(Shape::Text))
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
            Shape::Csv => {
                let as_json = |node: &Node| {
                    let record =
                        Node::new(Label::Symbol(Symbol::LIST), node.place(), [node.clone()]);
                    tree.part(record).write(Format::JsonLines)
                };
                let (records, warning) = tree.converted()?;
                return Ok((csv::table(&records, &as_json)?, warning));
            }
            drawing => drawing.draw().unwrap_or(trees::ascii),
        };
        Ok((draw(&trees::Figure::plain(&tree.root))?, None))
    }

    /// How to draw it, if it is a drawing.
    pub fn draw(self) -> Option<Draw> {
        Some(match self {
            Shape::Text(_) | Shape::Csv => return None,
            Shape::Ascii => trees::ascii,
            Shape::Svg => trees::svg,
            Shape::Dot => trees::dot,
            Shape::Forest => trees::forest,
        })
    }
}
