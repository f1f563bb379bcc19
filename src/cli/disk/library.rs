//! Loads a compiled grammar for tree-sitter, as editors keep them.
#![allow(unsafe_code)]

use std::path::Path;

use libloading::Library;
use tree_sitter_language::LanguageFn;

use crate::error::{Error, Result};
use crate::formats::code::Language;

/// Loads the grammar that a library is named after. For `ruby.so` or
/// `libtree-sitter-ruby.so`, it is the function `tree_sitter_ruby`.
pub fn load(path: &Path) -> Result<Language> {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let name = file.split('.').next().unwrap_or_default().replace('-', "_");
    let name = name.split_once("tree_sitter_").map_or(&*name, |(_, name)| name);
    let failed = |why: String| Error::usage(format!("cannot load {}: {why}", path.display()));
    let whole =
        std::fs::canonicalize(path).map_err(|error| super::files::cannot("read", path, &error))?;
    // SAFETY: the user has named this library as a grammar, and so trusts its code. A function of
    // that name has this type in every grammar, and the library is never unloaded.
    unsafe {
        let library =
            Library::new(whole).map_err(|_| failed("it is no library for this system".into()))?;
        let function =
            Box::leak(Box::new(library)).get(format!("tree_sitter_{name}")).map_err(|_| {
                failed(format!("it has no grammar called `{name}`"))
                    .with_help("name the file after its language, as in `ruby.so`")
            })?;
        Ok(Language {
            name: String::leak(name.into()),
            ..Language::of(LanguageFn::from_raw(*function))
        })
    }
}
