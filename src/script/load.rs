//! Finds and parses a script and every file that it uses, each once.

use std::path::{Component, Path, PathBuf};

use indexmap::IndexSet;

use super::predefined;
use crate::error::{Error, ErrorKind, File, Result};
use crate::formats::{self, Format};
use crate::tree::Node;

/// Where a file is, which decides what the relative paths in it mean.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Predefined(PathBuf),
    Disk(PathBuf),
}

/// How files are read. This module touches none itself.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> Result<File>;

/// A [`ReadFile`] for scripts that may use only predefined walks.
pub fn no_files(path: &Path) -> Result<File> {
    Err(Error::usage(format!("cannot read {}: this script has no access to files", path.display()))
        .with_help("a predefined walk works without quotes, as in `use strategies;`"))
}

/// A script, or a tree file that a script holds as a constant.
pub struct Module {
    pub file: File,
    pub tree: Node,
    /// Each `Use` or `File` node in the script, and the module that it names.
    pub links: Vec<(Node, usize)>,
    pub is_script: bool,
}

pub fn load(file: File, origin: Origin, read_file: ReadFile) -> Result<Vec<Module>> {
    let mut known = IndexSet::from([(origin.beside(None), true)]);
    let mut modules = vec![Module::new(file, true)?];
    let mut next = 0;
    while next < modules.len() {
        for link in links(&modules[next]) {
            let is_script = &*link.label().text() == "Use";
            let target = &link.children()[0];
            let origin = match target.children() {
                [name] => predefined::find(&name.label().text()).map(|(_, origin)| origin),
                _ => Ok(known[next].0.beside(Some(&target.label().text()))),
            };
            let here = |error: Error| error.at(&modules[next].file, target.place().range());
            let origin = origin.map_err(|error| here(error.into_kind(ErrorKind::Rejected)))?;
            let (index, is_new) = known.insert_full((origin.clone(), is_script));
            if is_new {
                let file = origin.read(read_file).map_err(|error| match error.position() {
                    Some(_) => error,
                    None => here(error),
                })?;
                modules.push(Module::new(file, is_script)?);
            }
            modules[next].links.push((link, index));
        }
        next += 1;
    }
    Ok(modules)
}

impl Module {
    fn new(file: File, is_script: bool) -> Result<Module> {
        let tree = match Format::of_file(&file.name) {
            _ if is_script => formats::read(&file, Format::Walk)?,
            Some(format) => formats::read(&file, format)?.without_places(),
            None => formats::read_any(&file)?.0.without_places(),
        };
        Ok(Module { file, tree, links: Vec::new(), is_script })
    }
}

/// The `use "x";` and `const c = file "x";` of a script.
fn links(module: &Module) -> Vec<Node> {
    let declarations = module.tree.children().iter().filter(|_| module.is_script);
    let link = |declaration: &Node| match &*declaration.label().text() {
        "Use" => Some(declaration.clone()),
        "Const" => declaration
            .children()
            .last()
            .filter(|value| &*value.label().text() == "File" && value.arity() == 1)
            .cloned(),
        _ => None,
    };
    declarations.filter_map(link).collect()
}

impl Origin {
    /// The origin of a path written in this file, or this origin, in its one plain spelling.
    fn beside(&self, relative: Option<&str>) -> Origin {
        let (Origin::Predefined(path) | Origin::Disk(path)) = self;
        let joined =
            relative.map_or_else(|| path.clone(), |name| path.parent().unwrap_or(path).join(name));
        let mut plain = PathBuf::new();
        for component in joined.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
                _ => plain.push(component),
            }
        }
        match self {
            Origin::Predefined(_) => Origin::Predefined(plain),
            Origin::Disk(_) => Origin::Disk(plain),
        }
    }

    fn read(&self, read_file: ReadFile) -> Result<File> {
        match self {
            Origin::Disk(path) => read_file(path),
            Origin::Predefined(path) => {
                let path = path.to_string_lossy().replace('\\', "/");
                predefined::file(&path)
                    .ok_or_else(|| Error::usage(format!("there is no predefined file {path}")))
            }
        }
    }
}
