//! Reads files within their size limits, and replaces them safely.

use std::fs;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::console::Console;
use crate::error::{Error, File, Result};
use crate::formats::decode::decode;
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
        Format::of_file(&path.to_string_lossy()).map_or(limits::TREE_FILE, Format::size_limit),
    )
}

/// `what` is what the user is expected to type, if they are typing.
pub fn read_standard_input(console: &Console, what: &str, limit: usize) -> Result<File> {
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        console.remark(&format!(
            "Reading {what} from standard input: type it and end with {end}, or give a file."
        ));
    }
    console.progress.hidden(|| read_all(Path::new(STANDARD_INPUT), io::stdin(), 0, limit))
}

fn read_all(path: &Path, source: impl Read, size: usize, limit: usize) -> Result<File> {
    let (name, mut bytes) = (path.to_string_lossy(), Vec::with_capacity(size + 1));
    source
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cannot("read", path, &error))?;
    formats::check_size(&name, bytes.len(), limit)?;
    decode(&name, bytes)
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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The scripts among these paths, and those in any folder among them.
pub fn scripts_in(paths: &[PathBuf]) -> Vec<PathBuf> {
    let expand = |path: &PathBuf| {
        let Ok(entries) = fs::read_dir(path) else { return vec![path.clone()] };
        let wanted = |entry: &fs::DirEntry| {
            let name = entry.file_name().to_string_lossy().into_owned();
            !name.starts_with('.')
                && (entry.file_type().is_ok_and(|kind| kind.is_dir())
                    || Format::of_file(&name) == Some(Format::Walk))
        };
        let mut inside: Vec<PathBuf> =
            entries.flatten().filter(wanted).map(|entry| entry.path()).collect();
        inside.sort();
        scripts_in(&inside)
    };
    paths.iter().flat_map(expand).collect()
}

/// A file's new contents. They take the old file's place at `commit`, or never.
pub struct Replacement {
    path: PathBuf,
    target: Target,
}

enum Target {
    /// A temporary file beside the file that the path leads to, and that file.
    Beside(NamedTempFile, PathBuf),
    /// A device or a pipe, which has no contents to lose.
    Direct(fs::File),
}

impl Replacement {
    pub fn of(path: &Path) -> Result<Replacement> {
        Self::target(path)
            .map(|target| Replacement { path: path.into(), target })
            .map_err(|error| cannot("write", path, &error))
    }

    fn target(path: &Path) -> io::Result<Target> {
        let old = fs::metadata(path).ok();
        if let Some(old) = &old {
            // This also refuses a file that is read-only, which a rename would replace.
            let file = fs::OpenOptions::new().write(true).open(path)?;
            if !old.is_file() {
                return Ok(Target::Direct(file));
            }
        }
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        // Created like any file, so that it gets the usual permissions and not private ones.
        let temporary = tempfile::Builder::new()
            .prefix(".sitta-")
            .make_in(folder_of(&real), |path| fs::File::create_new(path))?;
        old.map_or(Ok(()), |old| temporary.as_file().set_permissions(old.permissions()))?;
        Ok(Target::Beside(temporary, real))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.target {
            Target::Beside(temporary, _) => temporary.as_file_mut().write_all(bytes),
            Target::Direct(file) => file.write_all(bytes),
        }
    }

    pub fn commit(self) -> Result<()> {
        let Target::Beside(temporary, real) = self.target else { return Ok(()) };
        let result = temporary
            .as_file()
            .sync_all()
            .and_then(|()| temporary.persist(real).map_err(|error| error.error));
        result.map(drop).map_err(|error| cannot("write", &self.path, &error))
    }
}
