//! Draws a tree as an SVG picture. A [`Canvas`] can also draw a walk's route round the tree, for a
//! trace.

use std::ops::{Add, Sub};

use super::figure::{Figure, legible};
use super::panel::{ACCENT, ARROW, COLUMN, INK, Panel, badge, escaped, side_by_side};
use super::tidy::{Placed, Spacing, Tidy};
use crate::error::Result;

pub fn svg(figure: &Figure) -> Result<String> {
    Ok(side_by_side(&[("", Panel::of(figure, Canvas::CLOSE)?.with_rows(&figure.rows))]))
}

impl Panel {
    pub fn of(figure: &Figure, spacing: Spacing) -> Result<Panel> {
        let tidy = Tidy::of(figure, spacing)?;
        let mut canvas = Canvas::new(&tidy, spacing);
        canvas.tree(Missing::Omitted);
        Ok(canvas.finish())
    }
}

/// An x and a y, in pixels, with y growing downwards. It also serves as a vector.
#[derive(Clone, Copy)]
pub struct Point(pub f64, pub f64);

/// How the leaf `_`, which stands for a missing child, is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Missing {
    Omitted,
    /// With a dotted outline, since a walk may visit it.
    Dotted,
}

/// Collects the SVG elements for one placed tree. Later elements are drawn over earlier ones.
pub struct Canvas<'a> {
    tidy: &'a Tidy,
    spacing: Spacing,
    elements: Vec<String>,
}

impl<'a> Canvas<'a> {
    /// Half the height of a node's box.
    pub const HALF_HEIGHT: f64 = 19.0;
    /// For a tree that is drawn on its own.
    const CLOSE: Spacing = Spacing {
        is_text: false,
        node: |columns| (columns * COLUMN + 22).max(38),
        note: |columns| columns * 9 + 4,
        gap: 20,
        level: 76,
    };
    /// Leaves room between the nodes for a route and its numbers.
    pub const ROOMY: Spacing = Spacing { gap: 76, level: 112, ..Canvas::CLOSE };
    /// For a tree with no route, beside one that has a route.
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

    /// Draws the branches, and then the nodes over them.
    pub fn tree(&mut self, missing: Missing) {
        let nodes = &self.tidy.nodes;
        let is_drawn = |index: &usize| {
            nodes[*index].is_drawn() || (missing == Missing::Dotted && nodes[*index].missing)
        };
        let (mut branches, mut boxes) = (Vec::new(), Vec::new());
        for index in (0..nodes.len()).filter(is_drawn) {
            let Point(x, y) = self.centre(index);
            for child in nodes[index].children.iter().copied().filter(is_drawn) {
                let (Point(to_x, to_y), stroke) = (self.centre(child), stroke(&nodes[child]));
                branches.push(format!(r#"<path d="M{x} {y}L{to_x} {to_y}" {stroke}/>"#));
                let Point(x, y) = Point(x, y).towards(Point(to_x, to_y), 0.55);
                boxes.extend(
                    nodes[child].edge.as_ref().map(|edge| aside(x, y + 5.0, "middle", edge)),
                );
            }
            boxes.extend(self.node(index));
        }
        self.elements.extend(branches.into_iter().chain(boxes));
    }

    /// The box of a node, its text, and its note.
    fn node(&self, index: usize) -> Vec<String> {
        let (node, Point(x, y)) = (&self.tidy.nodes[index], self.centre(index));
        let (half, cells) = (Self::HALF_HEIGHT, &node.style.cells);
        let plain = if node.children.is_empty() { "#ffffff" } else { "#dce8f2" };
        let (colour, fill) = node.style.colour.unwrap_or(("", plain));
        let ink = if colour == "black" { "#ffffff" } else { INK };
        let corner = if colour == "red" || !cells.is_empty() { 3.0 } else { half };
        let (mut left, top, height) = (x - self.half_width(index), y - half, 2.0 * half);
        let captions = match cells.is_empty() {
            true => vec![(node.caption.clone(), node.width)],
            false => cells.iter().map(|cell| (legible(cell), self.spacing.of_cell(cell))).collect(),
        };
        let mut elements = Vec::new();
        for (caption, width) in captions {
            let size =
                format!(r#"x="{left}" y="{top}" width="{width}" height="{height}" rx="{corner}""#);
            let (middle, base, caption) = (left + width as f64 / 2.0, y + 6.0, escaped(&caption));
            elements.push(format!(r#"<rect {size} fill="{fill}" {}/>"#, stroke(node)));
            elements
                .push(format!(r#"<text x="{middle}" y="{base}" fill="{ink}">{caption}</text>"#));
            left += width as f64;
        }
        elements.extend(node.note.as_ref().map(|note| aside(left + 4.0, y - 4.0, "start", note)));
        elements
    }

    /// Draws a smooth line through the points, with a dot at its start and an arrow at its end.
    pub fn route(&mut self, points: &[Point]) {
        let [Point(x, y), _, ..] = points else { return };
        let mut curve = format!("M{x:.1} {y:.1}");
        for (index, pair) in points.windows(2).enumerate() {
            let (before, after) =
                (points[index.saturating_sub(1)], points[(index + 2).min(points.len() - 1)]);
            // Each stretch is a Bézier curve whose handles are a third of its length, so that a
            // short one makes no loop.
            let reach = (pair[1] - pair[0]).length() / 3.0;
            let (Point(a, b), Point(c, d)) = (
                pair[0] + (pair[1] - before).scaled_to(reach),
                pair[1] - (after - pair[0]).scaled_to(reach),
            );
            curve += &format!("C{a:.1} {b:.1} {c:.1} {d:.1} {:.1} {:.1}", pair[1].0, pair[1].1);
        }
        self.elements.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="5" fill="{ACCENT}"/><path d="{curve}" stroke-dasharray="7 4" {ARROW}/>"#
        ));
    }

    /// Draws an arrow that bows out, from the edge of one node to the edge of another.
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
        let (left, around) = (-margin, margin + Self::HALF_HEIGHT as i64);
        // The trees of a forest stand under a root that is hidden.
        let first = i64::from(self.tidy.nodes[0].style.is_hidden && self.tidy.levels > 1);
        let top = first * self.spacing.level - around;
        let (width, height) = (
            self.tidy.width + 2 * margin,
            (self.tidy.levels as i64 - 1 - first) * self.spacing.level + 2 * around,
        );
        Panel { elements: self.elements, left, top, width, height }
    }
}

/// The attributes of a node's outline, and of the branch above it.
fn stroke(node: &Placed) -> String {
    let kind = if node.missing { r#"stroke-dasharray="2 5""# } else { r#"stroke-width="2""# };
    format!(r#"stroke="{INK}" {kind}"#)
}

/// A note, or the label of an edge. Its white outline keeps it clear of a branch under it.
fn aside(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let outline = r##"stroke="#ffffff" stroke-width="5" paint-order="stroke""##;
    let font =
        format!(r#"font-size="15" font-weight="bold" text-anchor="{anchor}" fill="{ACCENT}""#);
    format!(r#"<text x="{x:.1}" y="{y:.1}" {font} {outline}>{}</text>"#, escaped(text))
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
