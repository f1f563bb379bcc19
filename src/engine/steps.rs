//! What `emit` does: it turns a walk's description of a step into programs and ranges.

use std::mem;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::compile::Operand;
use super::events::{Printed, Step, Wants};
use super::fault::{Fault, Outcome};
use super::layout::Layout;
use super::machine::Machine;
use super::reprint::{KnownStates, Reprint};
use super::value::{Map, Value, check_printed};
use crate::error::closest;
use crate::limits;
use crate::script::{Channel, Mode};
use crate::tree::{Cursor, Node, notation};

/// What a step may say.
const KEYS: [&str; 7] = ["rule", "explanation", "result", "redex", "changed", "program", "kind"];

#[derive(Default)]
pub struct Stepping {
    wants: Wants,
    /// A walk, or text if each step brings its own program, or null for term notation.
    printer: Option<Value>,
    /// The program after the last step.
    program: Printed,
    /// The program before that, kept for its memory.
    spare: Printed,
    states: KnownStates,
    /// Sentences for the next step's explanation.
    notes: Vec<String>,
    /// Whether a program is being printed, as opposed to some text that the printer needs.
    printing: bool,
    pub detail: Option<String>,
    /// What goes before the message of a failure that points at a place.
    pub contexts: FxHashMap<Range<usize>, String>,
}

impl Stepping {
    pub fn new(wants: Wants) -> Stepping {
        Stepping { wants, ..Stepping::default() }
    }

    #[inline]
    pub fn has_started(&self) -> bool {
        self.printer.is_some()
    }
}

impl Machine<'_> {
    #[inline]
    pub fn emit(&mut self, channel: Channel, operand: &Operand) -> Outcome<()> {
        let wants = self.stepping.wants;
        match channel {
            Channel::Step => {
                self.meter.count_step().inspect_err(|_| self.discard_output())?;
                if !self.capturing {
                    self.flush_output_of_step()?;
                }
                if wants.steps {
                    let step = operand.get(self)?;
                    self.show_step(&step)?;
                }
            }
            Channel::Start => {
                let printer = operand.get(self)?;
                let tree = self.cursor.tree();
                self.start_steps(&printer, tree)?;
            }
            Channel::Note if wants.steps => {
                let note = operand.get(self)?.shown()?;
                if !self.stepping.notes.contains(&note) && self.stepping.notes.len() < 20 {
                    self.stepping.notes.push(note);
                }
            }
            Channel::Detail if wants.details && self.stepping.printing => {
                self.stepping.printing = false;
                self.stepping.detail = Some(operand.get(self)?.shown()?);
                self.stepping.printing = true;
            }
            Channel::Context if self.cursor.current().place().is_known() => {
                let place = self.cursor.current().place().range();
                match operand.get(self)? {
                    Value::Null => self.stepping.contexts.remove(&place),
                    context => self.stepping.contexts.insert(place, context.shown()?),
                };
            }
            Channel::Remark if wants.steps => {
                let remark = operand.get(self)?;
                if !matches!(remark, Value::Null) {
                    self.listener.remark(&remark.shown()?)?;
                }
            }
            Channel::Note | Channel::Detail | Channel::Context | Channel::Remark => {}
        }
        Ok(())
    }

    /// What a step printed does not count if the step is refused.
    fn discard_output(&mut self) {
        if !self.capturing {
            self.out.clear();
        }
    }

    #[inline]
    fn flush_output_of_step(&mut self) -> Outcome<()> {
        // A trace takes the output from the visit, unless the steps are shown too.
        if self.out.is_empty() || (self.code.traced && !self.stepping.wants.steps) {
            Ok(())
        } else {
            self.flush_output()
        }
    }

    pub fn start_steps(&mut self, printer: &Value, tree: Node) -> Outcome<()> {
        if self.stepping.has_started() {
            return Err(Fault::new("the steps have already started")
                .with_help("write `if start then emit start: ...;`"));
        }
        self.flush_unless_stepping()?;
        self.stepping.printer = Some(printer.clone());
        if self.stepping.wants.steps {
            self.stepping.program = match printer {
                Value::Text(text) => Printed { text: text.to_string(), ..Printed::default() },
                _ => self.print_program(tree, &[])?,
            };
            self.listener.start(&self.stepping.program)?;
        }
        Ok(())
    }

    fn show_step(&mut self, step: &Value) -> Outcome<()> {
        let Value::Map(map) = step else {
            return Err(step
                .is_not("a step")
                .with_help("write `emit {rule: \"name\", explanation: \"why\", result: tree};`"));
        };
        let [rule, explanation, result, redex, changed, program, kind] = fields(map)?;
        if !self.stepping.has_started() {
            let tree = self.cursor.tree();
            self.start_steps(&Value::Null, tree)?;
        }
        let mut path: Vec<usize> = self.cursor.path().collect();
        let after = match (program, result) {
            (Some(program), _) => Printed { text: program.shown()?, ..Printed::default() },
            (None, Some(result)) => {
                let tree = self.cursor.tree_with(result.clone().into_node()?);
                self.print_program(tree, &path)?
            }
            (None, None) => {
                let tree = self.cursor.tree();
                self.print_program(tree, &path)?
            }
        };
        let rule = rule.ok_or_else(|| Fault::new("a step needs a `rule`"))?.text()?;
        let kind = kind.map(Value::text).transpose()?;
        let mut explanation = explanation.map_or(Ok(String::new()), Value::shown)?;
        for note in self.stepping.notes.drain(..) {
            explanation.extend([if explanation.is_empty() { "" } else { "; " }, &note]);
        }

        let here = after.find(0, path.iter().copied());
        let result = match changed {
            Some(paths) => {
                let paths =
                    paths.list()?.iter().map(|path| Ok(range(&after, here, &branches(path)?)));
                paths.filter_map(Result::transpose).collect::<Outcome<_>>()?
            }
            None => Vec::from_iter(range(&after, here, &[])),
        };
        path.extend(redex.map_or(Ok(Vec::new()), branches)?);
        let before = &self.stepping.program;
        self.listener.step(&Step {
            number: self.meter.steps,
            rule: &rule,
            explanation: &explanation,
            kind: kind.as_deref().unwrap_or_default(),
            before,
            after: &after,
            path: &path,
            redex: range(before, Some(0), &path),
            result: &result,
        })?;
        self.stepping.spare = mem::replace(&mut self.stepping.program, after);
        // Showing a step must not use up the visits that the walk has until its next.
        self.meter.renew();
        Ok(())
    }

    /// `path` leads to where the last step happened.
    pub fn print_program(&mut self, tree: Node, path: &[usize]) -> Outcome<Printed> {
        let Printed { mut text, spans, .. } = mem::take(&mut self.stepping.spare);
        text.clear();
        let mut layout = Layout::new(spans);
        let Some(printer @ Value::Routine(_)) = self.stepping.printer.clone() else {
            write_notation(&mut text, tree, &mut layout)?;
            return Ok(Printed { text, spans: layout.spans, ..Printed::default() });
        };
        let base = self.top;
        let walk = self.walk_in(&printer)?;
        let routine = &self.code.program.routines[walk];
        let kept =
            (routine.mode == Mode::Local && !self.stepping.wants.details).then(|| tree.clone());
        let (before, mut states) =
            (mem::take(&mut self.stepping.program), mem::take(&mut self.stepping.states));
        self.stepping.printing = true;
        let (walked, text) = self.capture(text, |machine| match kept {
            Some(_) => {
                let mut reprint =
                    Reprint::new(&mut layout, &before, &mut states, routine.states.len());
                let part = reprint.begin(&mut machine.out, &tree, path);
                machine.run_walk(walk, base, part, &mut reprint)
            }
            None => machine.run_walk(walk, base, tree, &mut layout),
        });
        (self.stepping.program, self.stepping.states, self.stepping.printing) =
            (before, states, false);
        walked?;
        check_printed(text.len())?;
        Ok(Printed { text, spans: layout.spans, details: layout.details, tree: kept })
    }

    /// `attempt(walk, tree, limit)`: runs a walk as a whole run would, and says how it ended.
    pub fn attempt(&mut self, walk: &Value, tree: Node, limit: Option<u64>) -> Outcome<Value> {
        let base = self.top;
        let walk = self.walk_in(walk)?;
        let stepping = mem::take(&mut self.stepping);
        let outer = (
            mem::take(&mut self.meter.steps),
            mem::replace(&mut self.meter.step_limit, limit.unwrap_or(limits::STEPS_UNSEEN)),
        );
        let (walked, output) =
            self.capture(String::new(), |machine| machine.run_walk(walk, base, tree, &mut ()));
        let steps = mem::replace(&mut self.meter.steps, outer.0);
        (self.stepping, self.meter.step_limit) = (stepping, outer.1);
        let (status, value, error) = match walked {
            Ok(walked) => {
                ("complete", walked.returned.unwrap_or(Value::Tree(walked.tree)), Value::Null)
            }
            Err(fault) if fault.is_external() => return Err(fault),
            Err(fault) => (fault.error().status(), Value::Null, fault.error().to_string().into()),
        };
        let fields = [
            ("status", status.into()),
            ("value", value),
            ("error", error),
            ("steps", Value::Number(steps as f64)),
            ("output", output.into()),
        ];
        Ok(Map::of(fields.map(|(key, value)| (key.into(), value)))?.into())
    }

    /// Pushes the arguments of the walk that a value holds, and gives the walk.
    fn walk_in(&mut self, value: &Value) -> Outcome<usize> {
        let base = self.top;
        let target = self.unpack(value)?;
        self.check_arguments(target, base)?;
        self.as_walk(target).ok_or_else(|| value.is_not("a walk"))
    }
}

fn fields(step: &Map) -> Outcome<[Option<&Value>; KEYS.len()]> {
    let mut fields = [None; KEYS.len()];
    for (key, value) in step.iter() {
        let key = key.text()?;
        let Some(index) = KEYS.iter().position(|known| **known == *key) else {
            let help = closest(&key, KEYS).map_or(format!("it has {}", KEYS.join(", ")), |known| {
                format!("did you mean `{known}`?")
            });
            return Err(Fault::new(format!("a step has no `{key}`")).with_help(help));
        };
        fields[index] = Some(value).filter(|value| !matches!(value, Value::Null));
    }
    Ok(fields)
}

fn branches(path: &Value) -> Outcome<Vec<usize>> {
    path.list()?.iter().map(|branch| Ok(branch.integer()? as usize)).collect()
}

fn range(program: &Printed, from: Option<usize>, path: &[usize]) -> Option<Range<usize>> {
    let range = program.spans[program.find(from?, path.iter().copied())?].range();
    (!range.is_empty()).then_some(range)
}

fn write_notation(text: &mut String, tree: Node, layout: &mut Layout) -> Outcome<()> {
    let mut cursor = Cursor::new(tree);
    loop {
        layout.arrive(&cursor, text.len());
        notation::write_visit(text, &cursor);
        check_printed(text.len())?;
        if !cursor.advance() {
            layout.close_all(text.len());
            return Ok(());
        }
    }
}
