//! Writes a tree that came from a file: by editing that file's text, or anew.

use std::rc::Rc;

use super::decode::decode;
use super::edit::{Before, check_reads_back, edit};
use super::grammar::Grammar;
use super::json::JsonStyle;
use super::outline::OutlineStyle;
use super::printed::{self, Print, PrintedStyle};
use super::reading::{Comment, Parsed};
use super::sexp::SexpStyle;
use super::term::TermStyle;
use super::verbatim::VerbatimStyle;
use super::writing::{Style, write_anew};
use super::xml::{self, XmlStyle};
use super::{Format, comments, levels, read, source};
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::tree::Node;

/// What an edit needs besides the file's text.
pub struct Original {
    pub parsed: Parsed,
    /// What read the file, if no format did.
    pub grammar: Option<Rc<Grammar>>,
}

/// A tree to write, and where it came from.
pub struct Rewrite<'a> {
    pub tree: &'a Node,
    pub file: &'a File,
    pub format: Format,
    pub original: Option<&'a Original>,
    /// Runs the printing walk of a language.
    pub print: Print<'a>,
}

impl Original {
    /// Whether writing a tree from this file needs the original only to edit the file itself.
    pub fn is_dispensable(&self, file: &File, format: Format) -> bool {
        matches!(format, Format::Term | Format::Sexp | Format::Json | Format::JsonWithComments)
            && self.grammar.is_none()
            && self.parsed.comments.is_empty()
            && file.saved.odd_ends.iter().all(|(_, end)| *end != "\r")
    }

    /// The hand-written readers note comments as they go. pest does not tell of them.
    fn comments(&self, file: &File, format: Format) -> Vec<Comment> {
        match (&self.grammar, format) {
            (Some(grammar), _) => grammar.comments(file, &self.parsed.root),
            _ if format == Format::Walk || format.has_printer() => comments(file, format),
            _ => self.parsed.comments.clone(),
        }
    }
}

impl Rewrite<'_> {
    /// The text for anywhere but the file itself. It is an edit only where the format's own layout
    /// would lose something. If that edit fails, the error comes with the text written anew.
    pub fn written(&self, to: Format) -> Result<(String, Option<Error>)> {
        let would_lose = |original: &&Original| match self.format {
            Format::Xml | Format::Outline | Format::JsonLines => true,
            Format::Levels => false,
            format
                if format.has_printer() || format == Format::Walk || original.grammar.is_some() =>
            {
                !original.comments(self.file, format).is_empty()
            }
            format => !original.is_dispensable(self.file, format),
        };
        let original = self.original.filter(|_| to == self.format).filter(would_lose);
        let failure = match original.map(|original| self.edit(original, false)) {
            Some(Ok(text)) => {
                let mut text = self.file.saved.with_plain_line_ends(text);
                text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
                return Ok((
                    if to == Format::Xml { xml::declaring_utf8(text) } else { text },
                    None,
                ));
            }
            Some(Err(error)) if error.kind() == ErrorKind::Limit => return Err(error),
            failure => failure.and_then(Result::err),
        };
        Ok((self.anew(to)?, failure))
    }

    /// The new text of the file itself, with its own line ends.
    #[cfg(feature = "cli")]
    pub fn edited(&self) -> Result<String> {
        let original =
            self.original.ok_or_else(|| Error::usage("this tree has no text to edit"))?;
        self.edit(original, true)
    }

    /// The text in the format's own layout. Atoms keep their spelling if the format is the same.
    pub fn anew(&self, to: Format) -> Result<String> {
        let (tree, file) = (self.tree, self.file);
        let same = (to == self.format && self.original.is_none_or(|it| it.grammar.is_none()))
            .then_some(file);
        match to {
            Format::Source => {
                let old = self.original.filter(|_| same.is_some()).map(|it| &it.parsed.root);
                let spelled = old.map(|old| source::with_spellings(tree, old, file)).transpose()?;
                (self.print)(spelled.as_ref().unwrap_or(tree), to)
            }
            Format::Lambda | Format::CoreLambda => (self.print)(tree, to),
            Format::Term | Format::Walk => {
                write_anew(&TermStyle::new(same.filter(|_| to == Format::Term)), tree, file)
            }
            Format::Levels => levels::write(tree, file, same.is_some()),
            Format::Sexp => write_anew(&SexpStyle::new(same), tree, file),
            Format::Outline => write_anew(&OutlineStyle::new(same), tree, file),
            Format::Xml => write_anew(&XmlStyle::new(same, false), tree, file),
            Format::Json | Format::JsonLines | Format::JsonWithComments => {
                write_anew(&JsonStyle::new(same, to), tree, file)
            }
        }
    }

    fn edit(&self, original: &Original, in_place: bool) -> Result<String> {
        let Rewrite { tree, file, format, .. } = *self;
        if *tree == original.parsed.root {
            return Ok(file.saved.with_line_ends(file.text.clone(), &file.saved.odd_ends));
        }
        let comments = &original.comments(file, format);
        let before = Before { file, root: &original.parsed.root, comments };
        let reread = |text: &File| match &original.grammar {
            Some(grammar) => grammar.read(text).map(|(root, _)| root),
            None => read(text, format),
        };
        let apply = |style: &dyn Style| checked_edit(style, before, tree, &reread);
        match format {
            _ if original.grammar.is_some() || format == Format::Walk => {
                apply(&VerbatimStyle::new(before, format == Format::Walk)).map_err(|error| {
                    let cause =
                        Error::note("its format has no writer, so new text follows the old");
                    error.into_kind(ErrorKind::Usage).and([cause])
                })
            }
            Format::Term | Format::Walk => apply(&TermStyle::new(Some(file))),
            Format::Levels => levels::edited(tree, file),
            Format::Sexp => apply(&SexpStyle::new(Some(file))),
            Format::Outline => apply(&OutlineStyle::new(Some(file))),
            Format::Xml => apply(&XmlStyle::new(Some(file), in_place)),
            Format::Json | Format::JsonLines | Format::JsonWithComments => {
                apply(&JsonStyle::new(Some(file), format).spaced_like(file))
            }
            Format::Source | Format::Lambda | Format::CoreLambda => {
                let style = PrintedStyle::new(file, format, [before.root, tree], self.print)?;
                let [root, tree] = style.trees();
                let reread = |text: &File| printed::arranged(&reread(text)?);
                checked_edit(&style, Before { root, ..before }, tree, &reread)
            }
        }
    }
}

fn checked_edit(
    style: &dyn Style,
    before: Before,
    wanted: &Node,
    read: &dyn Fn(&File) -> Result<Node>,
) -> Result<String> {
    let text = edit(style, before, wanted)?;
    let got = decode(&before.file.name, text.clone()).and_then(|file| read(&file));
    let got = got
        .map_err(|error| Error::rejected("the edited text could not be read back").and([error]))?;
    check_reads_back(style, wanted, &got, before.file).map(|()| text)
}
