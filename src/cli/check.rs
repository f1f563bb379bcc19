//! `sitta check`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::Console;
use super::{files, input};
use crate::error::{File, Result};
use crate::limits;
use crate::script::{self, Origin, Program, Tests};

#[derive(Args)]
#[command(after_help = "Example:\n  sitta check mine.walk\n\nWarnings alone do not make it fail.")]
pub struct Check {
    /// Scripts, folders of them, or predefined walks [default: standard input]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
}

impl Check {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        each_script(&self.scripts, console, |mut program, console| {
            let unreadable: Vec<_> =
                program.trees.iter().filter_map(|file| file.tree().err()).collect();
            unreadable
                .into_iter()
                .chain(program.warnings())
                .try_for_each(|report| console.report(report))
        })
    }
}

/// Compiles each script with its tests, and does a job with it. One that fails does not stop the rest.
pub fn each_script(
    paths: &[PathBuf],
    console: &mut Console,
    mut job: impl FnMut(Program, &mut Console) -> Result<()>,
) -> Result<()> {
    for path in if paths.is_empty() { vec!["-".into()] } else { files::scripts_in(paths)? } {
        let compile =
            |(file, origin)| script::compile(file, origin, &files::read_used, Tests::Include);
        let result =
            find(&path, console).and_then(compile).and_then(|program| job(program, console));
        console.attempt(result)?;
    }
    Ok(())
}

fn find(path: &Path, console: &Console) -> Result<(File, Origin)> {
    if path != Path::new("-") {
        return input::find_script(path);
    }
    Ok((console.read_standard_input("a script", limits::PROGRAM_FILE)?, Origin::Disk(path.into())))
}
