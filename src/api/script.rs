//! A compiled script, and what running it gives.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use super::{Options, Tree, Value};
use crate::engine::{self, Answer, Fault, Finished, Job, Listener, Printed, Pulse, Step, Wants};
use crate::error::{Error, Result};
use crate::file::File;
use crate::script::{self, Origin, Program, ReadFile, RoutineId, Tests, predefined};
use crate::tree::{Label, Node, Place};

/// A function that a Rust program gives its scripts.
pub(super) type Function = Rc<dyn Fn(&[Value]) -> Result<Value, String>>;

/// A script that has been checked and can run on any number of trees.
pub struct Script {
    pub(crate) program: Program,
    /// The host's functions, in the order of [`Program::hosted`].
    pub(super) functions: Vec<Function>,
}

/// Something that happens while a walk runs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A piece of what the walk prints.
    Output(&'a str),
    /// A warning from the walk's `warn`, or from the engine about the walk.
    #[non_exhaustive]
    Warning {
        /// What is wrong.
        message: &'a str,
        /// Its line and its column, counted from 1.
        position: Option<(usize, usize)>,
    },
    /// A stepper's program before its first step.
    Start(&'a str),
    /// One step of a stepper.
    #[non_exhaustive]
    Step {
        /// The name of the rule.
        rule: &'a str,
        /// What happened, in a sentence.
        explanation: &'a str,
        /// The program after the step.
        program: &'a str,
        /// The bytes of the previous program that were reduced.
        redex: Option<Range<usize>>,
        /// The bytes of this program that are new.
        result: &'a [Range<usize>],
    },
}

/// The result of a walk that ended without an error, apart from its events.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// The walk gives nothing but what it printed.
    Nothing,
    /// The value that the walk returned, or that its steps came to, as text.
    Value(String),
    /// The tree that the walk rewrote or returned.
    Tree(Tree),
    /// The name and the last value of each state variable.
    State(Vec<(String, String)>),
}

impl Script {
    /// One of the walks that `sitta walks --all` lists.
    ///
    /// ```
    /// use sitta::{Format, Options, Outcome, Script, Tree};
    ///
    /// let program = Tree::read("square.js", "(x => x * x)(12);", Format::Source)?;
    /// let outcome = Script::predefined("stepper")?.run(&program, &Options::default(), |_| {})?;
    /// assert_eq!(outcome, Outcome::Value("144".into()));
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn predefined(name: &str) -> Result<Script> {
        let (file, origin) = predefined::find(name)?;
        Script::of_file(file, origin, &script::no_files, &Options::default())
    }

    /// Runs the script's walk, and hands each event to `receive` as it happens. The tree that is
    /// given stays as it is. [`Script::on`] offers typed values, visits and ways to stop.
    pub fn run(
        &self,
        tree: &Tree,
        options: &Options,
        mut receive: impl FnMut(Event),
    ) -> Result<Outcome> {
        let receive = |event: Event| {
            receive(event);
            Ok(())
        };
        let mut listener = Receiver { receive, steps: !options.result_only };
        let finished =
            self.start(self.entry(options)?, tree.clone(), options, &mut listener, &|_, _| Ok(()));
        Ok(match finished.answer? {
            Answer::Nothing | Answer::Unshown(_) => Outcome::Nothing,
            Answer::Stepped(text, _) | Answer::Value(text, _) => Outcome::Value(text),
            Answer::Tree(root) | Answer::Returned(root) => Outcome::Tree(tree.with_root(root)),
            Answer::State(state, _) => Outcome::State(state),
        })
    }

    /// Compiles a file. Statements outside any walk may use the arguments in `options` by name.
    pub(crate) fn of_file(
        file: File,
        origin: Origin,
        read: ReadFile,
        options: &Options,
    ) -> Result<Script> {
        let arguments = options.arguments.iter().map(|it| it.name.clone()).collect();
        let given = script::Given { arguments, ..Default::default() };
        script::compile_with(file, origin, read, given, Tests::Skip).map(Script::of_program)
    }

    pub(crate) fn of_program(program: Program) -> Script {
        Script { program, functions: Vec::new() }
    }

    /// The walk that the options choose.
    pub(crate) fn entry(&self, options: &Options) -> Result<RoutineId> {
        self.program.entry(options.walk.as_deref())
    }

    /// Runs a routine with the arguments in `options`. It takes the tree by value, so that a
    /// rewrite can free each old part as soon as it is replaced.
    pub(crate) fn start(
        &self,
        entry: RoutineId,
        tree: Tree,
        options: &Options,
        listener: &mut dyn Listener,
        pulse: Pulse,
    ) -> Finished {
        self.start_with(entry, &options.argument_values(), tree, options, listener, pulse)
    }

    /// Does what [`Script::start`] does, with these arguments in place of those in `options`.
    pub(crate) fn start_with(
        &self,
        entry: RoutineId,
        arguments: &[(String, engine::Value)],
        tree: Tree,
        options: &Options,
        listener: &mut dyn Listener,
        pulse: Pulse,
    ) -> Finished {
        // `home` keeps the file, but must not keep the root alive.
        let home = tree.with_root(Node::leaf(Label::Null, Place::default()));
        self.with_job(entry, &home, options, arguments, pulse, |job| {
            engine::run(job, tree.root, listener)
        })
    }

    /// Builds the engine's [`Job`], and hands it to `run`. A job borrows closures that are made
    /// here, so it cannot be returned.
    pub(super) fn with_job<T>(
        &self,
        entry: RoutineId,
        home: &Tree,
        options: &Options,
        arguments: &[(String, engine::Value)],
        pulse: Pulse,
        run: impl FnOnce(&Job) -> T,
    ) -> T {
        let host = |index: usize, arguments: &[engine::Value]| {
            let arguments: Vec<_> = arguments.iter().map(|value| Value::of(value, home)).collect();
            self.functions[index](&arguments).map_err(Fault::new)?.for_script(home)
        };
        options.seed.into_iter().for_each(fastrand::seed);
        run(&Job {
            program: &self.program,
            entry,
            arguments,
            file: &home.file,
            family: home.reader.syntax().family().unwrap_or_default(),
            step_limit: options.steps_allowed(),
            stops_repetition: options.result_only && options.step_limit.is_none(),
            visit_limit: options.visit_limit,
            pulse,
            host: &host,
            writer: &|root, name| options.writer.unwrap_or(Tree::write_as)(&home.part(root), name),
        })
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Script").field(&self.program.files[0].name).finish()
    }
}

/// A listener that turns what the engine reports into [`Event`]s for a closure.
pub(super) struct Receiver<F> {
    pub receive: F,
    /// Whether the steps are wanted, and not only counted.
    pub steps: bool,
}

impl<F: FnMut(Event) -> Result<()>> Listener for Receiver<F> {
    fn wants(&self) -> Wants {
        Wants { steps: self.steps, ..Wants::default() }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        (self.receive)(Event::Output(text))
    }

    fn warning(&mut self, warning: &Error) -> Result<()> {
        (self.receive)(Event::Warning {
            message: &warning.to_string(),
            position: warning.position(),
        })
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        (self.receive)(Event::Start(&program.text))
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let Step { rule, explanation, result, .. } = *step;
        (self.receive)(Event::Step {
            rule,
            explanation,
            program: &step.after.text,
            redex: step.redex.clone(),
            result,
        })
    }
}
