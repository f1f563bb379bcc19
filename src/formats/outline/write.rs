//! The style that writes a tree as an outline.

use super::{bullet, drawing, margin};
use crate::file::File;
use crate::formats::is_hidden_root;
use crate::formats::writing::{Draft, Indent, Spot, Style};
use crate::tree::{Label, Node, Place, notation};

pub struct OutlineStyle<'a> {
    /// The old outline, whose bullets are kept. It is empty if the tree came from another format.
    text: &'a str,
}

impl<'a> OutlineStyle<'a> {
    pub fn new(file: Option<&'a File>) -> OutlineStyle<'a> {
        OutlineStyle { text: file.map_or("", |file| &file.text) }
    }
}

impl Style for OutlineStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, is_hidden) = (&spot.node, is_hidden_root(spot, self.text));
        if from == 0 && !is_hidden {
            let label = node.label().text();
            if label.is_empty() || label.trim() != &*label || label.contains(['\n', '\r']) {
                return Err(
                    "in an outline, where a label is one line with no space around it".into()
                );
            }
            // A line keeps its old bullet, or takes its neighbour's.
            let model = [spot.source, spot.like].into_iter().find(|place| place.is_known());
            let own = bullet(
                self.text.get(model.unwrap_or(Place::default()).range()).unwrap_or_default(),
            );
            // A label that starts like a bullet or a drawing needs a real bullet before it.
            let is_misread = !bullet(&label).is_empty()
                || !margin(&label).is_empty()
                || drawing::is_blank(&label);
            out.extend([if own.is_empty() && is_misread { "- " } else { own }, &label]);
        }
        if from < node.arity() && (from > 0 || !is_hidden) {
            out.new_line(if is_hidden { Indent::Own } else { Indent::Child });
        }
        Ok(())
    }

    /// An outline has no quotes, so a leaf is read as whatever its text spells. A `#document` with
    /// one child is read as that child.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node = match spot.node.children() {
            [only] if is_hidden_root(spot, self.text) => only,
            _ => &spot.node,
        };
        let text = node.label().text();
        let label = notation::literal(&text).unwrap_or_else(|| Label::symbol(&text));
        Some(if node.arity() == 0 { Node::leaf(label, node.place()) } else { node.clone() })
    }

    fn significant_margin(&self) -> Option<fn(&str) -> &str> {
        Some(margin)
    }

    fn finished(&self, text: &str) -> Option<String> {
        text.lines().any(|line| drawing::length(line) > 0).then(|| drawing::redrawn(text))
    }
}
