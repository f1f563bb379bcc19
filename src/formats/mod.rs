//! Turns text into a tree, and a tree back into text, for every format.
//!
//! A format is a type that implements `Syntax`. Each node that it reads has a *place*: the range of
//! the node's text in the file. A tree gets back to text in one of two ways. It is *written anew*,
//! in the format's own layout, or the old text is *edited*, so that only what a walk changed
//! differs. Both ways use the format's `Style`, which writes the text around one node's children.
//!
//! # The files, in the order to read them
//!
//! | file | job |
//! |---|---|
//! | `syntax.rs` | The trait that a format implements |
//! | `term.rs` | Term notation, the shortest example of a format |
//! | `format.rs`, `reader.rs` | The table of formats; a format or a user's grammar |
//! | `decode.rs`, `declared.rs` | From bytes to text |
//! | `detect.rs` | Which format a text is in |
//! | `reading/` | What the readers share |
//! | `writing/` | The trait `Style`, and writing anew |
//! | `edit/` | The editor |
//! | `rewrite.rs` | The choice between writing anew and editing |
//! | `data/` | What JSON, YAML and TOML share |
//! | `printed.rs` | What Source and the lambda calculi share, as languages that a walk prints |
//! | `verbatim.rs` | The style for scripts and users' grammars, which have no writer |
//!
//! Each other file or folder is one format, except that `code/` has all the languages that
//! tree-sitter parses, and `grammar/` reads with a user's grammar.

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

/// The label of the root of a file that holds several trees side by side.
const DOCUMENT: &str = "#document";

/// Reads a file's tree, without its comments or warnings.
pub fn read(file: &File, format: Format) -> Result<Node> {
    Reader::Format(format).read(file).map(|parsed| parsed.root)
}

/// A file name's extension in lowercase, or the empty text if it has none.
pub fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses a file of more than `limit` bytes.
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

/// Whether a node is a `#document` root of which only the children are written. It is if it has
/// several children, or if its old text does not spell the label. `text` is the old file's text.
fn is_hidden_root(spot: &writing::Spot, text: &str) -> bool {
    let was_hidden =
        || text.get(spot.source.range()).is_some_and(|it| !it.is_empty() && !it.contains(DOCUMENT));
    spot.is_root && is_document(&spot.node) && (spot.node.arity() > 1 || was_hidden())
}
