//! Records one run of a stepper: a frame for each program that is shown.
//!
//! As in the terminal, a frame waits until the step after it is known, since the next redex must
//! not be folded away.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::calls::Calls;
use super::programs::{Characters, Programs};
use crate::engine::{
    Breaks, Detail, Listener, NodeStyle, Printed, Scene, Selection, Stage, Step, Visit, Wants,
};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::page::listing::Listing;
use crate::render::page::{self, Tape};
use crate::render::steps::view::{Namesakes, Room, View};
use crate::render::trees::legible;
use crate::render::{Reading, Report, steps};
use crate::tree::{Node, notation};

/// The pulses that the run for an extra view may take, besides one for every two frames. The engine
/// gives a pulse, and calls `flush`, after each fixed amount of work.
const PATIENCE: usize = 12;
/// The bytes of programs that the run for an extra view may print.
const MOST_PRINTED: usize = 64 * limits::MIB;
/// The room past which a program is abridged. A page can scroll, so it has more than a terminal.
const ROOM: Room = Room { lines: 32, width: 72 };

/// One recorded run.
#[derive(Default)]
pub struct Run {
    /// The frames, as the items of a JSON array.
    pub frames: String,
    /// All that the recording says of the run but its frames.
    pub ending: Map<String, Value>,
    /// A hash of its programs and its value, which is equal for runs that show the same.
    pub digest: u64,
    /// How many steps led to its last frame.
    pub steps: u64,
    pub has_calls: bool,
    pub has_library_calls: bool,
    /// Whether every program is a tree with no printer, which the page draws.
    pub is_drawn: bool,
    pub title: Option<String>,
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
    /// How many frames have been made.
    frames: usize,
    /// The bytes of all the programs so far.
    printed: usize,
    /// Present if nobody asked for this run, which must then not hold up the page.
    extra_view: Option<ExtraView>,
    namesakes: Namesakes,
    /// The pictures since the last step, as indices of details.
    pictures: Vec<usize>,
    /// The program that the run was stuck in, if that is not the last frame's.
    halt: Option<Value>,
    calls: Calls,
    remarks: Vec<String>,
    /// What the walk has printed since the last step.
    output: String,
    /// The branches and the jumps that the walk has taken since the last step.
    moves: Vec<Value>,
    /// How many of this visit's statements belong to its earlier steps.
    earlier_statements: usize,
    /// The scene of the next frame.
    scene: Scene,
}

/// What decides when the run for an extra view is cut short.
struct ExtraView {
    pulses: usize,
    /// How many steps the run that was asked for took.
    asked_steps: u64,
}

/// A frame whose program has yet to be folded and recorded.
struct Frame {
    json: Value,
    program: Printed,
    styles: Vec<NodeStyle>,
    is_folded: bool,
    /// The ranges that its step made.
    results: Vec<Range<usize>>,
    /// The ranges to keep in view.
    changes: Vec<Range<usize>>,
}

impl<'a, 'script> Recorder<'a, 'script> {
    pub fn new(
        programs: &'a mut Programs,
        listing: &'a mut Listing<'script>,
        reading: Reading,
        limit: usize,
    ) -> Self {
        Recorder {
            programs,
            listing,
            reading,
            tape: Tape::new(limit),
            breaks: Breaks::default(),
            run: Run::default(),
            hasher: DefaultHasher::new(),
            waiting: None,
            frames: 0,
            printed: 0,
            extra_view: None,
            namesakes: Namesakes::default(),
            pictures: Vec::new(),
            halt: None,
            calls: Calls::default(),
            remarks: Vec::new(),
            output: String::new(),
            moves: Vec::new(),
            earlier_statements: 0,
            scene: Scene::default(),
        }
    }

    /// Marks the run as one that only a switch shows. `asked_steps` is how many steps the run that
    /// was asked for took.
    pub fn for_extra_view(self, asked_steps: u64) -> Self {
        let extra_view = Some(ExtraView { pulses: 0, asked_steps });
        Recorder { extra_view, tape: self.tape.failing_with(cut_short()), ..self }
    }

    pub fn into_run(self) -> Run {
        Run { digest: self.hasher.finish(), ..self.run }
    }

    /// Starts the frame for the program after `number` steps, and leaves it waiting. It takes the
    /// output, the pictures and the scene that have come since the last frame.
    fn frame(
        &mut self,
        number: u64,
        program: &Printed,
        changes: Vec<Range<usize>>,
    ) -> Result<&mut Frame> {
        let mut json =
            json!({"number": number, "output": mem::take(&mut self.output), "step": null});
        if !self.pictures.is_empty() {
            json["pictures"] = mem::take(&mut self.pictures).into();
        }
        let Scene { styles, rows, code, line, ask, answer } = mem::take(&mut self.scene);
        let code =
            code.map(|code| self.programs.detail(&mut self.tape, &Detail::Text(code.to_string())));
        let rows = rows.iter().map(|row| {
            json!([legible(&row.name), Vec::from_iter(row.cells.iter().map(|it| legible(it)))])
        });
        let scene = [
            ("code", json!(code.transpose()?)),
            ("line", json!(line)),
            ("ask", json!(ask)),
            ("answer", json!(answer)),
            ("rows", json!((rows.len() > 0).then(|| Vec::from_iter(rows)))),
        ];
        for (key, value) in scene.into_iter().filter(|(_, it)| !it.is_null()) {
            json[key] = value;
        }
        (number, &program.text).hash(&mut self.hasher);
        self.run.is_drawn = program.is_notation && (self.frames == 0 || self.run.is_drawn);
        (self.frames, self.printed) = (self.frames + 1, self.printed + program.text.len());
        self.run.steps = number;
        let is_folded = number > 0 && !self.reading.full && !self.run.is_drawn;
        Ok(self.waiting.insert(Frame {
            json,
            program: program.clone(),
            styles,
            is_folded,
            results: Vec::new(),
            changes,
        }))
    }

    /// Finishes the waiting frame, and gives it with the place of the redex in it.
    fn finish_waiting(&mut self, redex: Option<&Range<usize>>) -> Result<Option<(Value, Value)>> {
        let Some(Frame { mut json, program, styles, is_folded, results, mut changes }) =
            self.waiting.take()
        else {
            return Ok(None);
        };
        changes.extend(redex.cloned());
        let numbers = self.namesakes.numbers(&program, |_, _| {});
        let view = View::of(&program, &changes, is_folded.then_some(ROOM), &self.breaks, &numbers);
        let characters = Characters::of(&view.program.text);
        self.programs.record(
            &mut self.tape,
            &mut json,
            (&program, &view),
            &styles,
            &characters,
            &self.breaks,
        )?;
        let stretch = |range: &Range<usize>| json!(characters.range(&view.moved(range)));
        if json["step"].is_object() {
            json["step"]["result"] = results.iter().map(stretch).collect();
        }
        Ok(Some((json, redex.map_or(Value::Null, stretch))))
    }

    /// Records the waiting frame, and gives the place of the redex in it.
    fn record_waiting(&mut self, redex: Option<&Range<usize>>) -> Result<Value> {
        let Some((json, redex)) = self.finish_waiting(redex)? else { return Ok(Value::Null) };
        self.tape.record(&mut self.run.frames, &json).map(|()| redex)
    }
}

impl Listener for Recorder<'_, '_> {
    fn wants(&self) -> Wants {
        let visits = self.reading.selection == Selection::All;
        Wants {
            details: true,
            pictures: true,
            scenes: true,
            styles: true,
            visits,
            ..Reading::wants(Some(self.reading))
        }
    }

    fn title(&mut self, title: &str) {
        self.run.title.get_or_insert_with(|| title.into());
    }

    fn scene(&mut self, scene: Scene) {
        self.scene = scene;
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        crate::formats::check_written(self.output.len(), self.tape.limit())
    }

    fn breaks(&mut self, breaks: Breaks) {
        self.breaks = breaks;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.frame(self.reading.skip, program, Vec::new()).map(drop)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        self.run.has_library_calls |= step.kind == "library";
        self.run.has_calls |= matches!(step.kind, "call" | "library");
        let redex = self.record_waiting(step.redex.as_ref())?;
        let moves = mem::take(&mut self.moves);
        let statements = step
            .statements
            .get(mem::replace(&mut self.earlier_statements, step.statements.len())..);
        let lines =
            self.run.is_drawn.then(|| self.listing.lines_of_step(statements.unwrap_or_default()));
        let frame = self.frame(step.number, step.after, steps::changes(step))?;
        frame.results = step.result.to_vec();
        frame.json["step"] = json!({
            "rule": step.rule,
            "explanation": step.explanation,
            "kind": step.kind,
            "redex": redex,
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
        self.frame(stage.number, stage.program, stage.ranges()).map(drop)
    }

    fn halt(&mut self, program: &Printed, redex: Option<Range<usize>>) -> Result<()> {
        // A stepper that gives each step its own `program` text, as the machines do, shows
        // something other than its tree. The tree that it failed in would mean nothing to the
        // reader.
        if self.reading.selection == Selection::All
            && self.waiting.as_ref().is_some_and(|it| it.program.text != program.text)
        {
            return Ok(());
        }
        self.record_waiting(None)?;
        let (json, is_folded) =
            (json!({"number": self.run.steps, "output": "", "step": null}), !self.reading.full);
        self.waiting = Some(Frame {
            json,
            program: program.clone(),
            styles: Vec::new(),
            is_folded,
            results: Vec::new(),
            changes: Vec::new(),
        });
        self.halt = self
            .finish_waiting(redex.as_ref())?
            .map(|(frame, redex)| json!({"frame": frame, "redex": redex}));
        Ok(())
    }

    fn picture(&mut self, picture: Option<&Node>) -> Result<()> {
        if let Some(picture) = picture {
            self.pictures
                .push(self.programs.detail(&mut self.tape, &Detail::Picture(picture.clone()))?);
        }
        Ok(())
    }

    fn remark(&mut self, sentence: &str) -> Result<()> {
        // This only counts the sentence against the limit. It is recorded at the end.
        self.tape.record(&mut String::new(), &json!(sentence))?;
        self.remarks.push(sentence.to_owned());
        Ok(())
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        self.moves.extend(visit.to.map(Value::from).or_else(|| page::jump(visit)));
        self.earlier_statements = 0;
        Ok(())
    }

    /// There is nothing to flush, but these regular calls measure the run's work. This cuts an
    /// extra view short once it is costly, and has either caught up with the run that was asked for
    /// or taken more than a pulse for each step of that run.
    fn flush(&mut self) -> Result<()> {
        let Some(ExtraView { pulses, asked_steps }) = &mut self.extra_view else { return Ok(()) };
        *pulses += 1;
        let is_costly = *pulses > PATIENCE + self.frames / 2 || self.printed > MOST_PRINTED;
        let has_caught_up = self.run.steps >= *asked_steps;
        if is_costly && (has_caught_up || *pulses > PATIENCE + *asked_steps as usize) {
            Err(cut_short())
        } else {
            Ok(())
        }
    }
}

impl Report for Recorder<'_, '_> {
    fn end(&mut self, _: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        // The last frame is kept, even if it is a little past the limit.
        self.tape = Tape::new(usize::MAX);
        self.record_waiting(None)?;
        let value = end.ok().flatten().map(|value| notation::shortened(value, 100_000));
        value.hash(&mut self.hasher);
        let ending = [
            ("value", json!(value)),
            ("remarks", json!(self.remarks)),
            ("error", json!(end.err().map(page::error))),
            ("output", json!(self.output)),
            ("pictures", json!(self.pictures)),
            ("halt", json!(self.halt)),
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
