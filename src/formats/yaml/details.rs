//! What the tree of a YAML file does not say about its text.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Node, Place, Text};

#[derive(Default)]
pub struct Details {
    /// The properties of each value that has any, by where the value starts.
    pub properties: FxHashMap<u32, Properties>,
    /// The starts of the mappings that seem to be in braces and are not: `a: 1` in `[a: 1]`, and a
    /// block whose first key is in brackets.
    pub braceless: FxHashSet<u32>,
    /// For each name, the nodes that have it as their anchor, in the order of their starts.
    pub anchors: FxHashMap<Text, Vec<Node>>,
    /// The place of each alias's name.
    pub aliases: Vec<Place>,
    /// The first key that is repeated within a mapping, and its place.
    pub repeated_key: Option<(Text, Place)>,
    /// The first anchor that is repeated within a document.
    pub repeated_anchor: Option<Text>,
    /// Whether any key is `<<`.
    pub has_merges: bool,
    /// How much further in than its key a block mapping stands.
    pub mapping_indent: Habit,
    /// How much further in than its key a block sequence stands, which may be 0.
    pub sequence_indent: Habit,
    /// The columns from a dash to its item.
    pub dash_width: Habit,
    /// How many more strings have single quotes than double.
    pub single_quotes: isize,
}

/// Where a node's anchor and tag are. The range of a missing one is empty.
#[derive(Clone, Default)]
pub struct Properties {
    pub anchor: Range<usize>,
    pub tag: Range<usize>,
    /// Where the rest of the node starts.
    pub content: usize,
}

/// A width that the file's author chose, which may differ from one part of the file to another.
#[derive(Default)]
pub struct Habit {
    /// The widths in the order of the file. A width that repeats the one before it is left out.
    choices: Vec<Choice>,
}

struct Choice {
    at: usize,
    width: usize,
}

impl Habit {
    pub fn note(&mut self, at: usize, width: usize) {
        if self.choices.last().is_none_or(|last| last.width != width) {
            self.choices.push(Choice { at, width });
        }
    }

    /// The width that was chosen last before an offset, or else the first in the file.
    pub fn near(&self, at: usize) -> Option<usize> {
        let earlier = self.choices.partition_point(|it| it.at <= at);
        self.choices.get(earlier.saturating_sub(1)).map(|it| it.width)
    }
}

impl Details {
    /// The properties of the old value at a place, if it has any.
    pub fn properties_at(&self, place: Place) -> Option<&Properties> {
        self.properties.get(&place.start).filter(|it| it.content <= place.range().end)
    }

    /// The node that an alias refers to: the last one before it with that anchor. An alias that a
    /// walk has made has no place, and refers to the last such node in the file.
    pub fn anchored(&self, name: &Text, alias: Place) -> Option<&Node> {
        let nodes = self.anchors.get(name)?;
        let earlier = nodes.partition_point(|it| it.place().start < alias.start);
        nodes.get(earlier.wrapping_sub(1)).or(nodes.last())
    }

    /// One level of indentation near an offset.
    pub fn unit(&self, at: usize) -> usize {
        self.mapping_indent.near(at).unwrap_or(2).max(1)
    }
}
