//! The trait that every format implements: how its text is read, written anew and edited.

use std::any::Any;

use super::edit::{Before, Edited, check_reads_back, edit};
use super::reading::{Comment, Parsed};
use super::writing::Style;
use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::Node;

/// A way to turn text into a tree and back. A format has one, and so does a user's grammar.
pub trait Syntax {
    /// Reads a file. Each node's place must cover its text, and for the editor it must lie inside
    /// its parent's place.
    fn read(&self, file: &File) -> Result<Parsed>;

    /// The comments that [`Syntax::read`] did not note. A pest parser skips comments, so finding
    /// them takes a second pass, which is put off until the tree is written.
    fn find_comments(&self, _file: &File, _root: &Node) -> Vec<Comment> {
        Vec::new()
    }

    /// Writes a tree in the format's own layout, with no final line break. YAML has one, since it
    /// may be part of a block scalar's value.
    fn write(&self, job: &Writing) -> Result<String>;

    /// Changes the text that a tree was read from, so that it holds the job's tree. Most formats
    /// give their [`Style`] to [`checked_edit`].
    fn edit(&self, job: &Writing, before: Before) -> Result<Edited>;

    /// Whether files of these two names are in the same dialect, as `a.scm` and `b.clj` are not.
    fn is_same_dialect(&self, _one: &str, _other: &str) -> bool {
        true
    }

    /// A warning, if a rewritten tree suggests that the walk's author misunderstood the format's
    /// tree, as a repeated key in JSON does. `has_new_labels` is false if the walk can only have
    /// changed leaves and deleted nodes.
    fn doubt(&self, _tree: &Node, _file: &File, _has_new_labels: bool) -> Option<Error> {
        None
    }

    /// For a programming language, the name that marks the code templates which suit it.
    fn family(&self) -> Option<&'static str> {
        None
    }

    /// The labels that the format's trees can have, if those are fixed.
    fn labels(&self) -> Option<Vec<&'static str>> {
        None
    }

    /// What the format must not lose when a tree is written elsewhere than to its own file.
    fn keeps(&self) -> Keeps {
        Keeps::Comments
    }

    /// Adapts an edited text that goes elsewhere than to its own file, and so is saved as UTF-8.
    /// The result ends as the text of [`Syntax::write`] does.
    fn for_elsewhere(&self, text: String) -> String {
        without_last_break(text)
    }

    /// Prepares a tree that this format read for writing in another, by removing what only this one
    /// has, such as YAML's aliases. The warning says what that loses.
    fn converted(&self, job: &Writing) -> Result<(Node, Option<Error>)> {
        Ok((job.tree.clone(), None))
    }

    /// Whether pest parses the format, as it does scripts and Source, but not the languages in
    /// `code/`. That takes many times the memory of the file, so the limit on its size is lower.
    fn is_parsed_by_pest(&self) -> bool {
        false
    }

    /// The most bytes that a file may hold.
    fn size_limit(&self) -> usize {
        if self.is_parsed_by_pest() { limits::PROGRAM_FILE } else { limits::TREE_FILE }
    }
}

/// What a file must not lose when its tree is written in the same format, but not to that file. If
/// the file has something to lose, its text is edited. Otherwise the tree is written anew.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeps {
    /// The layout and the comments, so the text is always edited.
    Layout,
    /// The layout and the comments, if the tree's root has the place of the old root. A subtree
    /// that a walk has put in the root's stead is written anew.
    LayoutOfWhole,
    /// The comments, so a file without any is written anew.
    Comments,
    /// Nothing, so the tree is always written anew.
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
    /// The result of reading `file`, unless it has been freed or `tree` is only a part of it.
    pub old: Option<&'a Parsed>,
    /// The [`Parsed::details`] of `file`. They are here even if `old` is not, as for a part of the
    /// tree.
    pub details: Option<&'a dyn Any>,
    /// Whether the text replaces that of `file`, and so must fit its encoding.
    pub in_place: bool,
    /// Runs the walk that prints the format, if a walk does.
    pub print: &'a dyn Fn(&Node) -> Result<String>,
}

impl<'a> Writing<'a> {
    /// The file whose spellings are to be kept: `file`, if it is in the format that is being
    /// written.
    pub fn old_file(&self) -> Option<&'a File> {
        self.is_same_format.then_some(self.file)
    }

    /// The details, if they have the type that the format's reader gives them.
    pub fn details<T: Any>(&self) -> Option<&'a T> {
        self.details?.downcast_ref()
    }
}

/// Edits a file's text to hold the tree `wanted`. It then reads the new text, with the line ends
/// that it will be saved with, and fails unless that gives `wanted`.
pub fn checked_edit(
    syntax: &dyn Syntax,
    style: &dyn Style,
    before: Before,
    wanted: &Node,
) -> Result<Edited> {
    let edited = edit(style, before, wanted)?;
    let got = edited.reopened(before.file).and_then(|file| syntax.read(&file));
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
