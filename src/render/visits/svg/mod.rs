//! A trace as a picture: the walk's route round the tree, with its visits numbered. Beside it go
//! the tree that a rewrite made, and the nodes in the walk's worklist after each visit.
//!
//! This file collects the visits and chooses the panels, and `route` draws the route.

mod route;

use super::Worklists;
use crate::engine::{Listener, Visit, Wants};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::trees::{Canvas, Figure, Panel, Tidy, side_by_side};
use crate::render::{Report, Sink, whole_caption};
use crate::tree::Node;
use route::Stop;

/// The worklist is drawn for at most this many visits.
const ROWS: usize = 40;
/// The most nodes that are drawn of the worklist.
const CELLS: usize = 20;

pub struct TraceSvg<'a> {
    sink: &'a mut dyn Sink,
    /// The tree that the walk started with.
    before: Node,
    /// The tree that the walk left, once it has ended.
    after: Option<Node>,
    visits: Vec<Stop>,
    worklists: Worklists,
    /// The name of the walk's first worklist, and what it held after each visit.
    queue: Option<(String, Vec<Cells>)>,
}

/// The number of a visit, and the captions of the worklist's nodes after it.
type Cells = (u64, Vec<String>);

impl<'a> TraceSvg<'a> {
    pub fn new(sink: &'a mut dyn Sink, before: Node) -> TraceSvg<'a> {
        let worklists = Worklists::default();
        TraceSvg { sink, before, after: None, visits: Vec::new(), worklists, queue: None }
    }

    fn note_queue(&mut self, visit: &Visit) {
        for worklist in self.worklists.of(visit, CELLS) {
            let (name, queue) =
                self.queue.get_or_insert_with(|| (worklist.name.into(), Vec::new()));
            if name == worklist.name {
                let cells = worklist.cells.iter().map(|(_, node)| whole_caption(node));
                queue.push((visit.number, cells.chain(worklist.rest()).collect()));
            }
        }
    }
}

impl Listener for TraceSvg<'_> {
    fn wants(&self) -> Wants {
        Wants::VISITS
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        if self.visits.len() == limits::PICTURED_VISITS {
            let message = format!("a picture shows at most {} visits", limits::PICTURED_VISITS);
            return Err(
                Error::new(ErrorKind::Limit, message).with_help("`--format text` shows any number")
            );
        }
        if self.visits.len() < ROWS {
            self.note_queue(visit);
        }
        let Visit { from, to, cursor, .. } = *visit;
        let left = cursor.current();
        let arities = [visit.node.arity(), left.arity()];
        self.visits.push(Stop { from, to, jump: visit.detour(), arities });
        self.after = visit.ending.as_ref().map(|_| cursor.tree_with(left.clone()));
        Ok(())
    }
}

impl Report for TraceSvg<'_> {
    fn end(&mut self, _: u64, _: Result<Option<&str>, &Error>) -> Result<()> {
        let old = Figure::plain(&self.before);
        let before = Tidy::of(&old, Canvas::ROOMY)?;
        let walked = |tidy| route::draw(tidy, &self.visits);
        let mut panels = match self.after.as_ref().filter(|after| **after != self.before) {
            None => vec![("", walked(&before))],
            // The route is drawn on the tree that suits it better. A walk that rewrites on its way
            // down goes round the new one.
            Some(tree) => {
                let tree = &Figure::plain(tree);
                let after = Tidy::of(tree, Canvas::ROOMY)?;
                let [before, after] =
                    match [&before, &after].map(|it| route::matching_visits(it, &self.visits)) {
                        [on_old, on_new] if on_old >= on_new => {
                            [walked(&before), Panel::of(tree, Canvas::PLAIN)?]
                        }
                        _ => [Panel::of(&old, Canvas::PLAIN)?, walked(&after)],
                    };
                vec![("before", before), ("after", after)]
            }
        };
        panels.extend(self.queue.as_ref().map(|(name, rows)| (&**name, Panel::of_rows(rows))));
        self.sink.write(&(side_by_side(&panels) + "\n"))
    }
}
