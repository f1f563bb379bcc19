//! Decides whether a tree that came from a file is written by editing that file's text, or anew.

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
    /// The file as it was read.
    pub original: Option<&'a Parsed>,
    /// Whether the tree is only a part of that, or made of parts.
    pub is_part: bool,
    /// Runs the walk that prints a format.
    pub print: &'a dyn Fn(&Node, Format) -> Result<String>,
}

impl Rewrite<'_> {
    /// The text for anywhere but the file itself, in a format or else as the tree was read. `name`
    /// is that of the file that it is for, if any. It is an edit only where the format's own layout
    /// would lose something. A warning says what the text has lost nonetheless.
    pub fn written(&self, to: Option<Format>, name: &str) -> Result<(String, Option<Error>)> {
        // A page that is also XML was read as XML, and is HTML as it stands.
        let is_page = self.reader.format() == Some(Format::Xml) && is_page(&self.file.name);
        let to = to.map(|to| if to == Format::Html && is_page { Format::Xml } else { to });
        let syntax = to.map_or(self.reader.syntax(), |to| to.syntax());
        let is_same_format = to.is_none() || to == self.reader.format();
        let name = match Format::of_file(name) {
            Some(named) if Some(named) == to.or(self.reader.format()) => name,
            _ if is_same_format => &self.file.name,
            _ => "",
        };
        let is_same_format = is_same_format && syntax.is_same_dialect(name, &self.file.name);
        let is_whole = |it: &Parsed| {
            syntax.keeps() != Keeps::LayoutOfWhole || it.root.place() == self.tree.place()
        };
        let original = self.whole();
        let original = original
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

    /// The tree for a format that Sitta writes and does not read. See [`Syntax::converted`].
    pub fn converted(&self) -> Result<(Node, Option<Error>)> {
        self.reader.syntax().converted(&self.job(&self.printer(None)))
    }

    fn whole(&self) -> Option<&Parsed> {
        self.original.filter(|_| !self.is_part)
    }

    fn edit(&self, original: &Parsed, in_place: bool) -> Result<Edited> {
        let (file, syntax) = (self.file, self.reader.syntax());
        if *self.tree == original.root {
            return Ok(Edited::unchanged(file));
        }
        let (comments, print) = (&comments(syntax, original, file), self.printer(None));
        let before = Before::new(file, &original.root, comments);
        syntax.edit(&Writing { in_place, ..self.job(&print) }, before)
    }

    fn printer(&self, to: Option<Format>) -> impl Fn(&Node) -> Result<String> {
        move |tree| (self.print)(tree, to.or(self.reader.format()).unwrap_or(Format::Term))
    }

    fn job<'j>(&'j self, print: &'j dyn Fn(&Node) -> Result<String>) -> Writing<'j> {
        let (tree, file, old) = (self.tree, self.file, self.whole());
        let (name, details) = (&file.name, self.original.and_then(|it| it.details.as_deref()));
        Writing { tree, file, name, is_same_format: true, old, details, in_place: false, print }
    }
}

/// Whether the tree as it was read is needed for anything but an edit of the file itself.
pub fn needs_original(syntax: &dyn Syntax, original: &Parsed, file: &File) -> bool {
    syntax.is_program() || would_lose(syntax, original, file)
}

/// Whether writing a file anew would lose something that its format keeps.
fn would_lose(syntax: &dyn Syntax, original: &Parsed, file: &File) -> bool {
    // A lone carriage return in a string is read as a line feed, and only an edit puts it back.
    let has_lone_return = || file.saved.odd_ends.iter().any(|(_, end)| *end == "\r");
    match syntax.keeps() {
        Keeps::Layout | Keeps::LayoutOfWhole => true,
        Keeps::Comments => {
            !comments(syntax, original, file).is_empty()
                || (!syntax.is_program() && has_lone_return())
        }
        Keeps::Nothing => false,
    }
}

fn comments(syntax: &dyn Syntax, original: &Parsed, file: &File) -> Vec<Comment> {
    [original.comments.clone(), syntax.find_comments(file, &original.root)].concat()
}
