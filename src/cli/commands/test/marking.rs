//! `sitta test --each`: one file of tests against each script in a folder.
//!
//! The tests are compiled anew with each submission, which supplies the names that they lack. Every
//! test has its own limits, so a submission that goes wrong costs only its own row.
//!
//! The engine checks the time between operations, but one operation can take very long, as a search
//! with a regular expression can. So a submission runs on a thread of its own, which is left behind
//! if it does not answer in time.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use clap::ValueEnum;
use serde_json::json;

use crate::api::{Options, Script};
use crate::cli::disk::{files, folders};
use crate::cli::streams::Console;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::{Format, walk};
use crate::render::{Sink, csv, one_line};
use crate::script::{self, Given, Origin, Tests};
use crate::session::check_memory;
use crate::session::testing::{Failure, failure_of, tests};
use crate::tree::notation::shortened;
use crate::{limits, platform};

/// The most characters that a row shows of an expected or an actual value.
const LONGEST_VALUE: usize = 60;
/// The most characters in a row's last cell.
const LONGEST_PROBLEM: usize = 400;
/// The seconds that a test has past its limit, in which to stop by itself.
const GRACE: f64 = 2.0;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Table {
    Text,
    Csv,
    Json,
}

/// The file of tests, with the name and the span of each test in it.
struct Suite {
    file: File,
    path: PathBuf,
    tests: Vec<(String, Range<usize>)>,
}

/// How one submission did. The problem is that of the first test that it failed.
struct Mark {
    passed: usize,
    problem: Option<String>,
}

/// What a submission's thread sends: for each test in turn its problem, if it has one, or else the
/// error that rejects the whole submission.
type Verdict = Result<Option<String>>;

/// Writes a row for each script in the folder, as soon as it is marked.
pub fn mark(tests: &Path, folder: &Path, table: Table, console: &mut Console) -> Result<()> {
    let suite = Arc::new(Suite::read(tests)?);
    let scripts = submissions(folder, tests, console)?;
    let names = Vec::from_iter(scripts.iter().map(|path| one_line(&path.to_string_lossy())));
    let (width, total) =
        (names.iter().map(|it| it.chars().count()).max().unwrap_or(0), suite.tests.len());
    let in_columns = |[file, passed, total, problem]: [&str; 4]| {
        format!("{file:width$}  {passed:>6}  {total:>5}  {problem}").trim_end().to_owned() + "\n"
    };
    let row = |cells: [&str; 4]| {
        if table == Table::Csv { csv::row(cells.map(csv::cell)) } else { in_columns(cells) }
    };
    if table != Table::Json {
        console.out.write(&row(["file", "passed", "total", "problem"]))?;
    }
    for (path, file) in scripts.iter().zip(&names) {
        let Mark { passed, problem } = suite
            .mark(path)
            .unwrap_or_else(|error| Mark { passed: 0, problem: Some(located(&error)) });
        let problem = problem.map(|it| shortened(&one_line(&it), LONGEST_PROBLEM));
        console.out.write(&match table {
            Table::Json => {
                json!({"file": file, "passed": passed, "total": total, "problem": problem})
                    .to_string()
                    + "\n"
            }
            _ => row([
                file,
                &passed.to_string(),
                &total.to_string(),
                problem.as_deref().unwrap_or(""),
            ]),
        })?;
        console.out.flush()?;
        if passed < total {
            console.fail()?;
        }
    }
    Ok(())
}

/// The scripts in a folder. A file with another extension may be someone's work, so it gets a
/// warning.
fn submissions(folder: &Path, tests: &Path, console: &mut Console) -> Result<Vec<PathBuf>> {
    let mut scripts = Vec::new();
    for path in
        folders::all_files_in(folder)?.into_iter().filter(|path| !files::is_same(path, tests))
    {
        match Format::of_file(&path.to_string_lossy()) {
            Some(Format::Walk) => scripts.push(path),
            _ => console.report(Error::warning(format!(
                "{} is no `.walk` file, and gets no row",
                path.display()
            )))?,
        }
    }
    match scripts.is_empty() {
        true => Err(Error::usage(format!("{} has no `.walk` files to mark", folder.display()))),
        false => Ok(scripts),
    }
}

impl Suite {
    fn read(path: &Path) -> Result<Suite> {
        let file = files::read(path, limits::PROGRAM_FILE)?;
        let tree = walk::read(&file)?;
        let tests = tree.children().iter().filter(|node| &*node.label().text() == "Test");
        let tests =
            tests.map(|test| (test.children()[0].label().text().to_string(), test.place().range()));
        let suite = Suite { tests: tests.collect(), file, path: path.into() };
        if suite.tests.is_empty() {
            return Err(Error::usage(format!("{} has no tests", path.display())));
        }
        // With nothing submitted, the only errors should be the names that the tests lack.
        let (_, errors) = suite.compiled_with(File::new("", ""))?;
        let is_lacking = |error: &Error| {
            ["unknown name", "`~` runs a walk"].iter().any(|it| error.to_string().starts_with(it))
        };
        match errors.iter().find(|error| !is_lacking(error)) {
            Some(mistake) => Err(mistake.clone()),
            None if errors.is_empty() => Err(Error::usage(format!(
                "{} lacks no name, so every script would get the same marks",
                path.display()
            ))
            .with_help("take the walk that is to be marked out of it, and keep the tests")),
            None => Ok(suite),
        }
    }

    fn compiled_with(&self, submission: File) -> Result<(Script, Vec<Error>)> {
        let given = Given { submission: Some(submission), ..Given::default() };
        let (file, origin) = (self.file.clone(), Origin::Disk(self.path.clone()));
        let (program, errors) =
            script::analyse(file, origin, &files::read_used, given, Tests::Include)?;
        Ok((Script::of_program(program), errors))
    }

    /// Marks one submission. If its thread has to be left behind, the later tests fail too.
    fn mark(self: &Arc<Self>, submission: &Path) -> Result<Mark> {
        let (suite, submission) = (Arc::clone(self), submission.to_owned());
        let (sender, verdicts) = mpsc::channel();
        let run = move || suite.run(&submission, &sender).or_else(|error| sender.send(Err(error)));
        thread::Builder::new()
            .stack_size(limits::STACK)
            .spawn(run)
            .map_err(|error| Error::usage(format!("cannot start a thread: {error}")))?;
        let patience = Duration::from_secs_f64(limits::marking::SECONDS + GRACE);
        let mut mark = Mark { passed: 0, problem: None };
        for (name, _) in &self.tests {
            let Ok(verdict) = verdicts.recv_timeout(patience) else {
                mark.problem.get_or_insert(format!("{name}: {}", out_of_time()));
                break;
            };
            match verdict? {
                Some(problem) => _ = mark.problem.get_or_insert(format!("{name}: {problem}")),
                None => mark.passed += 1,
            }
        }
        Ok(mark)
    }

    /// Runs the tests against one submission. An error inside a test, such as a name that the
    /// submission does not supply, fails only that test. Any other error rejects the submission.
    fn run(&self, submission: &Path, verdicts: &mpsc::Sender<Verdict>) -> Result<()> {
        let (script, errors) =
            self.compiled_with(files::read(submission, limits::PROGRAM_FILE)?)?;
        let is_in = |error: &Error, test: &Range<usize>| {
            error.excerpt().is_some_and(|(file, _)| file == self.file.name)
                && error.range().is_some_and(|range| test.contains(&range.start))
        };
        if let Some(error) =
            errors.iter().rfind(|error| !self.tests.iter().any(|(_, test)| is_in(error, test)))
        {
            let own = errors
                .iter()
                .find(|it| it.excerpt().is_some_and(|(file, _)| file != self.file.name));
            return Err(own.unwrap_or(error).clone());
        }
        for (test, (_, range)) in tests(&script).into_iter().zip(&self.tests) {
            let problem = match errors.iter().find(|error| is_in(error, range)) {
                Some(error) => Some(error.to_string()),
                None => within_limits(&script, test).map(|failure| described(&failure)),
            };
            if verdicts.send(Ok(problem)).is_err() {
                break;
            }
        }
        Ok(())
    }
}

/// Runs one test within the limits on its time and memory, and gives its failure if it has one.
fn within_limits(script: &Script, test: script::RoutineId) -> Option<Failure> {
    let start = platform::now();
    // The allocator may still hold memory that an earlier submission took and gave back. The test
    // can reuse that, and may always grow the process by an eighth of its limit.
    let limit = limits::marking::MEMORY;
    let not_counted = (platform::memory_in_use() + limit / 8).saturating_sub(limit);
    let pulse = |_, _| {
        if platform::now() - start > limits::marking::SECONDS * 1000.0 {
            return Err(out_of_time());
        }
        check_memory(not_counted, limit)
    };
    failure_of(script, test, Options::default(), &pulse)
}

fn out_of_time() -> Error {
    let seconds = limits::marking::SECONDS;
    Error::new(ErrorKind::Limit, format!("stopped at the limit of {seconds} seconds"))
}

fn described(failure: &Failure) -> String {
    match &failure.difference {
        Some((got, expected)) => {
            format!(
                "expected {}, got {}",
                shortened(expected, LONGEST_VALUE),
                shortened(got, LONGEST_VALUE)
            )
        }
        None => failure.error.to_string(),
    }
}

/// An error's message, after its line if it has one.
fn located(error: &Error) -> String {
    match error.position() {
        Some((line, _)) => format!("line {line}: {error}"),
        None => error.to_string(),
    }
}
