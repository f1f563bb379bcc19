//! A tree as an SVG picture, with room for a path round it.

use std::ops::{Add, Sub};

use super::panel::{ARROW, COLUMN, INK, PATH, Panel, badge, escaped, side_by_side};
use super::tidy::{Spacing, Tidy};
use crate::error::Result;
use crate::tree::Node;

pub fn svg(tree: &Node) -> Result<String> {
    Ok(side_by_side(&[("", Panel::of(tree, Canvas::CLOSE)?)]))
}

impl Panel {
    pub fn of(tree: &Node, spacing: Spacing) -> Result<Panel> {
        let tidy = Tidy::of(tree, spacing)?;
        let mut canvas = Canvas::new(&tidy, spacing);
        canvas.tree(false);
        Ok(canvas.finish())
    }
}

#[derive(Clone, Copy)]
pub struct Point(pub f64, pub f64);

pub struct Canvas<'a> {
    tidy: &'a Tidy,
    spacing: Spacing,
    elements: Vec<String>,
}

impl<'a> Canvas<'a> {
    pub const HALF_HEIGHT: f64 = 19.0;
    const CLOSE: Spacing = Spacing {
        is_brief: false,
        node: |columns| (columns * COLUMN + 22).max(38),
        gap: 20,
        level: 76,
    };
    /// Leaves room between the nodes for a path and its numbers.
    pub const ROOMY: Spacing = Spacing { gap: 76, level: 112, ..Canvas::CLOSE };
    /// For a tree with no path, beside one that has.
    pub const PLAIN: Spacing = Spacing { gap: 44, ..Canvas::ROOMY };

    pub fn new(tidy: &'a Tidy, spacing: Spacing) -> Canvas<'a> {
        Canvas { tidy, spacing, elements: Vec::new() }
    }

    pub fn centre(&self, node: usize) -> Point {
        let node = &self.tidy.nodes[node];
        Point(node.x as f64, (node.depth as i64 * self.spacing.level) as f64)
    }

    pub fn half_width(&self, node: usize) -> f64 {
        self.tidy.nodes[node].width as f64 / 2.0
    }

    /// `missing` says whether a missing child is drawn, faintly, or left out.
    pub fn tree(&mut self, missing: bool) {
        let drawn = |index: &usize| missing || !self.tidy.nodes[*index].missing;
        let stroke = |index: usize| match self.tidy.nodes[index].missing {
            true => format!(r#"stroke="{INK}" stroke-dasharray="2 5""#),
            false => format!(r#"stroke="{INK}" stroke-width="2""#),
        };
        let (mut branches, mut boxes) = (Vec::new(), Vec::new());
        for index in (0..self.tidy.nodes.len()).filter(drawn) {
            let (node, Point(x, y), half) =
                (&self.tidy.nodes[index], self.centre(index), Self::HALF_HEIGHT);
            for child in node.children.iter().copied().filter(drawn) {
                let Point(to_x, to_y) = self.centre(child);
                branches.push(format!(r#"<path d="M{x} {y}L{to_x} {to_y}" {}/>"#, stroke(child)));
            }
            let fill = if node.children.is_empty() { "#ffffff" } else { "#dce8f2" };
            let (left, top, width, height) =
                (x - self.half_width(index), y - half, node.width, 2.0 * half);
            let caption = escaped(&node.caption);
            let size =
                format!(r#"x="{left}" y="{top}" width="{width}" height="{height}" rx="{half}""#);
            boxes.push(format!(r#"<rect {size} fill="{fill}" {}/>"#, stroke(index)));
            boxes.push(format!(r#"<text x="{x}" y="{}" fill="{INK}">{caption}</text>"#, y + 6.0));
        }
        self.elements.extend(branches.into_iter().chain(boxes));
    }

    /// A smooth line through the points, with a dot at its start and an arrow at its end.
    pub fn route(&mut self, points: &[Point]) {
        let [Point(x, y), _, ..] = points else { return };
        let mut curve = format!("M{x:.1} {y:.1}");
        for (index, pair) in points.windows(2).enumerate() {
            let (before, after) =
                (points[index.saturating_sub(1)], points[(index + 2).min(points.len() - 1)]);
            // Each handle is a third as long as its own stretch, so a short one makes no loop.
            let reach = (pair[1] - pair[0]).length() / 3.0;
            let (Point(a, b), Point(c, d)) = (
                pair[0] + (pair[1] - before).scaled_to(reach),
                pair[1] - (after - pair[0]).scaled_to(reach),
            );
            curve += &format!("C{a:.1} {b:.1} {c:.1} {d:.1} {:.1} {:.1}", pair[1].0, pair[1].1);
        }
        self.elements.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{PATH}"/><path d="{curve}" stroke-dasharray="7 4" {ARROW}/>"#
        ));
    }

    /// An arrow that bows out, from the edge of one node to that of another.
    pub fn jump(&mut self, from: usize, to: usize) {
        let (start, end) = (self.centre(from), self.centre(to));
        let Point(x, y) = end - start;
        // Along a level it sags, and between levels it arches, so that the two seldom cross.
        let side = if (y == 0.0) == (x > 0.0) { Point(-y, x) } else { Point(y, -x) };
        let bend = start.towards(end, 0.5) + side.scaled_to(if y == 0.0 { 56.0 } else { 34.0 });
        let [Point(a, b), Point(c, d)] = [from, to].map(|node| {
            let Point(x, y) = bend - self.centre(node);
            let room = Point(self.half_width(node) + 9.0, Self::HALF_HEIGHT + 9.0);
            self.centre(node).towards(bend, 1.0 / (x / room.0).hypot(y / room.1))
        });
        let Point(x, y) = bend;
        self.elements
            .push(format!(r#"<path d="M{a:.1} {b:.1}Q{x:.1} {y:.1} {c:.1} {d:.1}" {ARROW}/>"#));
    }

    pub fn badge(&mut self, Point(x, y): Point, text: &str) {
        self.elements.push(badge(x, y, text));
    }

    pub fn finish(self) -> Panel {
        let margin = self.spacing.gap.clamp(12, 44);
        let (left, top) = (-margin, -margin - Self::HALF_HEIGHT as i64);
        let (width, height) = (
            self.tidy.width + 2 * margin,
            (self.tidy.levels as i64 - 1) * self.spacing.level - 2 * top,
        );
        Panel { elements: self.elements, left, top, width, height }
    }
}

impl Point {
    /// The point that is this share of the way to another.
    pub fn towards(self, other: Point, share: f64) -> Point {
        Point(self.0 + (other.0 - self.0) * share, self.1 + (other.1 - self.1) * share)
    }

    fn length(self) -> f64 {
        self.0.hypot(self.1)
    }

    fn scaled_to(self, length: f64) -> Point {
        Point(0.0, 0.0).towards(self, length / self.length().max(1.0))
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point(self.0 - other.0, self.1 - other.1)
    }
}
