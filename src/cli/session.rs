//! What `run`, `step`, `trace` and `serve` share: one walk on one tree, shown by one report.

use clap::Args;

use super::show::Shape;
use crate::api::{Options, Script, Tree};
use crate::engine::{Answer, Pulse};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::render::Report;

#[derive(Args)]
pub struct WalkFlags {
    /// The walk to run [default: the one named like its file, else `main`, else the first]
    #[arg(long, value_name = "NAME")]
    walk: Option<String>,

    /// A value for a parameter of the walk: a number, a tree, a [list], a JSON object, or text
    #[arg(long = "arg", value_name = "NAME=VALUE", value_parser = argument)]
    arguments: Vec<(String, String)>,

    /// Allow this many steps [default: 1000, or 20000000 with --result]
    #[arg(long, value_name = "N")]
    limit: Option<u64>,

    /// Allow this many visits between two steps [default: enough to pass each node 100 times]
    #[arg(long, value_name = "N")]
    max_visits: Option<u64>,
}

pub fn argument(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in `key=7`")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

impl WalkFlags {
    pub fn options(&self) -> Options {
        let WalkFlags { walk, arguments, limit, max_visits } = self;
        Options {
            walk: walk.clone(),
            arguments: arguments.clone(),
            step_limit: *limit,
            visit_limit: *max_visits,
            result_only: false,
        }
    }
}

pub struct Session<'a> {
    pub script: &'a Script,
    pub options: &'a Options,
    /// How to write a tree that the walk gives.
    pub to: Option<Shape>,
    pub pulse: Pulse<'a>,
}

impl Session<'_> {
    /// Runs the walk and ends the report. The outer error is the output's, and the inner the walk's.
    pub fn run(&self, tree: Tree, report: &mut dyn Report) -> Result<Result<()>> {
        let entry = self.script.entry(self.options)?;
        let memory = limits::MEMORY + limits::MEMORY_PER_BYTE * tree.file.text.len();
        let pulse = |visits, steps| check_memory(memory).and_then(|()| (self.pulse)(visits, steps));
        let (file, format) = (tree.file.clone(), tree.format);
        let finished = self.script.start(entry, tree, self.options, report, &pulse);
        let write = |root, otherwise| {
            self.to.unwrap_or(Shape::Text(otherwise)).write(&Tree { root, file, format })
        };
        let answer = finished.answer.and_then(|answer| {
            Ok(match answer {
                Answer::Nothing => None,
                Answer::State(state) if state.is_empty() => None,
                Answer::State(state) => {
                    Some(state.iter().map(|(name, value)| format!("{name} = {value}\n")).collect())
                }
                Answer::Text(text) => Some(text),
                Answer::Returned(root) => Some(write(root, crate::Format::Term)?),
                Answer::Tree(root) => Some(write(root, format)?),
            })
        });
        match answer {
            Err(error) if error.kind() == ErrorKind::Usage => Err(error),
            answer => report
                .end(finished.steps, answer.as_ref().map(Option::as_deref))
                .map(|()| answer.map(drop)),
        }
    }
}

pub fn memory_in_use() -> usize {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem)
}

pub fn check_memory(limit: usize) -> Result<()> {
    if memory_in_use() <= limit {
        return Ok(());
    }
    let message = format!("stopped at the limit of {} MiB of memory", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message).with_help("does something in it grow for ever?"))
}
