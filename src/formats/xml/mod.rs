//! XML: `<p id="7">hi<br/></p>` is `p(@id("7"), "hi", br)`.
//!
//! An element's attributes are its first children, and their labels start with `@`. What stands
//! around the root element is not in the tree, and an edit leaves it alone.
//!
//! `read.rs` builds the tree, and `write.rs` has the style that writes it. Both rely on `space.rs`
//! to tell indentation from text. `namespaces.rs` checks the prefixes in an edited tree. HTML has
//! the same tree, and shares much of this code.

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
pub use write::{XmlStyle, has_adjacent_values, has_valid_value};

pub struct Xml;

impl Syntax for Xml {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file).map(Parsed::from)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&XmlStyle::new(job.old_file()), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let wanted = with_layout(job.tree, before)?;
        let mut style = XmlStyle::new(job.old_file());
        style.saved = job.old_file().filter(|_| job.in_place).map(|file| &file.saved);
        style.is_page = html::is_page(&before.file.name);
        let edited = checked_edit(self, &style, before, &wanted)?;
        namespaces::check_prefixes(job.tree, before)?;
        if !style.is_page {
            return Ok(edited);
        }
        // A browser decodes no references in a script or a style, so a page is edited once more
        // with those texts unescaped. That cannot be read back as XML, but it differs from the
        // checked edit only in those texts.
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

/// The label of `<!--text-->`. Its child is the text.
pub const COMMENT: &str = "#comment";
/// The label of a processing instruction, `<?text?>`. Its child is the text.
pub const INSTRUCTION: &str = "#instruction";
/// The label of `&name;`, a reference to an entity of the document type. Its child is the name. It
/// is never expanded, so nested entities cannot exhaust memory.
pub const ENTITY: &str = "#entity";

/// Whether an element, an attribute or an entity may have this name.
fn is_name(name: &str) -> bool {
    let starts = |c: char| c.is_alphabetic() || c == '_' || c == ':';
    let continues = |c: char| {
        starts(c) || c.is_ascii_digit() || "-.".contains(c) || (c > '\u{b6}' && !c.is_whitespace())
    };
    name.starts_with(starts) && name.chars().all(continues)
}

/// The first character that XML cannot hold even as a reference, in the form `U+0001`.
fn illegal_character(text: &str) -> Option<String> {
    let found = text
        .chars()
        .find(|c| (*c < ' ' && !"\t\n\r".contains(*c)) || "\u{fffe}\u{ffff}".contains(*c));
    found.map(|character| format!("U+{:04X}", u32::from(character)))
}

/// XML's white space. A no-break space is text.
pub const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

pub fn is_comment_or_instruction(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| [COMMENT, INSTRUCTION].contains(&&*symbol.text()))
}
