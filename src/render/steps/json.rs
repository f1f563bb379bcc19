//! Steps as JSON, one event a line.

use std::ops::Range;

use super::Reading;
use crate::engine::{Listener, Printed, Scene, Stage, Step, Wants};
use crate::error::{Error, Result};
use crate::render::json::{Array, Object};
use crate::render::{Report, Sink, picture};
use crate::tree::Node;

pub struct StepsJson<'a> {
    sink: &'a mut dyn Sink,
    reading: Option<Reading>,
    line: String,
    /// Output that waits for the end of its line.
    unfinished: String,
    /// The line of pseudocode that the next step is at.
    code_line: Option<usize>,
}

impl<'a> StepsJson<'a> {
    pub fn new(sink: &'a mut dyn Sink, reading: Option<Reading>) -> StepsJson<'a> {
        StepsJson { sink, reading, line: String::new(), unfinished: String::new(), code_line: None }
    }

    fn finish_line(&mut self) -> Result<()> {
        self.sink.write(
            Object::event(&mut self.line, "output").field("text", &*self.unfinished).line(),
        )?;
        self.unfinished.clear();
        Ok(())
    }

    fn finish_output(&mut self) -> Result<()> {
        if self.unfinished.is_empty() { Ok(()) } else { self.finish_line() }
    }
}

impl Listener for StepsJson<'_> {
    fn wants(&self) -> Wants {
        Wants { pictures: true, ..Reading::wants(self.reading) }
    }

    fn picture(&mut self, drawn: Option<&Node>) -> Result<()> {
        let Some(svg) = drawn.map(picture).transpose()? else { return Ok(()) };
        self.sink.write(Object::event(&mut self.line, "picture").field("svg", &*svg).line())
    }

    fn output(&mut self, text: &str) -> Result<()> {
        for piece in text.split_inclusive('\n') {
            self.unfinished.push_str(piece.trim_end_matches('\n'));
            if piece.ends_with('\n') || self.unfinished.len() > crate::limits::VALUE {
                self.finish_line()?;
            }
        }
        Ok(())
    }

    fn scene(&mut self, scene: Scene) {
        self.code_line = scene.line;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.sink
            .write(Object::event(&mut self.line, "start").field("program", &*program.text).line())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        self.finish_output()?;
        let redex =
            step.redex.as_ref().map(|redex| Array(Counter::new(&step.before.text).range(redex)));
        let mut after = Counter::new(&step.after.text);
        let event = Object::event(&mut self.line, "step")
            .field("step", step.number as usize)
            .field("rule", step.rule)
            .field("explanation", step.explanation)
            .field("program", &*step.after.text)
            .field("redex", redex)
            .field("result", Array(step.result.iter().map(|range| Array(after.range(range)))))
            .optional("premises", step.premises.map(|all| Array(all.iter().map(|it| *it as usize))))
            .optional("line", self.code_line.take());
        self.sink.write(event.line())
    }

    /// A stage is a step with no rule and no marks. The start has been written already.
    fn stage(&mut self, stage: &Stage) -> Result<()> {
        let Stage { number: number @ 1.., program, .. } = *stage else { return Ok(()) };
        let [rule, explanation, kind] = [""; 3];
        let (before, after, path, redex, result) = (program, program, &[], None, &[]);
        self.step(&Step {
            number,
            rule,
            explanation,
            kind,
            before,
            after,
            path,
            redex,
            result,
            premises: None,
            statements: &[],
        })
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}

impl Report for StepsJson<'_> {
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        self.finish_output()?;
        let error = end.err().map(|error| {
            let (line, column) = error.position().unzip();
            let mut json =
                serde_json::json!({"message": error.summary(), "line": line, "column": column});
            if !error.calls().is_empty() {
                json["calls"] = error.calls().into();
            }
            json
        });
        let event = Object::event(&mut self.line, "end")
            .field("status", end.map_or_else(Error::status, |_| "complete"))
            .field("steps", steps as usize)
            .optional("value", end.ok().flatten())
            .optional("error", error);
        self.sink.write(event.line())
    }
}

/// Turns byte offsets into counts of characters, which is how the events give places.
struct Counter<'a> {
    text: &'a str,
    /// Where the last range ended, in bytes and in characters. A later range is counted from there.
    bytes: usize,
    characters: usize,
}

impl<'a> Counter<'a> {
    fn new(text: &'a str) -> Counter<'a> {
        Counter { text, bytes: 0, characters: 0 }
    }

    /// The start and the end of a range of bytes, in characters.
    fn range(&mut self, range: &Range<usize>) -> [usize; 2] {
        if range.start < self.bytes {
            (self.bytes, self.characters) = (0, 0);
        }
        let passed = &self.text[self.bytes..range.end];
        let (before, inside) = passed.split_at(range.start - self.bytes);
        let is_ascii = passed.is_ascii();
        let length = |text: &str| if is_ascii { text.len() } else { text.chars().count() };
        let start = self.characters + length(before);
        (self.bytes, self.characters) = (range.end, start + length(inside));
        [start, self.characters]
    }
}
