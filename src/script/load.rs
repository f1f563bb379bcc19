//! Finds and parses a script and every file that it uses, each once.
//!
//! Each script file becomes a [`Module`]. They are loaded breadth first, so files may use each
//! other in a cycle. A syntax error or a missing file is recorded in its module, and loading goes
//! on, so that the rest can still be checked.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;

use super::origin::{Link, Origin, ReadFile};
use super::predefined;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::walk::{self, Partial};
use crate::formats::{self, Format};
use crate::tree::{Node, Symbol};

/// One parsed script file. Its index among the modules is the `file` of a [`Site`](super::Site).
pub struct Module {
    pub file: File,
    pub tree: Node,
    pub is_predefined: bool,
    /// Whether the file replaces nodes, and neither prints, emits nor warns. This is worked out
    /// only for the first file, and only if that is the user's own.
    pub only_rewrites: bool,
    /// Whether a file that this one names could not be read. Any unknown name may be from there.
    pub lacks_a_file: bool,
    /// The syntax errors, and an error for each file that could not be read.
    pub errors: Vec<Error>,
    /// The ranges of text that syntax errors have kept out of `tree`.
    pub skipped: Vec<Range<usize>>,
    /// Each `Use` node in the script, and the module that it names.
    pub imports: Vec<(Node, usize)>,
    /// Each `File` node, and the file that it names.
    pub trees: Vec<(Node, Rc<TreeFile>)>,
}

/// A tree that a script holds as a constant. It is parsed when it is first needed.
pub struct TreeFile {
    pub file: File,
    tree: OnceCell<Node>,
}

impl TreeFile {
    pub fn tree(&self) -> Result<Node> {
        if let Some(tree) = self.tree.get() {
            return Ok(tree.clone());
        }
        let tree = formats::read_any(&self.file)?.0.root;
        Ok(self.tree.get_or_init(|| tree.without_places()).clone())
    }
}

/// The index of the module of a submission, if there is one.
pub const SUBMISSION: usize = 1;

/// Loads `file`, which becomes the first module, and all that it uses.
pub fn load(
    file: File,
    origin: Origin,
    submission: Option<File>,
    read_file: ReadFile,
) -> Result<Vec<Module>> {
    let mut loader = Loader {
        known: IndexSet::from([origin.normalised()]),
        first: origin,
        unparsed: VecDeque::from([file]),
        read_file,
    };
    if let Some(submission) = submission {
        loader.known.insert(Origin::Guest("submission".into()));
        loader.unparsed.push_back(submission);
    }
    let mut modules = Vec::new();
    while let Some(file) = loader.unparsed.pop_front() {
        modules.push(loader.module(modules.len(), file)?);
    }
    Ok(modules)
}

struct Loader<'a> {
    /// The origin of each module, in their order.
    known: IndexSet<Origin>,
    /// The origin of the first module as it was given. It is not normalised, since a `..` in it may
    /// follow a symbolic link.
    first: Origin,
    /// The files that have been read, and are still to become modules.
    unparsed: VecDeque<File>,
    read_file: ReadFile<'a>,
}

impl Loader<'_> {
    /// Parses a script, and reads the files that it names.
    fn module(&mut self, index: usize, file: File) -> Result<Module> {
        formats::check_size(&file.name, file.text.len(), Format::Walk.syntax().size_limit())?;
        let Partial { root: tree, mut errors, skipped } = walk::read_leniently(&file);
        let (mut imports, mut trees, mut lacks_a_file) = (Vec::new(), Vec::new(), false);
        for (link, is_script) in links(&tree) {
            let target = &link.children()[link.arity() - 1];
            let found = match target.children() {
                // `use strategies;` has the target `Predefined("strategies")`, while a path is a
                // leaf.
                [name] => predefined::find(&name.label().text())
                    .map(|(file, origin)| (origin, file))
                    .map_err(|error| error.into_kind(ErrorKind::Rejected)),
                _ => {
                    let importer = if index == 0 { &self.first } else { &self.known[index] };
                    read(importer, &target.label().text(), self.read_file)
                }
            };
            let (origin, used) = match found {
                Ok(found) => found,
                // An error inside the other file has its own place, and the script cannot be
                // checked.
                Err(error) if error.position().is_some() => return Err(error),
                Err(error) => {
                    errors.push(error.at(&file, target.place().range()));
                    lacks_a_file = true;
                    continue;
                }
            };
            if !is_script {
                trees.push((link.clone(), Rc::new(TreeFile { file: used, tree: OnceCell::new() })));
                continue;
            }
            let (number, is_new) = self.known.insert_full(origin);
            self.unparsed.extend(is_new.then_some(used));
            imports.push((link, number));
        }
        let is_predefined = matches!(self.known[index], Origin::Predefined(_));
        let only_rewrites = index == 0 && !is_predefined && only_rewrites(&tree);
        Ok(Module {
            file,
            tree,
            is_predefined,
            only_rewrites,
            lacks_a_file,
            errors,
            skipped,
            imports,
            trees,
        })
    }
}

fn only_rewrites(script: &Node) -> bool {
    let (mut replaces, mut pending) = (false, vec![script]);
    while let Some(node) = pending.pop() {
        match node.symbol().map(Symbol::text).as_deref() {
            Some("Print" | "Println" | "Emit" | "Warn") => return false,
            Some("Replace" | "Rewrite") => replaces = true,
            Some("Assign") => replaces |= &*node.children()[1].label().text() == "Index",
            _ => {}
        }
        pending.extend(node.children());
    }
    replaces
}

/// The `Use` and `File` nodes of a script, each with whether it names a script and not a tree.
fn links(script: &Node) -> Vec<(Node, bool)> {
    let link = |declaration: &Node| match (&*declaration.label().text(), declaration.children()) {
        ("Use", _) => Some((declaration.clone(), true)),
        ("Const", [.., value]) if value.symbol() == Some(Symbol::new("File")) => {
            Some((value.clone(), false))
        }
        _ => None,
    };
    script.children().iter().filter_map(link).collect()
}

/// Reads the file that a path in the script at `importer` leads to.
fn read(importer: &Origin, written: &str, read_file: ReadFile) -> Result<(Origin, File)> {
    match importer {
        Origin::Disk(importer) => {
            let link = Link { importer, written };
            let (file, path) = (read_file(link)?, link.path());
            // The file has another name if the reader followed a symbolic link.
            let is_direct = path.to_string_lossy() == file.name;
            Ok((Origin::Disk(if is_direct { path } else { (&file.name).into() }), file))
        }
        Origin::Predefined(importer) | Origin::Guest(importer) => {
            let path = Link { importer, written }.path();
            let name = predefined::name(&path);
            let missing = || {
                Error::usage(format!("there is no predefined file {name}"))
                    .with_help("this script can read only the predefined walks")
            };
            Ok((Origin::Predefined(path), predefined::file(&name).ok_or_else(missing)?))
        }
    }
}
