//! What the integration tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};
use sitta::{Event, Format, Options, Outcome, Script, Tree};

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sitta"));
    command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs `sitta` in a folder.
pub fn sitta<S: AsRef<std::ffi::OsStr>>(folder: &Path, arguments: &[S], input: &str) -> Run {
    let mut child = command(folder).args(arguments).spawn().unwrap();
    // A command that needs no input may have ended already.
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().expect("no signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn write(folder: &Path, name: &str, contents: impl AsRef<[u8]>) {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, contents).unwrap();
}

/// The files under a folder of the project, at any depth.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |asked| asked.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(2013), failure_persistence: None, ..Config::default() }
}

/// All that can be seen of a stepper's run.
#[derive(Debug, PartialEq)]
pub struct Reduction {
    pub end: Result<String, sitta::ErrorKind>,
    pub output: String,
    /// Each step's event, in full.
    pub steps: Vec<String>,
}

pub fn reduce(stepper: &Script, text: &str, format: Format, options: &Options) -> Reduction {
    let tree = Tree::read("test", text, format).unwrap_or_else(|error| panic!("{error}: {text}"));
    let (mut output, mut steps) = (String::new(), Vec::new());
    let end = stepper.run(&tree, options, |event| match event {
        Event::Output(text) => output.push_str(text),
        Event::Step { .. } => steps.push(format!("{event:?}")),
        _ => {}
    });
    let value = |outcome| {
        if let Outcome::Value(value) = outcome { value } else { panic!("no value: {outcome:?}") }
    };
    Reduction { end: end.map(value).map_err(|error| error.kind()), output, steps }
}
