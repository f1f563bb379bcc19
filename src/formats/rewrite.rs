//! The entry to writing: decides whether a tree is written by editing the text that it came from,
//! or anew.
//!
//! Text for the file itself is always an edit, and it is an error if the edit fails. Text for
//! anywhere else is an edit only if it is in the same format and the file has something to lose
//! (see [`Keeps`]). If that edit fails, the tree is written anew, with a warning.

use miette::Severity;

use super::edit::{Before, Edited};
use super::html::is_page;
use super::reading::{Comment, Parsed};
use super::syntax::{Keeps, Syntax, Writing};
use super::{Format, Reader};
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::tree::Node;

/// A tree to write, and where it came from.
pub struct Rewrite<'a> {
    pub tree: &'a Node,
    pub file: &'a File,
    pub reader: &'a Reader,
    /// The result of reading `file`, unless it has been freed.
    pub original: Option<&'a Parsed>,
    /// Whether `tree` is only a part of the file's tree, or is made of parts.
    pub is_part: bool,
    /// Runs the walk that prints a format.
    pub print: &'a dyn Fn(&Node, Format) -> Result<String>,
}

impl Rewrite<'_> {
    /// The text for anywhere but the file itself, and a warning if it has lost something. It is in
    /// the format `to`, or else in the one that was read. `name` is the name of the file that the
    /// text is for, or empty.
    pub fn written(&self, to: Option<Format>, name: &str) -> Result<(String, Option<Error>)> {
        // A page that is also XML was read as XML, and is HTML as it stands.
        let is_page = self.reader.format() == Some(Format::Xml) && is_page(&self.file.name);
        let to = to.map(|to| if to == Format::Html && is_page { Format::Xml } else { to });
        let syntax = to.map_or(self.reader.syntax(), |to| to.syntax());
        let is_same_format = to.is_none() || to == self.reader.format();
        // The name that chooses the dialect is the target's, if that has the format's extension.
        let name = match Format::of_file(name) {
            Some(named) if Some(named) == to.or(self.reader.format()) => name,
            _ if is_same_format => &self.file.name,
            _ => "",
        };
        let is_same_format = is_same_format && syntax.is_same_dialect(name, &self.file.name);
        let is_whole = |it: &Parsed| {
            syntax.keeps() != Keeps::LayoutOfWhole || it.root.place() == self.tree.place()
        };
        let original = self
            .whole()
            .filter(|it| is_same_format && is_whole(it) && would_lose(syntax, it, self.file));
        let failure = match original.map(|original| self.edit(original, false)) {
            Some(Ok(edited)) => {
                let saved = &self.file.saved;
                let text = saved.with_plain_line_ends(edited.with_line_ends(saved));
                return Ok((syntax.for_elsewhere(text), None));
            }
            Some(Err(error)) if error.kind() == ErrorKind::Limit => return Err(error),
            failure => failure.and_then(Result::err),
        };
        let print = self.printer(to);
        let job = Writing { is_same_format, name, ..self.job(&print) };
        // Term notation shows any tree as it is.
        if !is_same_format && to != Some(Format::Term) {
            let (tree, warning) = self.reader.syntax().converted(&job)?;
            return Ok((syntax.write(&Writing { tree: &tree, ..job })?, warning));
        }
        let lost = format!("{} is written anew, without its comments and layout", self.file.name);
        let warning = failure.map(|it| it.explaining(lost).with_severity(Severity::Warning));
        Ok((syntax.write(&job)?, warning))
    }

    /// The new text of the file itself.
    pub fn edited(&self) -> Result<Edited> {
        self.edit(self.whole().ok_or_else(|| Error::usage("this tree has no text to edit"))?, true)
    }

    /// The tree for an output that is none of the formats, such as a drawing. See
    /// [`Syntax::converted`].
    pub fn converted(&self) -> Result<(Node, Option<Error>)> {
        self.reader.syntax().converted(&self.job(&self.printer(None)))
    }

    /// The result of reading the file, if `tree` stands for all of it.
    fn whole(&self) -> Option<&Parsed> {
        self.original.filter(|_| !self.is_part)
    }

    /// Edits the file's text. For `in_place`, see [`Writing::in_place`].
    fn edit(&self, original: &Parsed, in_place: bool) -> Result<Edited> {
        let (file, syntax) = (self.file, self.reader.syntax());
        if *self.tree == original.root {
            return Ok(Edited::unchanged(file));
        }
        let (comments, print) = (&comments(syntax, original, file), self.printer(None));
        let before = Before::new(file, &original.root, comments);
        syntax.edit(&Writing { in_place, ..self.job(&print) }, before)
    }

    /// The value of [`Writing::print`] for the format `to`, or else for the one that was read.
    fn printer(&self, to: Option<Format>) -> impl Fn(&Node) -> Result<String> {
        move |tree| (self.print)(tree, to.or(self.reader.format()).unwrap_or(Format::Term))
    }

    /// The job of writing the tree in its own format, under its own file's name.
    fn job<'j>(&'j self, print: &'j dyn Fn(&Node) -> Result<String>) -> Writing<'j> {
        let (tree, file, old) = (self.tree, self.file, self.whole());
        let (name, details) = (&file.name, self.original.and_then(|it| it.details.as_deref()));
        Writing { tree, file, name, is_same_format: true, old, details, in_place: false, print }
    }
}

/// Whether the tree as it was read is needed for anything but an edit in place. If not, it can be
/// freed before a walk runs.
pub fn needs_original(syntax: &dyn Syntax, original: &Parsed, file: &File) -> bool {
    syntax.is_parsed_by_pest() || would_lose(syntax, original, file)
}

/// Whether writing a file anew would lose something that its format keeps.
fn would_lose(syntax: &dyn Syntax, original: &Parsed, file: &File) -> bool {
    // A lone carriage return in a string is read as a line feed, and only an edit puts it back.
    let has_lone_return = || file.saved.odd_ends.iter().any(|(_, end)| *end == "\r");
    match syntax.keeps() {
        Keeps::Layout | Keeps::LayoutOfWhole => true,
        Keeps::Comments => {
            !comments(syntax, original, file).is_empty()
                || (!syntax.is_parsed_by_pest() && has_lone_return())
        }
        Keeps::Nothing => false,
    }
}

/// All of a file's comments, whether or not its reader noted them.
fn comments(syntax: &dyn Syntax, original: &Parsed, file: &File) -> Vec<Comment> {
    [original.comments.clone(), syntax.find_comments(file, &original.root)].concat()
}
