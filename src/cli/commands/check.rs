//! `sitta check`.

use std::path::PathBuf;

use clap::Args;

use crate::cli::input::each_script;
use crate::cli::streams::Console;
use crate::error::Result;

#[derive(Args)]
#[command(after_help = "Example:\n  sitta check mine.walk\n\nWarnings alone do not make it fail.")]
pub struct Check {
    /// Scripts, folders of them, or predefined walks [default: standard input]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
}

impl Check {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        each_script(&self.scripts, console, |script, console| {
            let unreadable: Vec<_> =
                script.program.trees.iter().filter_map(|file| file.tree().err()).collect();
            unreadable
                .into_iter()
                .chain(script.program.warnings())
                .try_for_each(|report| console.report(report))
        })
    }
}
