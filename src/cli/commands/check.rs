//! `sitta check`: reports the errors and warnings of scripts, without running them.

use std::path::PathBuf;

use clap::Args;

use crate::cli::input::each_script;
use crate::cli::streams::Console;
use crate::error::Result;

#[derive(Args)]
#[command(
    after_help = "Example:\n  sitta check mine.walk\n\nWarnings make it fail only with --strict."
)]
pub struct Check {
    /// Scripts, folders of them, or predefined walks [default: standard input]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,

    /// Fail on a warning too
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        each_script(&self.scripts, console, |script, console| {
            let unreadable: Vec<_> =
                script.program.trees.iter().filter_map(|file| file.tree().err()).collect();
            let warnings = script.program.warnings();
            let has_warnings = !warnings.is_empty();
            unreadable.into_iter().chain(warnings).try_for_each(|report| console.report(report))?;
            if self.strict && has_warnings { console.fail() } else { Ok(()) }
        })
    }
}
