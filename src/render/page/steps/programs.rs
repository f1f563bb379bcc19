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
use crate::render::layout::{Layout, Line};
use crate::render::page::Tape;
use crate::render::steps::drawing;
use crate::render::steps::view::View;
use crate::render::trees::{legible, note_beside};
use crate::render::{one_line, picture};
use crate::tree::{Node, notation};

pub const WIDTHS: [usize; 7] = [26, 34, 44, 56, 72, 92, 120];
/// Bytes of a program. The browser wraps a longer one as it does any text.
const LONGEST_FITTED: usize = 20_000;

/// A caption, the children's indexes, their branches and their offsets in its text, and its length.
type Shape = (String, Vec<usize>, Vec<u32>, Vec<usize>, usize);

/// What the programs of a recording share.
#[derive(Default)]
pub struct Programs {
    /// Most of a program's tree is that of the program before, so each shape is recorded once.
    shapes: IndexSet<(Shape, Option<NodeStyle>), FxBuildHasher>,
    nodes: String,
    known_details: IndexSet<(bool, String)>,
    details: String,
}

impl Programs {
    pub fn arrays(&self) -> [(&str, &str); 2] {
        [("nodes", &self.nodes), ("details", &self.details)]
    }

    /// The index of a detail in the recording.
    pub fn detail(&mut self, tape: &mut Tape, detail: &Detail) -> Result<usize> {
        let key = match detail {
            Detail::Text(text) => (false, text.clone()),
            Detail::Picture(tree) => (true, picture(tree)?),
        };
        if !self.known_details.contains(&key) {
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
        let cuts = |width| Some(cuts(&program.text, &layout.as_ref()?.fit(width), characters));
        let cuts = WIDTHS.into_iter().map_while(|width| cuts(width).filter(|it| !it.is_empty()));
        let cuts: Vec<_> = cuts.collect();
        let folds = view.folds.iter().map(|it| json!([characters.range(&it.range), it.caption()]));
        (frame["program"], frame["names"]) = (program.text.clone().into(), names.into());
        (frame["cuts"], frame["folds"]) = (json!(cuts), folds.collect());
        if view.is_abridged {
            frame["size"] = whole.spans.len().into();
        }
        Ok(())
    }

    /// The tree of the nodes that were printed. One whose children were not shows its own text.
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
            if matches!(children[..], [only] if self.shapes[only].0.1.is_empty())
                && program.spans[at + 1].range() == span.range()
            {
                (children, branches, offsets) = Default::default();
            }
            let (node, style) = nodes[at];
            let caption = drawing::caption(program, at, style, children.is_empty());
            let longest = if program.is_notation || !children.is_empty() { 40 } else { 24 };
            let caption = one_line(&notation::shortened(&caption, longest));
            let shape = (caption, children, branches, offsets, end - start);
            let styled = (shape, style.filter(|it| **it != NodeStyle::default()).cloned());
            if !self.shapes.contains(&styled) {
                let (shape, style) = &styled;
                let colours = own_colours(program, at, node, &shape.2).map(|(range, name)| {
                    let [from, to] = characters.range(&range);
                    json!([from - start, to - start, name])
                });
                let (colours, mut item) = (Vec::from_iter(colours), json!(shape));
                if let Some(item) =
                    item.as_array_mut().filter(|_| !colours.is_empty() || style.is_some())
                {
                    item.push(colours.into());
                    item.extend(style.as_ref().map(style_json));
                }
                tape.record(&mut self.nodes, &item)?;
            }
            indexes[at] = self.shapes.insert_full(styled).0;
        }
        Ok(indexes.first().copied())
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

/// Three numbers for each line that does not start as it was printed: the characters to keep since
/// the last cut, those to drop, and the indentation.
fn cuts(text: &str, lines: &[Line], characters: &Characters) -> Vec<usize> {
    let (mut cuts, mut kept_from) = (Vec::new(), 0);
    for (line, next) in lines.iter().zip(&lines[1..]) {
        let gap = line.range.end..next.range.start;
        if !text[gap.clone()].starts_with('\n') || gap.len() != 1 + next.indent {
            let [start, end] = characters.range(&gap);
            cuts.extend([start - kept_from, end - start, next.indent]);
            kept_from = end;
        }
    }
    cuts
}

/// The characters before each byte of a text. It is empty if each byte is one.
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
