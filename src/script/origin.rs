//! Where the files of a script are, and how they are read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
use crate::file::File;

/// Where a file is, which decides what the relative paths in it mean.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Predefined(PathBuf),
    Disk(PathBuf),
    /// A user's script that may read no files. It stands at this path among the predefined walks.
    Guest(PathBuf),
}

/// How files are read. This module touches none itself.
pub type ReadFile<'a> = &'a dyn Fn(Link) -> Result<File>;

/// A file that a script names.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    /// The path of the script.
    pub user: &'a Path,
    pub written: &'a str,
}

impl Link<'_> {
    /// The path that it stands for where there are no symbolic links. A reader that follows those
    /// gives its file the name of the path that it took.
    pub fn path(self) -> PathBuf {
        plain(&self.user.parent().unwrap_or(self.user).join(self.written))
    }
}

/// A [`ReadFile`] for scripts that may use only predefined walks.
pub fn no_files(link: Link) -> Result<File> {
    let path = link.path();
    Err(Error::usage(format!("cannot read {}: this script has no access to files", path.display()))
        .with_help("a predefined walk works without quotes, as in `use strategies;`"))
}

impl Origin {
    pub(super) fn plain(&self) -> Origin {
        match self {
            Origin::Predefined(path) => Origin::Predefined(plain(path)),
            Origin::Disk(path) => Origin::Disk(plain(path)),
            Origin::Guest(path) => Origin::Guest(plain(path)),
        }
    }
}

/// A path in its one plain spelling, without `.` and `..`.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}
