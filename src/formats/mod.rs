//! Text to tree and back, one file a format.

mod corelambda;
pub mod decode;
mod detect;
pub mod grammar;
mod json;
mod lambda;
mod outline;
mod reading;
mod sexp;
mod source;
mod term;
pub mod walk;
mod xml;

use std::path::Path;

use crate::error::{Error, ErrorKind, File, Result};
use crate::limits;
use crate::tree::{Cursor, Node, notation};

pub use detect::read_any;

/// A way of writing a tree as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Term notation, `f(x, "a b")`, and ATerm.
    Term,
    /// S-expressions, `(f x "a b")`.
    Sexp,
    /// One label a line, children indented.
    Outline,
    /// JSON.
    Json,
    /// XML.
    Xml,
    /// A Source §2 program.
    Source,
    /// An untyped lambda term.
    Lambda,
    /// A simply typed lambda term.
    CoreLambda,
    /// A walk script.
    Walk,
}

/// The root of a file that holds several trees side by side.
const DOCUMENT: &str = "#document";

/// Each format's name and its extensions, in the order of [`Format`].
const FORMATS: [(Format, &str, &[&str]); 9] = [
    (Format::Term, "term", &["tree", "term", "aterm"]),
    (Format::Sexp, "sexp", &["sexp", "scm", "lisp"]),
    (Format::Outline, "outline", &["outline", "txt"]),
    (Format::Json, "json", &["json"]),
    (Format::Xml, "xml", &["xml"]),
    (Format::Source, "source", &["js"]),
    (Format::Lambda, "lambda", &["lambda"]),
    (Format::CoreLambda, "corelambda", &["corelambda"]),
    (Format::Walk, "walk", &["walk"]),
];

impl Format {
    pub(crate) fn names() -> [&'static str; 9] {
        FORMATS.map(|(_, name, _)| name)
    }

    pub(crate) fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Option<Format> {
        FORMATS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub(crate) fn of_file(name: &str) -> Option<Format> {
        let extension = Path::new(name).extension()?.to_str()?.to_lowercase();
        FORMATS.iter().find(|entry| entry.2.contains(&&*extension)).map(|entry| entry.0)
    }

    /// The most bytes that a file in this format may hold.
    pub(crate) fn size_limit(self) -> usize {
        match self {
            Format::Source | Format::Lambda | Format::CoreLambda | Format::Walk => {
                limits::PROGRAM_FILE
            }
            _ => limits::TREE_FILE,
        }
    }
}

pub fn read(file: &File, format: Format) -> Result<Node> {
    check_size(&file.name, file.text.len(), format.size_limit())?;
    match format {
        Format::Term => term::read(file),
        Format::Sexp => sexp::read(file),
        Format::Outline => outline::read(file),
        Format::Json => json::read(file),
        Format::Xml => xml::read(file),
        Format::Source => source::read(file),
        Format::Lambda => lambda::read(file),
        Format::CoreLambda => corelambda::read(file),
        Format::Walk => walk::read(file),
    }
}

pub fn check_size(name: &str, bytes: usize, limit: usize) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    let limit = limit / limits::MIB;
    Err(Error::rejected(format!("{name} is larger than the limit of {limit} MiB")))
}

/// Writes a tree that came from `file`, which was in the format `origin`. The formats that have no
/// writer here get term notation.
pub fn write(tree: &Node, format: Format, file: &File, origin: Format) -> Result<String> {
    let original = (origin == format).then_some(file);
    let mut writer: Box<dyn Writer> = match format {
        Format::Sexp => Box::new(sexp::SexpWriter::like(original)),
        Format::Outline => Box::new(outline::OutlineWriter::like(original)),
        Format::Json => Box::new(json::JsonWriter::default()),
        Format::Xml => Box::new(xml::XmlWriter::like(original)),
        _ => Box::new(term::TermWriter),
    };
    let limit = limits::VALUE + 16 * file.text.len();
    let mut out = String::new();
    let mut cursor = Cursor::new(tree.clone());
    loop {
        writer.visit(&mut out, &cursor).map_err(|why| misfit(&cursor, &why, file))?;
        check_written(out.len(), limit)?;
        if !cursor.advance() {
            return Ok(out);
        }
    }
}

/// A tree whose subtrees are shared can be small in memory and endless as text.
#[inline]
pub fn check_written(bytes: usize, limit: usize) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    let message =
        format!("the tree's text is longer than the limit of {} MiB", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message))
}

/// Turns the visits of the default walk into text.
trait Writer {
    /// Appends what this visit adds, or says why the node does not fit the format.
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String>;
}

fn misfit(cursor: &Cursor, why: &str, file: &File) -> Error {
    let node = notation::brief(cursor.current());
    let error = Error::rejected(format!("cannot write `{node}` {why}"))
        .with_help("`--to term` writes any tree");
    let place = cursor.place();
    if place.is_known() { error.at(file, place.range()) } else { error }
}

/// Starts a line. Indentation stops growing where it no longer helps, to keep the size linear.
fn new_line(out: &mut String, level: usize) {
    const SPACES: &str =
        "                                                                                ";
    out.push('\n');
    out.push_str(&SPACES[..SPACES.len().min(2 * level)]);
}
