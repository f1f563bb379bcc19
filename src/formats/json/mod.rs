//! JSON, JSON Lines, and JSON with comments: `{"a": [1, "x"]}` is `object(a(array(1, "x")))`.
//!
//! The records of JSON Lines are the children of a `#document`. `read.rs` has the reader, and
//! `write.rs` the style.

mod read;
mod write;

use super::data::repeated_key;
use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, checked_edit};
use super::writing::write_anew;
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Node;
use write::JsonStyle;

/// The three dialects, each of which is a format.
#[derive(Clone, Copy, PartialEq)]
pub enum Json {
    Strict,
    Lines,
    WithComments,
}

impl Syntax for Json {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file, *self)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&JsonStyle::new(job.old_file(), *self), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let style = JsonStyle::new(job.old_file(), *self).spaced_like(job.file);
        checked_edit(self, &style, before, job.tree)
    }

    fn doubt(&self, tree: &Node, file: &File, has_new_labels: bool) -> Option<Error> {
        has_new_labels.then(|| repeated_key(tree, file))?
    }

    fn keeps(&self) -> Keeps {
        if *self == Json::Lines { Keeps::Layout } else { Keeps::Comments }
    }
}

/// Whether a file is one whose tools allow comments in it, such as `tsconfig.json`.
pub fn may_have_comments(name: &str) -> bool {
    const FOLDERS: [&str; 3] = [".vscode", ".devcontainer", ".zed"];
    const STARTS: &str = "tsconfig jsconfig devcontainer eslintrc babelrc jshintrc swcrc deno. \
        tslint typedoc api-extractor language-configuration cspell";
    let path = std::path::Path::new(name);
    let own = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path.parent().and_then(|it| it.file_name()).unwrap_or_default();
    let has_start = STARTS.split(' ').any(|it| own.trim_start_matches('.').starts_with(it));
    match &*super::extension(name) {
        "json" => has_start || FOLDERS.iter().any(|it| folder == *it),
        "" => has_start && own.starts_with('.'),
        other => ["code-workspace", "code-snippets"].contains(&other),
    }
}
