//! The flags that say how much of the steps to show, and how wide.

use clap::{Args, ValueEnum, value_parser};

use crate::cli::streams::Console;
use crate::engine::Selection;
use crate::render::{Reading, Screen};

#[derive(Args)]
pub struct ReadingFlags {
    /// Which steps to show
    #[arg(long, value_name = "WHICH", default_value = "all")]
    steps: Steps,

    /// Fit the steps to this many columns [default: the terminal's, else 100]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(NARROWEST as i64..))]
    width: Option<u32>,

    /// Fold nothing, however far from the change it is
    #[arg(long)]
    full: bool,

    /// Leave out the first N steps. They do not count towards `--limit`
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, conflicts_with_all = ["result", "at"])]
    skip: u64,
}

/// The fewest columns that steps are fitted to.
const NARROWEST: usize = 20;

#[derive(Clone, Copy, ValueEnum)]
enum Steps {
    /// Every step
    All,
    /// A call of the library or of a module is one step
    Own,
    /// Only where a call of the program's own functions is next, or has just given its value
    Calls,
}

impl ReadingFlags {
    pub fn reading(&self) -> Reading {
        let selection = match self.steps {
            Steps::All => Selection::All,
            Steps::Own => Selection::Own,
            Steps::Calls => Selection::Calls,
        };
        Reading { selection, full: self.full, skip: self.skip }
    }

    pub fn screen(&self, console: &Console) -> Screen {
        let screen = console.screen();
        let width = self.width.map_or(screen.width.max(NARROWEST), |width| width as usize);
        Screen { width, ..screen }
    }
}
