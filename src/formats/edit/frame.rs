//! A node of the new tree while the editor is inside it.

use super::alignment::Alignment;
use super::origin::Old;
use super::output::Shift;
use crate::formats::reading::Comment;
use crate::formats::writing::Spot;
use crate::tree::{Node, Place};

pub struct Frame<'a> {
    pub spot: Spot,
    /// How many children have been written.
    pub from: usize,
    pub plan: Plan,
    /// The old node whose gaps it keeps, or else the nearest old node around it.
    pub old: Old,
    /// Whether the format would write the pieces that it wrote for the old node.
    pub same_pieces: bool,
    /// Whether the text before it is the text that stood before it.
    pub is_anchored: bool,
    /// Whether some child or gap so far is not where it was, so that later children may have moved.
    pub is_displaced: bool,
    /// Whether it replaces the old node, so that the children which it lacks were not deleted.
    pub is_replacement: bool,
    /// Whether new text in it is spread over lines.
    pub is_broken: bool,
    /// Where its first line starts in the edited text.
    pub line_start: usize,
    /// Its margin and that of its children, if the style has chosen them.
    pub columns: Option<[usize; 2]>,
    /// A node whose comments have been written already, around this one.
    pub served: Place,
    /// Comments whose gaps are gone, to be written in the next.
    pub strays: Vec<&'a Comment>,
    /// The brackets to close after it.
    pub closer: &'a str,
    /// The node as its parent has it, if it is a seam, and whether that is in brackets.
    pub seam: Option<(Node, bool)>,
    /// The padded brackets of the node that it replaces, to close after those.
    pub outer_closer: &'a str,
    pub outer_shift: Option<Shift>,
}

pub enum Plan {
    /// Each child is where it was, so each gap stays as it is.
    Unmoved,
    Reseated(Box<Alignment>),
    /// There are no old gaps to keep.
    New,
}

impl Frame<'_> {
    /// The offset of the old child in whose seat a child is.
    pub fn seat(&self, offset: usize) -> Option<usize> {
        match &self.plan {
            Plan::Unmoved => Some(offset),
            Plan::Reseated(seats) => seats.of(offset),
            Plan::New => None,
        }
    }

    /// Whether a child replaces an old node, and is not that node rebuilt.
    pub fn replaces(&self, child: &Node, old: &Node) -> bool {
        child.key() != old.key()
            || child.mark().model != 0
            || (self.is_replacement && !child.place().is_known())
    }

    /// The place of the old node that a child is or stands for, if that is known.
    pub fn place_of(&self, offset: usize) -> Place {
        match &self.plan {
            Plan::Reseated(seats) => seats.place_of(offset),
            _ => self.spot.node.children()[offset].place(),
        }
    }

    /// Whether a child is the old one in its seat, or has replaced it.
    pub fn is_at_home(&self, offset: usize) -> bool {
        self.seat(offset).is_some_and(|seat| {
            let place = self.place_of(offset);
            !place.is_known() || place == self.old.node().children()[seat].place()
        })
    }
}
