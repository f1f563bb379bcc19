//! YAML 1.2, with the same tree as JSON: `a: [1, x]` is `object(a(array(1, "x")))`.
//!
//! A node's *properties*, which are its anchor (`&name`) and its tag (`!name`), are not in the
//! tree. They lie inside its place, so they move with it, and are written again before a node that
//! replaces it. As in the specification, a *flow* collection is one in brackets, and a *block* goes
//! by indentation.
//!
//! - Reading: `read.rs` builds the tree. `scanner.rs` finds the places that the parser does not
//!   give, `schema.rs` gives each scalar its type, and `errors.rs` words the errors. `details.rs`
//!   holds what the tree leaves out.
//! - Writing: `write.rs` has the style. `forms.rs` chooses how each value is written, `strings.rs`
//!   spells strings, and `margins.rs` works out columns. `edit.rs` runs an edit and checks it.
//! - Converting: `aliases.rs` expands aliases and merge keys.

mod aliases;
mod details;
mod edit;
mod errors;
mod forms;
mod margins;
mod read;
mod scanner;
mod schema;
mod strings;
mod write;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing};
use super::writing::write_anew;
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Node;
use details::Details;
use write::YamlStyle;

pub struct Yaml;

/// The label of `*name`. Its child is the name.
const ALIAS: &str = "#alias";
/// The merge key. The keys of its value count as keys of the mapping around it.
const MERGE: &str = "<<";

impl Syntax for Yaml {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file)
    }

    /// A part of a file may lack the anchors of its aliases, so aliases are expanded even in YAML.
    fn write(&self, job: &Writing) -> Result<String> {
        let none = Details::default();
        let details = job.details().filter(|_| job.is_same_format).unwrap_or(&none);
        let tree = aliases::expanded(job.tree, job.file, details)?;
        let style = YamlStyle::new(job.old_file().map_or("", |it| &it.text), details, None);
        Ok(write_anew(&style, &tree, job.file)? + "\n")
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        edit::edit(before, job.details().unwrap_or(&Details::default()), job.tree)
    }

    fn converted(&self, job: &Writing) -> Result<(Node, Option<Error>)> {
        let Some(details) = job.details::<Details>() else { return Ok((job.tree.clone(), None)) };
        let tree = aliases::expanded(job.tree, job.file, details)?;
        let warning = errors::lost_tag(&tree, job.file, details);
        Ok((tree, warning))
    }

    fn keeps(&self) -> Keeps {
        Keeps::LayoutOfWhole
    }

    /// The last line break may be part of a block scalar, so it stays.
    fn for_elsewhere(&self, text: String) -> String {
        text
    }
}

fn is_alias(node: &Node) -> bool {
    node.arity() == 1 && node.symbol().is_some_and(|it| &*it.text() == ALIAS)
}
