//! Goes down the new tree, and decides for each node how much of the old text it keeps.

use std::cell::OnceCell;

use super::Before;
use super::alignment::Alignment;
use super::brackets::is_alike;
use super::comments::Survivors;
use super::frame::{Frame, Plan};
use super::origin::{Old, nearest_place};
use super::output::Edited;
use super::output::Shift;
use super::output::Splice;
use crate::error::Result;
use crate::formats::reading::Comment;
use crate::formats::writing::{
    DependsOn, Draft, Role, Spot, Style, check_written, indentation_unit, misfit, size_limit,
};
use crate::tree::{Label, Node, Place};

/// The old place of each leaf that changed, and where its new text ends in the draft.
pub type Leaves = Vec<(Place, usize)>;

pub struct Editor<'a> {
    pub(super) style: &'a dyn Style,
    /// The file with the comments that may move, and with all of them.
    pub(super) before: Before<'a>,
    pub(super) whole: Before<'a>,
    pub(super) out: Splice<'a>,
    /// Where the format writes a piece.
    pub(super) draft: Draft,
    /// One level of the file's indentation.
    pub(super) unit: &'a str,
    /// Kept for its memory.
    pub(super) leaves: Leaves,
    /// Whether the next node stands right inside the brackets of the one that it replaces.
    pub(super) has_opened_brackets: bool,
    pub(super) wanted: &'a Node,
    pub(super) top: Old,
    pub(super) survivors: OnceCell<Survivors>,
}

/// What became of a child.
type Entered<'a> = std::result::Result<Option<Frame<'a>>, String>;

impl<'a> Editor<'a> {
    pub fn new(
        style: &'a dyn Style,
        whole: Before<'a>,
        movable: &'a [Comment],
        wanted: &'a Node,
    ) -> Editor<'a> {
        let (before, out) = (Before { comments: movable, ..whole }, Splice::new(whole, style));
        let unit = indentation_unit(&before.file.text, |line| out.margin_of(line))
            .unwrap_or(style.usual_indentation());
        let top = Old::top(whole_file(before, before.root));
        let (draft, leaves, has_opened_brackets, survivors) = Default::default();
        Editor {
            style,
            before,
            whole,
            out,
            draft,
            unit,
            leaves,
            has_opened_brackets,
            wanted,
            top,
            survivors,
        }
    }

    pub fn run(mut self) -> Result<Edited> {
        let (file, limit) = (self.before.file, size_limit(self.before.file));
        let spot = Spot::of(whole_file(self.before, self.wanted), Role::Plain, false);
        let mut frame = self.frame(spot, self.top.clone(), true);
        frame.plan =
            Plan::Reseated(Box::new(Alignment::new(&frame.spot.node, &self.top, &|_, _| true)));
        frame.same_pieces = true;
        frame.is_broken = self.before.root.arity() == 0 || file.text.trim().contains('\n');
        let mut above: Vec<Frame> = Vec::new();
        loop {
            let blame = |frame: &Frame, node: &Node, why: String| {
                let nearby = [frame].into_iter().chain(above.iter().rev());
                misfit(node, &why, nearby.map(|frame| &frame.spot.node), file)
            };
            let kept = self.gap(&mut frame).map_err(|why| blame(&frame, &frame.spot.node, why))?;
            check_written(self.out.len(), limit)?;
            if let Some(child) = frame.spot.node.children().get(frame.from) {
                frame.is_displaced |= !kept || !frame.is_at_home(frame.from);
                let entered = self.enter(&frame, kept).map_err(|why| blame(&frame, child, why))?;
                frame.from += 1;
                above.extend(entered.map(|inner| std::mem::replace(&mut frame, inner)));
                continue;
            }
            self.close_brackets(frame.closer);
            self.out.set_shift(frame.outer_shift);
            self.close_seam(frame.seam);
            self.close_brackets(frame.outer_closer);
            match above.pop() {
                Some(parent) => frame = parent,
                None => return Ok(self.out.finish()),
            }
        }
    }

    /// Writes the parent's next child, or gives the frame to write it in. `kept` says that the gap
    /// before it is an old one.
    fn enter(&mut self, parent: &Frame<'a>, kept: bool) -> Entered<'a> {
        let (offset, is_root) = (parent.from, parent.spot.node.symbol().is_none());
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
        replaced
            .take_if(|seat| old.as_ref().is_some_and(|old| old.spot.source == seat.spot.source));
        let closer = replaced.as_mut().map_or("", |seat| self.open_padded_brackets(seat));
        if let Some(seat) = replaced {
            self.write_orphans(self.orphans(&seat, false));
        }
        let seam = self.open_seam(node);
        let entered = self.enter_child(parent, Spot::of(node.clone(), role, is_root), old, kept)?;
        self.has_opened_brackets = false;
        let Some(frame) = entered else {
            self.close_seam(seam);
            self.close_brackets(closer);
            return Ok(None);
        };
        Ok(Some(Frame { seam, outer_closer: closer, ..frame }))
    }

    /// `old` is the node that the child is, was made from or replaces.
    fn enter_child(
        &mut self,
        parent: &Frame<'a>,
        spot: Spot,
        old: Option<Old>,
        kept: bool,
    ) -> Entered<'a> {
        let (offset, role, is_root) = (parent.from, spot.role, spot.is_root);
        let node = &parent.spot.node.children()[offset];
        let (old, other_role) = match old {
            Some(old) if old.spot.role != role => (None, Some(old)),
            old => (old, None),
        };
        let at_home = parent.is_at_home(offset);
        let is_settled = self.style.pieces_depend_on() != DependsOn::Context
            || (parent.same_pieces
                && at_home
                && (!is_root || node.key() == self.before.root.key()));
        let source = old.as_ref().map_or_else(Place::default, |old| old.spot.source);
        let spot = Spot { source, like: self.like(parent), ..spot };
        let Some(old) = old.filter(|old| !old.is_wrapped_by(node)) else {
            if let Some(old) = other_role.filter(|old| !old.is_wrapped_by(node)) {
                self.write_orphans(self.orphans(&old, false));
            }
            return self.enter_new(parent, Spot { source: Place::default(), ..spot }, None);
        };
        if node.arity() == 0 && old.node().arity() == 0 && node.label() == old.node().label() {
            if is_settled || self.piece(&spot, 0)? == self.piece(&old.spot, 0)? {
                self.copy_whole(parent, &old);
                return Ok(None);
            }
        } else if node.is(old.node()) && is_settled {
            self.copy_whole(parent, &old);
            return Ok(None);
        } else if node.arity() == 0
            && let Some(text) = is_settled.then(|| self.style.respelled(&spot)).flatten()
        {
            self.out.put_leaf(&text);
            return Ok(None);
        }
        let old = match self.style.reordered(old.node()) {
            Some(node) => Old { spot: Spot { node, ..old.spot }, ..old },
            None => old,
        };
        let keeps_a_child =
            || node.children().iter().any(|it| it.place().is_known() && old.holds(it.place()));
        let may_change_label = self.style.pieces_depend_on() != DependsOn::Text;
        let is_akin = node.key() == old.node().key()
            || role.is_key()
            || (may_change_label && keeps_a_child());
        if node.arity() == 0 || old.node().arity() == 0 || !is_akin || !old.is_orderly() {
            return self.enter_new(parent, spot, Some(old));
        }
        let mut frame = self.enter_old(parent, spot, old, is_settled);
        frame.is_anchored = kept && at_home;
        Ok(Some(frame))
    }

    fn copy_whole(&mut self, parent: &Frame, old: &Old) {
        let outer_shift = self.shift_to(parent, old);
        self.out.copy(old.spot.source.range());
        self.out.set_shift(outer_shift);
    }

    /// Has the lines of an old node move with it, and gives the shift to go back to. One that only
    /// has a longer or shorter word before it has not moved.
    fn shift_to(&mut self, parent: &Frame, old: &Old) -> Option<Shift> {
        let seat = parent.seat(parent.from).map(|seat| parent.old.node().children()[seat].place());
        let shift = match parent.is_displaced || seat != Some(old.spot.source) {
            true => self.out.shift_for(old.node(), old.spot.source.range()),
            false => self.out.shift(),
        };
        self.out.set_shift(shift)
    }

    /// Enters a node that keeps what it can of an old one's gaps.
    fn enter_old(&mut self, parent: &Frame, spot: Spot, mut old: Old, settled: bool) -> Frame<'a> {
        let text = &self.before.file.text;
        let outer_shift = self.shift_to(parent, &old);
        let closer = self.open_brackets(&spot, Some(&mut old), settled);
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
        frame.same_pieces = settled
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
        let unmoved = frame.same_pieces
            && node.arity() == old.arity()
            && pairs().all(|(new, old)| new.place() == old.place());
        frame.plan = match unmoved {
            true => Plan::Unmoved,
            false => Plan::Reseated(Box::new(Alignment::new(node, &frame.old, &|child, old| {
                self.may_stand_for(&frame, child, old)
            }))),
        };
        let breaks = |from| text.as_bytes()[frame.old.gap(from)].contains(&b'\n');
        frame.is_broken = match frame.spot.role.is_key() {
            true => parent.is_broken,
            false => breaks(old.arity()) || breaks(old.arity() - 1),
        };
        frame
    }

    /// Enters a node that is written in the format's own way. `old` is the one that it replaces.
    fn enter_new(&mut self, parent: &Frame<'a>, spot: Spot, mut old: Option<Old>) -> Entered<'a> {
        let padding = old.as_mut().map_or("", |old| self.open_padded_brackets(old));
        if let Some(old) = old {
            self.write_orphans(self.orphans(&old, !parent.replaces(&spot.node, old.node())));
        }
        let closer = self.open_brackets(&spot, None, false);
        let closer = if padding.is_empty() { closer } else { padding };
        let like =
            self.neighbour(parent).filter(|it| it.arity() > 0 && it.key() == spot.node.key());
        let is_flat = !spot.role.is_key()
            && like.is_some_and(|it| !self.before.file.text[it.place().range()].contains('\n'));
        let served =
            Some(parent.place_of(parent.from)).filter(|it| it.is_known()).unwrap_or(parent.served);
        let outer_shift = self.out.shift();
        let frame = self.frame(spot, parent.old.clone(), parent.is_broken && !is_flat);
        Ok(Some(Frame { is_displaced: true, closer, served, outer_shift, ..frame }))
    }

    fn frame(&mut self, mut spot: Spot, old: Old, is_broken: bool) -> Frame<'a> {
        spot.node = self.style.reordered(&spot.node).unwrap_or(spot.node);
        Frame {
            columns: self.style.columns(&spot, self.out.line()),
            spot,
            from: 0,
            plan: Plan::New,
            old,
            same_pieces: false,
            is_anchored: false,
            is_displaced: false,
            is_replacement: false,
            is_broken,
            line_start: self.out.line_start(),
            served: Place::default(),
            strays: Vec::new(),
            closer: "",
            seam: None,
            outer_closer: "",
            outer_shift: None,
        }
    }

    /// The old node that a child is, or was made from, or replaces.
    fn origin(&self, parent: &Frame, offset: usize) -> Option<Old> {
        let node = &parent.spot.node.children()[offset];
        let seat = parent.seat(offset).map(|seat| parent.old.child(seat, self.style));
        let place = parent.place_of(offset);
        if place.is_known() {
            let at_home = seat.filter(|seat| seat.spot.source == place);
            let old = at_home.or_else(|| Some(self.find(parent, place)?.0))?;
            return Some(old.most_like(node, self.style));
        }
        // A key that has only moved takes its value's spelling with it.
        let seat = seat.filter(|it| {
            !(it.spot.role.is_key()
                && self.is_taken(it.spot.source)
                && it.spot.source != parent.old.spot.source)
        });
        self.rebuilt(parent, node)
            .or(seat.filter(|seat| self.may_stand_for(parent, node, seat.node())))
    }

    /// What [`Spot::next`] is at the frame's next gap.
    pub(super) fn next_source(&self, frame: &Frame) -> Option<Place> {
        let child =
            frame.spot.node.children().get(frame.from).filter(|it| !it.place().is_known())?;
        let old = self.origin(frame, frame.from).filter(|old| !old.is_wrapped_by(child))?;
        (old.spot.role == self.style.role(&frame.spot, frame.from)).then_some(old.spot.source)
    }

    /// Whether a node with no place may keep the text of an old one: not if it has the children of
    /// another, or if another has this one's.
    fn may_stand_for(&self, near: &Frame, node: &Node, old: &Node) -> bool {
        if node.arity() == 0 || old.arity() == 0 || node.key() != old.key() {
            return true;
        }
        match self.rebuilt(near, node) {
            Some(rebuilt) => rebuilt.node().place() == old.place(),
            None => !self.is_rebuilt(old),
        }
    }

    /// The old node that has a new one's label, and the first of its children that has a place.
    pub(super) fn rebuilt(&self, near: &Frame, node: &Node) -> Option<Old> {
        self.find(near, nearest_place(node)?)?
            .1
            .filter(|old| old.node().key() == node.key() && !self.is_taken(old.node().place()))
    }

    pub(super) fn find(&self, near: &Frame, place: Place) -> Option<(Old, Option<Old>)> {
        let inside = near.old.holds(place) && near.old.spot.source != place;
        if inside { &near.old } else { &self.top }.find(place, self.style)
    }

    /// The old child nearest to the parent's next one.
    fn neighbour<'f>(&self, parent: &'f Frame) -> Option<&'f Node> {
        let offset = match &parent.plan {
            Plan::Unmoved => parent.from,
            Plan::Reseated(seats) => seats.gap_near(parent.from + 1).saturating_sub(1),
            Plan::New => return None,
        };
        parent.old.node().children().get(offset)
    }

    fn like(&self, parent: &Frame) -> Place {
        let own = Some(parent.spot.source).filter(|place| place.is_known());
        self.neighbour(parent).map(Node::place).or(own).unwrap_or(parent.spot.like)
    }
}

/// The parent of a root. It alone among inner nodes has no symbol.
fn whole_file(before: Before, root: &Node) -> Node {
    Node::new(Label::Null, Place::new(0, before.file.text.len()), [root.clone()])
}
