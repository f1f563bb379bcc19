//! HTML, with the same tree as XML: `<P class=a>hi<br>` is `p(@class("a"), "hi", br)`.
//!
//! The tree has exactly the elements that were written, so that each has text to edit. End tags
//! that HTML lets an author leave out are implied, but no element is. Where a browser would have to
//! *repair* the page, as for a missing `</b>`, there is a warning, and an edit may not add to the
//! repairs.
//!
//! `tokens.rs` wraps the tokeniser, and `read.rs` builds the tree by the tables in `elements.rs`.
//! `write.rs` has the style, with `escapes.rs` for text and `check.rs` for what HTML cannot hold.

mod check;
pub mod elements;
mod escapes;
mod read;
mod tokens;
mod write;

use super::declared::meta_charset;
use super::edit::{self, Before, Edited, check_reads_back};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, unreadable, without_last_break};
use super::writing::{misfit, write_anew};
use super::{extension, xml};
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::Node;
use read::Details;
use write::HtmlStyle;

pub struct Html;

impl Syntax for Html {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        let text = write_anew(&HtmlStyle::new(job, None), job.tree, job.file)?;
        Ok(if &*job.tree.label().text() == "html" {
            format!("<!DOCTYPE html>\n{text}")
        } else {
            text
        })
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let none = Details::default();
        let (file, details) = (before.file, job.details().unwrap_or(&none));
        let style = HtmlStyle::new(job, Some(details));
        let wanted = xml::with_layout(job.tree, before)?;
        let edited = edit::edit(&style, before, &wanted)?;
        let got = edited.reopened(file).and_then(|it| read::read(&it)).map_err(unreadable)?;
        check_reads_back(&style, &wanted, &got.root, file)?;
        if got.details::<Details>().is_some_and(|new| new.repairs > details.repairs) {
            return Err(
                Error::rejected("a browser would have to repair the edited page").and(got.warnings)
            );
        }
        Ok(edited)
    }

    fn keeps(&self) -> Keeps {
        Keeps::LayoutOfWhole
    }

    /// The text will be saved as UTF-8, so a `<meta charset>` that names another encoding is
    /// corrected, unless the text is all ASCII.
    fn for_elsewhere(&self, mut text: String) -> String {
        let label = meta_charset(text.as_bytes()).filter(|_| !text.is_ascii());
        if let Some(label) = label.filter(|it| !text[it.clone()].eq_ignore_ascii_case("utf-8")) {
            text.replace_range(label, "utf-8");
        }
        without_last_break(text)
    }
}

/// Refuses a tree in which the text of a `script` or a `style` would end that element early.
pub fn check_scripts(tree: &Node, file: &File) -> Result<()> {
    let mut pending = vec![tree];
    while let Some(node) = pending.pop() {
        if ["script", "style"].contains(&&*node.label().text()) {
            check::check_raw(node).map_err(|why| misfit(node, &why, [].into_iter(), file))?;
        }
        pending.extend(node.children());
    }
    Ok(())
}

/// Whether a file's name says that browsers will read it as HTML, even if it is also XML.
pub fn is_page(name: &str) -> bool {
    ["html", "htm"].contains(&&*extension(name))
}
