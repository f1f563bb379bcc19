//! Replaces a file whole, or not at all.
//!
//! The new contents collect in a temporary file. At the commit they are copied to a *successor*
//! beside the old file, which is then renamed over it in one step. Where no successor can have the
//! old file's owner, attributes and hard links, the old file is overwritten in place. That
//! survives a full disk and Ctrl-C, but not a crash of the machine.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::files::{self, cannot, folder_of};
use super::signals::uninterrupted;
use crate::error::Result;
use crate::limits;

/// A file's new contents. They take the old file's place at `commit`, or never.
pub struct Replacement {
    path: PathBuf,
    /// Where the contents are written: a temporary file with no name, which is gone however the
    /// process ends. If the path is a device or a pipe, which has no contents to lose, it is that.
    contents: File,
    /// The file to replace, with its links followed. It is none for a device or a pipe.
    real: Option<PathBuf>,
}

/// Gives a file these bytes. If they were made from an `old` text, it fails unless the file still
/// has that text.
pub fn replace(path: &Path, bytes: &[u8], old: Option<&crate::file::File>) -> Result<()> {
    let mut replacement = Replacement::of(path)?;
    replacement.write_all(bytes).map_err(|error| cannot("write", path, &error))?;
    let is_as_read = |old: &crate::file::File| {
        files::read(path, limits::TREE_FILE).is_ok_and(|now| now.is_same_as(old))
    };
    replacement.commit_if(|| old.is_none_or(is_as_read))
}

impl Replacement {
    pub fn of(path: &Path) -> Result<Replacement> {
        Self::open(path).map_err(|error| cannot("write", path, &error))
    }

    fn open(path: &Path) -> io::Result<Replacement> {
        let (old, real) = (fs::metadata(path).ok(), followed(path)?);
        let real = real.filter(|_| old.as_ref().is_none_or(Metadata::is_file));
        // This also refuses a file that is read-only, which a rename would replace.
        let existing = old.map(|_| OpenOptions::new().append(true).open(path)).transpose()?;
        let contents = match (&real, existing) {
            (Some(real), Some(_)) => {
                tempfile::tempfile_in(folder_of(real)).or_else(|_| tempfile::tempfile())?
            }
            (Some(real), None) => tempfile::tempfile_in(folder_of(real))?,
            (None, existing) => existing.ok_or(io::ErrorKind::NotFound)?,
        };
        Ok(Replacement { path: path.into(), contents, real })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.contents.write_all(bytes)
    }

    pub fn commit(self) -> Result<()> {
        self.commit_if(|| true)
    }

    /// Puts the new contents in place. `is_unchanged` is asked at the last moment, so that a save
    /// during the run is not lost.
    fn commit_if(mut self, is_unchanged: impl Fn() -> bool) -> Result<()> {
        let check = || match is_unchanged() {
            true => Ok(()),
            false => Err(io::Error::other("it was changed during the run, and keeps that change")),
        };
        let Some(real) = self.real else { return Ok(()) };
        let old = fs::metadata(&real).ok();
        let result = uninterrupted(|| match (successor(&real, old.as_ref()), old) {
            (Ok(mut new), _) => {
                self.contents.rewind()?;
                io::copy(&mut self.contents, new.as_file_mut())?;
                new.as_file().sync_all()?;
                check()?;
                new.persist(&real).map(drop).map_err(|error| error.error)
            }
            (Err(_), Some(old)) => {
                check().and_then(|()| overwrite(&real, old.len(), &mut self.contents))
            }
            (Err(error), None) => Err(error),
        });
        result.map_err(|error| cannot("write", &self.path, &error))
    }
}

/// Where a path's links lead, even if nothing is there yet. None for a stream that is open already,
/// such as `/dev/stdout`.
fn followed(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// An empty file that can be renamed to take the old one's place, with its mode, owner and extended
/// attributes. It fails if the old file has other hard links, which a rename would part it from.
fn successor(real: &Path, old: Option<&Metadata>) -> io::Result<tempfile::NamedTempFile> {
    // Created like any file, so that it gets the usual permissions and not private ones.
    let new = tempfile::Builder::new()
        .prefix(".sitta-")
        .make_in(folder_of(real), |it| File::create_new(it))?;
    let Some(old) = old else { return Ok(new) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return Err(io::ErrorKind::TooManyLinks.into());
        }
        fchown(new.as_file(), Some(old.uid()), Some(old.gid()))?;
    }
    new.as_file().set_permissions(old.permissions())?;
    #[cfg(unix)]
    copy_attributes(real, new.path())?;
    Ok(new)
}

/// Gives a file exactly the extended attributes of another. An access control list is one of them,
/// and the new file may have inherited one from its folder.
#[cfg(unix)]
fn copy_attributes(old: &Path, new: &Path) -> io::Result<()> {
    let names = |path| xattr::list(path).into_iter().flatten();
    for name in names(old).chain(names(new)) {
        match xattr::get(old, &name)? {
            value if value == xattr::get(new, &name)? => {}
            Some(value) => xattr::set(new, &name, &value)?,
            None => xattr::remove(new, &name)?,
        }
    }
    Ok(())
}

/// Writes the contents over the file itself. What goes past its old end is written first, so that a
/// full disk is found while the old contents are whole.
fn overwrite(real: &Path, old_length: u64, contents: &mut File) -> io::Result<()> {
    let (mut file, length) =
        (OpenOptions::new().write(true).open(real)?, contents.metadata()?.len());
    contents.seek(SeekFrom::Start(old_length))?;
    file.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(contents, &mut file) {
        return file.set_len(old_length).and(Err(error));
    }
    contents.rewind()?;
    file.rewind()?;
    io::copy(&mut contents.take(old_length), &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}
