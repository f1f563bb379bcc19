//! Reading and writing a [`Tree`]: a root node, with the file and the format that it came from.

use std::fmt;
use std::rc::Rc;

use super::printer::print;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode;
use crate::formats::{self, Edited, Format, Parsed, Reader, Rewrite};
use crate::tree::{Node, Symbol, notation};

/// An immutable tree that knows where in its text each node stands. Cloning one is cheap.
#[derive(Clone)]
pub struct Tree {
    pub(crate) root: Node,
    pub(crate) file: Rc<File>,
    pub(crate) reader: Reader,
    /// The tree as it was read. A rewritten tree is compared with this to make an edit of the text.
    pub(crate) original: Option<Rc<Parsed>>,
    /// Whether `root` is only a part of the original, to be written without the comments around it.
    pub(crate) is_part: bool,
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
        Tree::of_file(decode(name, text.into())?, Some(format))
    }

    /// Reads a tree in the format that `name` stands for, or else in the one that the text
    /// suggests.
    ///
    /// ```
    /// use sitta::{Format, Tree};
    ///
    /// assert_eq!(Tree::recognise("a.scm", "(f x)")?.format(), Some(Format::Sexp));
    /// assert_eq!(Tree::recognise("", "<p/>")?.format(), Some(Format::Xml));
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn recognise(name: &str, text: &str) -> Result<Tree> {
        Tree::of_file(decode(name, text.into())?, None)
    }

    /// The format that the tree was read in. It is none if a [`Grammar`](super::Grammar) read it,
    /// and [`Format::Term`] if it was built.
    pub fn format(&self) -> Option<Format> {
        self.reader.format()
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
        self.write_with_warning(Some(format), "").map(|(text, _)| text)
    }

    /// The text that the tree was read from, changed only where a walk changed the tree. This is
    /// what `sitta run -i` writes. It is an error if no such text reads back as this tree.
    ///
    /// ```
    /// use sitta::{Script, Tree};
    ///
    /// let tree = Tree::recognise("a.json", "{ \"n\" : [1,2] }\n")?;
    /// let script = Script::compile("double", "if leaf then !(2 * data);")?;
    /// assert_eq!(script.on(&tree).run()?.tree.edited()?, "{ \"n\" : [2,4] }\n");
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn edited(&self) -> Result<String> {
        self.edit().map(|edited| edited.with_line_ends(&self.file.saved))
    }

    /// The edited text, before the file's own line ends are put back.
    pub(crate) fn edit(&self) -> Result<Edited> {
        self.rewrite(|rewrite| rewrite.edited())
    }

    /// Writes the tree in the format of this name, as a script's `write(t, format)` does.
    pub(crate) fn write_as(&self, name: &str) -> Result<String> {
        let unknown = || {
            let names = Format::names();
            Error::usage(format!("there is no format `{name}`"))
                .suggesting(name, &names)
                .or_help(&format!("the formats are {}", names.join(", ")))
        };
        self.write(Format::named(name).ok_or_else(unknown)?)
    }

    /// A part of this tree, as a tree of its own.
    pub(crate) fn part(&self, root: Node) -> Tree {
        Tree { is_part: true, ..self.with_root(root) }
    }

    /// Writes the tree in a format, or else in the one that it was read in. `name` is the name of
    /// the file to be written, or empty. The warning says what the text has lost.
    pub(crate) fn write_with_warning(
        &self,
        format: Option<Format>,
        name: &str,
    ) -> Result<(String, Option<Error>)> {
        self.rewrite(|rewrite| rewrite.written(format, name))
    }

    /// The root without what only its own format has, such as YAML's aliases, and a warning of what
    /// that loses.
    pub(crate) fn converted(&self) -> Result<(Node, Option<Error>)> {
        self.rewrite(|rewrite| rewrite.converted())
    }

    /// A warning, if this rewritten tree suggests that the walk misunderstood the format.
    /// `has_new_labels` is false if the walk can only have changed leaves and deleted nodes.
    pub(crate) fn doubt(&self, has_new_labels: bool) -> Option<Error> {
        let doubt = self.reader.syntax().doubt(&self.root, &self.file, has_new_labels)?;
        Some(doubt.with_severity(miette::Severity::Warning))
    }

    /// Reads a file in a format, or else in the one that its name or its content suggests.
    pub(crate) fn of_file(file: File, format: Option<Format>) -> Result<Tree> {
        if let Some(format) = format {
            return Tree::read_with(file, Reader::Format(format));
        }
        Symbol::collect();
        let (parsed, format) = formats::read_any(&file)?;
        Ok(Tree::of_parsed(file, Reader::Format(format), parsed))
    }

    pub(crate) fn read_with(file: File, reader: Reader) -> Result<Tree> {
        Symbol::collect();
        let parsed = reader.read(&file)?;
        Ok(Tree::of_parsed(file, reader, parsed))
    }

    /// The warnings from reading the tree.
    pub(crate) fn warnings(&self) -> Vec<Error> {
        self.original.as_ref().map(|it| it.warnings.clone()).unwrap_or_default()
    }

    /// Promises that the file will not be edited in place. The original tree is then dropped,
    /// unless writing needs it, so that a rewrite can free each old part as it goes.
    pub(crate) fn never_edited(mut self) -> Tree {
        self.original.take_if(|it| !formats::needs_original(self.reader.syntax(), it, &self.file));
        self
    }

    /// A tree with another root, and the same file and format.
    pub(crate) fn with_root(&self, root: Node) -> Tree {
        Tree { root, ..self.clone() }
    }

    fn of_parsed(file: File, reader: Reader, mut parsed: Parsed) -> Tree {
        let (root, file) = (parsed.root.clone(), parsed.as_saved.take().map_or(file, |it| *it));
        Tree { root, file: Rc::new(file), reader, original: Some(Rc::new(parsed)), is_part: false }
    }

    /// Hands `write` a [`Rewrite`], which is all that `formats` needs to write this tree.
    fn rewrite<T>(&self, write: impl FnOnce(Rewrite) -> Result<T>) -> Result<T> {
        let print = &|root: &Node, format| print(root, &self.file, format);
        let (tree, original) = (&self.root, self.original.as_deref());
        write(Rewrite {
            tree,
            file: &self.file,
            reader: &self.reader,
            original,
            is_part: self.is_part,
            print,
        })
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
