//! The scripts that are open in the editor. Their unsaved text is used in place of what is on disk.

use std::fs;
use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::positions::{Lines, Position};
use crate::cli::disk::replacement::replace;
use crate::cli::disk::{files, folders};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode;
use crate::script::{self, Origin, Program, Tests, predefined};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

#[derive(Clone, Default)]
pub struct Documents {
    /// For the path of each open script, its URI as the editor spells it, and its text.
    open: IndexMap<PathBuf, (String, Result<File>)>,
    /// The folders that the editor has opened.
    roots: Vec<PathBuf>,
}

/// A position in an open script.
#[derive(Clone, Copy)]
pub struct At<'a> {
    pub uri: &'a str,
    pub position: Position,
}

impl Documents {
    pub fn add_root(&mut self, uri: &str) {
        self.roots.push(path_of(uri));
    }

    pub fn set(&mut self, uri: &str, text: &str) {
        let path = path_of(uri);
        let file = decode(&path.to_string_lossy(), text.into());
        self.open.insert(path, (uri.into(), file));
    }

    pub fn close(&mut self, uri: &str) {
        self.open.shift_remove(&path_of(uri));
    }

    pub fn uris(&self) -> impl Iterator<Item = &str> {
        self.open.values().map(|(uri, _)| &**uri)
    }

    pub fn file(&self, uri: &str) -> Option<&File> {
        self.open.get(&path_of(uri))?.1.as_ref().ok()
    }

    /// Loads a script, from the editor's text if it is open. One with errors still gives a program.
    pub fn analysed(&self, uri: &str) -> Result<(Program, Vec<Error>)> {
        let open = |path: &Path| {
            let file = self.open.get(path)?.1.as_ref();
            Some(file.map(|it| File::new(&*it.name, &*it.text)).map_err(Error::clone))
        };
        let read =
            |link: script::Link| open(&link.path()).unwrap_or_else(|| files::read_used(link));
        let path = path_of(uri);
        let file =
            open(&path).unwrap_or_else(|| files::read(&path, crate::limits::PROGRAM_FILE))?;
        script::analyse(file, Origin::Disk(path), &read, Default::default(), Tests::Include)
    }

    /// The script that a position is in, if it can be loaded, and the position as a byte offset.
    pub fn analysed_at(&self, at: At) -> Option<(Option<Program>, usize)> {
        let offset = Lines::of(&self.file(at.uri)?.text).offset(at.position);
        Some((self.analysed(at.uri).ok().map(|(program, _)| program), offset))
    }

    /// The URIs of the scripts that may mention a name from the file `used`: that file, the open
    /// scripts, and those in the editor's folders. If the editor has opened no folder, the current
    /// script's folder is searched.
    pub fn workspace(&self, current: &str, used: &File) -> Vec<String> {
        let (current, used) = (path_of(current), PathBuf::from(&used.name));
        let own_folder =
            Vec::from_iter(current.parent().filter(|it| it.is_absolute()).map(PathBuf::from));
        let on_disk =
            folders::scripts_in(if self.roots.is_empty() { &own_folder } else { &self.roots });
        let paths = self
            .open
            .keys()
            .cloned()
            .chain(on_disk.into_iter().flatten())
            .chain(used.is_absolute().then_some(used));
        let spelt = |path: PathBuf| {
            self.open.get(&path).map_or_else(|| uri_of(&path), |(uri, _)| uri.clone())
        };
        IndexSet::<PathBuf>::from_iter(paths).into_iter().map(spelt).collect()
    }

    /// The URI of one of a program's files. A predefined file is embedded in Sitta, so it is first
    /// copied to where the editor can open it.
    pub fn uri_of(&self, file: &File) -> Option<String> {
        let path = Path::new(&file.name);
        match self.open.get(path) {
            Some((uri, _)) => Some(uri.clone()),
            None if path.is_absolute() => Some(uri_of(path)),
            None => Some(uri_of(&copy_predefined()?.join(path))),
        }
    }
}

/// Copies the predefined files into the user's cache, unless they are there, and gives their
/// folder.
fn copy_predefined() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let cache = named("XDG_CACHE_HOME")
        .or(named("LOCALAPPDATA"))
        .or(named("HOME").map(|it| it.join(".cache")));
    let folder = cache?.join("sitta").join(env!("CARGO_PKG_VERSION"));
    for file in predefined::files() {
        let path = folder.join(&file.name);
        if fs::read(&path).ok().is_none_or(|bytes| bytes != file.text.as_bytes()) {
            fs::create_dir_all(path.parent()?).ok()?;
            replace(&path, file.text.as_bytes(), None).ok()?;
        }
    }
    Some(folder)
}

/// The path in a `file:` URI, whether or not its characters are escaped. Any other URI, such as
/// `untitled:1`, serves as its own path.
fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let after_host = |it: &'_ str| rest.len() - it.trim_start_matches(|it| it != '/').len();
    let path = &rest[rest.strip_prefix("//").map_or(0, after_host)..];
    let path = percent_decode_str(path).decode_utf8_lossy();
    path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).into()
}

fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}
