//! `sitta test`.

use std::path::PathBuf;

use clap::Args;
use similar::TextDiff;

use crate::api::{Label, Options, Script, Tree};
use crate::cli::input::each_script;
use crate::cli::streams::Console;
use crate::engine::{Listener, Wants};
use crate::error::{Error, Result};
use crate::limits;
use crate::script::{Kind, RoutineId};
use crate::session::{Shape, check_memory};
use crate::wording::harmless;

const EXAMPLES: &str = r#"Example:
  sitta test mine.walk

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
}

impl Test {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let (mut passed, mut failed) = (0, 0);
        each_script(&self.scripts, console, |script, console| {
            let program = &script.program;
            for (id, test) in program
                .routines
                .iter()
                .enumerate()
                .filter(|(_, routine)| routine.kind == Kind::Test)
            {
                let result = run(&script, id);
                let (verdict, count) =
                    if result.is_ok() { ("ok  ", &mut passed) } else { ("FAIL", &mut failed) };
                *count += 1;
                console.out.line(&harmless(&format!(
                    "{verdict} {}: {}",
                    program.files[0].name, test.name
                )))?;
                console.attempt(result)?;
            }
            Ok(())
        })?;
        console.out.line(&format!("{passed} passed, {failed} failed"))
    }
}

fn run(script: &Script, entry: RoutineId) -> Result<()> {
    let options = Options {
        writer: Some(Shape::write_as),
        ..Options::default().step_limit(limits::STEPS_UNSEEN)
    };
    let pulse = &|_, _| check_memory(0, limits::MEMORY);
    let finished = script.start(entry, Tree::leaf(Label::Null), &options, &mut Silence, pulse);
    finished.answer.map(drop).map_err(|error: Error| {
        match finished.difference {
            Some((got, expected)) if got != expected => {
                error.with_help(difference(&expected, &got))
            }
            _ => error,
        }
        .into_kind(crate::ErrorKind::Failed)
    })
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

struct Silence;

impl Listener for Silence {
    fn wants(&self) -> Wants {
        Wants::default()
    }
}
