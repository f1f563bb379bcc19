//! Runs a checked script on a tree, and tells a [`Listener`] what happens.
//!
//! `compile` turns each routine into closures when it is first used. They act on a
//! [`machine::Machine`], whose loop in `walk` makes the visits.

mod call;
mod compile;
mod entry;
mod events;
mod fault;
mod layout;
mod machine;
mod matching;
mod meter;
mod modes;
mod observe;
mod operators;
mod pattern;
mod reprint;
mod standard;
mod steps;
mod trace;
mod value;
mod walk;

pub use events::{Ending, Listener, Printed, Step, Visit, Wants};
use layout::Span;
pub use meter::Pulse;
pub use value::Value;

use crate::error::{Error, File, Result};
use crate::limits;
use crate::script::{Effects, Program, RoutineId};
use crate::tree::Node;
use compile::Code;
use machine::Machine;

/// What to run, and within which limits.
pub struct Job<'a> {
    pub program: &'a Program,
    pub entry: RoutineId,
    pub arguments: &'a [(String, Value)],
    /// The file that the tree came from, for errors to point into.
    pub file: &'a File,
    pub step_limit: u64,
    /// By default, enough to pass each node a hundred times.
    pub visit_limit: Option<u64>,
    pub pulse: Pulse<'a>,
}

/// What a walk that ended well has to show, besides what it printed.
pub enum Answer {
    Nothing,
    /// What it returned, or what its steps came to.
    Text(String),
    Returned(Node),
    /// The tree that it rewrote.
    Tree(Node),
    State(Vec<(String, String)>),
}

pub struct Finished {
    pub steps: u64,
    pub answer: Result<Answer>,
    /// The two sides of an `assert a == b` that failed.
    pub difference: Option<(String, String)>,
}

pub fn run(job: &Job, tree: Node, listener: &mut dyn Listener) -> Finished {
    let arguments = match arguments(job) {
        Ok(arguments) => arguments,
        Err(error) => return Finished { steps: 0, answer: Err(error), difference: None },
    };
    let code = Code::new(job.program, listener.wants().visits);
    let usual = limits::VISITS + limits::VISITS_PER_BYTE * job.file.text.len() as u64;
    let meter =
        meter::Meter::new(job.visit_limit.unwrap_or(usual), usual, job.step_limit, job.pulse);
    let mut machine = Machine::new(&code, meter, job.file, listener);
    let answer = machine.run_entry(job.entry, arguments, tree);
    let flushed = machine.flush_output();
    let mut difference = None;
    let answer = answer.and_then(|answer| flushed.map(|()| answer)).map_err(|mut fault| {
        difference = fault.take_difference();
        fault.in_context(&machine.stepping.contexts).into_error(
            job.program,
            &code.spots.borrow(),
            job.file,
            machine.stepping.has_started(),
        )
    });
    Finished { steps: machine.meter.steps, answer, difference }
}

/// Whether a walk emits steps.
pub fn is_stepper(program: &Program, walk: RoutineId) -> bool {
    program.routines[walk].effects.has(Effects::STEPS | Effects::STARTS)
}

/// The named arguments in the order of the parameters, and none where the default serves.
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
    let argument = |parameter: &crate::script::Parameter| {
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
