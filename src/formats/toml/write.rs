//! Writes a section tree (see `section_tree.rs`) as TOML.

use rustc_hash::FxHashSet;

use super::read::Details;
use super::scalars;
use crate::formats::data::Labels;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style, indentation};
use crate::tree::{Label, Node, Place};

const VALUES: &str =
    "as TOML, whose values are `object(..)`, `array(..)`, numbers, strings and booleans";

pub struct TomlStyle<'a> {
    /// The file that the tree came from, or the empty text.
    text: &'a str,
    details: &'a Details,
    labels: Labels,
    /// In an edit, the places of the old nodes that were replaced and not deleted, whose comments
    /// stay.
    replaced: Option<&'a FxHashSet<Place>>,
}

impl<'a> TomlStyle<'a> {
    pub fn new(
        text: &'a str,
        details: &'a Details,
        replaced: Option<&'a FxHashSet<Place>>,
    ) -> TomlStyle<'a> {
        TomlStyle { text, details, labels: Labels::default(), replaced }
    }

    fn text_at(&self, place: Place) -> &'a str {
        self.text.get(place.range()).unwrap_or_default()
    }

    /// Spells a scalar. A new string has the quotes of its neighbour, or else those that the file
    /// has more of.
    fn scalar(&self, spot: &Spot) -> Result<String, String> {
        let (label, old) = (spot.node.label(), self.text_at(spot.source));
        match label.plain() {
            Label::String(text) => {
                let usual = if self.details.single_quotes > 0 { '\'' } else { '"' };
                // The neighbour may be a whole entry, so its value's quote is at its end.
                let like = self.text_at(spot.like).trim_end_matches([']', '}', ',', ' ', '\n']);
                let like = like.chars().next_back().filter(|it| "\"'".contains(*it));
                scalars::string(text, old, like.unwrap_or(usual))
            }
            Label::Number(value) => scalars::number(label, *value, old),
            Label::Null => Err("as TOML, which has no null; leave its key out".into()),
            Label::Symbol(_) => Err(VALUES.into()),
            _ => Ok(label.text().to_string()),
        }
    }

    /// An array is on one line, unless the old one had its items on lines of their own.
    fn array(&self, out: &mut Draft, spot: &Spot, from: usize) {
        let inside = self.text_at(spot.source).strip_prefix('[').unwrap_or_default();
        let is_broken = inside.trim_start_matches([' ', '\t']).starts_with(['\n', '#']);
        let arity = spot.node.arity();
        out.push_str(if from == 0 {
            "["
        } else if from < arity {
            ","
        } else {
            ""
        });
        if is_broken && arity > 0 {
            out.new_line(if from < arity { Indent::Child } else { Indent::Own });
        } else if (1..arity).contains(&from) {
            out.push(' ');
        }
        out.extend((from == arity).then_some(']'));
    }

    fn inline_table(&self, out: &mut Draft, arity: usize, from: usize) {
        let space =
            if self.details.has_tight_braces == Some(true) || arity == 0 { "" } else { " " };
        out.extend(match (from == 0, from == arity) {
            (true, true) => ["{", "}"],
            (true, false) => ["{", space],
            (false, false) => [",", " "],
            (false, true) => [space, "}"],
        });
    }
}

impl Style for TomlStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let node = &spot.node;
        if spot.is_root || (spot.role == Role::Key && is_section(node)) {
            out.extend((from == 0 && !spot.is_root).then(|| node.label().text().to_string()));
            if let Some(next) = node.children().get(from).filter(|_| from > 0 || !spot.is_root) {
                out.extend(is_section(next).then_some('\n'));
                // Only an old section's entries may be indented.
                let is_indented = self.replaced.is_some() && !spot.is_root;
                out.new_line(if is_indented { Indent::Child } else { Indent::Own });
            }
        } else if spot.role == Role::Key {
            let sign = if self.details.has_tight_equals == Some(true) { "=" } else { " = " };
            if from == 0 {
                out.extend([&node.label().text(), sign]);
            }
        } else if self.labels.is_object(node) {
            self.inline_table(out, node.arity(), from);
        } else if self.labels.is_array(node) {
            self.array(out, spot, from);
        } else {
            out.push_str(&self.scalar(spot)?);
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Children
    }

    fn role(&self, parent: &Spot, _: usize) -> Role {
        let has_keys = match parent.role {
            Role::Key => is_section(&parent.node),
            _ => parent.is_root || self.labels.is_object(&parent.node),
        };
        if has_keys { Role::Key } else { Role::Plain }
    }

    /// The keys of a table are compared in sorted order. Entries must come before sections, so
    /// their order in the tree cannot always be kept.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node =
            Some(&spot.node).filter(|it| it.symbol().is_some() && spot.role == Role::Plain)?;
        let mut children = node.children().to_vec();
        if self.labels.is_array(node) {
            return Some(Node::new(Label::Symbol(self.labels.array), node.place(), children));
        }
        children.sort_by_key(Node::key);
        Some(node.with_children(children))
    }

    fn minds_line_breaks(&self) -> bool {
        true
    }

    /// Before TOML 1.1, an inline table had to be on one line.
    fn breaks_after_comma(&self, spot: &Spot) -> bool {
        !self.labels.is_object(&spot.node)
    }

    fn columns(&self, spot: &Spot, line: &str) -> Option<[usize; 2]> {
        let holds_lines = spot.is_root || (spot.role == Role::Key && is_section(&spot.node));
        holds_lines.then(|| [indentation(line).len(); 2])
    }

    fn is_replaced(&self, old: &Node) -> bool {
        self.replaced.is_some_and(|places| places.contains(&old.place()))
    }
}

/// Whether a part of a section tree is a section, whose label is its header, and not an entry.
fn is_section(part: &Node) -> bool {
    part.label().text().starts_with('[')
}
