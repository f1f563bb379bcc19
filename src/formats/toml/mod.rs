//! TOML, with the same tree as JSON: `a.b = [1]` is `object(a(object(b(array(1)))))`.
//!
//! The parts of one table may stand anywhere in a file, but the editor needs a tree whose children
//! lie inside their parents. So both the old tree and the new are turned into a *section tree*,
//! which has the shape of the text: *sections* (a header and its entries) and *entries*
//! (`a.b = 1`). It is the section tree that is written or edited.
//!
//! - Reading: `read.rs` follows the parser's events, and `tables.rs` gathers each table's parts.
//! - Writing: `section_tree.rs` makes the section tree, with `order.rs` to order its parts and
//!   `keys.rs` to spell their keys. `write.rs` has the style that writes it.
//! - `scalars.rs` reads and spells strings, numbers and dates.

mod keys;
mod order;
mod read;
mod scalars;
mod section_tree;
mod tables;
mod write;

use super::edit::{self, Before, Edited, check_reads_back};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, unreadable};
use super::writing::write_anew;
use crate::error::Result;
use crate::file::File;
use crate::limits;
use read::Details;
use section_tree::SectionTreeBuilder;
use write::TomlStyle;

pub struct Toml;

impl Syntax for Toml {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        let none = Details::default();
        let tree = SectionTreeBuilder::for_writing(job.file, &none).build(job.tree, None)?;
        let style = TomlStyle::new(job.old_file().map_or("", |it| &it.text), &none, None);
        write_anew(&style, &tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let none = Details::default();
        let (file, details) = (before.file, job.details().unwrap_or(&none));
        let mut builder = SectionTreeBuilder::for_editing(file, details);
        let old = builder.build(before.root, Some(before.root))?;
        let wanted = builder.build(job.tree, Some(before.root))?;
        let style = TomlStyle::new(&file.text, details, Some(&builder.replaced));
        let edited = edit::edit(&style, Before { root: &old, ..before }, &wanted)?;
        let got = edited.reopened(file).and_then(|it| read::read(&it)).map_err(unreadable)?;
        check_reads_back(&style, job.tree, &got.root, file).map(|()| edited)
    }

    fn keeps(&self) -> Keeps {
        Keeps::LayoutOfWhole
    }

    fn size_limit(&self) -> usize {
        limits::TOML_FILE
    }
}
