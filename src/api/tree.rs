//! A tree, with the file that it came from.

use std::fmt;
use std::rc::Rc;

use super::{Event, Options, Script};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::grammar::Grammar;
use crate::formats::{self, Format, Original, Parsed, Rewrite};
use crate::languages;
use crate::tree::{Node, notation};

/// An immutable tree that knows where in its text each node stands. Cloning one is cheap.
#[derive(Clone)]
pub struct Tree {
    pub(crate) root: Node,
    pub(crate) file: Rc<File>,
    pub(crate) format: Format,
    /// The tree as it was read, for a rewrite of it to be written as an edit.
    pub(crate) original: Option<Rc<Original>>,
}

impl Tree {
    /// Reads a tree. `name` stands for the text in errors, as a file's name would.
    ///
    /// ```
    /// use sitta::{Format, Tree};
    ///
    /// let error = Tree::read("list.json", "[1, 2,]", Format::Json).unwrap_err();
    /// assert_eq!(error.position(), Some((1, 6)));
    /// ```
    pub fn read(name: &str, text: &str, format: Format) -> Result<Tree> {
        Tree::of_file(formats::decode::decode(name, text.into())?, Some(format))
    }

    /// Writes the tree, or says why it does not fit the format. [`Format::Walk`] has no writer,
    /// and gives term notation. In the format that it was read in, it keeps its comments and the
    /// spelling of its atoms.
    ///
    /// ```
    /// use sitta::{Format, Tree};
    ///
    /// let tree = Tree::read("sum", "(+ 1 (* 2 3))", Format::Sexp)?;
    /// assert_eq!(tree.write(Format::Term)?, "+(1, *(2, 3))");
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn write(&self, format: Format) -> Result<String> {
        self.write_with_warning(format).map(|(text, _)| text)
    }

    /// Writes it in the format of this name.
    pub(crate) fn write_as(&self, name: &str) -> Result<String> {
        let unknown = || {
            let names = Format::names();
            Error::usage(format!("there is no format `{name}`"))
                .suggesting(name, &names)
                .or_help(&format!("the formats are {}", names.join(", ")))
        };
        self.write(Format::named(name).ok_or_else(unknown)?)
    }

    /// A part of this tree, which is written without the comments around it.
    pub(crate) fn part(&self, root: Node) -> Tree {
        Tree { original: None, ..self.with_root(root) }
    }

    pub(crate) fn write_with_warning(&self, format: Format) -> Result<(String, Option<Error>)> {
        let (text, failure) = self.rewrite(|rewrite| rewrite.written(format))?;
        let lost =
            || format!("{} is written anew, without its comments and layout", self.file.name);
        Ok((
            text,
            failure.map(|error| error.explaining(lost()).with_severity(miette::Severity::Warning)),
        ))
    }

    /// The text of the tree's file, edited to hold the tree.
    #[cfg(feature = "cli")]
    pub(crate) fn edited(&self) -> Result<String> {
        self.rewrite(|rewrite| rewrite.edited())
    }

    /// Reads a file in a format, or else in the one that its name or its content suggests.
    pub(crate) fn of_file(file: File, format: Option<Format>) -> Result<Tree> {
        crate::tree::Symbol::collect();
        let (parsed, format) = match format {
            Some(format) => (formats::parse(&file, format)?, format),
            None => formats::read_any(&file)?,
        };
        Ok(Tree::of_original(file, format, Original { parsed, grammar: None }))
    }

    pub(crate) fn of_grammar(file: File, grammar: Rc<Grammar>) -> Result<Tree> {
        crate::tree::Symbol::collect();
        let (root, as_saved) = grammar.read(&file)?;
        let original = Original { parsed: Parsed::from(root), grammar: Some(grammar) };
        Ok(Tree::of_original(as_saved.unwrap_or(file), Format::Term, original))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn has_grammar(&self) -> bool {
        self.original.as_ref().is_some_and(|original| original.grammar.is_some())
    }

    /// Lets a rewrite free each old part as it goes, if nothing but an edit in place needs them.
    pub(crate) fn never_edited(mut self) -> Tree {
        self.original.take_if(|original| original.is_dispensable(&self.file, self.format));
        self
    }

    pub(crate) fn with_root(&self, root: Node) -> Tree {
        Tree { root, ..self.clone() }
    }

    fn of_original(file: File, format: Format, original: Original) -> Tree {
        let root = original.parsed.root.clone();
        Tree { root, file: Rc::new(file), format, original: Some(Rc::new(original)) }
    }

    fn rewrite<T>(&self, write: impl FnOnce(Rewrite) -> Result<T>) -> Result<T> {
        let print = &|root: &Node, format| {
            let printer = Script::predefined(languages::printer(format).unwrap_or_default())?;
            let mut text = String::new();
            printer.run_until(&self.with_root(root.clone()), &Options::default(), |event| {
                if let Event::Output(piece) = event {
                    text.push_str(piece);
                }
                formats::check_written(text.len(), crate::limits::VALUE)
            })?;
            Ok(text)
        };
        let (tree, original) = (&self.root, self.original.as_deref());
        write(Rewrite { tree, file: &self.file, format: self.format, original, print })
    }
}

/// Two trees are equal if their labels are, wherever they came from.
impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        self.root == other.root
    }
}

/// The start of the tree's term notation.
impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&notation::brief(&self.root))
    }
}
