//! The predefined walks: the files of `walks/`, embedded in the binary.

use std::path::Path;

use include_dir::{Dir, include_dir};

use super::Origin;
use crate::error::{Error, Result};
use crate::file::File;

static WALKS: Dir = include_dir!("$CARGO_MANIFEST_DIR/walks");

/// The predefined walk with this name, which is its path without `.walk`.
pub fn find(name: &str) -> Result<(File, Origin)> {
    let path = format!("{name}.walk");
    let file = file(&path).ok_or_else(|| {
        let names = names();
        let in_folder = names.iter().find(|known| known.ends_with(&format!("/{name}")));
        let error = Error::usage(format!("there is no predefined walk `{name}`"));
        let error = match in_folder {
            Some(known) => error.with_help(format!("did you mean `{known}`?")),
            None => error.suggesting(name, &names),
        };
        error.or_help("`sitta walks --all` lists them")
    })?;
    Ok((file, Origin::Predefined(path.into())))
}

/// The name of the predefined file at this path. It has `/` as its separator on every system.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

/// The embedded file at this path inside `walks/`.
pub fn file(path: &str) -> Option<File> {
    // `Dir::get_file` compares every path by its components, which takes a tenth of a short run.
    let mut folder = &WALKS;
    for (end, _) in path.match_indices('/') {
        folder = folder.dirs().find(|inner| inner.path().as_os_str() == &path[..end])?;
    }
    let found = folder.files().find(|file| file.path().as_os_str() == path)?;
    Some(File::new(path, found.contents_utf8()?))
}

/// Every file, whether or not it is a script.
#[cfg(feature = "cli")]
pub fn files() -> Vec<File> {
    let (mut files, mut folders) = (Vec::new(), vec![&WALKS]);
    while let Some(folder) = folders.pop() {
        files.extend(folder.files().filter_map(|it| file(it.path().to_str()?)));
        folders.extend(folder.dirs());
    }
    files
}

/// The name of every predefined walk, those outside folders first.
pub fn names() -> Vec<&'static str> {
    let files = WALKS.files().chain(WALKS.dirs().flat_map(Dir::files));
    let mut names: Vec<_> =
        files.filter_map(|file| file.path().to_str()?.strip_suffix(".walk")).collect();
    names.sort_by_key(|name| (name.contains('/'), *name));
    names
}

/// The first line of documentation in a script.
pub fn summary(file: &File) -> &str {
    file.text.lines().find_map(|line| line.strip_prefix("///")).unwrap_or_default().trim()
}
