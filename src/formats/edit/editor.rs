//! Goes down the new tree, and decides for each node how much of the old text it keeps.
//!
//! [`Editor::run`] writes gaps and children in turn. [`Editor::enter_child`] decides what becomes
//! of a child: it is copied whole, or it is entered to keep some of its origin's gaps, or it is
//! written in the format's own way.

use std::cell::OnceCell;

use super::Before;
use super::alignment::Alignment;
use super::brackets::is_alike;
use super::comments::Absent;
use super::frame::{Frame, Plan};
use super::leaves::ChangedLeaf;
use super::old_node::OldNode;
use super::output::{Edited, Output, Shift};
use super::survivors::Survivors;
use crate::error::Result;
use crate::formats::reading::Comment;
use crate::formats::writing::{
    DependsOn, Draft, Role, Spot, Style, check_written, indentation_unit, misfit, size_limit,
};
use crate::tree::{Label, Node, Place};

/// The state of one edit. Its methods are spread over this folder, a file for each concern.
pub struct Editor<'a> {
    pub(super) style: &'a dyn Style,
    /// The old file with only the comments that may move with a node. Gaps are split by these.
    pub(super) before: Before<'a>,
    /// The old file with all its comments, also those inside padded brackets. These decide what
    /// would be lost.
    pub(super) unfiltered: Before<'a>,
    pub(super) out: Output<'a>,
    /// A scratch buffer for the style to write a piece in.
    pub(super) draft: Draft,
    /// One level of the file's indentation.
    pub(super) unit: &'a str,
    /// A scratch buffer for [`Editor::patch`], kept to save allocations.
    pub(super) leaves: Vec<ChangedLeaf>,
    /// Whether the next node stands right inside the brackets of the one that it replaces.
    pub(super) has_opened_brackets: bool,
    /// The root of the new tree.
    pub(super) wanted: &'a Node,
    /// The file node of the old tree: see [`file_node`].
    pub(super) old_file: OldNode,
    pub(super) survivors: OnceCell<Survivors>,
}

/// The outcome of starting a child: none if it is already written, or else the frame to write it
/// in. An error says why the child does not fit the format.
type Entered<'a> = std::result::Result<Option<Frame<'a>>, String>;

impl<'a> Editor<'a> {
    /// `movable` has those of the comments in `unfiltered` that may move with a node.
    pub fn new(
        style: &'a dyn Style,
        unfiltered: Before<'a>,
        movable: &'a [Comment],
        wanted: &'a Node,
    ) -> Editor<'a> {
        let (before, out) =
            (Before { comments: movable, ..unfiltered }, Output::new(unfiltered, style));
        let unit = indentation_unit(&before.file.text, |line| out.margin_of(line))
            .unwrap_or(style.usual_indentation());
        let old_file = OldNode::of_file(file_node(before, before.root));
        let (draft, leaves, has_opened_brackets, survivors) = Default::default();
        Editor {
            style,
            before,
            unfiltered,
            out,
            draft,
            unit,
            leaves,
            has_opened_brackets,
            wanted,
            old_file,
            survivors,
        }
    }

    /// Writes the whole new tree.
    pub fn run(mut self) -> Result<Edited> {
        let (file, limit) = (self.before.file, size_limit(self.before.file));
        let spot = Spot::child(file_node(self.before, self.wanted), Role::Plain);
        let mut frame = self.frame(spot, self.old_file.clone(), true);
        frame.plan =
            Plan::Aligned(Box::new(Alignment::new(&frame.spot.node, &self.old_file, &|_, _| true)));
        frame.has_same_pieces = true;
        frame.is_multiline = self.before.root.arity() == 0 || file.text.trim().contains('\n');
        // The frames of the ancestors of `frame`, outermost first.
        let mut ancestors: Vec<Frame> = Vec::new();
        loop {
            let blame = |frame: &Frame, node: &Node, why: String| {
                let nearby = [frame].into_iter().chain(ancestors.iter().rev());
                misfit(node, &why, nearby.map(|frame| &frame.spot.node), file)
            };
            let is_gap_old =
                self.gap(&mut frame).map_err(|why| blame(&frame, &frame.spot.node, why))?;
            check_written(self.out.len(), limit)?;
            if let Some(child) = frame.spot.node.children().get(frame.from) {
                frame.is_displaced |= !is_gap_old || !frame.keeps_position(frame.from);
                let entered =
                    self.enter(&frame, is_gap_old).map_err(|why| blame(&frame, child, why))?;
                frame.from += 1;
                if let Some(inner) = entered {
                    ancestors.push(std::mem::replace(&mut frame, inner));
                }
                continue;
            }
            // That was the last gap, so the node ends.
            self.close_brackets(frame.closer);
            self.out.set_shift(frame.outer_shift);
            self.close_seam(frame.seam);
            self.close_brackets(frame.outer_closer);
            match ancestors.pop() {
                Some(parent) => frame = parent,
                None => return Ok(self.out.finish()),
            }
        }
    }

    /// Starts the parent's next child, with what goes around it: the padded brackets and the
    /// orphans of a node that it replaces, and its seam. `is_gap_old` says whether the gap before
    /// it was kept.
    fn enter(&mut self, parent: &Frame<'a>, is_gap_old: bool) -> Entered<'a> {
        let (offset, is_root) = (parent.from, is_file_node(&parent.spot.node));
        let node = &parent.spot.node.children()[offset];
        let role = if is_root { Role::Plain } else { self.style.role(&parent.spot, offset) };
        if let Plan::Unmoved = parent.plan
            && self.style.pieces_depend_on() != DependsOn::Text
            && self.patch(
                &Spot::of(node.clone(), role, is_root),
                &parent.old.node().children()[offset],
            )
        {
            return Ok(None);
        }
        let old = self.origin(parent, offset);
        let mut replaced = self.replaced(parent, offset);
        // A replaced node that is also the child's origin is left to `enter_child`.
        replaced.take_if(|it| old.as_ref().is_some_and(|old| old.spot.source == it.spot.source));
        let closer = replaced.as_mut().map_or("", |it| self.open_padded_brackets(it));
        if let Some(replaced) = replaced {
            self.write_orphans(self.orphans(&replaced, Absent::Replaced));
        }
        let seam = self.open_seam(node);
        let entered =
            self.enter_child(parent, Spot::of(node.clone(), role, is_root), old, is_gap_old)?;
        self.has_opened_brackets = false;
        let Some(frame) = entered else {
            self.close_seam(seam);
            self.close_brackets(closer);
            return Ok(None);
        };
        Ok(Some(Frame { seam, outer_closer: closer, ..frame }))
    }

    /// Copies or writes the parent's next child if that takes one step, and otherwise makes its
    /// frame. `old` is the child's origin.
    fn enter_child(
        &mut self,
        parent: &Frame<'a>,
        spot: Spot,
        old: Option<OldNode>,
        is_gap_old: bool,
    ) -> Entered<'a> {
        let (offset, role, is_root) = (parent.from, spot.role, spot.is_root);
        let node = &parent.spot.node.children()[offset];
        // Text that was written for another role, such as a key for a value, cannot be kept.
        let (old, in_other_role) = match old {
            Some(old) if old.spot.role != role => (None, Some(old)),
            old => (old, None),
        };
        let is_unmoved = parent.keeps_position(offset);
        // Whether nothing has changed above the child that its pieces depend on.
        let has_same_context = self.style.pieces_depend_on() != DependsOn::Context
            || (parent.has_same_pieces
                && is_unmoved
                && (!is_root || node.key() == self.before.root.key()));
        let source = old.as_ref().map_or_else(Place::default, |old| old.spot.source);
        let spot = Spot { source, like: self.like(parent), ..spot };
        let Some(old) = old.filter(|old| !old.is_wrapped_by(node)) else {
            if let Some(old) = in_other_role.filter(|old| !old.is_wrapped_by(node)) {
                self.write_orphans(self.orphans(&old, Absent::Replaced));
            }
            return self.enter_new(parent, Spot { source: Place::default(), ..spot }, None);
        };
        // The quick cases: an unchanged leaf, an unchanged subtree, and a leaf with a new value.
        if node.arity() == 0 && old.node().arity() == 0 && node.label() == old.node().label() {
            if has_same_context || self.piece(&spot, 0)? == self.piece(&old.spot, 0)? {
                self.copy_whole(parent, &old);
                return Ok(None);
            }
        } else if node.is(old.node()) && has_same_context {
            self.copy_whole(parent, &old);
            return Ok(None);
        } else if node.arity() == 0
            && let Some(text) = has_same_context.then(|| self.style.respelled(&spot)).flatten()
        {
            self.out.put_verbatim(&text);
            return Ok(None);
        }
        let old = match self.style.reordered(old.node()) {
            Some(node) => OldNode { spot: Spot { node, ..old.spot }, ..old },
            None => old,
        };
        // Old gaps are of use only between two inner nodes that are related.
        let keeps_a_child =
            || node.children().iter().any(|it| it.place().is_known() && old.holds(it.place()));
        let may_change_label = self.style.pieces_depend_on() != DependsOn::Text;
        let is_related = node.key() == old.node().key()
            || role.is_key()
            || (may_change_label && keeps_a_child());
        if node.arity() == 0 || old.node().arity() == 0 || !is_related || !old.is_orderly() {
            return self.enter_new(parent, spot, Some(old));
        }
        let mut frame = self.enter_old(parent, spot, old, has_same_context);
        frame.is_anchored = is_gap_old && is_unmoved;
        Ok(Some(frame))
    }

    /// Copies an old node's text, indented for where it now stands.
    fn copy_whole(&mut self, parent: &Frame, old: &OldNode) {
        let outer_shift = self.shift_to(parent, old);
        self.out.copy(old.spot.source.range());
        self.out.set_shift(outer_shift);
    }

    /// Sets the shift that indents an old node's lines for where it now stands, and gives the shift
    /// to restore after it. A node that only has a longer or shorter word before it has not moved.
    fn shift_to(&mut self, parent: &Frame, old: &OldNode) -> Option<Shift> {
        let counterpart =
            parent.counterpart(parent.from).map(|at| parent.old.node().children()[at].place());
        let shift = match parent.is_displaced || counterpart != Some(old.spot.source) {
            true => self.out.shift_for(old.node(), old.spot.source.range()),
            false => self.out.shift(),
        };
        self.out.set_shift(shift)
    }

    /// Makes the frame for a node that keeps what it can of the gaps of its origin, `old`.
    fn enter_old(
        &mut self,
        parent: &Frame,
        spot: Spot,
        mut old: OldNode,
        has_same_context: bool,
    ) -> Frame<'a> {
        let text = &self.before.file.text;
        let outer_shift = self.shift_to(parent, &old);
        let closer = self.open_brackets(&spot, Some(&mut old), has_same_context);
        let mut frame = Frame { closer, outer_shift, ..self.frame(spot, old, false) };
        let (node, old) = (&frame.spot.node, frame.old.node());
        frame.is_replacement = parent.replaces(node, old);
        let pairs = || node.children().iter().zip(old.children());
        let is_gap_kept = |from: usize| {
            let mut beside = from.saturating_sub(1)..node.arity().min(from + 1);
            beside.all(|at| node.children()[at].is(&old.children()[at]))
                || self.style.keeps_gap(
                    (&frame.spot, from),
                    (&frame.old.spot, from),
                    &text[frame.old.gap(from)],
                )
        };
        frame.has_same_pieces = has_same_context
            && node.key() == old.key()
            && match self.style.pieces_depend_on() {
                DependsOn::Label => true,
                _ if node.arity() != old.arity() => false,
                DependsOn::Text => (0..=node.arity()).all(is_gap_kept),
                _ => {
                    pairs().all(|(new, old)| is_alike(new, old))
                        && (0..=node.arity()).all(is_gap_kept)
                }
            };
        let unmoved = frame.has_same_pieces
            && node.arity() == old.arity()
            && pairs().all(|(new, old)| new.place() == old.place());
        frame.plan = match unmoved {
            true => Plan::Unmoved,
            false => Plan::Aligned(Box::new(Alignment::new(node, &frame.old, &|child, old| {
                self.may_stand_for(&frame, child, old)
            }))),
        };
        // A node counts as spread over lines if a line breaks just before or after its last child.
        let breaks = |from| text.as_bytes()[frame.old.gap(from)].contains(&b'\n');
        frame.is_multiline = match frame.spot.role.is_key() {
            true => parent.is_multiline,
            false => breaks(old.arity()) || breaks(old.arity() - 1),
        };
        frame
    }

    /// Makes the frame for a node that is written in the format's own way. `old` is the node that
    /// it replaces.
    fn enter_new(
        &mut self,
        parent: &Frame<'a>,
        spot: Spot,
        mut old: Option<OldNode>,
    ) -> Entered<'a> {
        let padding = old.as_mut().map_or("", |old| self.open_padded_brackets(old));
        if let Some(old) = old {
            let is_replacement = parent.replaces(&spot.node, old.node());
            let absent = if is_replacement { Absent::Replaced } else { Absent::Deleted };
            self.write_orphans(self.orphans(&old, absent));
        }
        let closer = self.open_brackets(&spot, None, false);
        let closer = if padding.is_empty() { closer } else { padding };
        // A new node stays on one line if a neighbour with its label does.
        let model =
            self.neighbour(parent).filter(|it| it.arity() > 0 && it.key() == spot.node.key());
        let is_flat = !spot.role.is_key()
            && model.is_some_and(|it| !self.before.file.text[it.place().range()].contains('\n'));
        let comments_written_for = Some(parent.place_of(parent.from))
            .filter(|it| it.is_known())
            .unwrap_or(parent.comments_written_for);
        let outer_shift = self.out.shift();
        let frame = self.frame(spot, parent.old.clone(), parent.is_multiline && !is_flat);
        Ok(Some(Frame { is_displaced: true, closer, comments_written_for, outer_shift, ..frame }))
    }

    /// A frame for a node that starts here, with no old gaps to keep.
    fn frame(&mut self, mut spot: Spot, old: OldNode, is_multiline: bool) -> Frame<'a> {
        spot.node = self.style.reordered(&spot.node).unwrap_or(spot.node);
        Frame {
            columns: self.style.columns(&spot, self.out.line()),
            spot,
            from: 0,
            plan: Plan::New,
            old,
            has_same_pieces: false,
            is_anchored: false,
            is_displaced: false,
            is_replacement: false,
            is_multiline,
            line_start: self.out.line_start(),
            comments_written_for: Place::default(),
            orphans: Vec::new(),
            closer: "",
            seam: None,
            outer_closer: "",
            outer_shift: None,
        }
    }

    /// The counterpart of the parent's next child, or else the old child nearest to it.
    fn neighbour<'f>(&self, parent: &'f Frame) -> Option<&'f Node> {
        let offset = match &parent.plan {
            Plan::Unmoved => parent.from,
            Plan::Aligned(alignment) => alignment.gap_near(parent.from + 1).saturating_sub(1),
            Plan::New => return None,
        };
        parent.old.node().children().get(offset)
    }

    /// The value of [`Spot::like`] for the parent's next child: the place of its neighbour, or else
    /// of its parent.
    fn like(&self, parent: &Frame) -> Place {
        let own = Some(parent.spot.source).filter(|place| place.is_known());
        self.neighbour(parent).map(Node::place).or(own).unwrap_or(parent.spot.like)
    }
}

/// The *file node*: a parent for the root, whose two gaps are the text before and after the root.
/// It is the only inner node whose label is not a symbol.
fn file_node(before: Before, root: &Node) -> Node {
    Node::new(Label::Null, Place::new(0, before.file.text.len()), [root.clone()])
}

/// Whether a node is the [`file_node`].
pub(super) fn is_file_node(node: &Node) -> bool {
    node.symbol().is_none() && node.arity() > 0
}
