//! Reads TOML into a tree, from the events of `toml_parser`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{Expected, ParseError, Source};

use super::scalars;
use super::tables::{Form, OldTable, Segment, Tables};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::data::{Labels, with_cause};
use crate::formats::reading::{Comment, Parsed, too_deep};
use crate::limits;
use crate::tree::{Label, Node, Place, Symbol};

/// What the tree of a TOML file does not say about its text.
#[derive(Default)]
pub struct Details {
    /// Each table that is neither inline nor the root, by its place.
    pub tables: FxHashMap<Place, OldTable>,
    /// Whether the first `=` has no space before it.
    pub has_tight_equals: Option<bool>,
    /// Whether the first inline table that is not `{}` has no space after its `{`.
    pub has_tight_braces: Option<bool>,
    /// How many more strings have single quotes than double.
    pub single_quotes: isize,
}

pub fn read(file: &File) -> Result<Parsed> {
    let source = Source::new(&file.text);
    let mut reader = Reader {
        file,
        tables: Tables::new(file),
        section: 0,
        header_start: 0,
        path: Vec::new(),
        open: Vec::new(),
        array: Labels::default().array,
        comments: Vec::new(),
        details: Details::default(),
    };
    reader.tables.add(Form::Section, Place::new(0, file.text.len()), 0)?;
    // The parser goes on after an error, and the events that follow one make no sense.
    let failure = std::cell::OnceCell::new();
    let mut take = |event| {
        if let Some(Err(error)) = failure.get().is_none().then(|| reader.take(event)) {
            failure.get_or_init(|| error);
        }
    };
    let mut fail = |error| _ = failure.get_or_init(|| explain(&error, file));
    let mut spaces = ValidateWhitespace::new(&mut take, source);
    // The parser recurses, so this guard stops it, some way past the depth that the reader refuses.
    let mut guard = RecursionGuard::new(&mut spaces, limits::TREE_NESTING as u32);
    let tokens = source.lex().into_vec();
    stacker::maybe_grow(limits::PARSER_STACK, limits::PARSER_STACK, || {
        parse_document(&tokens, &mut guard, &mut fail)
    });
    drop(tokens);
    if let Some(error) = failure.into_inner() {
        return Err(with_cause(error, file, "TOML"));
    }
    let root = reader.tables.finish(0);
    let details = Details { tables: reader.tables.finished, ..reader.details };
    Ok(Parsed { details: Some(Box::new(details)), ..Parsed::new(root, reader.comments) })
}

struct Reader<'a> {
    file: &'a File,
    tables: Tables<'a>,
    /// The index of the table that entries are added to, which the last header named. The root is
    /// 0.
    section: usize,
    /// Where the header that is being read starts.
    header_start: usize,
    /// The key that is being read, or whose value is being read.
    path: Vec<Segment>,
    open: Vec<OpenValue>,
    array: Symbol,
    comments: Vec<Comment>,
    details: Details,
}

/// An array or an inline table that is being read.
struct OpenValue {
    start: usize,
    depth: usize,
    /// The key of which this is the value.
    path: Vec<Segment>,
    /// The index of an inline table. An array has none.
    table: Option<usize>,
    /// The items of an array so far.
    items: Vec<Node>,
}

impl Reader<'_> {
    fn take(&mut self, event: Event) -> Result<()> {
        let (file, start, end) = (self.file, event.span().start(), event.span().end());
        let Some(raw) = Source::new(&file.text).get(event) else { return Ok(()) };
        let mut parse_error = None;
        match event.kind() {
            EventKind::StdTableOpen | EventKind::ArrayTableOpen => self.header_start = start,
            kind @ (EventKind::StdTableClose | EventKind::ArrayTableClose) => {
                let (path, place) =
                    (std::mem::take(&mut self.path), Place::new(self.header_start, end));
                self.section =
                    self.tables.header(&path, place, kind == EventKind::ArrayTableClose)?;
                self.end_line(end);
            }
            EventKind::SimpleKey => {
                let mut name = Cow::Borrowed("");
                raw.decode_key(&mut name, &mut parse_error);
                self.path.push(Segment { name: Symbol::new(&name), range: start..end });
            }
            EventKind::KeyValSep => {
                self.details
                    .has_tight_equals
                    .get_or_insert(!file.text[..start].ends_with([' ', '\t']));
            }
            EventKind::Scalar => {
                let quote = |sign| isize::from(raw.as_str().starts_with(sign));
                self.details.single_quotes += quote('\'') - quote('"');
                let label = scalars::decode(raw, &mut parse_error);
                if parse_error.is_none() {
                    let invalid = |why| {
                        Error::rejected(format!("this is not TOML: {why}")).at(file, start..end)
                    };
                    self.value(Node::leaf(label.map_err(invalid)?, Place::new(start, end)))?;
                }
            }
            kind @ (EventKind::ArrayOpen | EventKind::InlineTableOpen) => {
                self.open(start, kind == EventKind::InlineTableOpen)?
            }
            EventKind::ArrayClose | EventKind::InlineTableClose => self.close(end)?,
            EventKind::Comment => {
                self.comments.push(Comment { range: start..end, ends_line: true })
            }
            _ => {}
        }
        parse_error.map_or(Ok(()), |parse_error| Err(explain(&parse_error, file)))
    }

    fn open(&mut self, start: usize, is_table: bool) -> Result<()> {
        let outer = self.open.last().map_or(self.tables.depth(self.section), |it| it.depth);
        let (depth, path) = (outer + self.path.len().max(1), std::mem::take(&mut self.path));
        // Each table is two levels of the tree: a key and an object.
        if depth > limits::TREE_NESTING / 2 {
            return Err(too_deep(self.file, start));
        }
        let rest = &self.file.text[start + 1..];
        if is_table && !rest.starts_with('}') {
            self.details.has_tight_braces.get_or_insert(!rest.starts_with(char::is_whitespace));
        }
        let table = is_table
            .then(|| self.tables.add(Form::Inline, Place::new(start, start), depth))
            .transpose()?;
        self.open.push(OpenValue { start, depth, path, table, items: Vec::new() });
        Ok(())
    }

    fn close(&mut self, end: usize) -> Result<()> {
        let Some(OpenValue { start, path, table, items, .. }) = self.open.pop() else {
            return Ok(());
        };
        self.path = path;
        let node = match table {
            Some(table) => {
                self.tables.extend_to(table, end);
                self.tables.finish(table)
            }
            None => Node::new(Label::Symbol(self.array), Place::new(start, end), items),
        };
        self.value(node)
    }

    /// Adds a finished value to the open array, or else to the current table under the current key.
    fn value(&mut self, value: Node) -> Result<()> {
        let table = match self.open.last_mut() {
            Some(OpenValue { table: None, items, .. }) => {
                items.push(value);
                return Ok(());
            }
            Some(OpenValue { table: Some(table), .. }) => *table,
            None => {
                self.end_line(value.place().range().end);
                self.section
            }
        };
        self.tables.entry(table, &self.path, value)?;
        self.path.clear();
        Ok(())
    }

    /// Extends the current section's place to `end`, and over a comment on that line, which goes
    /// with its entry.
    fn end_line(&mut self, end: usize) {
        let line = self.file.text[end..].split('\n').next().unwrap_or_default();
        if self.section > 0 {
            let has_comment = line.trim_start().starts_with('#');
            self.tables.extend_to(self.section, end + if has_comment { line.len() } else { 0 });
        }
    }
}

fn explain(error: &ParseError, file: &File) -> Error {
    let expected = error.expected().unwrap_or_default().iter().filter_map(|it| match it {
        Expected::Literal("\n") => Some("the end of the line".to_owned()),
        Expected::Literal(sign) => Some(format!("`{sign}`")),
        // This comes with "string values must be quoted", which says it all.
        Expected::Description("literal string") => None,
        Expected::Description(what) => Some((*what).to_owned()),
        _ => None,
    });
    let expected = Vec::from_iter(expected).join(" or ");
    let expected = if expected.is_empty() { expected } else { format!("; expected {expected}") };
    let span = error.unexpected().or(error.context()).unwrap_or_default();
    if error.description().contains("recursion depth") {
        return too_deep(file, span.start());
    }
    Error::rejected(format!("this is not TOML: {}{expected}", error.description()))
        .at(file, span.start()..span.end())
}
