//! Events and trees as text, JSON, SVG and HTML. A folder for each thing that is shown, and
//! in it a file for each output.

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
    /// `end` has what the walk gave, as text, if it gave anything.
    fn end(&mut self, steps: u64, end: Result<Option<&str>, &Error>) -> Result<()>;
}

/// Text for one line of a table or a drawing.
pub fn one_line(text: &str) -> String {
    harmless(&text.replace('\n', "\\n").replace('\t', "\\t"))
}

/// A node's label as a screen shows it, which is never overlong.
fn caption(node: &Node) -> String {
    shown_label(node, notation::shortened(&node.label().text(), 40))
}

/// The same for a picture in a file, which leaves nothing out.
fn whole_caption(node: &Node) -> String {
    shown_label(node, node.label().text().to_string())
}

/// A string is in quotes.
fn shown_label(node: &Node, mut text: String) -> String {
    if node.key() == Label::STRING || text.is_empty() {
        text = format!("\"{text}\"");
    }
    one_line(&text)
}

fn width(text: &str) -> usize {
    text.width()
}
