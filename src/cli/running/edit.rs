//! `-i`, `--diff` and `--check`: a walk's answer takes the place of its input, or is compared with
//! it.

use std::collections::HashSet;

use super::diff::{shared_lines, unified};
use crate::api::Tree;
use crate::cli::disk::files::{encoded, from_here};
use crate::cli::disk::replacement::replace;
use crate::cli::input::Input;
use crate::cli::streams::Console;
use crate::engine::Answer;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::{Edited, Format};
use crate::render::{Findings, Report, Sink, StepsText};
use crate::session::{OutputFormat, Session};
use crate::wording::harmless;

/// What is done with the new text of a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    /// `-i` writes it to the file.
    InPlace,
    /// `-o` names the input, so the text is written there, and what the walk prints has nowhere to
    /// go.
    ByOutput,
    /// `--diff` shows how it differs.
    Diff,
    /// `--check` lists the walk's warnings and the first change as findings.
    Check { with_diff: bool, is_json: bool },
}

impl Edit {
    /// Runs the walk on one input, and deals with its new text. If that is as it was, nothing is
    /// written.
    pub fn run(
        self,
        session: &Session,
        input: &Input,
        tree: Tree,
        console: &mut Console,
    ) -> Result<()> {
        let answer = match self {
            Edit::Check { is_json, .. } => list_warnings(session, &tree, is_json, console)?,
            _ => self.show_output(session, &tree, console)?,
        };
        let left_as_it_was =
            |error: Error| error.explaining(format!("{} is left as it was", input.name()));
        if let (
            Edit::Check { .. },
            Answer::Nothing | Answer::Value(..) | Answer::State(..) | Answer::Returned(_),
        ) = (self, &answer)
        {
            return Ok(());
        }
        if let Answer::Tree(root) | Answer::Unshown(root) = &answer {
            console.warn(Vec::from_iter(session.doubt(&tree.with_root(root.clone()))))?;
        }
        let (edited, is_edit) = self.new_text(session, &tree, answer).map_err(left_as_it_was)?;
        // A file that is converted gets UTF-8 and `\n`, as a new one would.
        let (file, new_file) = (&*tree.file, File::new("", ""));
        let model = if is_edit { file } else { &new_file };
        let (old, text) = (file.as_saved(), edited.with_line_ends(&model.saved));
        if text == old {
            return Ok(());
        }
        let bytes = encoded(text, model).map_err(left_as_it_was)?;
        if let Edit::Check { with_diff, is_json } = self {
            let mut findings = Findings::new(&mut console.out, is_json);
            findings.write(&first_change(file, &edited), &file.name)?;
            console.fail()?;
            if !with_diff {
                return Ok(());
            }
        }
        let path = match (self, input) {
            (Edit::InPlace | Edit::ByOutput, Input::File(path)) => {
                return replace(path, &bytes, Some(file));
            }
            (_, Input::File(path)) => from_here(path),
            _ => input.name().into(),
        };
        let shared = shared_lines(&file.text, &edited);
        console.out.set_heading(None);
        if console.out.is_terminal() {
            let diff = unified(&path, [&file.text, &edited.text].map(|it| it.as_bytes()), &shared);
            return console.out.write(&harmless(&String::from_utf8_lossy(&diff)));
        }
        console.out.write_bytes(&unified(
            &path,
            [&encoded(old, file).map_err(left_as_it_was)?, &bytes],
            &shared,
        ))
    }

    /// Runs the walk, and shows what it prints.
    fn show_output(self, session: &Session, tree: &Tree, console: &mut Console) -> Result<Answer> {
        let (screen, mut unseen) = (console.screen(), String::new());
        let sink: &mut dyn Sink =
            if self == Edit::ByOutput { &mut unseen } else { &mut console.out };
        let mut report = StepsText::new(sink, None, screen);
        let finished = session.answer(tree.clone(), &mut report)?;
        report.end(finished.steps, Ok(None))?;
        console.warn(session.take_warnings())?;
        finished.answer
    }

    /// The file's new text, and whether that is the old one edited, as against a text written anew
    /// in another format.
    fn new_text(self, session: &Session, tree: &Tree, answer: Answer) -> Result<(Edited, bool)> {
        let is_converted =
            session.to.is_some_and(|to| Some(to) != tree.format().map(OutputFormat::Text));
        let answer = match answer {
            Answer::Unshown(root) if self != Edit::ByOutput => Answer::Tree(root),
            answer => answer,
        };
        match answer {
            Answer::Tree(_)
                if self == Edit::ByOutput
                    && !is_converted
                    && tree.format() == Some(Format::Walk) =>
            {
                Err(Error::usage("its format has no writer")
                    .with_help("`-i` edits the text of a script"))
            }
            Answer::Tree(root) if !is_converted => Ok((tree.with_root(root).edit()?, true)),
            Answer::Unshown(_) => {
                Err(Error::usage("a walk that prints gives its text, and not the tree")
                    .with_help("`-i` changes the file, and shows what the walk prints"))
            }
            Answer::Nothing => Err(Error::usage("this walk only prints, and replaces no node")
                .with_help("`!e;` replaces the current node")),
            _ if session.to.is_none() => {
                Err(Error::usage("the walk's answer is not the rewritten tree")
                    .with_help("give `-o` another file, or ask for the answer with `--to`"))
            }
            answer => {
                let text = session.text(answer, tree)?.unwrap_or_default();
                Ok((if text.ends_with('\n') { text } else { text + "\n" }.into(), false))
            }
        }
    }
}

/// Runs the walk, and writes each of its warnings as a finding.
fn list_warnings(
    session: &Session,
    tree: &Tree,
    is_json: bool,
    console: &mut Console,
) -> Result<Answer> {
    let mut findings = Findings::new(&mut console.out, is_json);
    let finished = session.answer(tree.clone(), &mut findings)?;
    findings.end_output()?;
    let (mut warnings, mut seen) = (session.take_warnings(), HashSet::new());
    warnings.retain(|warning| seen.insert((warning.to_string(), warning.range())));
    warnings.iter().try_for_each(|warning| findings.write(warning, &tree.file.name))?;
    if !warnings.is_empty() {
        console.fail()?;
    }
    finished.answer
}

/// A finding at the start of the first word that an edit changes.
fn first_change(file: &File, edited: &Edited) -> Error {
    let same =
        file.text.bytes().zip(edited.text.bytes()).take_while(|(old, new)| old == new).count();
    let at = file.text[..file.boundary(same)].trim_end_matches(char::is_alphanumeric).len();
    Error::warning("the walk would change this").at(file, at..at)
}
