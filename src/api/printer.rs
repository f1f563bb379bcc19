//! Prints a program by running its language's printing walk.
//!
//! [`Tree::write`](super::Tree::write) calls this, and [`Script`](super::Script) depends on `Tree`.
//! To avoid a cycle, this file drives the engine directly.

use crate::engine::{self, Fault, Job, Listener, Wants};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::{Format, check_written};
use crate::script::{self, Tests, predefined};
use crate::tree::Node;
use crate::{languages, limits};

/// The text of a program in this format. `file` is the file that the tree was read from.
pub fn print(root: &Node, file: &File, format: Format) -> Result<String> {
    let (text, origin) = predefined::find(languages::printer(format).unwrap_or_default())?;
    let program = script::compile(text, origin, &script::no_files, Tests::Skip)?;
    let job = Job {
        program: &program,
        entry: program.entry(None)?,
        arguments: &[],
        file,
        family: "",
        step_limit: 0,
        stops_repetition: false,
        visit_limit: None,
        pulse: &|_, _| Ok(()),
        host: &|_, _| Err(Fault::new("a printer has no host")),
        writer: &|_, _| Err(Error::usage("a printer cannot call `write`")),
    };
    let mut output = Output(String::new());
    engine::run(&job, root.clone(), &mut output).answer?;
    Ok(output.0)
}

/// A listener that collects what the walk prints.
struct Output(String);

impl Listener for Output {
    fn wants(&self) -> Wants {
        Wants::default()
    }

    fn output(&mut self, text: &str) -> Result<()> {
        self.0.push_str(text);
        check_written(self.0.len(), limits::VALUE)
    }
}
