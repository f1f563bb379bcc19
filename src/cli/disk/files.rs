//! Reads files within their size limits, compares and shortens their paths, and encodes their new
//! text.

use std::fs;
use std::hash::Hash;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode_bytes;
use crate::formats::{self, Format};
use crate::limits;
use crate::script::Link;

/// The name that messages give to standard input.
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
pub fn read_used(link: Link) -> Result<File> {
    let path = used_path(link);
    let format = Format::of_file(&path.to_string_lossy());
    read(&path, format.map_or(limits::TREE_FILE, |it| it.syntax().size_limit()))
}

/// Where a path that is written in a script leads. If the script was reached by a symbolic link,
/// the path starts from where the script really is, and from the link only if nothing is there.
pub fn used_path(link: Link) -> PathBuf {
    let (plain, importer) = (link.path(), fs::canonicalize(link.importer));
    let real =
        importer.and_then(|importer| fs::canonicalize(folder_of(&importer).join(link.written)));
    // The path as it was written is better for messages, if no link changes where it leads.
    let is_plain = |real: &PathBuf| {
        let written = &plain.to_string_lossy();
        std::env::current_dir()
            .is_ok_and(|here| *real == Link { importer: &here.join("_"), written }.path())
    };
    // A link that has another extension than its file still says what format that is.
    let keeps_format = |real: &PathBuf| real.extension() == plain.extension();
    real.ok().filter(|it| !is_plain(it) && keeps_format(it)).map_or(plain, |real| from_here(&real))
}

/// A file's path with no links in it: relative to the working folder if it is inside that, and else
/// absolute.
pub fn from_here(path: &Path) -> PathBuf {
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let here = fs::canonicalize(".").unwrap_or_default();
    real.strip_prefix(here).map_or(real.clone(), Path::to_owned)
}

/// A key that is equal for all the paths of one file.
pub fn identity(path: &Path) -> Option<impl Eq + Hash + use<>> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()))
    }
    #[cfg(not(unix))]
    fs::canonicalize(path).ok()
}

/// Reads and decodes at most `limit` bytes. `path` only names the source, and `size` is how many
/// bytes to expect.
pub fn read_all(path: &Path, source: impl Read, size: usize, limit: usize) -> Result<File> {
    let (name, mut bytes) = (path.to_string_lossy(), Vec::with_capacity(size + 1));
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cannot("read", path, &error))?;
    formats::check_size(&name, bytes.len(), limit)?;
    decode_bytes(&name, bytes)
}

/// An error such as "cannot read a.json: permission denied".
pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Error {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
    Error::usage(format!("cannot {verb} {}: {cause}", path.display()))
}

/// The error for a file that does not exist, with a guess at what the user meant.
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
    one.is_file() && identity(one) == identity(other)
}

/// The bytes of a file's new text, in the encoding that it was saved in.
pub fn encoded(text: String, old: &File) -> Result<Vec<u8>> {
    let refused = |why: String| Error::rejected(why).with_help("save the file as UTF-8 first");
    let encoding = old.saved.encoding.name();
    if !old.saved.is_exact {
        return Err(refused(format!("writing it as {encoding} again would change other bytes")));
    }
    let lacks = |lacking| {
        refused(format!("its encoding, {encoding} or a part of that, has no `{lacking}`"))
    };
    old.saved.encode(text, &old.text).map_err(lacks)
}
