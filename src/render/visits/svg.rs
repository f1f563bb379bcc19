//! A trace as a picture: the walk's path round the tree, with its visits numbered.

use indexmap::IndexMap;

use crate::engine::{Listener, Visit, Wants};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::trees::{Canvas, Point, Tidy};
use crate::render::{Report, Sink};
use crate::tree::Node;

/// How far the path keeps from a node's box and from a branch.
const CLEARANCE: f64 = 17.0;

pub struct TraceSvg<'a> {
    sink: &'a mut dyn Sink,
    /// The tree to draw: the first one, with each replacement that the walk went on into.
    tree: crate::tree::Cursor,
    /// The branches that each visit came by and left by.
    visits: Vec<(usize, Option<usize>)>,
    /// The path that a visit jumped to, by its number.
    jumps: IndexMap<usize, Vec<usize>>,
    /// The node that the walk last put in place, until it moves.
    replacement: Option<Node>,
}

impl<'a> TraceSvg<'a> {
    pub fn new(sink: &'a mut dyn Sink, tree: Node) -> TraceSvg<'a> {
        TraceSvg {
            sink,
            tree: crate::tree::Cursor::new(tree),
            visits: Vec::new(),
            jumps: IndexMap::new(),
            replacement: None,
        }
    }

    /// Follows a jump, and draws anew each node on the way that lacks the branch taken.
    fn jump(&mut self, visit: &Visit, path: &[usize]) {
        let (shared, mut node) = visit.cursor.fork(path);
        if self.replacement.take().is_some() && shared == self.tree.depth() {
            self.tree.replace(node.clone());
        }
        while self.tree.depth() > shared {
            self.tree.ascend();
        }
        for &branch in &path[shared..] {
            if branch > self.tree.current().arity() {
                self.tree.replace(node.clone());
            }
            self.tree.descend(branch);
            node = &node.children()[branch - 1];
        }
        self.jumps.insert(self.visits.len(), path.to_vec());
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
        self.visits.push((visit.from, visit.to));
        self.replacement = visit.replacement().cloned().or(self.replacement.take());
        match visit.to.filter(|_| visit.ending.is_none()) {
            None => visit.jump.into_iter().for_each(|path| self.jump(visit, path)),
            Some(0) => {
                self.replacement = None;
                self.tree.ascend();
            }
            Some(branch) => {
                if self.replacement.take().is_some() || branch > self.tree.current().arity() {
                    self.tree.replace(visit.cursor.current().clone());
                }
                self.tree.descend(branch);
            }
        }
        Ok(())
    }
}

impl Report for TraceSvg<'_> {
    fn end(&mut self, _: u64, _: Result<Option<&str>, &Error>) -> Result<()> {
        let tidy = Tidy::of(&self.tree.tree(), Canvas::ROOMY)?;
        let mut canvas = Canvas::new(&tidy, Canvas::ROOMY);
        let (mut route, mut badges) =
            (Vec::new(), IndexMap::<(usize, usize), (Point, Vec<usize>)>::new());
        // The drawn nodes from the root to the walker. It stays at one whose child is not drawn.
        let mut path = vec![0];
        route.push(canvas.centre(0) + Point(-CLEARANCE, -2.6 * CLEARANCE));
        for (number, &(from, to)) in (1..).zip(&self.visits) {
            let node = path[path.len() - 1];
            let stops = stops(&canvas, &tidy, node, from, to);
            badges
                .entry((node, from))
                .or_insert_with(|| (stops[stops.len() / 2], Vec::new()))
                .1
                .push(number);
            route.extend(stops);
            match to {
                Some(0) if path.len() > 1 => {
                    path.pop();
                    let (parent, siblings) =
                        (path[path.len() - 1], &tidy.nodes[path[path.len() - 1]].children);
                    let has_room = siblings.len() <= 2 || siblings.last() == Some(&node);
                    route.extend(
                        beside(canvas.centre(node), canvas.centre(parent)).filter(|_| has_room),
                    );
                }
                Some(0) => route.push(canvas.centre(0) + Point(CLEARANCE, -2.6 * CLEARANCE)),
                Some(branch) if number < self.visits.len() => {
                    let child = tidy.nodes[node].children.get(branch - 1).copied().unwrap_or(node);
                    let has_room = branch == 1 || tidy.nodes[node].children.len() <= 2;
                    route.extend(
                        beside(canvas.centre(node), canvas.centre(child)).filter(|_| has_room),
                    );
                    path.push(child);
                }
                _ => {}
            }
            if let Some(target) = self.jumps.get(&number) {
                path.truncate(1);
                for branch in target {
                    let node = path[path.len() - 1];
                    path.push(tidy.nodes[node].children.get(branch - 1).copied().unwrap_or(node));
                }
            }
        }
        canvas.route(&route);
        canvas.tree(true);
        for (point, numbers) in badges.values() {
            let shown: Vec<String> = numbers.iter().take(3).map(usize::to_string).collect();
            canvas.badge(*point, &(shown.join(",") + if numbers.len() > 3 { "…" } else { "" }));
        }
        self.sink.write(&(canvas.finish() + "\n"))
    }
}

/// Where the path passes a node on one visit. The middle point gets the number. On the way down
/// that is on the left, between two children it is underneath, and on the way up on the right.
fn stops(canvas: &Canvas, tidy: &Tidy, node: usize, from: usize, to: Option<usize>) -> Vec<Point> {
    let (centre, children) = (canvas.centre(node), &tidy.nodes[node].children);
    let side = Point(canvas.half_width(node) + CLEARANCE, 0.0);
    let below = Point(0.0, Canvas::HALF_HEIGHT + CLEARANCE);
    match (from, to) {
        (0, Some(0)) => vec![centre - side, centre + below, centre + side],
        (0, _) => vec![centre - side],
        _ if from >= children.len() => vec![centre + side],
        _ => {
            let gap = canvas.centre(children[from - 1]).towards(canvas.centre(children[from]), 0.5);
            vec![centre.towards(gap, if children.len() > 2 { 0.6 } else { 0.46 })]
        }
    }
}

/// A point halfway along a branch, on the side that keeps the tree to the walker's left.
fn beside(start: Point, end: Point) -> Option<Point> {
    let Point(x, y) = end - start;
    let length = x.hypot(y);
    let along = if y > 0.0 { 0.62 } else { 0.38 };
    (length > 0.0)
        .then(|| start.towards(end, along) + Point(-y / length * CLEARANCE, x / length * CLEARANCE))
}
