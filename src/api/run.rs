//! One run of a script, with typed values, visits, and ways to stop it.

use std::fmt;
use std::ops::ControlFlow;

use super::script::Receiver;
use super::{Event, Options, Script, Tree, Value};
use crate::engine::{self, Listener, Printed, Step, Wants};
use crate::error::{Error, ErrorKind, Result};

/// A run that is being set up. [`Script::on`] makes one.
///
/// A run that one of its closures stops ends with an error of the kind [`ErrorKind::Limit`].
///
/// ```
/// use std::ops::ControlFlow;
/// use sitta::{Format, Script, Tree, Value};
///
/// let tree = Tree::read("tree", "f(1, g(2))", Format::Term)?;
/// let script = Script::compile("scale", "walk scale(by) { if leaf then !(data * by); }")?;
/// let mut depths = Vec::new();
/// let run = script.on(&tree).argument("by", 10).visits(|visit| {
///     depths.push(visit.path().len());
///     ControlFlow::Continue(())
/// });
/// assert_eq!(run.run()?.tree.write(Format::Term)?, "f(10, g(20))");
/// assert_eq!(depths, [0, 1, 0, 1, 2, 1, 0]);
/// # Ok::<(), sitta::Error>(())
/// ```
#[must_use]
pub struct Run<'a> {
    script: &'a Script,
    tree: &'a Tree,
    options: Options,
    arguments: Vec<(String, Value)>,
    events: Box<dyn FnMut(Event) -> ControlFlow<()> + 'a>,
    visits: Option<Visits<'a>>,
    is_stopped: Box<dyn Fn() -> bool + 'a>,
}

type Visits<'a> = Box<dyn FnMut(Visit) -> ControlFlow<()> + 'a>;

/// The results of a walk that ended without an error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finish {
    /// The tree, with the walk's replacements.
    pub tree: Tree,
    /// The value that the walk returned, if it ended by `return`.
    pub returned: Option<Value>,
    /// The name and the last value of each state variable.
    pub state: Vec<(String, Value)>,
    /// The number of steps that the walk emitted.
    pub steps: u64,
}

/// A visit of the outermost walk, as it ends.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    visit: &'a engine::Visit<'a>,
    home: &'a Tree,
}

impl Script {
    /// Sets up a run on a tree, which stays as it is.
    pub fn on<'a>(&'a self, tree: &'a Tree) -> Run<'a> {
        Run {
            script: self,
            tree,
            options: Options::default(),
            arguments: Vec::new(),
            events: Box::new(|_| ControlFlow::Continue(())),
            visits: None,
            is_stopped: Box::new(|| false),
        }
    }
}

impl<'a> Run<'a> {
    /// Chooses the walk and the limits.
    pub fn options(self, options: Options) -> Run<'a> {
        Run { options, ..self }
    }

    /// Gives a parameter of the walk its value.
    pub fn argument(mut self, name: &str, value: impl Into<Value>) -> Run<'a> {
        self.arguments.push((name.to_owned(), value.into()));
        self
    }

    /// Hands each event to `receive`, which may stop the run.
    pub fn events(self, receive: impl FnMut(Event) -> ControlFlow<()> + 'a) -> Run<'a> {
        Run { events: Box::new(receive), ..self }
    }

    /// Hands each visit to `receive`, which may stop the run. This makes the run slower.
    pub fn visits(self, receive: impl FnMut(Visit) -> ControlFlow<()> + 'a) -> Run<'a> {
        Run { visits: Some(Box::new(receive)), ..self }
    }

    /// Asks every few milliseconds whether to stop, even while the walk shows nothing.
    pub fn stop_when(self, is_stopped: impl Fn() -> bool + 'a) -> Run<'a> {
        Run { is_stopped: Box::new(is_stopped), ..self }
    }

    /// Runs the walk to its end.
    pub fn run(self) -> Result<Finish> {
        let Run { script, tree: home, options, arguments, mut events, visits, is_stopped } = self;
        let mut values = options.argument_values();
        for (name, value) in arguments {
            values.push((name, value.for_script(home).map_err(|fault| fault.error().clone())?));
        }
        let receive = |event: Event| go_on(events(event).is_continue());
        let events = Receiver { receive, steps: !options.result_only };
        let (entry, pulse) = (script.entry(&options)?, |_, _| go_on(!is_stopped()));
        let finished = script.with_job(entry, home, &options, &values, &pulse, |job| {
            engine::evaluate(job, home.root.clone(), &mut VisitReceiver { events, visits, home })
        });
        let ended = finished.answer?;
        Ok(Finish {
            tree: home.with_root(ended.tree),
            returned: ended.returned.map(|value| Value::of(&value, home)),
            state: public_state(&ended.state, home),
            steps: finished.steps,
        })
    }
}

impl Visit<'_> {
    /// The node as the visit found it.
    pub fn node(&self) -> Tree {
        self.home.with_root(self.visit.node.clone())
    }

    /// The branches from the root to the node.
    pub fn path(&self) -> impl ExactSizeIterator<Item = usize> {
        self.visit.cursor.path()
    }

    /// The branch that the walk arrived by: 0 from the parent, and else a child's number.
    pub fn from(&self) -> usize {
        self.visit.from
    }

    /// The branch that the walk takes, or none if it stays, to visit the node again or to end.
    pub fn to(&self) -> Option<usize> {
        self.visit.to
    }

    /// The name and the value of each state variable.
    pub fn state(&self) -> Vec<(String, Value)> {
        public_state(self.visit.state, self.home)
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Run").field(self.script).field(self.tree).finish()
    }
}

impl fmt::Debug for Visit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Visit").field("node", &self.node()).field("from", &self.from()).finish()
    }
}

fn public_state(state: &[(String, engine::Value)], home: &Tree) -> Vec<(String, Value)> {
    state.iter().map(|(name, value)| (name.clone(), Value::of(value, home))).collect()
}

/// Fails, and so stops the run, unless the caller has allowed it to go on.
fn go_on(allowed: bool) -> Result<()> {
    if allowed { Ok(()) } else { Err(Error::new(ErrorKind::Limit, "stopped by the caller")) }
}

/// A listener that hands visits to the caller's closure, and passes all else on to `events`.
struct VisitReceiver<'a, Events> {
    events: Events,
    visits: Option<Visits<'a>>,
    home: &'a Tree,
}

impl<Events: Listener> Listener for VisitReceiver<'_, Events> {
    fn wants(&self) -> Wants {
        Wants { visits: self.visits.is_some(), ..self.events.wants() }
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.events.output(text)
    }

    fn warning(&mut self, warning: &Error) -> Result<()> {
        self.events.warning(warning)
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.events.start(program)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        self.events.step(step)
    }

    fn visit(&mut self, visit: &engine::Visit) -> Result<()> {
        let visit = Visit { visit, home: self.home };
        go_on(self.visits.as_mut().is_none_or(|receive| receive(visit).is_continue()))
    }
}
