//! What `run`, `step`, `trace` and `serve` share: one walk on one tree, shown by one report.

mod mismatch;
mod output_format;
pub mod testing;

pub use output_format::Shape;

use std::cell::{Cell, RefCell};

use crate::api::{Argument, Options, Script, Tree};
use crate::engine::{Answer, Fallible, Finished, Listener, Pulse, Trial, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::Format;
use crate::limits;
use crate::platform::memory_in_use;
use crate::render::Report;
use crate::script::Effects;
use crate::tree::{Label, Node, Place};

pub fn argument(text: &str) -> Result<Argument, String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in `key=7`")?;
    Ok(Argument { name: name.trim().into(), text: value.into(), is_text: false })
}

pub struct Session<'a> {
    script: &'a Script,
    options: &'a Options,
    /// How to write a tree that the walk gives.
    pub to: Option<Shape>,
    /// Otherwise, how the name of the output's file asks for one, or why it cannot have one.
    pub implied: Result<Option<Shape>>,
    /// The name of that file, which may choose a dialect.
    pub output: String,
    /// A test's run of a walk, to repeat in place of the one that the options choose.
    pub trial: Option<&'a Trial>,
    pulse: Pulse<'a>,
    /// Those of the walk, and what the text of the answer lacks.
    warnings: RefCell<Vec<Error>>,
    /// The tree of the last run, which nothing needs any more.
    spent: Cell<Option<Node>>,
    /// Whether a run that failed has written what it had found.
    pub has_partial: Cell<bool>,
}

impl<'a> Session<'a> {
    pub fn new(
        script: &'a Script,
        options: &'a Options,
        to: Option<Shape>,
        pulse: Pulse<'a>,
    ) -> Session<'a> {
        let (output, warnings, spent, has_partial) = Default::default();
        Session {
            script,
            options,
            to,
            implied: Ok(None),
            output,
            trial: None,
            pulse,
            warnings,
            spent,
            has_partial,
        }
    }

    /// For a report that does not show the rewritten tree, which then need not fit its format.
    pub fn unwritten(script: &'a Script, options: &'a Options, pulse: Pulse<'a>) -> Session<'a> {
        Session::new(script, options, Some(Shape::Text(Format::Term)), pulse)
    }

    pub fn take_warnings(&self) -> Vec<Error> {
        self.warnings.take()
    }

    #[cfg(feature = "cli")]
    pub fn take_spent(&self) -> Option<Node> {
        self.spent.take()
    }

    /// Runs the walk within the limit on memory.
    pub fn start(&self, tree: Tree, listener: &mut dyn Listener) -> Result<Finished> {
        let entry = self.trial.map_or_else(|| self.script.entry(self.options), |it| Ok(it.walk))?;
        self.warnings.borrow_mut().extend(mismatch::misfits(&self.script.program, &tree));
        let memory = limits::MEMORY + limits::MEMORY_PER_BYTE * tree.file.text.len();
        let pulse =
            |visits, steps| (self.pulse)(visits, steps).and_then(|()| check_memory(0, memory));
        // A rewrite frees each old part as it goes, if nothing else holds the tree.
        let rewrites = self.script.program.routines[entry].effects.has(Effects::REPLACES);
        self.spent.set((!rewrites).then(|| tree.root.clone()));
        let options = Options { writer: Some(Shape::write_as), ..self.options.clone() };
        let mut finished = match self.trial {
            None => self.script.start(entry, tree, &options, listener, &pulse),
            Some(trial) => {
                let names =
                    self.script.program.routines[entry].parameters.iter().map(|it| it.name.clone());
                let arguments = Vec::from_iter(names.zip(trial.arguments.iter().cloned()));
                self.script.start_with(entry, &arguments, tree, &options, listener, &pulse)
            }
        };
        self.warnings.borrow_mut().append(&mut finished.warnings);
        Ok(finished)
    }

    /// What there is to show of an answer, for a walk on a tree from the same file as `input`.
    pub fn text(&self, answer: Answer, input: &Tree) -> Result<Option<String>> {
        let to = || self.to.map_or_else(|| self.implied.clone(), |to| Ok(Some(to)));
        // Values print in term notation as they are.
        let as_data = || to().map(|to| to.is_some_and(|to| to != Shape::Text(Format::Term)));
        let data = |value: Fallible<Value>| match value.and_then(Value::into_node) {
            Ok(root) => Ok((input.part(root), Some(Format::Term))),
            Err(fault) => Err(fault.error().clone()),
        };
        let (tree, format) = match answer {
            Answer::Nothing | Answer::Unshown(_) => return Ok(None),
            Answer::State(state, _) if state.is_empty() => return Ok(None),
            Answer::State(_, map) if as_data()? => data(map)?,
            Answer::State(state, _) => {
                return Ok(Some(
                    state.iter().map(|(name, value)| format!("{name} = {value}\n")).collect(),
                ));
            }
            // Text that the walk has made may be in any format already.
            Answer::Value(text, Value::Text(_)) if self.to.is_none() => return Ok(Some(text)),
            Answer::Value(_, value) if as_data()? => data(Ok(value))?,
            // The name of a file for steps says nothing of their result.
            Answer::Stepped(_, value) if self.to.is_some() && as_data()? => data(Ok(value))?,
            Answer::Stepped(text, _) | Answer::Value(text, _) => return Ok(Some(text)),
            Answer::Returned(root) if self.to.is_none() => (input.part(root), Some(Format::Term)),
            Answer::Returned(root) | Answer::Tree(root) => (input.with_root(root), None),
        };
        let (text, warning) = match to()? {
            Some(shape) => shape.write(&tree, &self.output)?,
            None => tree.write_with_warning(format, &self.output)?,
        };
        self.warnings.borrow_mut().extend(warning.into_iter().chain(self.doubt(&tree)));
        self.spent.set(Some(tree.root));
        Ok(Some(text))
    }

    /// A warning, if a tree that the walk gave suggests a mistake in the walk.
    pub fn doubt(&self, tree: &Tree) -> Option<Error> {
        tree.doubt(self.script.program.builds_nodes)
    }

    /// Runs the walk and ends the report. The outer error is the output's, and the inner the walk's.
    pub fn run(&self, tree: Tree, report: &mut dyn Report) -> Result<Result<()>> {
        let tree = tree.never_edited();
        let input = tree.with_root(Node::leaf(Label::Null, Place::default()));
        let finished = self.start(tree, report)?;
        if let Some(Ok(Some(text))) =
            finished.partial.map(|root| self.text(Answer::Returned(root), &input))
        {
            self.has_partial.set(true);
            report.output(&text)?;
        }
        let answer = finished.answer.and_then(|answer| self.text(answer, &input));
        match answer {
            Err(error) if error.kind() == ErrorKind::Usage => Err(error),
            answer => report
                .end(finished.steps, answer.as_ref().map(Option::as_deref))
                .map(|()| answer.map(drop)),
        }
    }
}

/// `before` is what was in use before the run, and does not count.
pub fn check_memory(before: usize, limit: usize) -> Result<()> {
    if memory_in_use() <= before + limit {
        return Ok(());
    }
    let message = format!("stopped at the limit of {} MiB of memory", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message).with_help("does something in it grow for ever?"))
}
