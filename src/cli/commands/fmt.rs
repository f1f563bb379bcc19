//! `sitta fmt`: lays out scripts in the standard way, or checks that they are.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::disk::files::{self, encoded};
use crate::cli::disk::folders;
use crate::cli::disk::replacement::replace;
use crate::cli::streams::Console;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::limits;
use crate::render::Sink;
use crate::script::format::format;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  sitta fmt mine.walk\n  sitta fmt --check walks/\n  sitta fmt < mine.walk"
)]
pub struct Fmt {
    /// Scripts to rewrite in place, or folders of them [default: standard input to standard output]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,

    /// Change nothing, and fail if a script is not laid out already
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        if self.scripts.is_empty() || self.scripts == [Path::new("-")] {
            let file = console.read_standard_input("a script", limits::PROGRAM_FILE)?;
            let formatted = format(&file)?;
            return if self.check {
                compare(&file, &formatted)
            } else {
                console.out.write(&file.saved.with_line_ends(formatted, &[]))
            };
        }
        folders::scripts_in(&self.scripts)
            .into_iter()
            .try_for_each(|path| console.attempt(path.and_then(|it| self.format_file(&it))))
    }

    /// Formats one file in place. It keeps its encoding and its usual line end.
    fn format_file(&self, path: &Path) -> Result<()> {
        let file = files::read(path, limits::PROGRAM_FILE)?;
        let formatted = format(&file)?;
        if self.check || formatted == file.text {
            return compare(&file, &formatted);
        }
        let formatted = file.saved.with_line_ends(formatted, &[]);
        replace(path, &encoded(formatted, &file)?, Some(&file))
    }
}

/// Fails at the first difference between a file and its formatted text.
fn compare(file: &File, formatted: &str) -> Result<()> {
    if file.text == formatted {
        return Ok(());
    }
    let at = file.text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
    let error =
        Error::new(ErrorKind::Failed, format!("{} is not laid out in the standard way", file.name));
    Err(error.at(file, at..at + 1).with_help("run `sitta fmt` on it"))
}
