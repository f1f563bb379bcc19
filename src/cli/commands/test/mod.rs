//! `sitta test`: runs the `test` blocks of scripts. `marking.rs` has `--each`.

mod marking;

use std::path::PathBuf;

use clap::Args;
use similar::TextDiff;

use crate::api::Options;
use crate::cli::input::each_script;
use crate::cli::streams::Console;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::session::check_memory;
use crate::session::testing::{Failure, failure_of, tests};
use crate::wording::harmless;
use marking::Table;

const EXAMPLES: &str = r#"Examples:
  sitta test mine.walk
  sitta test tests.walk --each submissions/ --format csv > marks.csv

A test is written in the script:
  test "counts the leaves" {
    assert ~leafCount on `f(a, b)` == 2;
  }"#;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Scripts, folders of them, or predefined walks [default: standard input]
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,

    /// Run the tests of SCRIPT against each script in this folder, and give a row for each
    #[arg(long, value_name = "FOLDER")]
    each: Option<PathBuf>,

    /// How to write those rows [default: text]
    #[arg(long, requires = "each")]
    format: Option<Table>,
}

impl Test {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        match (&self.each, &self.scripts[..]) {
            (None, _) => self.run_own_tests(console),
            (Some(folder), [tests]) => {
                marking::mark(tests, folder, self.format.unwrap_or(Table::Text), console)
            }
            (Some(_), _) => Err(Error::usage("`--each` takes the tests from one script")
                .with_help("write `sitta test TESTS.walk --each FOLDER`")),
        }
    }

    fn run_own_tests(&self, console: &mut Console) -> Result<()> {
        let (mut passed, mut failed) = (0, 0);
        let pulse = &|_, _| check_memory(0, limits::MEMORY);
        each_script(&self.scripts, console, |script, console| {
            for test in tests(&script) {
                let failure = failure_of(&script, test, Options::default(), pulse);
                let (verdict, count) =
                    if failure.is_none() { ("ok  ", &mut passed) } else { ("FAIL", &mut failed) };
                *count += 1;
                let (file, name) =
                    (&script.program.files[0].name, &script.program.routines[test].name);
                console.out.line(&harmless(&format!("{verdict} {file}: {name}")))?;
                console.attempt(failure.map_or(Ok(()), |failure| Err(explained(failure))))?;
            }
            Ok(())
        })?;
        console.out.line(&format!("{passed} passed, {failed} failed"))
    }
}

/// A failed test's error, with a diff of the two sides if it is an `assert` that compared them.
fn explained(failure: Failure) -> Error {
    let error = failure.error.into_kind(ErrorKind::Failed);
    match failure.difference {
        Some((got, expected)) => error.with_help(difference(&expected, &got)),
        None => error,
    }
}

/// The lines that differ, with a few around them.
fn difference(expected: &str, got: &str) -> String {
    let (expected, got) = (format!("{expected}\n"), format!("{got}\n"));
    let diff = TextDiff::configure()
        .timeout(std::time::Duration::from_secs(1))
        .diff_lines(&expected, &got);
    let text = diff.unified_diff().header("expected", "got").to_string();
    let lines = text.lines().filter(|line| !line.starts_with("@@")).take(60);
    lines.map(|line| crate::tree::notation::shortened(line, 500)).collect::<Vec<_>>().join("\n")
}
