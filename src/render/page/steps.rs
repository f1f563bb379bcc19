//! Records a stepper's steps for its page.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Value, json};

use super::{Tape, with_arrays};
use crate::engine::{Listener, Printed, Step, Visit, Wants};
use crate::error::{Error, Result};
use crate::render::steps::Counter;
use crate::render::{Report, Sink, one_line};
use crate::tree::notation;

/// A caption, the children's indexes, and the branches that they are on.
type Shape = (String, Vec<usize>, Vec<u32>);

pub struct StepsRecorder<'a> {
    sink: &'a mut dyn Sink,
    tape: Tape,
    /// Most of a program's tree is that of the program before, so each shape is recorded once.
    shapes: IndexSet<Shape, FxBuildHasher>,
    nodes: String,
    known_details: IndexSet<String>,
    details: String,
    frames: String,
    /// What has been printed, and the branches taken, since the last step.
    output: String,
    moves: Vec<usize>,
}

impl<'a> StepsRecorder<'a> {
    pub fn new(sink: &'a mut dyn Sink, limit: usize) -> StepsRecorder<'a> {
        let [nodes, details, frames, output] = Default::default();
        let (tape, shapes, known_details) =
            (Tape::new(limit), IndexSet::default(), IndexSet::new());
        StepsRecorder {
            sink,
            tape,
            shapes,
            nodes,
            known_details,
            details,
            frames,
            output,
            moves: Vec::new(),
        }
    }

    fn frame(&mut self, program: &Printed, step: Value) -> Result<()> {
        let mut counter = Counter::new(&program.text);
        let mut names = Vec::new();
        for (span, detail) in &program.details {
            let (index, is_new) = self.known_details.insert_full(detail.clone());
            if is_new {
                self.tape.record(&mut self.details, &json!(detail))?;
            }
            names.push(json!([counter.range(&program.spans[*span].range()), index]));
        }
        let (tree, output) = (self.tree(program)?, std::mem::take(&mut self.output));
        let frame = json!({
            "program": program.text, "tree": tree, "names": names, "output": output, "step": step,
        });
        self.tape.record(&mut self.frames, &frame)
    }

    /// The tree of the nodes that were printed. One whose children were not shows its own text.
    fn tree(&mut self, program: &Printed) -> Result<Option<usize>> {
        let mut indexes = vec![0; program.spans.len()];
        for (at, span) in program.spans.iter().enumerate().rev() {
            let (mut children, mut branches): (Vec<_>, Vec<_>) = program
                .children(at)
                .map(|child| (indexes[child], program.spans[child].branch))
                .unzip();
            // A wrapper that adds nothing to the text of a leaf is shown as that leaf.
            if matches!(children[..], [only] if self.shapes[only].1.is_empty())
                && program.spans[at + 1].range() == span.range()
            {
                (children, branches) = Default::default();
            }
            let text = program.text[span.range()].trim();
            let caption = match span.label {
                Some(label) if !children.is_empty() || text.is_empty() => label.text().to_string(),
                _ => one_line(&notation::shortened(text, 24)),
            };
            let (index, is_new) = self.shapes.insert_full((caption, children, branches));
            if is_new {
                self.tape.record(&mut self.nodes, &json!(self.shapes[index]))?;
            }
            indexes[at] = index;
        }
        Ok(indexes.first().copied())
    }
}

impl Listener for StepsRecorder<'_> {
    fn wants(&self) -> Wants {
        Wants { steps: true, details: true, visits: true, ..Wants::default() }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        crate::formats::check_written(self.output.len(), self.tape.limit)
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.frame(program, Value::Null)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let mut after = Counter::new(&step.after.text);
        let description = json!({
            "rule": step.rule,
            "explanation": step.explanation,
            "kind": step.kind,
            "redex": step.redex.as_ref().map(|redex| Counter::new(&step.before.text).range(redex)),
            "result": step.result.iter().map(|range| after.range(range)).collect::<Vec<_>>(),
            "path": step.path,
            "moves": std::mem::take(&mut self.moves),
        });
        self.frame(step.after, description)
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        self.moves.extend(visit.to);
        Ok(())
    }
}

impl Report for StepsRecorder<'_> {
    fn end(&mut self, _: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        self.moves.truncate(100_000);
        let head = json!({
            "kind": "steps",
            "value": end.ok().flatten().map(|value| notation::shortened(value, 100_000)),
            "error": end.err().map(super::error),
            "output": self.output,
            "moves": self.moves,
        });
        self.sink.write(&with_arrays(
            &head,
            &[("nodes", &self.nodes), ("details", &self.details), ("frames", &self.frames)],
        ))
    }
}
