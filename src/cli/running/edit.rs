//! `-i` and `--diff`: a walk's answer takes the place of its input.

use std::time::Duration;

use similar::TextDiff;

use crate::api::Tree;
use crate::cli::disk::replacement::replace;
use crate::cli::input::Input;
use crate::cli::streams::Console;
use crate::engine::Answer;
use crate::error::{Error, Result};
use crate::file::{File, Saved};
use crate::formats::Format;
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
        let (text, saved) = self.new_text(session, &tree, finished.answer?).map_err(kept)?;

        let File { text: old, saved: was, .. } = &*tree.file;
        let old = was.with_line_ends(old.clone(), &was.odd_ends);
        match (self, input) {
            _ if text == old => Ok(()),
            (Edit::InPlace | Edit::ByOutput, Input::File(path)) => {
                replace(path, &encoded(text, &saved).map_err(kept)?)
            }
            _ => {
                let diff =
                    TextDiff::configure().timeout(Duration::from_secs(5)).diff_lines(&old, &text);
                let diff = diff.unified_diff().header(&input.name(), &input.name()).to_string();
                console.out.set_heading(None);
                console.out.write(&if screen.terminal {
                    harmless(&diff.replace("\r\n", "\n"))
                } else {
                    diff
                })
            }
        }
    }

    fn new_text(self, session: &Session, tree: &Tree, answer: Answer) -> Result<(String, Saved)> {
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
            Answer::Tree(root) if !is_converted => {
                Ok((tree.with_root(root).edited()?, tree.file.saved.clone()))
            }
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
                Ok((if text.ends_with('\n') { text } else { text + "\n" }, Saved::default()))
            }
        }
    }
}

fn encoded(text: String, saved: &Saved) -> Result<Vec<u8>> {
    let (encoding, help) = (saved.encoding.name(), "save the file as UTF-8 first");
    let refused = |why: String| Error::rejected(why).with_help(help);
    if !saved.is_exact {
        return Err(refused(format!("writing it as {encoding} again would change other bytes")));
    }
    saved
        .encode(text)
        .map_err(|lacking| refused(format!("its encoding, {encoding}, has no `{lacking}`")))
}
