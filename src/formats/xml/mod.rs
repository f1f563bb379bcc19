//! XML: `<p id="7">hi<br/></p>` is `p(@id("7"), "hi", br)`.
//!
//! What stands around the root element is not in the tree, and an edit leaves it alone.

mod check;
mod read;
mod space;
mod write;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing, checked_edit, without_last_break};
use super::writing::write_anew;
use crate::error::Result;
use crate::file::File;
use crate::tree::Node;
use write::{XmlStyle, declaring_utf8};

pub struct Xml;

impl Syntax for Xml {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file).map(Parsed::from)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&XmlStyle::new(job.model(), false), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let (style, wanted) =
            (XmlStyle::new(job.model(), job.in_place), space::kept(job.tree, before)?);
        let edited = checked_edit(self, &style, before, &wanted)?;
        check::prefixes(job.tree, before).map(|()| edited)
    }

    fn keeps(&self) -> Keeps {
        Keeps::Layout
    }

    fn for_elsewhere(&self, text: String) -> String {
        declaring_utf8(without_last_break(text))
    }
}

/// The labels of what is neither element, attribute nor text. Each has one string as its child.
const COMMENT: &str = "#comment";
const INSTRUCTION: &str = "#instruction";
/// A reference to an entity of the document type. It is never expanded, so it cannot explode.
const ENTITY: &str = "#entity";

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

fn is_attribute(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| symbol.text().starts_with('@'))
}

/// XML's white space. A no-break space is text.
const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Whether a node is a comment or an instruction, which is no part of the content around it.
fn is_aside(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| [COMMENT, INSTRUCTION].contains(&&*symbol.text()))
}
