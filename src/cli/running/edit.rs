//! `-i` and `--diff`: a walk's answer takes the place of its input.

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
use crate::render::{Report, Sink, StepsText};
use crate::session::{Session, Shape};
use crate::wording::harmless;

#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    InPlace,
    /// `-o` names the input, so what the walk prints has nowhere to go.
    ByOutput,
    Diff,
}

impl Edit {
    pub fn run(
        self,
        session: &Session,
        input: &Input,
        tree: Tree,
        console: &mut Console,
    ) -> Result<()> {
        let screen = console.screen();
        let mut unseen = String::new();
        let sink: &mut dyn Sink =
            if self == Edit::ByOutput { &mut unseen } else { &mut console.out };
        let mut report = StepsText::new(sink, None, screen);
        let finished = session.start(tree.clone(), &mut report)?;
        report.end(finished.steps, Ok(None))?;
        console.warn(session.take_warnings())?;
        let kept = |error: Error| error.explaining(format!("{} is left as it was", input.name()));
        let answer = finished.answer?;
        if let Answer::Tree(root) | Answer::Unshown(root) = &answer {
            console.warn(Vec::from_iter(tree.with_root(root.clone()).doubt()))?;
        }
        let (edited, is_edit) = self.new_text(session, &tree, answer).map_err(kept)?;
        // A file that is converted gets UTF-8 and `\n`, as a new one would.
        let (file, new_file) = (&*tree.file, File::new("", ""));
        let model = if is_edit { file } else { &new_file };
        let (old, text) = (file.as_saved(), edited.with_line_ends(&model.saved));
        if text == old {
            return Ok(());
        }
        let bytes = encoded(text, model).map_err(kept)?;
        let path = match (self, input) {
            (Edit::InPlace | Edit::ByOutput, Input::File(path)) => {
                return replace(path, &bytes, Some(file));
            }
            (_, Input::File(path)) => from_here(path),
            _ => input.name().into(),
        };
        let shared = shared_lines(&file.text, &edited);
        console.out.set_heading(None);
        if screen.terminal {
            let diff = unified(&path, [&file.text, &edited.text].map(|it| it.as_bytes()), &shared);
            return console.out.write(&harmless(&String::from_utf8_lossy(&diff)));
        }
        console.out.write_bytes(&unified(
            &path,
            [&encoded(old, file).map_err(kept)?, &bytes],
            &shared,
        ))
    }

    /// The file's new text, and whether that is the old one edited.
    fn new_text(self, session: &Session, tree: &Tree, answer: Answer) -> Result<(Edited, bool)> {
        let is_converted = session.to.is_some_and(|to| Some(to) != tree.format().map(Shape::Text));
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
