//! What the tree of a YAML file does not say about its text.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Node, Place, Text};

#[derive(Default)]
pub struct Details {
    /// The properties of each value that has any, by where the value starts.
    pub properties: FxHashMap<u32, Properties>,
    /// Where the mappings start that seem to be in braces and are not: `a: 1` in `[a: 1]`, and a
    /// block whose first key is in brackets.
    pub braceless: FxHashSet<u32>,
    /// For each name, the nodes that have it as their anchor, in the order of their starts.
    pub anchors: FxHashMap<Text, Vec<Node>>,
    /// The place of each alias's name.
    pub aliases: Vec<Place>,
    /// The first key that is repeated in an object, and anchor in a document.
    pub repeated_key: Option<(Text, Place)>,
    pub repeated_anchor: Option<Text>,
    pub has_merges: bool,
    /// How much further in than its key a block mapping stands, and a block sequence.
    pub mapping_indent: Habit,
    pub sequence_indent: Habit,
    /// The columns from a dash to its item.
    pub dash_width: Habit,
    /// How many more strings have single quotes than double.
    pub single_quotes: isize,
}

#[derive(Clone, Default)]
pub struct Properties {
    /// Each is empty if it is missing.
    pub anchor: Range<usize>,
    pub tag: Range<usize>,
    /// Where the rest of the node starts.
    pub content: usize,
}

/// A width that the file's author chose, and the offsets at which they chose another.
#[derive(Default)]
pub struct Habit(Vec<(usize, usize)>);

impl Habit {
    pub fn note(&mut self, at: usize, width: usize) {
        if self.0.last().is_none_or(|last| last.1 != width) {
            self.0.push((at, width));
        }
    }

    /// The width that was chosen last before an offset, or else first.
    pub fn near(&self, at: usize) -> Option<usize> {
        self.0.get(self.0.partition_point(|it| it.0 <= at).saturating_sub(1)).map(|it| it.1)
    }
}

impl Details {
    pub fn properties_at(&self, place: Place) -> Option<&Properties> {
        self.properties.get(&place.start).filter(|it| it.content <= place.range().end)
    }

    /// The node that an alias refers to. One that a walk has made refers to the last of its name.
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
