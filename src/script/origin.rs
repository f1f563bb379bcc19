//! Where the files of a script are, and how they are read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};
use crate::file::File;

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

impl Origin {
    /// The origin of a path written in this file, or this origin, in its one plain spelling.
    pub(super) fn beside(&self, relative: Option<&str>) -> Origin {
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
}
