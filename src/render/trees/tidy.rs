//! Places a tree's nodes after Reingold and Tilford: each subtree is drawn on its own, pushed as
//! close to its left siblings as their outlines allow, and a parent is centred over its children.

use crate::error::{Error, ErrorKind, Result};
use crate::formats::check_written;
use crate::limits;
use crate::render::{caption, whole_caption, width};
use crate::tree::{Cursor, Node};

pub struct Tidy {
    /// Each parent before its children.
    pub nodes: Vec<Placed>,
    pub width: i64,
    pub levels: usize,
}

pub struct Placed {
    pub caption: String,
    /// It is the leaf `_`: not drawn, but its room is kept, so a lone right child is on the right.
    pub missing: bool,
    pub children: Vec<usize>,
    pub depth: usize,
    /// Its centre, and the room that it takes.
    pub x: i64,
    pub width: i64,
}

/// The sizes of a drawing, in its own units.
#[derive(Clone, Copy)]
pub struct Spacing {
    /// Whether a long label is cut short.
    pub is_brief: bool,
    /// The width of a node, given that of its caption in terminal columns.
    pub node: fn(i64) -> i64,
    pub gap: i64,
    pub level: i64,
}

impl Spacing {
    /// For a program that places the nodes itself.
    pub const UNPLACED: Spacing = Spacing { is_brief: false, node: |_| 1, gap: 1, level: 1 };
}

/// The left and right edge of a subtree on each level, from the deepest up, less `shift`.
#[derive(Default)]
struct Outline {
    edges: Vec<(i64, i64)>,
    shift: i64,
}

impl Tidy {
    pub fn of(tree: &Node, spacing: Spacing) -> Result<Tidy> {
        let mut nodes = flatten(tree, spacing)?;
        let mut outlines: Vec<Outline> = Vec::new();
        // Backwards, a node's children are done before it, and the first of them last.
        for index in (0..nodes.len()).rev() {
            let children = std::mem::take(&mut nodes[index].children);
            let mut outline = Outline::default();
            for child in &children {
                nodes[*child].x = outline.append(outlines.pop().unwrap_or_default(), spacing.gap);
            }
            let centre = children.last().map_or(0, |last| nodes[*last].x / 2);
            children.iter().for_each(|child| nodes[*child].x -= centre);
            outline.shift -= centre;
            let left = -(nodes[index].width / 2) - outline.shift;
            outline.edges.push((left, left + nodes[index].width));
            outlines.push(outline);
            nodes[index].children = children;
        }
        let Outline { edges, shift } = outlines.pop().unwrap_or_default();
        let (left, right) = edges.iter().fold((i64::MAX, i64::MIN), |(left, right), edge| {
            (left.min(edge.0), right.max(edge.1))
        });
        nodes[0].x = -(left + shift);
        for index in 0..nodes.len() {
            let (parent, later) = nodes[index..].split_at_mut(1);
            parent[0].children.iter().for_each(|child| later[child - index - 1].x += parent[0].x);
        }
        Ok(Tidy { nodes, width: right - left, levels: edges.len() })
    }

    /// The children that are drawn.
    pub fn present(&self, parent: &Placed) -> Vec<&Placed> {
        parent
            .children
            .iter()
            .map(|child| &self.nodes[*child])
            .filter(|child| !child.missing)
            .collect()
    }
}

impl Outline {
    /// Puts a subtree to the right of those in this outline, and gives its root's position. The
    /// shallower outline is merged into the deeper, so all the merging takes linear time.
    fn append(&mut self, mut next: Outline, gap: i64) -> i64 {
        let shared = self.edges.iter().rev().zip(next.edges.iter().rev());
        let needed =
            shared.map(|(left, right)| left.1 + self.shift + gap - (right.0 + next.shift)).max();
        // Even positions have a whole number halfway between them.
        let position = needed.map_or(0, |needed| needed + needed.rem_euclid(2));
        next.shift += position;
        if next.edges.len() > self.edges.len() {
            std::mem::swap(self, &mut next);
        }
        let difference = next.shift - self.shift;
        for (edge, other) in self.edges.iter_mut().rev().zip(next.edges.iter().rev()) {
            *edge = (edge.0.min(other.0 + difference), edge.1.max(other.1 + difference));
        }
        position
    }
}

fn flatten(tree: &Node, spacing: Spacing) -> Result<Vec<Placed>> {
    let (mut nodes, mut path) = (Vec::<Placed>::new(), Vec::<usize>::new());
    let (mut cursor, mut bytes) = (Cursor::new(tree.clone()), 0);
    loop {
        if cursor.from() == 0 {
            let (node, index, depth) = (cursor.current(), nodes.len(), cursor.depth());
            if index == limits::PICTURED_NODES {
                return Err(Error::new(ErrorKind::Limit, "a drawing has at most 1,000,000 nodes"));
            }
            path.truncate(depth);
            if let Some(parent) = path.last() {
                nodes[*parent].children.push(index);
            }
            path.push(index);
            let caption = if spacing.is_brief { caption(node) } else { whole_caption(node) };
            bytes += caption.len();
            check_written(bytes, limits::VALUE)?;
            let missing = caption == "_" && node.arity() == 0 && depth > 0;
            let width = (spacing.node)(width(&caption) as i64);
            nodes.push(Placed { caption, missing, children: Vec::new(), depth, x: 0, width });
        }
        if !cursor.advance() {
            return Ok(nodes);
        }
    }
}
