//! Runs a checked script on a tree, and tells a [`Listener`] what happens.
//!
//! Each routine is compiled when it is first used, to a list of instructions whose operands are
//! Rust closures. The machine then moves a cursor over the tree, and runs the walk's instructions
//! on each visit. To read the engine, start with the loop of visits in `machine/walk/mod.rs`, and
//! go on to `steps/mod.rs` for what a stepper adds.
//!
//! Each of these folders uses only those before it:
//!
//! - `value` and `standard`: the values, and the standard functions on them;
//! - `state`: the parts of a run that change, each with its own invariant;
//! - `machine`: those parts together, with the calls and the loop of visits;
//! - `matching`: how a pattern is matched;
//! - `instructions`: what a body is compiled to, and how that runs;
//! - `steps`: what `emit` does;
//! - `compile`: turns each routine into instructions and closures.

mod compile;
mod entry;
mod events;
mod fault;
mod instructions;
mod machine;
mod matching;
mod printed;
mod repetition;
mod scene;
mod standard;
mod state;
mod steps;
mod trace;
mod trail;
mod value;

pub use entry::{Answer, Ended};
pub use events::{Breaks, Ending, Hint, Listener, Selection, Stage, Step, Trial, Visit, Wants};
pub use fault::{Fallible, Fault};
pub use machine::Host;
pub use printed::{Cuts, Detail, Printed};
pub use scene::{NodeStyle, Row, Scene};
pub use standard::Writer;
pub use state::Pulse;
pub use value::{Map, Value};

use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::script::{Effects, Parameter, Program, RoutineId};
use crate::tree::Node;
use machine::{Code, Machine};
use state::Meter;

/// What to run, and within which limits.
pub struct Job<'a> {
    pub program: &'a Program,
    /// The walk or the test to run.
    pub entry: RoutineId,
    pub arguments: &'a [(String, Value)],
    /// The file that the tree came from, for errors to point into.
    pub file: &'a File,
    /// The language of that file as templates name it. It is empty if the file is not code.
    pub family: &'a str,
    pub step_limit: u64,
    /// Whether a stepper that comes back to an earlier state is stopped there.
    pub stops_repetition: bool,
    /// The visits allowed between two steps. The default grows with the size of the file.
    pub visit_limit: Option<u64>,
    pub pulse: Pulse<'a>,
    pub host: Host<'a>,
    pub writer: Writer<'a>,
}

/// What a run leaves behind, whether or not it succeeded.
pub struct Finished<T = Answer> {
    pub steps: u64,
    pub answer: Result<T>,
    pub warnings: Vec<Error>,
    /// What a failed run had found by then, if the script gave `emit partial:`.
    pub partial: Option<Node>,
    /// The two sides of an `assert a == b` that failed.
    pub difference: Option<(String, String)>,
}

/// Runs the job, and gives what the command would write.
pub fn run(job: &Job, tree: Node, listener: &mut dyn Listener) -> Finished {
    run_job(job, tree, listener, entry::answer)
}

/// Runs the job, and gives all that the walk ended with.
pub fn evaluate(job: &Job, tree: Node, listener: &mut dyn Listener) -> Finished<Ended> {
    run_job(job, tree, listener, |_, _, ended| Ok(ended))
}

/// Sets up a machine, runs the walk, and turns a fault into an error with its places. `conclude`
/// makes the result while the machine is still there to print it.
fn run_job<T>(
    job: &Job,
    tree: Node,
    listener: &mut dyn Listener,
    conclude: fn(&mut Machine, RoutineId, Ended) -> Fallible<T>,
) -> Finished<T> {
    let arguments = match arguments(job) {
        Ok(arguments) => arguments,
        Err(error) => {
            return Finished {
                steps: 0,
                answer: Err(error),
                warnings: Vec::new(),
                partial: None,
                difference: None,
            };
        }
    };
    let code = Code::new(job.program, listener.wants().visits, compile::compile);
    let default_visits = limits::VISITS + limits::VISITS_PER_BYTE * job.file.text.len() as u64;
    let mut meter = Meter::new(
        job.visit_limit.unwrap_or(default_visits),
        default_visits,
        job.step_limit,
        job.pulse,
    );
    if listener.wants().steps && listener.wants().selection != Selection::All {
        meter.limit_shown_steps();
    }
    meter.allow_more_steps(listener.wants().skip);
    let mut machine = Machine::new(&code, meter, job.file, listener, job.host, job.writer);
    machine.family = job.family.into();
    let answer = entry::run(&mut machine, job, arguments, tree)
        .and_then(|ended| conclude(&mut machine, job.entry, ended));
    let flushed = machine.output.flush();
    let (mut difference, mut partial) = (None, None);
    let answer = answer.and_then(|answer| flushed.map(|()| answer)).map_err(|mut fault| {
        difference = fault.take_difference();
        steps::halt(&mut machine);
        partial = steps::partial(&mut machine);
        let fault = steps::with_calls(&mut machine, fault).in_context(machine.stepping.contexts());
        let is_stepping = machine.stepping.has_started();
        fault.into_error(job.program, &code.spots.borrow(), job.file, is_stepping)
    });
    Finished {
        steps: machine.meter.steps(),
        answer,
        warnings: machine.warnings.finish(),
        partial,
        difference,
    }
}

/// Whether a walk emits steps.
pub fn is_stepper(program: &Program, walk: RoutineId) -> bool {
    program.routines[walk].effects.has(Effects::STEPPING)
}

/// Puts the named arguments in the order of the parameters. A `None` means that the parameter's
/// default applies.
fn arguments(job: &Job) -> Result<Vec<Option<Value>>> {
    let walk = &job.program.routines[job.entry];
    let names: Vec<&str> = walk.parameters.iter().map(|parameter| &*parameter.name).collect();
    if let Some((name, _)) = job.arguments.iter().find(|(name, _)| !names.contains(&&**name)) {
        let known = if names.is_empty() {
            "it has none".into()
        } else {
            format!("it has: {}", names.join(", "))
        };
        let error = Error::usage(format!("`{}` has no parameter `{name}`", walk.name));
        return Err(error.suggesting(name, &names).or_help(&known));
    }
    let argument = |parameter: &Parameter| {
        let given = job.arguments.iter().rfind(|(name, _)| *name == parameter.name);
        if given.is_none() && parameter.default.is_none() {
            let error =
                Error::usage(format!("`{}` needs a value for `{}`", walk.name, parameter.name));
            return Err(job
                .program
                .locate(error, walk.site)
                .with_help(format!("give `--arg {}=VALUE`", parameter.name)));
        }
        Ok(given.map(|(_, value)| value.clone()))
    };
    walk.parameters.iter().map(argument).collect()
}
