//! Where the files of a script are, and how they are read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
use crate::file::File;

/// Where a file is, which decides what the relative paths in it mean.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A file that is embedded from `walks/`, at this path inside that folder.
    Predefined(PathBuf),
    Disk(PathBuf),
    /// A user's script that may read no files, as in the playground. Its paths lead to predefined
    /// files, as if it stood at this path among them.
    Guest(PathBuf),
}

/// The function that the caller supplies to read files with. `script` reads none itself.
pub type ReadFile<'a> = &'a dyn Fn(Link) -> Result<File>;

/// A script's mention of another file, in `use "…"` or `file "…"`.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    /// The path of the script that mentions the file.
    pub importer: &'a Path,
    /// The path as that script has it.
    pub written: &'a str,
}

impl Link<'_> {
    /// The file's path, supposing that there are no symbolic links. A [`ReadFile`] that follows a
    /// symbolic link must name its result by the path that it really took.
    pub fn path(self) -> PathBuf {
        normalised(&self.importer.parent().unwrap_or(self.importer).join(self.written))
    }
}

/// A [`ReadFile`] for scripts that may use only predefined walks.
pub fn no_files(link: Link) -> Result<File> {
    let path = link.path();
    Err(Error::usage(format!("cannot read {}: this script has no access to files", path.display()))
        .with_help("a predefined walk works without quotes, as in `use strategies;`"))
}

impl Origin {
    pub(super) fn normalised(&self) -> Origin {
        match self {
            Origin::Predefined(path) => Origin::Predefined(normalised(path)),
            Origin::Disk(path) => Origin::Disk(normalised(path)),
            Origin::Guest(path) => Origin::Guest(normalised(path)),
        }
    }
}

/// Normalises a path, by resolving its `.` and `..` without looking at the disk.
fn normalised(path: &Path) -> PathBuf {
    let mut normalised = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normalised.file_name().is_some() => drop(normalised.pop()),
            _ => normalised.push(component),
        }
    }
    normalised
}
