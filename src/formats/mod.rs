//! Text to tree and back. Each format has a file or a folder; the rest is what they share.

#[cfg(feature = "code")]
pub mod code;
mod corelambda;
mod data;
mod declared;
pub mod decode;
mod detect;
mod edit;
mod format;
pub mod grammar;
mod html;
mod json;
mod lambda;
mod levels;
mod outline;
mod printed;
mod reader;
mod reading;
mod rewrite;
mod sexp;
mod source;
mod syntax;
mod term;
mod toml;
mod verbatim;
pub mod walk;
mod writing;
mod xml;
mod yaml;

pub use detect::read_any;
#[cfg(feature = "cli")]
pub use detect::{is_open_to_content, lacking};
pub use edit::Edited;
pub use format::Format;
pub use reader::Reader;
pub use reading::Parsed;
pub use rewrite::{Rewrite, needs_original};
pub use writing::check_written;

use std::path::Path;

use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::Node;

/// The root of a file that holds several trees side by side.
const DOCUMENT: &str = "#document";

pub fn read(file: &File, format: Format) -> Result<Node> {
    Reader::Format(format).read(file).map(|parsed| parsed.root)
}

/// A file name's extension in lowercase, or the empty text if it has none.
pub fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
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
