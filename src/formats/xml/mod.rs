//! XML: `<p id="7">hi<br/></p>` is `p(@id("7"), "hi", br)`.
//!
//! What stands around the root element is not in the tree, and an edit leaves it alone.

mod namespaces;
mod read;
mod space;
mod write;

use super::edit::{Before, Edited, edit};
use super::html;
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, checked_edit, without_last_break};
use super::writing::write_anew;
use crate::error::Result;
use crate::file::File;
use crate::tree::Node;
pub use space::{drop_layout, with_layout};
use write::declaring_utf8;
pub use write::{XmlStyle, run_together};

pub struct Xml;

impl Syntax for Xml {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file).map(Parsed::from)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&XmlStyle::new(job.model(), false), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let (mut style, wanted) =
            (XmlStyle::new(job.model(), job.in_place), with_layout(job.tree, before)?);
        style.is_page = html::is_page(&before.file.name);
        let edited = checked_edit(self, &style, before, &wanted)?;
        namespaces::prefixes(job.tree, before)?;
        if !style.is_page {
            return Ok(edited);
        }
        // A browser decodes nothing in a script. The rest has read back, and only those texts differ.
        html::check_scripts(&wanted, before.file)?;
        style.has_raw_scripts = true;
        edit(&style, before, &wanted)
    }

    fn keeps(&self) -> Keeps {
        Keeps::Layout
    }

    fn for_elsewhere(&self, text: String) -> String {
        declaring_utf8(without_last_break(text))
    }
}

/// The labels of what is neither element, attribute nor text. Each has one string as its child.
pub const COMMENT: &str = "#comment";
pub const INSTRUCTION: &str = "#instruction";
/// A reference to an entity of the document type. It is never expanded, so it cannot explode.
pub const ENTITY: &str = "#entity";

fn is_name(name: &str) -> bool {
    let starts = |c: char| c.is_alphabetic() || c == '_' || c == ':';
    let continues = |c: char| {
        starts(c) || c.is_ascii_digit() || "-.".contains(c) || (c > '\u{b6}' && !c.is_whitespace())
    };
    name.starts_with(starts) && name.chars().all(continues)
}

/// The first character that XML cannot hold, even as a reference.
fn illegal(text: &str) -> Option<String> {
    let found = text
        .chars()
        .find(|c| (*c < ' ' && !"\t\n\r".contains(*c)) || "\u{fffe}\u{ffff}".contains(*c));
    found.map(|character| format!("U+{:04X}", u32::from(character)))
}

pub fn is_attribute(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| symbol.text().starts_with('@'))
}

/// XML's white space. A no-break space is text.
pub const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Whether a node is a comment or an instruction, which is no part of the content around it.
pub fn is_aside(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| [COMMENT, INSTRUCTION].contains(&&*symbol.text()))
}
