//! Shows runs and trees as text, JSON, SVG and HTML.
//!
//! The engine tells a [`Listener`] of each event in a run. A [`Report`] is a listener that also
//! hears how the run ended, and most reports write what they hear to a [`Sink`]. There is a folder
//! for each thing that is shown, and in it a file for each kind of output. In order of reading:
//!
//! - `steps/` shows the steps of a stepper, and `layout/` fits their programs to a width.
//! - `trees/` draws a tree.
//! - `visits/` shows the visits of a walk, for `sitta trace`.
//! - `page/` records steps or visits as JSON, which the JavaScript in `viewer/` plays.
//! - `csv`, `findings`, `json` and `picture` are small writers that stand alone.

pub mod csv;
#[cfg(feature = "cli")]
mod findings;
#[cfg(feature = "cli")]
mod json;
mod layout;
pub mod page;
mod picture;
mod steps;
pub mod trees;
mod visits;

pub use picture::picture;
pub use steps::{Draw, Reading, StepPicture};
pub use visits::TraceSvg;
#[cfg(feature = "cli")]
pub use {
    findings::Findings,
    steps::{Screen, StepsJson, StepsText},
    visits::{TraceJson, TraceText},
};

use unicode_width::UnicodeWidthStr;

use crate::engine::Listener;
use crate::error::{Error, Result};
use crate::tree::{Label, Node, notation};
use crate::wording::harmless;

/// Where rendered text goes.
pub trait Sink {
    fn write(&mut self, text: &str) -> Result<()>;
    #[cfg(feature = "cli")]
    fn flush(&mut self) -> Result<()>;
}

impl Sink for String {
    fn write(&mut self, text: &str) -> Result<()> {
        self.push_str(text);
        Ok(())
    }

    #[cfg(feature = "cli")]
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Shows a run, from its events to its end.
pub trait Report: Listener {
    /// Ends the report of a run that took `steps` steps. `end` has the walk's answer as text, if it
    /// gave one, or else the error that stopped it.
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()>;
}

/// Makes text safe for one line of a table or a drawing: line breaks, tabs and control characters
/// become visible signs.
pub fn one_line(text: &str) -> String {
    harmless(&text.replace('\n', "\\n").replace('\t', "\\t"))
}

/// A node's label for a screen, cut short if it is long.
fn caption(node: &Node) -> String {
    shown_label(node, notation::shortened(&node.label().text(), 40))
}

/// A node's label for a picture in a file, which leaves nothing out.
fn whole_caption(node: &Node) -> String {
    shown_label(node, node.label().text().to_string())
}

/// Puts the text of a node's label on one line, in quotes if the label is a string or is empty.
fn shown_label(node: &Node, mut text: String) -> String {
    if node.key() == Label::STRING || text.is_empty() {
        text = format!("\"{text}\"");
    }
    one_line(&text)
}

/// The columns that a text takes in a terminal.
fn width(text: &str) -> usize {
    text.width()
}
