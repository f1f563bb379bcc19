//! The trait that every format implements: how its text is read, written anew and edited.

use std::any::Any;

use super::decode::decode;
use super::edit::{Before, Edited, check_reads_back, edit};
use super::reading::{Comment, Parsed};
use super::writing::Style;
use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::Node;

/// A way to turn text into a tree and back. A format has one, and so does a user's grammar.
pub trait Syntax {
    fn read(&self, file: &File) -> Result<Parsed>;

    /// The comments of a file that [`Syntax::read`] did not note. A parser that pest generates skips
    /// them, and finding them takes a second pass that only an edit is worth.
    fn find_comments(&self, _file: &File, _root: &Node) -> Vec<Comment> {
        Vec::new()
    }

    /// Writes a tree in the format's own layout.
    fn write(&self, job: &Writing) -> Result<String>;

    /// Changes the text that a tree was read from, so that it holds the job's tree. Most formats
    /// give their [`Style`] to [`checked_edit`].
    fn edit(&self, job: &Writing, before: Before) -> Result<Edited>;

    /// Whether files of these two names are written alike.
    fn is_same_dialect(&self, _one: &str, _other: &str) -> bool {
        true
    }

    /// A warning, if a rewritten tree suggests that the walk took the format's tree for another.
    /// `has_new_labels` is false if the walk can only have changed leaves and deleted nodes.
    fn doubt(&self, _tree: &Node, _file: &File, _has_new_labels: bool) -> Option<Error> {
        None
    }

    /// For a programming language, the name of the templates that suit it.
    fn family(&self) -> Option<&'static str> {
        None
    }

    /// The labels that its trees can have, if those are fixed.
    fn labels(&self) -> Option<Vec<&'static str>> {
        None
    }

    fn keeps(&self) -> Keeps {
        Keeps::Comments
    }

    /// The edited text of a file that is going elsewhere, as UTF-8. Like a text that is written
    /// anew, it does not end its last line.
    fn for_elsewhere(&self, text: String) -> String {
        without_last_break(text)
    }

    /// The tree to write in another format, without what only this one has, and a warning if that
    /// loses something.
    fn converted(&self, job: &Writing) -> Result<(Node, Option<Error>)> {
        Ok((job.tree.clone(), None))
    }

    /// Whether pest reads it, which takes many times the memory of the file.
    fn is_program(&self) -> bool {
        false
    }

    /// The most bytes that a file may hold.
    fn size_limit(&self) -> usize {
        if self.is_program() { limits::PROGRAM_FILE } else { limits::TREE_FILE }
    }
}

/// What a file must not lose when its tree is written in the same format, but not to that file.
/// A file that has nothing to lose is written anew, and any other is edited.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeps {
    Layout,
    /// The same, but a part of the file that a walk returns is written anew.
    LayoutOfWhole,
    Comments,
    Nothing,
}

/// A tree to write, and what is known of where it came from and where it goes.
#[derive(Clone, Copy)]
pub struct Writing<'a> {
    pub tree: &'a Node,
    /// The file that the places in the tree refer to.
    pub file: &'a File,
    /// The name of the file to write, which may choose a dialect. It is empty if there is none.
    pub name: &'a str,
    /// Whether `file` is in the format that is being written, so that atoms keep their spelling.
    pub is_same_format: bool,
    /// The file as it was read, if that is still at hand.
    pub old: Option<&'a Parsed>,
    /// The [`Parsed::details`] of that file, which a part of its tree has too.
    pub details: Option<&'a dyn Any>,
    /// Whether the text takes the place of the file's, in its encoding.
    pub in_place: bool,
    /// Runs the walk that prints the format, if a walk does.
    pub print: &'a dyn Fn(&Node) -> Result<String>,
}

impl<'a> Writing<'a> {
    /// The file whose spellings are to be kept.
    pub fn model(&self) -> Option<&'a File> {
        self.is_same_format.then_some(self.file)
    }

    pub fn details<T: Any>(&self) -> Option<&'a T> {
        self.details?.downcast_ref()
    }
}

/// Edits a file in a style, and makes sure that the syntax reads the new text as the wanted tree.
pub fn checked_edit(
    syntax: &dyn Syntax,
    style: &dyn Style,
    before: Before,
    wanted: &Node,
) -> Result<Edited> {
    let edited = edit(style, before, wanted)?;
    let got = decode(&before.file.name, edited.with_line_ends(&before.file.saved))
        .and_then(|file| syntax.read(&file));
    let got = got.map_err(unreadable)?;
    check_reads_back(style, wanted, &style.arranged(got.root)?, before.file).map(|()| edited)
}

/// The error for an edit whose text its own reader refuses.
pub fn unreadable(cause: Error) -> Error {
    Error::rejected("the edited text could not be read back").and([cause])
}

pub fn without_last_break(mut text: String) -> String {
    text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
    text
}
