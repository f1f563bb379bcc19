//! Finds the files in a folder, and leaves out those that Git would.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::files::cannot;
use crate::error::Result;
use crate::formats::Format;

/// The files in a folder, at any depth, that are wanted by their names, and an error for each
/// folder that cannot be read. It leaves out symbolic links, the files that `.gitignore` names, and
/// hidden files unless a `!` rule takes them in.
pub fn files_in(folder: &Path, wanted: &dyn Fn(&str) -> bool) -> Vec<Result<PathBuf>> {
    let real = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
    let mut search = Search { wanted, rules: Vec::new(), found: Vec::new() };
    // The rules above a repository do not hold inside it.
    let levels = real.ancestors().position(is_repository).unwrap_or(usize::MAX);
    for above in Vec::from_iter(real.ancestors().skip(1).take(levels)).into_iter().rev() {
        search.add_rules_of(above);
    }
    search.enter(folder, &real);
    search.found
}

/// Every file in a folder, at any depth and whatever Git ignores, but for the hidden ones.
pub fn all_files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for (name, kind) in entries(folder).map_err(|error| cannot("read", folder, &error))? {
        let path = folder.join(&name);
        match () {
            () if name.to_string_lossy().starts_with('.') => {}
            () if kind.is_dir() => found.extend(all_files_in(&path)?),
            // A link to a file counts. A pipe or a device would never end.
            () => found.extend(path.is_file().then_some(path)),
        }
    }
    Ok(found)
}

/// The scripts among these paths, and those in any folder among them.
pub fn scripts_in(paths: &[PathBuf]) -> Vec<Result<PathBuf>> {
    let expand = |path: &PathBuf| match path.is_dir() {
        true => files_in(path, &|name| Format::of_file(name) == Some(Format::Walk)),
        false => vec![Ok(path.clone())],
    };
    paths.iter().flat_map(expand).collect()
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// A depth-first search of a folder.
struct Search<'a> {
    wanted: &'a dyn Fn(&str) -> bool,
    /// The rules of the current folder and of those above it. The last that matches decides.
    rules: Vec<Rule>,
    found: Vec<Result<PathBuf>>,
}

impl Search<'_> {
    /// Searches one folder. `folder` is its path as the user would write it, and `real` is its path
    /// with no links.
    fn enter(&mut self, folder: &Path, real: &Path) {
        let entries = match entries(folder) {
            Ok(entries) => entries,
            Err(error) => return self.found.push(Err(cannot("read", folder, &error))),
        };
        // The rules from outside a repository are set aside while the search is in it.
        let foreign_rules = is_repository(real).then(|| std::mem::take(&mut self.rules));
        let outer_rules = self.rules.len();
        self.add_rules_of(real);
        for (name, kind) in entries {
            let (text, real) = (name.to_string_lossy(), real.join(&name));
            let is_candidate = kind.is_dir() || (kind.is_file() && (self.wanted)(&text));
            let rule = || self.rules.iter().rfind(|rule| rule.matches(&real, kind.is_dir()));
            if !is_candidate || rule().map_or(text.starts_with('.'), |rule| !rule.is_exception) {
                continue;
            }
            match kind.is_dir() {
                true => self.enter(&folder.join(name), &real),
                false => self.found.push(Ok(folder.join(name))),
            }
        }
        self.rules.truncate(outer_rules);
        self.rules.extend(foreign_rules.into_iter().flatten());
    }

    fn add_rules_of(&mut self, folder: &Path) {
        for name in [".git/info/exclude", ".gitignore"] {
            let bytes = fs::read(folder.join(name)).unwrap_or_default();
            let text = String::from_utf8_lossy(&bytes);
            let lines = text.trim_start_matches('\u{feff}').lines();
            self.rules.extend(lines.filter_map(|line| Rule::new(line, folder)));
        }
    }
}

/// The names in a folder, in order, with what each is.
fn entries(folder: &Path) -> io::Result<Vec<(std::ffi::OsString, fs::FileType)>> {
    let entry = |entry: io::Result<fs::DirEntry>| {
        entry.and_then(|entry| Ok((entry.file_name(), entry.file_type()?)))
    };
    let mut entries = fs::read_dir(folder)?.map(entry).collect::<io::Result<Vec<_>>>()?;
    entries.sort_by(|(one, _), (other, _)| one.cmp(other));
    Ok(entries)
}

/// One line of a `.gitignore`.
struct Rule {
    glob: String,
    /// The folder that the glob starts from, if it has a slash. Otherwise it matches a name
    /// anywhere.
    anchor: Option<PathBuf>,
    is_for_folders: bool,
    /// Whether it starts with `!`, and so takes back an earlier rule.
    is_exception: bool,
}

impl Rule {
    fn new(line: &str, folder: &Path) -> Option<Rule> {
        let line = if line.ends_with("\\ ") { line } else { line.trim_end() };
        let glob = line.strip_prefix('!').unwrap_or(line).trim_end_matches('/');
        (!glob.is_empty() && !line.starts_with('#')).then(|| Rule {
            glob: glob.trim_start_matches('/').to_owned(),
            anchor: glob.contains('/').then(|| folder.to_owned()),
            is_for_folders: line.ends_with('/'),
            is_exception: line.starts_with('!'),
        })
    }

    fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let part = match &self.anchor {
            Some(folder) => path.strip_prefix(folder).ok().map(Path::as_os_str),
            None => path.file_name(),
        };
        (is_folder || !self.is_for_folders)
            && part.is_some_and(|part| fast_glob::glob_match(&self.glob, part.as_encoded_bytes()))
    }
}
