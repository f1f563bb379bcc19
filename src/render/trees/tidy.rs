//! Places a tree's nodes after Reingold and Tilford: each subtree is drawn on its own, pushed as
//! close to its left siblings as their contours allow, and a parent is centred over its children.
//!
//! One pass from the leaves up finds each node's position relative to its parent. A second, from
//! the root down, adds those up.

use super::figure::{Figure, legible, note_beside};
use crate::engine::NodeStyle;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::check_written;
use crate::limits;
use crate::render::{caption, whole_caption, width};
use crate::tree::Cursor;

/// A tree whose nodes have been placed.
pub struct Tidy {
    /// The nodes in preorder. They refer to each other by their indexes here.
    pub nodes: Vec<Placed>,
    pub width: i64,
    pub levels: usize,
}

/// A node with its place, and all that is drawn for it.
pub struct Placed {
    pub caption: String,
    /// Whether it is the leaf `_`, which stands for a missing child. Its room is kept, so that a
    /// lone right child is on the right.
    pub missing: bool,
    pub style: NodeStyle,
    /// What is written to its right.
    pub note: Option<String>,
    /// What is written on the branch above it.
    pub edge: Option<String>,
    pub children: Vec<usize>,
    pub depth: usize,
    /// The position of its centre.
    pub x: i64,
    /// The width of its box, without the note.
    pub width: i64,
}

/// The sizes of a drawing, in its own units.
#[derive(Clone, Copy)]
pub struct Spacing {
    /// Whether it is made of characters. Then a long label is cut short, and every colour is a
    /// word.
    pub is_text: bool,
    /// The width of a node, given that of its caption in terminal columns.
    pub node: fn(i64) -> i64,
    /// The width of a note or of a branch's label, given that of its text in terminal columns.
    pub note: fn(i64) -> i64,
    /// The least room between two nodes on a level.
    pub gap: i64,
    /// The distance from one level down to the next.
    pub level: i64,
}

impl Spacing {
    /// For Graphviz and LaTeX, which place the nodes themselves.
    pub const UNPLACED: Spacing =
        Spacing { is_text: false, node: |_| 1, note: |_| 0, gap: 1, level: 1 };

    /// The width of one cell, in a node that is drawn as a row of cells.
    pub fn of_cell(&self, text: &str) -> i64 {
        (self.node)(width(&legible(text)) as i64)
    }
}

/// The outline of a subtree, or of several side by side.
#[derive(Default)]
struct Contour {
    /// The left and the right edge on each level, from the deepest up.
    edges: Vec<(i64, i64)>,
    /// An amount to add to every edge, so that moving the contour takes constant time.
    shift: i64,
}

impl Tidy {
    pub fn of(figure: &Figure, spacing: Spacing) -> Result<Tidy> {
        let mut nodes = flatten(figure, spacing)?;
        let mut contours: Vec<Contour> = Vec::new();
        // Going backwards, a node finds its children's contours on top of the stack, the first
        // uppermost.
        for index in (0..nodes.len()).rev() {
            let children = std::mem::take(&mut nodes[index].children);
            let mut contour = Contour::default();
            for child in &children {
                nodes[*child].x = contour.append(contours.pop().unwrap_or_default(), spacing.gap);
            }
            let centre = children.last().map_or(0, |last| nodes[*last].x / 2);
            children.iter().for_each(|child| nodes[*child].x -= centre);
            contour.shift -= centre;
            let (left, right) = nodes[index].reach(spacing);
            contour.edges.push((left - contour.shift, right - contour.shift));
            contours.push(contour);
            nodes[index].children = children;
        }
        let Contour { edges, shift } = contours.pop().unwrap_or_default();
        let (left, right) = edges.iter().fold((i64::MAX, i64::MIN), |(left, right), edge| {
            (left.min(edge.0), right.max(edge.1))
        });
        // The drawing starts at 0, and each position becomes absolute.
        nodes[0].x = -(left + shift);
        for index in 0..nodes.len() {
            let (parent, later) = nodes[index..].split_at_mut(1);
            parent[0].children.iter().for_each(|child| later[child - index - 1].x += parent[0].x);
        }
        Ok(Tidy { nodes, width: right - left, levels: edges.len() })
    }

    /// The children to which a branch is drawn.
    pub fn present(&self, parent: &Placed) -> Vec<&Placed> {
        parent
            .children
            .iter()
            .map(|child| &self.nodes[*child])
            .filter(|child| child.is_drawn() && !parent.style.is_hidden)
            .collect()
    }
}

impl Placed {
    pub fn is_drawn(&self) -> bool {
        !self.missing && !self.style.is_hidden
    }

    /// How far it goes to the left and to the right of its centre, with its note and its edge's
    /// label.
    fn reach(&self, spacing: Spacing) -> (i64, i64) {
        let room =
            |text: &Option<String>| text.as_ref().map_or(0, |it| (spacing.note)(width(it) as i64));
        let (left, edge) = (-(self.width / 2), room(&self.edge));
        (left.min(-(edge / 2)), (left + self.width + room(&self.note)).max(edge - edge / 2))
    }
}

impl Contour {
    /// Puts a subtree to the right of those in this contour, and gives its root's position. The
    /// shallower contour is merged into the deeper, so all the merging takes linear time.
    fn append(&mut self, mut next: Contour, gap: i64) -> i64 {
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

/// Lists the nodes in preorder, with their captions and widths but no positions yet.
fn flatten(figure: &Figure, spacing: Spacing) -> Result<Vec<Placed>> {
    let (mut nodes, mut path) = (Vec::<Placed>::new(), Vec::<usize>::new());
    let (mut cursor, mut bytes) = (Cursor::new(figure.tree.clone()), 0);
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
            let caption = if spacing.is_text { caption(node) } else { whole_caption(node) };
            bytes += caption.len();
            check_written(bytes, limits::VALUE)?;
            let missing = caption == "_" && node.arity() == 0 && depth > 0;
            let style = figure.styles.get(index).cloned().unwrap_or_default();
            let (note, edge) =
                (note_beside(&style, !spacing.is_text), style.edge.as_deref().map(legible));
            let width = match &style.cells[..] {
                cells @ [_, ..] if !spacing.is_text => {
                    cells.iter().map(|it| spacing.of_cell(it)).sum()
                }
                _ => (spacing.node)(width(&caption) as i64),
            };
            nodes.push(Placed {
                caption,
                missing,
                style,
                note,
                edge,
                children: Vec::new(),
                depth,
                x: 0,
                width,
            });
        }
        if !cursor.advance() {
            return Ok(nodes);
        }
    }
}
