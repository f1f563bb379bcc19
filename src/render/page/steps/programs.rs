//! Records printed programs: their text, their trees, and their lines at several widths.
//!
//! The page picks the widest layout that it has room for, so it needs no layout routine of its own.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};

use super::colours::{nodes_of, own_colours};
use crate::engine::{Breaks, Detail, NodeStyle, Printed};
use crate::error::Result;
use crate::limits;
use crate::render::layout::{Layout, Line};
use crate::render::page::Tape;
use crate::render::steps::drawing;
use crate::render::steps::view::View;
use crate::render::trees::{legible, note_beside};
use crate::render::{one_line, picture};
use crate::tree::{Node, notation};

/// The widths, in columns, for which line breaks are recorded.
pub const WIDTHS: [usize; 7] = [26, 34, 44, 56, 72, 92, 120];
/// The most bytes of a program that is laid out. The browser wraps a longer one as it does any
/// text.
const LONGEST_FITTED: usize = 20_000;

/// A node of a program's tree, without its position. Equal subtrees can therefore share one.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    caption: String,
    /// The index of each child's shape.
    children: Vec<usize>,
    /// Which branch of the node each child is.
    branches: Vec<u32>,
    /// Where each child's text starts in this node's, in characters.
    offsets: Vec<usize>,
    /// The characters of the node's text.
    length: usize,
    style: Option<NodeStyle>,
}

/// The nodes and the details that all the programs of a recording share. A detail is a text or a
/// picture that a frame refers to by its index.
#[derive(Default)]
pub struct Programs {
    /// Most of a program's tree is that of the program before, so each shape is recorded once.
    shapes: IndexSet<Shape, FxBuildHasher>,
    /// The shapes, as the items of a JSON array.
    nodes: String,
    /// Each detail so far: whether it is a picture, and its text or its SVG.
    known_details: IndexSet<(bool, String)>,
    /// The details, as the items of a JSON array.
    details: String,
    /// The bytes of the distinct pictures so far.
    picture_bytes: usize,
}

impl Programs {
    /// The name and the items of each array that this adds to the recording.
    pub fn arrays(&self) -> [(&str, &str); 2] {
        [("nodes", &self.nodes), ("details", &self.details)]
    }

    /// Records a detail if it is new, and gives its index. Once the pictures have used up their
    /// share of the page, a sentence stands for each new one, and the steps go on.
    pub fn detail(&mut self, tape: &mut Tape, detail: &Detail) -> Result<usize> {
        let key = match detail {
            Detail::Text(text) => (false, text.clone()),
            Detail::Picture(tree) => (true, picture(tree)?),
        };
        if !self.known_details.contains(&key) {
            self.picture_bytes += if key.0 { key.1.len() } else { 0 };
            if key.0 && self.picture_bytes > limits::PAGE_PICTURES {
                let sentence = "This picture is left out, as the page has no room for more.";
                return self.detail(tape, &Detail::Text(sentence.into()));
            }
            tape.record(
                &mut self.details,
                &if key.0 { json!({"svg": key.1}) } else { json!(key.1) },
            )?;
        }
        Ok(self.known_details.insert_full(key).0)
    }

    /// Adds a program to its frame. `view` is what is shown of `whole`.
    pub fn record(
        &mut self,
        tape: &mut Tape,
        frame: &mut Value,
        (whole, view): (&Printed, &View),
        styles: &[NodeStyle],
        characters: &Characters,
        breaks: &Breaks,
    ) -> Result<()> {
        let (program, mut names) = (&*view.program, Vec::new());
        for (span, detail) in &program.details {
            names.push(json!([
                characters.range(&program.spans[*span].range()),
                self.detail(tape, detail)?
            ]));
        }
        let mut nodes = Vec::from_iter(
            nodes_of(whole).into_iter().enumerate().map(|(at, node)| (node, styles.get(at))),
        );
        if let Some(spans) = &view.spans {
            nodes = spans.iter().map(|at| nodes[*at]).collect();
        }
        frame["tree"] = self.tree(tape, program, &nodes, characters)?.into();
        let layout = (program.text.len() <= LONGEST_FITTED).then(|| Layout::new(program, breaks));
        let breaks_at =
            |width| Some(line_breaks(&program.text, &layout.as_ref()?.fit(width), characters));
        // The list ends at the first width that needs no breaks.
        let line_breaks =
            WIDTHS.into_iter().map_while(|width| breaks_at(width).filter(|it| !it.is_empty()));
        let line_breaks: Vec<_> = line_breaks.collect();
        let folds = view.folds.iter().map(|it| json!([characters.range(&it.range), it.caption()]));
        (frame["program"], frame["names"]) = (program.text.clone().into(), names.into());
        (frame["lineBreaks"], frame["folds"]) = (json!(line_breaks), folds.collect());
        if view.is_abridged {
            frame["size"] = whole.spans.len().into();
        }
        Ok(())
    }

    /// Records the shapes of a program's tree that are new, and gives the root's index. `nodes` has
    /// the node and the style of each span.
    fn tree(
        &mut self,
        tape: &mut Tape,
        program: &Printed,
        nodes: &[(Option<&Node>, Option<&NodeStyle>)],
        characters: &Characters,
    ) -> Result<Option<usize>> {
        let mut indexes = vec![0; program.spans.len()];
        for (at, span) in program.spans.iter().enumerate().rev() {
            let [start, end] = characters.range(&span.range());
            let offset = |child: usize| characters.range(&program.spans[child].range())[0] - start;
            let (mut children, mut branches, mut offsets): (Vec<_>, Vec<_>, Vec<_>) = program
                .children(at)
                .map(|child| (indexes[child], program.spans[child].branch, offset(child)))
                .collect();
            // A wrapper that adds nothing to the text of a leaf is shown as that leaf.
            if matches!(children[..], [only] if self.shapes[only].children.is_empty())
                && program.spans[at + 1].range() == span.range()
            {
                (children, branches, offsets) = Default::default();
            }
            let (node, style) = nodes[at];
            let caption = drawing::caption(program, at, style, children.is_empty());
            let longest = if program.is_notation || !children.is_empty() { 40 } else { 24 };
            let caption = one_line(&notation::shortened(&caption, longest));
            let style = style.filter(|it| **it != NodeStyle::default()).cloned();
            let shape = Shape { caption, children, branches, offsets, length: end - start, style };
            if !self.shapes.contains(&shape) {
                let colours =
                    own_colours(program, at, node, &shape.branches).map(|(range, name)| {
                        let [from, to] = characters.range(&range);
                        json!([from - start, to - start, name])
                    });
                tape.record(&mut self.nodes, &shape.json(colours.collect()))?;
            }
            indexes[at] = self.shapes.insert_full(shape).0;
        }
        Ok(indexes.first().copied())
    }
}

impl Shape {
    /// The viewer's `RecordedNode`: an array whose last two items are left out if they say nothing.
    fn json(&self, colours: Vec<Value>) -> Value {
        let Shape { caption, children, branches, offsets, length, style } = self;
        let mut items =
            vec![json!(caption), json!(children), json!(branches), json!(offsets), json!(length)];
        if !colours.is_empty() || style.is_some() {
            items.push(colours.into());
            items.extend(style.as_ref().map(style_json));
        }
        items.into()
    }
}

/// A style with only the keys that say something. Its label is the node's caption already.
fn style_json(style: &NodeStyle) -> Value {
    let cells = Vec::from_iter(style.cells.iter().map(|cell| legible(cell)));
    let entries = [
        ("cells", (!cells.is_empty()).then(|| json!(cells))),
        ("colour", style.colour.map(|(name, _)| name.into())),
        ("note", note_beside(style, true).map(Value::from)),
        ("edge", style.edge.as_deref().map(|edge| legible(edge).into())),
        ("hidden", style.is_hidden.then_some(true.into())),
    ];
    entries.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

/// Says how to turn a text into these lines. There are three numbers for each line that does not
/// start as it was printed: the characters to keep since the last cut, those to drop, and the
/// indentation.
fn line_breaks(text: &str, lines: &[Line], characters: &Characters) -> Vec<usize> {
    let (mut line_breaks, mut kept_from) = (Vec::new(), 0);
    for (line, next) in lines.iter().zip(&lines[1..]) {
        let gap = line.range.end..next.range.start;
        if !text[gap.clone()].starts_with('\n') || gap.len() != 1 + next.indent {
            let [start, end] = characters.range(&gap);
            line_breaks.extend([start - kept_from, end - start, next.indent]);
            kept_from = end;
        }
    }
    line_breaks
}

/// Turns byte offsets into the counts of characters that the viewer uses. It holds the count before
/// each byte, or nothing if the text is ASCII.
pub struct Characters(Vec<u32>);

impl Characters {
    pub fn of(text: &str) -> Characters {
        if text.is_ascii() {
            return Characters(Vec::new());
        }
        let counts = (1..).zip(text.chars());
        let counts = counts.flat_map(|(count, it)| std::iter::repeat_n(count, it.len_utf8()));
        Characters(std::iter::once(0).chain(counts).collect())
    }

    pub fn range(&self, bytes: &Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|at| self.0.get(at).map_or(at, |count| *count as usize))
    }
}
