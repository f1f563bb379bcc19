//! XML: `<p id="7">hi<br/></p>` is `p(@id("7"), "hi", br)`.
//!
//! What stands around the root element is not in the tree; the writer copies it from the file.

mod read;
mod write;

pub use read::read;
pub use write::XmlWriter;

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

fn is_attribute(node: &crate::tree::Node) -> bool {
    node.symbol().is_some_and(|symbol| symbol.text().starts_with('@'))
}
