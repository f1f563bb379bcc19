//! The state of a new node while the editor writes its gaps and its children. The editor keeps a
//! stack of these frames, one for each node from the root down, in place of recursion.

use super::alignment::Alignment;
use super::brackets::OpenSeam;
use super::old_node::OldNode;
use super::output::Shift;
use crate::formats::reading::Comment;
use crate::formats::writing::Spot;
use crate::tree::{Node, Place};

pub struct Frame<'a> {
    /// The new node and its role.
    pub spot: Spot,
    /// How many children have been written, which is also the number of the next gap.
    pub from: usize,
    pub plan: Plan,
    /// The old node whose gaps it keeps. With [`Plan::New`], the old node of the parent's frame.
    pub old: OldNode,
    /// Whether the style is known to write the same pieces for it as for the old node, so that they
    /// need not be compared.
    pub has_same_pieces: bool,
    /// Whether it has kept its position in its parent, and the gap before it.
    pub is_anchored: bool,
    /// Whether some child or gap so far is not where it was, so that later children may have moved.
    pub is_displaced: bool,
    /// Whether it replaces the old node, so that the children which it lacks were not deleted.
    pub is_replacement: bool,
    /// Whether new text in it is spread over several lines.
    pub is_multiline: bool,
    /// Where its first line starts in the edited text.
    pub line_start: usize,
    /// The widths of its own indentation and of its children's, if the style has chosen them.
    pub columns: Option<[usize; 2]>,
    /// The place of an old node whose comments have already been written around this node. A child
    /// with the same place, as in a wrapper, must not repeat them.
    pub comments_written_for: Place,
    /// Comments that have lost their gap or their node, to be written in the next gap.
    pub orphans: Vec<&'a Comment>,
    /// The text that closes its grouping brackets.
    pub closer: &'a str,
    /// The seam to close after those brackets, if the node is one.
    pub seam: Option<OpenSeam>,
    /// The text that closes the padded brackets of the node that it replaces. It comes last.
    pub outer_closer: &'a str,
    /// The shift of indentation to restore when the node ends.
    pub outer_shift: Option<Shift>,
}

/// How a node's gaps relate to those of its old node.
pub enum Plan {
    /// Each child is where it was, so each gap stays as it is.
    Unmoved,
    /// Children or pieces have changed, so each gap is chosen with the help of an alignment.
    Aligned(Box<Alignment>),
    /// There are no old gaps to keep.
    New,
}

impl Frame<'_> {
    /// The offset of a child's counterpart among the old node's children.
    pub fn counterpart(&self, offset: usize) -> Option<usize> {
        match &self.plan {
            Plan::Unmoved => Some(offset),
            Plan::Aligned(alignment) => alignment.counterpart(offset),
            Plan::New => None,
        }
    }

    /// Whether a child replaces an old node, and is not a new version of it. It does if it has
    /// another label, if a template made it, or if it is a new part of a replacement.
    pub fn replaces(&self, child: &Node, old: &Node) -> bool {
        child.key() != old.key()
            || child.mark().model != 0
            || (self.is_replacement && !child.place().is_known())
    }

    /// The place of the old node that a child is or stands for, if that is known.
    pub fn place_of(&self, offset: usize) -> Place {
        match &self.plan {
            Plan::Aligned(alignment) => alignment.place_of(offset),
            _ => self.spot.node.children()[offset].place(),
        }
    }

    /// Whether a child has not moved: it is its counterpart, or it is new and stands where that
    /// stood.
    pub fn keeps_position(&self, offset: usize) -> bool {
        self.counterpart(offset).is_some_and(|old_offset| {
            let place = self.place_of(offset);
            !place.is_known() || place == self.old.node().children()[old_offset].place()
        })
    }
}
