//! A tree, with the file that it came from.

use std::fmt;
use std::rc::Rc;

use super::{Event, Options, Script};
use crate::error::{File, Result};
use crate::formats::{self, Format};
use crate::languages;
use crate::tree::{Node, notation};

/// An immutable tree that knows where in its text each node stands. Cloning one is cheap.
#[derive(Clone)]
pub struct Tree {
    pub(crate) root: Node,
    pub(crate) file: Rc<File>,
    pub(crate) format: Format,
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
    /// and gives term notation.
    ///
    /// ```
    /// use sitta::{Format, Tree};
    ///
    /// let tree = Tree::read("sum", "(+ 1 (* 2 3))", Format::Sexp)?;
    /// assert_eq!(tree.write(Format::Term)?, "+(1, *(2, 3))");
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn write(&self, format: Format) -> Result<String> {
        let Some(printer) = languages::printer(format) else {
            return formats::write(&self.root, format, &self.file, self.format);
        };
        let (mut text, limit) = (String::new(), crate::limits::VALUE);
        Script::predefined(printer)?.run_until(self, &Options::default(), |event| {
            if let Event::Output(piece) = event {
                text.push_str(piece);
            }
            formats::check_written(text.len(), limit)
        })?;
        Ok(text)
    }

    /// Reads a file in a format, or else in the one that its content looks like.
    pub(crate) fn of_file(file: File, format: Option<Format>) -> Result<Tree> {
        crate::tree::Symbol::collect();
        let (root, format) = match format {
            Some(format) => (formats::read(&file, format)?, format),
            None => formats::read_any(&file)?,
        };
        Ok(Tree { root, file: Rc::new(file), format })
    }

    pub(crate) fn with_root(&self, root: Node) -> Tree {
        Tree { root, file: self.file.clone(), format: self.format }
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
