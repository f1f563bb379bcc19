//! Text to tree and back. Each format has a file or a folder; the rest is what they share.

mod corelambda;
pub mod decode;
mod detect;
mod edit;
mod format;
pub mod grammar;
mod json;
mod lambda;
mod levels;
mod outline;
mod printed;
mod reading;
mod rewrite;
mod sexp;
mod source;
mod term;
mod verbatim;
pub mod walk;
mod writing;
mod xml;

pub use detect::read_any;
pub use format::Format;
pub use reading::Parsed;
pub use rewrite::{Original, Rewrite};
pub use writing::check_written;
#[cfg(feature = "cli")]
pub use {
    detect::{is_plain_text, lacking},
    format::extension,
};

use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::Node;

/// The root of a file that holds several trees side by side.
const DOCUMENT: &str = "#document";

pub fn read(file: &File, format: Format) -> Result<Node> {
    parse(file, format).map(|parsed| parsed.root)
}

/// Reads a file, and keeps the places of the comments that its reader met.
pub fn parse(file: &File, format: Format) -> Result<Parsed> {
    check_size(&file.name, file.text.len(), format.size_limit())?;
    match format {
        Format::Term => term::read(file),
        Format::Sexp => sexp::read(file),
        Format::Outline => outline::read(file).map(Parsed::from),
        Format::Json | Format::JsonLines | Format::JsonWithComments => json::read(file, format),
        Format::Levels => levels::read(file).map(Parsed::from),
        Format::Xml => xml::read(file).map(Parsed::from),
        Format::Source => source::read(file).map(Parsed::from),
        Format::Lambda => lambda::read(file).map(Parsed::from),
        Format::CoreLambda => corelambda::read(file).map(Parsed::from),
        Format::Walk => walk::read(file).map(Parsed::from),
    }
}

/// The comments of a script or a program.
pub fn comments(file: &File, format: Format) -> Vec<reading::Comment> {
    if format == Format::Walk { walk::comments(file) } else { printed::comments(file, format) }
}

pub fn check_size(name: &str, bytes: usize, limit: usize) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    let limit = limit / limits::MIB;
    Err(Error::rejected(format!("{name} is larger than the limit of {limit} MiB")))
}

fn is_document(node: &Node) -> bool {
    node.symbol().is_some_and(|symbol| &*symbol.text() == DOCUMENT)
}

/// Whether a root stands for a whole file, and has no text of its own. `text` is that file's.
fn is_hidden_root(spot: &writing::Spot, text: &str) -> bool {
    let was_hidden =
        || text.get(spot.source.range()).is_some_and(|it| !it.is_empty() && !it.contains(DOCUMENT));
    spot.is_root && is_document(&spot.node) && (spot.node.arity() > 1 || was_hidden())
}

/// The node with other children.
fn with_children(node: &Node, children: Vec<Node>) -> Node {
    Node::new(node.label().clone(), node.place(), children)
}
