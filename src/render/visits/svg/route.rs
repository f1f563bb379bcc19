//! Draws a walk's route on a tree: a dashed line that goes round the nodes, with the number of each
//! visit on it. A jump interrupts the line, and is drawn as an arrow.

use indexmap::IndexMap;

use crate::render::trees::{Canvas, Missing, Panel, Point, Tidy};

/// How far the route keeps from a node's box and from a branch.
const CLEARANCE: f64 = 17.0;

/// What the picture needs of a visit.
pub struct Stop {
    /// The branch that it arrived by.
    pub from: usize,
    /// The branch that it left by, if it took one.
    pub to: Option<usize>,
    /// The depth that it jumped up to, and the branches down from there.
    pub jump: Option<(usize, Vec<usize>)>,
    /// The node's number of children as the visit found it, and as the visit left it.
    pub arities: [usize; 2],
}

/// Counts the visits at whose place this tree has a node with the right number of children.
pub fn matching_visits(tidy: &Tidy, visits: &[Stop]) -> usize {
    let fits = |(node, visit): &(Option<usize>, &Stop)| {
        node.is_some_and(|node| visit.arities.contains(&tidy.nodes[node].children.len()))
    };
    places(tidy, visits).into_iter().zip(visits).filter(fits).count()
}

/// Draws the tree with the route on it. A visit to a place that the tree lacks is left out.
pub fn draw(tidy: &Tidy, visits: &[Stop]) -> Panel {
    let (mut canvas, places) = (Canvas::new(tidy, Canvas::ROOMY), places(tidy, visits));
    // Visits that arrive at one node by one branch share a badge.
    let mut badges = IndexMap::<(usize, usize), (Point, Vec<usize>)>::new();
    let mut route = vec![canvas.centre(0) + Point(-CLEARANCE, -2.6 * CLEARANCE)];
    for (index, Stop { from, to, jump, .. }) in visits.iter().enumerate() {
        let Some(node) = places[index] else { continue };
        let points = waypoints(&canvas, tidy, node, *from, *to);
        let badge = || (points[points.len() / 2], Vec::new());
        badges.entry((node, *from)).or_insert_with(badge).1.push(index + 1);
        route.extend(points);
        let children = |parent: usize| &tidy.nodes[parent].children;
        let along = |next| beside(canvas.centre(node), canvas.centre(next));
        match (to, places.get(index + 1).copied().flatten()) {
            (Some(0), _) if node == 0 => {
                route.push(canvas.centre(0) + Point(CLEARANCE, -2.6 * CLEARANCE));
            }
            (Some(0), Some(up))
                if children(up).len() <= 2 || children(up).last() == Some(&node) =>
            {
                route.extend(along(up));
            }
            (Some(branch @ 1..), Some(child)) if *branch == 1 || children(node).len() <= 2 => {
                route.extend(along(child));
            }
            (None, next) if jump.is_some() => {
                canvas.route(&std::mem::take(&mut route));
                next.filter(|next| *next != node).inspect(|next| canvas.jump(node, *next));
            }
            _ => {}
        }
    }
    canvas.route(&route);
    canvas.tree(Missing::Dotted);
    for (point, numbers) in badges.values() {
        let shown: Vec<String> = numbers.iter().take(3).map(usize::to_string).collect();
        canvas.badge(*point, &(shown.join(",") + if numbers.len() > 3 { "…" } else { "" }));
    }
    canvas.finish()
}

/// Replays the moves, and gives the index of the drawn node for each visit, if the tree has one at
/// that place.
fn places(tidy: &Tidy, visits: &[Stop]) -> Vec<Option<usize>> {
    let mut path = vec![Some(0)];
    let place = |visit: &Stop| {
        let here = path.last().copied().flatten();
        let (kept, branches) = match (&visit.jump, visit.to) {
            (Some((depth, branches)), _) => (depth + 1, &branches[..]),
            (None, Some(0)) => (path.len().saturating_sub(1), &[][..]),
            (None, _) => (path.len(), visit.to.as_slice()),
        };
        path.truncate(kept);
        for branch in branches {
            let parent = path.last().copied().flatten();
            path.push(parent.and_then(|it| tidy.nodes[it].children.get(branch - 1).copied()));
        }
        here
    };
    visits.iter().map(place).collect()
}

/// The points at which the route passes a node on one visit. The middle one gets the number. On the
/// way down that is on the left, between two children it is underneath, and on the way up it is on
/// the right.
fn waypoints(
    canvas: &Canvas,
    tidy: &Tidy,
    node: usize,
    from: usize,
    to: Option<usize>,
) -> Vec<Point> {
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

/// A point beside a branch and near its middle, on the side that keeps the tree to the walker's
/// left.
fn beside(start: Point, end: Point) -> Option<Point> {
    let Point(x, y) = end - start;
    let length = x.hypot(y);
    let along = if y > 0.0 { 0.62 } else { 0.38 };
    (length > 0.0)
        .then(|| start.towards(end, along) + Point(-y / length * CLEARANCE, x / length * CLEARANCE))
}
