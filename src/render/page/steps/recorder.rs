//! Records one run of a stepper: a frame for each program that is shown.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::calls::Calls;
use super::programs::{Characters, Programs};
use crate::engine::{Breaks, Listener, Printed, Selection, Stage, Step, Visit, Wants};
use crate::error::{Error, ErrorKind, Result};
use crate::render::layout::Statements;
use crate::render::page::script::Listing;
use crate::render::page::{self, Tape};
use crate::render::{Reading, Report, steps};
use crate::tree::notation;

/// The pulses of work that a run in passing may take, besides one for every two frames.
const PATIENCE: usize = 12;

#[derive(Default)]
pub struct Run {
    pub frames: String,
    /// All that the recording says of the run but its frames.
    pub ending: Map<String, Value>,
    /// Equal for runs that show the same.
    pub digest: u64,
    pub has_calls: bool,
    /// Whether each program is a tree that has no printer.
    pub is_drawn: bool,
}

pub struct Recorder<'a, 'script> {
    programs: &'a mut Programs,
    listing: &'a mut Listing<'script>,
    reading: Reading,
    tape: Tape,
    breaks: Breaks,
    run: Run,
    hasher: DefaultHasher,
    /// The latest frame. What it folds depends on the step after it.
    waiting: Option<Frame>,
    frames: usize,
    /// The pulses so far, if this is a run that nobody asked for.
    pulses: Option<usize>,
    calls: Calls,
    remarks: Vec<String>,
    /// What has been printed, and the branches taken, since the last step.
    output: String,
    moves: Vec<Value>,
    /// How many of this visit's statements belong to its earlier steps.
    told: usize,
}

struct Frame {
    json: Value,
    characters: Characters,
    statements: Option<Statements>,
    changes: Vec<Range<usize>>,
}

impl<'a, 'script> Recorder<'a, 'script> {
    pub fn new(
        programs: &'a mut Programs,
        listing: &'a mut Listing<'script>,
        reading: Reading,
        limit: usize,
    ) -> Self {
        let (breaks, run, hasher, waiting, frames, pulses) = Default::default();
        let (calls, remarks, output, moves, told) = Default::default();
        let tape = Tape::new(limit);
        Recorder {
            programs,
            listing,
            reading,
            tape,
            breaks,
            run,
            hasher,
            waiting,
            frames,
            pulses,
            calls,
            remarks,
            output,
            moves,
            told,
        }
    }

    /// For a run behind a switch, which must not hold up the page.
    pub fn in_passing(self) -> Self {
        Recorder { pulses: Some(0), ..self }
    }

    pub fn into_run(self) -> Run {
        Run { digest: self.hasher.finish(), ..self.run }
    }

    fn frame(
        &mut self,
        number: u64,
        program: &Printed,
        changes: Vec<Range<usize>>,
    ) -> Result<&mut Frame> {
        let characters = Characters::of(&program.text);
        let mut json = self.programs.record(&mut self.tape, program, &characters, &self.breaks)?;
        json["number"] = number.into();
        json["output"] = mem::take(&mut self.output).into();
        json["step"] = Value::Null;
        (number, &program.text).hash(&mut self.hasher);
        self.run.is_drawn = program.is_notation && (self.frames == 0 || self.run.is_drawn);
        self.frames += 1;
        let statements = (number > 0 && !self.reading.full).then(|| Statements::of(program));
        Ok(self.waiting.insert(Frame { json, characters, statements, changes }))
    }

    fn record_waiting(&mut self, redex: Option<&Range<usize>>) -> Result<()> {
        let Some(mut frame) = self.waiting.take() else { return Ok(()) };
        frame.changes.extend(redex.cloned());
        let folds = frame.statements.map_or(Vec::new(), |it| it.folds(&frame.changes));
        let folds = folds.iter().map(|it| json!([frame.characters.range(&it.range), it.caption()]));
        frame.json["folds"] = folds.collect();
        self.tape.record(&mut self.run.frames, &frame.json)
    }
}

impl Listener for Recorder<'_, '_> {
    fn wants(&self) -> Wants {
        let visits = self.reading.selection == Selection::All;
        Wants { details: true, visits, ..Reading::wants(Some(self.reading)) }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        crate::formats::check_written(self.output.len(), self.tape.limit)
    }

    fn breaks(&mut self, breaks: Breaks) {
        self.breaks = breaks;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.frame(0, program, Vec::new()).map(drop)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        self.run.has_calls |= matches!(step.kind, "call" | "library");
        let before = self.waiting.as_ref().zip(step.redex.as_ref());
        let redex = before.map(|(frame, redex)| frame.characters.range(redex));
        self.record_waiting(step.redex.as_ref())?;
        let moves = mem::take(&mut self.moves);
        let statements = step.statements.get(mem::replace(&mut self.told, step.statements.len())..);
        let lines =
            self.run.is_drawn.then(|| self.listing.lines_of_step(statements.unwrap_or_default()));
        let frame = self.frame(step.number, step.after, steps::changes(step))?;
        frame.json["step"] = json!({
            "rule": step.rule,
            "explanation": step.explanation,
            "kind": step.kind,
            "redex": redex,
            "result": Vec::from_iter(step.result.iter().map(|it| frame.characters.range(it))),
            "path": step.path,
            "moves": moves,
        });
        lines.inspect(|lines| frame.json["step"]["lines"] = json!(lines));
        step.premises.inspect(|premises| frame.json["step"]["premises"] = json!(premises));
        Ok(())
    }

    fn stage(&mut self, stage: &Stage) -> Result<()> {
        // The program that the run starts with is shown only if no call ever is.
        if !mem::replace(&mut self.run.has_calls, true)
            && let Some(start) = self.waiting.take()
        {
            self.output.insert_str(0, start.json["output"].as_str().unwrap_or_default());
        }
        self.record_waiting(None)?;
        self.calls.note(stage);
        self.frame(stage.number, stage.program, stage.places()).map(drop)
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        self.tape.record(&mut String::new(), &json!(sentence))?;
        self.remarks.push(sentence.to_owned());
        Ok(())
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        self.moves.extend(visit.to.map(Value::from).or_else(|| page::jump(visit)));
        self.told = 0;
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.pulses = self.pulses.map(|pulses| pulses + 1);
        if self.pulses > Some(PATIENCE + self.frames / 2) { Err(cut_short()) } else { Ok(()) }
    }
}

impl Report for Recorder<'_, '_> {
    fn end(&mut self, _: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        // The last frame is kept, even if it is a little past the limit.
        let is_cut_short = self.pulses.is_some() && self.tape.is_full();
        self.tape = Tape::new(usize::MAX);
        self.record_waiting(None)?;
        self.moves.truncate(100_000);
        let value = end.ok().flatten().map(|value| notation::shortened(value, 100_000));
        value.hash(&mut self.hasher);
        let error =
            if is_cut_short { Some(page::error(&cut_short())) } else { end.err().map(page::error) };
        let ending = [
            ("value", json!(value)),
            ("remarks", json!(self.remarks)),
            ("error", json!(error)),
            ("output", json!(self.output)),
            ("moves", json!(self.moves)),
            ("calls", self.calls.take()),
        ];
        self.run.ending = ending.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        Ok(())
    }
}

fn cut_short() -> Error {
    let message = "the page holds no more of this view; ask for it with `--steps` or `--arg`";
    Error::new(ErrorKind::Limit, message)
}
