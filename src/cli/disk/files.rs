//! Reads files within their size limits.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode_bytes;
use crate::formats::{self, Format};
use crate::limits;

pub const STANDARD_INPUT: &str = "<stdin>";

/// Reads a file of at most `limit` bytes.
pub fn read(path: &Path, limit: usize) -> Result<File> {
    let file = fs::File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => missing(path, &error),
        _ => cannot("read", path, &error),
    })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    formats::check_size(&path.to_string_lossy(), size.try_into().unwrap_or(usize::MAX), limit)?;
    read_all(path, file, size as usize, limit)
}

/// Reads a file that a script names.
pub fn read_used(path: &Path) -> Result<File> {
    read(
        path,
        Format::of_file(&path.to_string_lossy())
            .map_or(limits::TREE_FILE, |it| it.syntax().size_limit()),
    )
}

pub fn read_all(path: &Path, source: impl Read, size: usize, limit: usize) -> Result<File> {
    let (name, mut bytes) = (path.to_string_lossy(), Vec::with_capacity(size + 1));
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cannot("read", path, &error))?;
    formats::check_size(&name, bytes.len(), limit)?;
    decode_bytes(&name, bytes)
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Error {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Error::usage(format!("cannot {verb} {}: {cause}", path.display()))
}

fn missing(path: &Path, error: &io::Error) -> Error {
    let (error, written) = (cannot("read", path, error), path.to_string_lossy());
    if written.contains(['(', ';', '{']) {
        return error.with_help(
            "to give the text itself, put `-t` before a tree or a program, \
                and `-e` before a script",
        );
    }
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten().take(1_000);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    error.suggesting(&name, entries.map(|entry| entry.file_name().to_string_lossy().into_owned()))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether two paths lead to one file that has contents to lose.
pub fn is_same(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}
