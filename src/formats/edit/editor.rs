//! Goes down the new tree, and decides for each node how much of the old text it keeps.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Before;
use super::frame::{Frame, Plan};
use super::origin::{Old, nearest_place};
use super::seats::Seats;
use super::splice::Splice;
use crate::error::Result;
use crate::formats::writing::{
    DependsOn, Draft, Role, Spot, Style, check_written, inside_brackets, misfit, size_limit,
};
use crate::tree::{Label, Node, Place};

/// The old place of each leaf that changed, and where its new text ends in the draft.
pub type Leaves = Vec<(Place, usize)>;

pub struct Editor<'a> {
    pub(super) style: &'a dyn Style,
    pub(super) before: Before<'a>,
    pub(super) out: Splice<'a>,
    /// Where the format writes a piece.
    pub(super) draft: Draft,
    /// One level of the file's indentation.
    pub(super) unit: &'a str,
    /// Kept for its memory.
    pub(super) leaves: Leaves,
    wanted: &'a Node,
    top: Old,
    /// The places that the new tree still has.
    survivors: OnceCell<FxHashSet<(u32, u32)>>,
}

/// What became of a child.
type Entered<'a> = std::result::Result<Option<Frame<'a>>, String>;

impl<'a> Editor<'a> {
    pub fn new(style: &'a dyn Style, before: Before<'a>, wanted: &'a Node) -> Editor<'a> {
        let out = Splice::new(before.file, style);
        let mut margins = before.file.text.lines().take(1_000).filter_map(|line| {
            let margin = out.margin_of(line);
            // A line that starts with a star goes on with a comment.
            line[margin.len()..]
                .starts_with(|first| first != '*' || margin != " ")
                .then_some(margin)
        });
        let first = margins.next().unwrap_or_default();
        let unit = margins.find_map(|it| it.strip_prefix(first).filter(|unit| !unit.is_empty()));
        let unit = unit.unwrap_or(if style.pieces_depend_on() == DependsOn::Context {
            "    "
        } else {
            "  "
        });
        let top = Old::top(whole_file(before, before.root));
        let (draft, leaves, survivors) = Default::default();
        Editor { style, before, out, draft, unit, leaves, wanted, top, survivors }
    }

    pub fn run(mut self) -> Result<String> {
        let (file, limit) = (self.before.file, size_limit(self.before.file));
        let spot = Spot::of(whole_file(self.before, self.wanted), Role::Plain, false);
        let mut frame = self.frame(spot, self.top.clone(), true);
        frame.plan = Plan::Reseated(Box::new(Seats::new(&frame.spot.node, &self.top)));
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
                let entered = self.enter(&frame, kept).map_err(|why| blame(&frame, child, why))?;
                frame.from += 1;
                above.extend(entered.map(|inner| std::mem::replace(&mut frame, inner)));
                continue;
            }
            self.out.put(frame.closer);
            self.out.shift_back(frame.outer_shift);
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
            && self.patch(
                &Spot::of(node.clone(), role, is_root),
                &parent.old.node().children()[offset],
            )
        {
            return Ok(None);
        }
        let old = self.origin(parent, offset).filter(|old| old.spot.role == role);
        let at_home = parent.is_at_home(offset);
        let is_settled = self.style.pieces_depend_on() != DependsOn::Context
            || (parent.same_pieces
                && at_home
                && (!is_root || node.key() == self.before.root.key()));
        let source = old.as_ref().map_or_else(Place::default, |old| old.spot.source);
        let spot = Spot { node: node.clone(), role, is_root, source, like: self.like(parent) };
        let Some(old) = old.filter(|old| !old.is_wrapped_by(node)) else {
            return self.enter_new(parent, Spot { source: Place::default(), ..spot }, None);
        };
        if node.arity() == 0 && old.node().arity() == 0 && node.label() == old.node().label() {
            if is_settled || self.piece(&spot, 0)? == self.piece(&old.spot, 0)? {
                self.out.copy(source.range());
                return Ok(None);
            }
        } else if node.is(old.node()) && is_settled {
            let shift = self.out.shift_for(source.range().start);
            self.out.copy(source.range());
            self.out.shift_back(shift);
            return Ok(None);
        } else if node.arity() == 0
            && let Some(text) = is_settled.then(|| self.style.respelled(&spot)).flatten()
        {
            self.out.put(&text);
            return Ok(None);
        }
        let old = match self.style.reordered(old.node()) {
            Some(node) => Old { spot: Spot { node, ..old.spot }, ..old },
            None => old,
        };
        let keeps_a_child =
            || node.children().iter().any(|it| it.place().is_known() && old.holds(it.place()));
        let is_akin = node.key() == old.node().key() || role == Role::Key || keeps_a_child();
        if node.arity() == 0 || old.node().arity() == 0 || !is_akin || !old.is_orderly() {
            return self.enter_new(parent, spot, Some(old));
        }
        let mut frame = self.enter_old(parent, spot, old, is_settled);
        frame.is_anchored = kept && at_home;
        Ok(Some(frame))
    }

    /// Enters a node that keeps what it can of an old one's gaps.
    fn enter_old(&mut self, parent: &Frame, spot: Spot, mut old: Old, settled: bool) -> Frame<'a> {
        let text = &self.before.file.text;
        let outer_shift = self.out.shift_for(old.spot.source.range().start);
        let closer = self.open_brackets(&spot, Some(&mut old), settled);
        let mut frame = Frame { closer, outer_shift, ..self.frame(spot, old, false) };
        let (node, old) = (&frame.spot.node, frame.old.node());
        let pairs = || node.children().iter().zip(old.children());
        let alike =
            |(new, old): (&Node, &Node)| new.key() == old.key() && new.arity() == old.arity();
        frame.same_pieces = settled
            && node.key() == old.key()
            && (self.style.pieces_depend_on() == DependsOn::Label
                || node.arity() == old.arity() && pairs().all(alike));
        let unmoved = frame.same_pieces
            && node.arity() == old.arity()
            && pairs().all(|(new, old)| new.place() == old.place());
        frame.plan = match unmoved {
            true => Plan::Unmoved,
            false => Plan::Reseated(Box::new(Seats::new(node, &frame.old))),
        };
        let breaks = |from| text.as_bytes()[frame.old.gap(from)].contains(&b'\n');
        frame.is_broken = match frame.spot.role {
            Role::Key => parent.is_broken,
            _ => breaks(old.arity()) || breaks(old.arity() - 1),
        };
        frame
    }

    /// Enters a node that is written in the format's own way. `old` is the one that it replaces.
    fn enter_new(&mut self, parent: &Frame<'a>, spot: Spot, old: Option<Old>) -> Entered<'a> {
        let strays = old.iter().flat_map(|old| self.loose_comments(old)).collect();
        let closer = self.open_brackets(&spot, None, false);
        let like =
            self.neighbour(parent).filter(|it| it.arity() > 0 && it.key() == spot.node.key());
        let is_flat =
            like.is_some_and(|it| !self.before.file.text[it.place().range()].contains('\n'));
        let served = Some(spot.node.place()).filter(|it| it.is_known()).unwrap_or(parent.served);
        let outer_shift = self.out.shift_for(0);
        self.out.shift_back(None);
        let frame = self.frame(spot, parent.old.clone(), parent.is_broken && !is_flat);
        Ok(Some(Frame { strays, closer, served, outer_shift, ..frame }))
    }

    fn frame(&mut self, mut spot: Spot, old: Old, is_broken: bool) -> Frame<'a> {
        spot.node = self.style.reordered(&spot.node).unwrap_or(spot.node);
        Frame {
            spot,
            from: 0,
            plan: Plan::New,
            old,
            same_pieces: false,
            is_anchored: false,
            is_broken,
            line_start: self.out.line_start(),
            served: Place::default(),
            strays: Vec::new(),
            closer: "",
            outer_shift: None,
        }
    }

    /// Opens the brackets that the old node had, which are then no longer among its gaps, or those
    /// that the new one needs. Gives the text that closes them.
    fn open_brackets(&mut self, spot: &Spot, old: Option<&mut Old>, settled: bool) -> &'a str {
        if self.style.pieces_depend_on() != DependsOn::Context {
            return "";
        }
        let text = &self.before.file.text;
        if let Some(old) = old {
            let (whole, gaps) =
                (old.spot.source.range(), [0, old.node().arity()].map(|it| old.gap(it)));
            if let Some(inner) = inside_brackets(text, gaps) {
                old.spot.source = Place::new(inner.start, inner.end);
                self.out.copy(whole.start..inner.start);
                return &text[inner.end..whole.end];
            }
            if settled
                && spot.node.key() == old.node().key()
                && spot.node.arity() == old.node().arity()
            {
                return "";
            }
        }
        if !self.style.needs_brackets(spot) {
            return "";
        }
        self.out.put("(");
        ")"
    }

    /// The old node that a child is, or was made from, or replaces.
    fn origin(&self, parent: &Frame, offset: usize) -> Option<Old> {
        let node = &parent.spot.node.children()[offset];
        let seat = parent.seat(offset).map(|seat| parent.old.child(seat, self.style));
        if node.place().is_known() {
            let at_home = seat.filter(|seat| seat.spot.source == node.place());
            let old = at_home.or_else(|| Some(self.find(parent, node.place())?.0))?;
            return Some(old.most_like(node, self.style));
        }
        let rebuilt = nearest_place(node).and_then(|place| self.find(parent, place)?.1);
        rebuilt.filter(|old| old.node().key() == node.key()).or(seat)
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

    /// Whether the new tree has a node that is, or replaces, the old one at this place.
    pub(super) fn survives(&self, place: Place) -> bool {
        let survivors = self.survivors.get_or_init(|| {
            let (mut places, mut seen) = (FxHashSet::default(), FxHashSet::default());
            let mut pending = vec![self.wanted];
            while let Some(node) = pending.pop() {
                if node.arity() == 0 || seen.insert(node.identity()) {
                    places.insert((node.place().start, node.place().end));
                    pending.extend(node.children());
                }
            }
            places
        });
        survivors.contains(&(place.start, place.end))
    }
}

/// The parent of a root. It alone among inner nodes has no symbol.
fn whole_file(before: Before, root: &Node) -> Node {
    Node::new(Label::Null, Place::new(0, before.file.text.len()), [root.clone()])
}
