//! Runs one walk on one tree, and shows it with one report. The commands and the playground share
//! this.
//!
//! A [`Session`] adds to a bare run of the engine a limit on memory, the warnings of `mismatch`,
//! and the writing of the walk's answer in one of the formats of `output_format`. `testing` runs
//! the tests of a script.

mod mismatch;
mod output_format;
pub mod testing;

pub use output_format::OutputFormat;

use output_format::with_output_formats;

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

/// Reads the `NAME=VALUE` of an `--arg`.
pub fn argument(text: &str) -> Result<Argument, String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in `key=7`")?;
    Ok(Argument { name: name.trim().into(), text: value.into(), is_text: false })
}

/// A script with its options, ready to run on a tree.
pub struct Session<'a> {
    script: &'a Script,
    options: &'a Options,
    /// The format that `--to` asks the walk's answer to be written in.
    pub to: Option<OutputFormat>,
    /// The format that the name of the output file asks for, which counts if `to` is none. It is an
    /// error if no tree can be written to a file of that name.
    pub implied: Result<Option<OutputFormat>>,
    /// The name of the output file, which may choose a dialect of the format. It is empty if there
    /// is none.
    pub output: String,
    /// A test's run of a walk, to repeat in place of the one that the options choose.
    pub trial: Option<&'a Trial>,
    pulse: Pulse<'a>,
    /// The warnings so far, from the run and from writing its answer.
    warnings: RefCell<Vec<Error>>,
    /// A tree that nothing needs any more. It is held so that the command can leave it to the
    /// system, which is quicker than freeing each node.
    spent: Cell<Option<Node>>,
    /// Whether a run that failed has written what it had found.
    pub has_partial: Cell<bool>,
}

impl<'a> Session<'a> {
    pub fn new(
        script: &'a Script,
        options: &'a Options,
        to: Option<OutputFormat>,
        pulse: Pulse<'a>,
    ) -> Session<'a> {
        Session {
            script,
            options,
            to,
            implied: Ok(None),
            output: String::new(),
            trial: None,
            pulse,
            warnings: RefCell::default(),
            spent: Cell::new(None),
            has_partial: Cell::new(false),
        }
    }

    /// Makes a session for a report that does not show the rewritten tree. It asks for term
    /// notation, which can hold any tree, so that the run does not fail over a tree that its own
    /// format could not.
    pub fn unwritten(script: &'a Script, options: &'a Options, pulse: Pulse<'a>) -> Session<'a> {
        Session::new(script, options, Some(OutputFormat::Text(Format::Term)), pulse)
    }

    pub fn take_warnings(&self) -> Vec<Error> {
        self.warnings.take()
    }

    #[cfg(feature = "cli")]
    pub fn take_spent(&self) -> Option<Node> {
        self.spent.take()
    }

    /// Runs the walk to its end within the limit on memory. Unlike [`Session::run`], it gives the
    /// answer without writing it.
    pub fn answer(&self, tree: Tree, listener: &mut dyn Listener) -> Result<Finished> {
        let entry = self.trial.map_or_else(|| self.script.entry(self.options), |it| Ok(it.walk))?;
        self.warnings.borrow_mut().extend(mismatch::warnings(&self.script.program, &tree));
        let memory = limits::MEMORY + limits::MEMORY_PER_BYTE * tree.file.text.len();
        let pulse =
            |visits, steps| (self.pulse)(visits, steps).and_then(|()| check_memory(0, memory));
        // A rewrite frees each old part as it goes, if nothing else holds the tree.
        let rewrites = self.script.program.routines[entry].effects.has(Effects::REPLACES);
        self.spent.set((!rewrites).then(|| tree.root.clone()));
        let options = with_output_formats(self.options.clone());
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

    /// Writes a walk's answer as text, if there is anything to show. `input` gives the file and the
    /// format of the tree that the walk ran on.
    pub fn text(&self, answer: Answer, input: &Tree) -> Result<Option<String>> {
        let to = || self.to.map_or_else(|| self.implied.clone(), |to| Ok(Some(to)));
        // A value has its text in term notation already. Any other format needs it as a tree.
        let as_data = || to().map(|to| to.is_some_and(|to| to != OutputFormat::Text(Format::Term)));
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
            Some(to) => to.write(&tree, &self.output)?,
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

    /// Runs the walk and ends the report. The inner error is the walk's, of which the report has
    /// been told. The outer one is a broken output or a wrong use of the command.
    pub fn run(&self, tree: Tree, report: &mut dyn Report) -> Result<Result<()>> {
        let tree = tree.never_edited();
        // This keeps the tree's file and format, but none of its nodes.
        let input = tree.with_root(Node::leaf(Label::Null, Place::default()));
        let finished = self.answer(tree, report)?;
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

/// Fails if the process uses more than `limit` bytes. `before` is what was in use before the run,
/// and does not count.
pub fn check_memory(before: usize, limit: usize) -> Result<()> {
    if memory_in_use() <= before + limit {
        return Ok(());
    }
    let message = format!("stopped at the limit of {} MiB of memory", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message).with_help("does something in it grow for ever?"))
}
