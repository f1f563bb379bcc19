//! Reads YAML into a tree, from the events of `granit-parser`.
//!
//! For each node, `enter` passes the punctuation and the properties before it, and `leave` hands
//! the finished node to its parent. On the way the reader notes the author's habits, such as the
//! width of indentation, for an edit to follow.

use std::ops::Range;

use granit_parser::{Event, Parser, ScalarStyle, Span, StructureStyle, Tag};
use rustc_hash::FxHashSet;

use super::details::{Details, Properties};
use super::scanner::Scanner;
use super::{ALIAS, MERGE, errors, schema};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::DOCUMENT;
use crate::formats::data::{Labels, template_error};
use crate::formats::reading::{Builder, Parsed};
use crate::limits;
use crate::tree::{Label, Node, Place, Symbol, Text};

pub fn read(file: &File) -> Result<Parsed> {
    let options = granit_parser::options! {
        // The parser's limits are one higher, so that the builder is the one to report deep
        // nesting.
        flow_nesting_limit: limits::TREE_NESTING + 1,
        block_nesting_limit: limits::TREE_NESTING + 1,
        // As in libyaml, a block scalar that ends the file gains no line break that the file lacks.
        block_scalar_eof_without_line_feed: !file.text.trim_end_matches(' ').ends_with('\n'),
    };
    let mut reader = Reader {
        file,
        builder: Builder::new(file),
        scanner: Scanner::new(&file.text),
        open: Vec::new(),
        labels: Labels::default(),
        details: Details::default(),
        document_start: 0,
    };
    for event in Parser::new_from_str_with_options(&file.text, options) {
        let (event, span) = event.map_err(|error| errors::explain(&error, file))?;
        reader.take(event, span)?;
    }
    Ok(reader.finish())
}

struct Reader<'a> {
    file: &'a File,
    builder: Builder<'a>,
    scanner: Scanner<'a>,
    /// The collections around the current position, outermost first.
    open: Vec<Collection>,
    labels: Labels,
    details: Details,
    /// Where the current document starts. An anchor counts as repeated only within one document.
    document_start: usize,
}

/// A mapping or a sequence that is being read.
struct Collection {
    is_mapping: bool,
    /// The column of the collection's entries, if it is a block.
    column: Option<usize>,
    has_brackets: bool,
    properties: Properties,
    /// Where the current entry starts.
    entry: usize,
    /// In a mapping, the current entry's key, once that has been read.
    key: Option<Symbol>,
}

impl Reader<'_> {
    fn take(&mut self, event: Event, span: Span) -> Result<()> {
        let range = span.byte_range().unwrap_or_default();
        match event {
            Event::DocumentStart { explicit, .. } => {
                while self.scanner.indicator("...", None).is_some() {}
                if explicit {
                    self.scanner.pass_to(range.end);
                }
                self.document_start = self.scanner.at;
            }
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let is_block =
                    matches!(style, ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. });
                let is_written = is_block || !range.is_empty();
                let properties = self.enter(anchor_id, &span, is_written.then_some(range.start));
                let start = if is_written { self.scanner.next_token() } else { self.scanner.at };
                self.scanner.at = match is_block {
                    true => self.scanner.block_scalar_end(range, &value),
                    false if is_written => range.end,
                    false => start,
                };
                let value = if is_written { &*value } else { "" };
                self.scalar(
                    value,
                    style,
                    tag.as_deref(),
                    Properties { content: start, ..properties },
                )?;
            }
            Event::Alias { .. } => {
                self.enter(0, &span, Some(range.start));
                self.scanner.pass_to(range.end);
                let name = Place::new(range.start + 1, range.end);
                self.details.aliases.push(name);
                self.builder.leaf(
                    Label::String(self.file.text[name.range()].into()),
                    range.start + 1,
                    range.end,
                );
                self.builder.wrap(Label::symbol(ALIAS), range.start, range.end);
                self.leave(&Properties::default(), None)?;
            }
            Event::MappingStart { style, anchor_id, .. } => {
                self.open(self.labels.object, style, anchor_id, &span)?
            }
            Event::SequenceStart { style, anchor_id, .. } => {
                self.open(self.labels.array, style, anchor_id, &span)?
            }
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => self.close(range)?,
            _ => {}
        }
        Ok(())
    }

    /// Goes past the indicator, such as `-` or `:`, and the properties before a node. `anchor_id`
    /// is 0 if the node has no anchor. `scalar` is where its own text starts, if it is an alias or
    /// a scalar that has text.
    fn enter(&mut self, anchor_id: usize, span: &Span, scalar: Option<usize>) -> Properties {
        match self.open.last_mut() {
            None => {}
            Some(Collection { key: Some(_), .. }) => _ = self.scanner.indicator(":", scalar),
            Some(Collection { is_mapping: false, column: Some(_), .. }) => {
                let dash = self.scanner.indicator("-", scalar).unwrap_or(self.scanner.at);
                let item = self.scanner.next_token();
                if self.builder.children().is_empty() && !self.file.text[dash..item].contains('\n')
                {
                    self.details.dash_width.note(dash, (item - dash).max(2));
                }
            }
            Some(parent) => {
                self.scanner.indicator(",", scalar);
                parent.entry = self.scanner.next_token();
                if parent.is_mapping {
                    self.scanner.at = parent.entry;
                    self.scanner.indicator("?", scalar);
                }
            }
        }
        let tag = span.tag_span().and_then(|tag| tag.byte_range()).map(|tag| tag.len());
        self.scanner.properties(anchor_id != 0, tag)
    }

    fn scalar(
        &mut self,
        value: &str,
        style: ScalarStyle,
        tag: Option<&Tag>,
        properties: Properties,
    ) -> Result<()> {
        self.details.single_quotes +=
            isize::from(matches!(style, ScalarStyle::SingleQuoted { .. }))
                - isize::from(matches!(style, ScalarStyle::DoubleQuoted { .. }));
        let label = schema::resolve(value, matches!(style, ScalarStyle::Plain { .. }), tag);
        self.builder.leaf(label, start_of(&properties), self.scanner.at);
        self.leave(&properties, Some(value))
    }

    /// Starts a mapping or a sequence, as `label` says.
    fn open(
        &mut self,
        label: Symbol,
        style: StructureStyle,
        anchor_id: usize,
        span: &Span,
    ) -> Result<()> {
        let is_mapping = label == self.labels.object;
        let properties = self.enter(anchor_id, span, None);
        let properties = Properties { content: self.scanner.next_token(), ..properties };
        let (content, mut start) = (properties.content, start_of(&properties));
        let is_block = style == StructureStyle::Block;
        let at_bracket = self.file.text[content..].starts_with(['[', '{']);
        let has_brackets = !is_block && at_bracket && !span.is_empty();
        let column = is_block.then(|| self.scanner.line_before(content).len());
        if has_brackets {
            self.scanner.at = content + 1;
        } else if is_block && start == content {
            let is_first = self.builder.depth() == 0 && self.builder.is_empty();
            start = self.scanner.with_comments_above(start, is_first);
        }
        if !has_brackets && (at_bracket || !is_block) {
            self.details.braceless.insert(start as u32);
        }
        if let Some(Collection { key: Some(_), column: Some(outer), .. }) = self.open.last()
            && let Some(column) = column
        {
            let details = &mut self.details;
            let habit =
                if is_mapping { &mut details.mapping_indent } else { &mut details.sequence_indent };
            habit.note(start, column.saturating_sub(*outer));
        }
        self.open.push(Collection {
            is_mapping,
            column,
            has_brackets,
            properties,
            entry: content,
            key: None,
        });
        self.builder.open(Label::Symbol(label), start)
    }

    fn close(&mut self, bracket: Range<usize>) -> Result<()> {
        let Some(collection) = self.open.pop() else { return Ok(()) };
        if collection.has_brackets {
            self.scanner.pass_to(bracket.end);
        }
        if collection.is_mapping && self.details.repeated_key.is_none() {
            let key = repeated(self.builder.children());
            self.details.repeated_key = key.map(|key| (key.label().text(), key.place()));
        }
        // The comment on a block's last line is inside the block's place, so that it goes with the
        // last entry.
        let end = self.scanner.at;
        self.builder.close(collection.column.map_or(end, |_| self.scanner.past_comment(end)));
        self.leave(&collection.properties, None)
    }

    /// Gives the node that was just built to its parent. A key is taken back off the builder, and
    /// later becomes the label of the node around its value. `scalar` is the node's text, if it is
    /// a scalar.
    fn leave(&mut self, properties: &Properties, scalar: Option<&str>) -> Result<()> {
        let Some(node) = self.builder.children().last().cloned() else { return Ok(()) };
        if !properties.anchor.is_empty() {
            self.anchor(&node, &self.file.text[properties.anchor.start + 1..properties.anchor.end]);
        }
        if self.open.last().is_some_and(|parent| parent.is_mapping && parent.key.is_none()) {
            self.builder.pop();
            let key = match scalar {
                Some(text) => Symbol::new(text),
                None => Symbol::new(&self.text_of_key(&node)?),
            };
            self.details.has_merges |= scalar == Some(MERGE);
            if let Some(parent) = self.open.last_mut() {
                parent.key = Some(key);
            }
            return Ok(());
        }
        if !properties.anchor.is_empty() || !properties.tag.is_empty() {
            self.details.properties.insert(node.place().start, properties.clone());
        }
        if let Some(parent) = self.open.last_mut()
            && let Some(key) = parent.key.take()
        {
            self.builder.wrap(Label::Symbol(key), parent.entry, node.place().range().end);
        }
        Ok(())
    }

    /// Records that a node has the anchor `name`.
    fn anchor(&mut self, node: &Node, name: &str) {
        let nodes = self.details.anchors.entry(name.into()).or_default();
        if nodes.last().is_some_and(|last| last.place().range().start >= self.document_start) {
            self.details.repeated_anchor.get_or_insert_with(|| name.into());
        }
        let earlier = nodes.partition_point(|it| it.place().start < node.place().start);
        nodes.insert(earlier, node.clone());
    }

    /// The label for a key that is an alias or a collection.
    fn text_of_key(&self, key: &Node) -> Result<Text> {
        let (text, place) = (&self.file.text, key.place().range());
        // `{{ x }}` is valid as a mapping whose key is a mapping, but it is surely a template's
        // hole.
        if text[..place.start].ends_with('{')
            && text[place.start..].starts_with('{')
            && text[place.end..].starts_with('}')
        {
            return Err(template_error(self.file, place.start - 1, "YAML"));
        }
        // The nesting of keys inside keys is limited, because each level copies all the text under
        // it.
        if self.open.iter().rev().filter(|it| it.is_mapping && it.key.is_none()).count() > 8 {
            return Err(
                Error::rejected("this key is inside more than 8 other keys").at(self.file, place)
            );
        }
        let name = key.children().first().filter(|_| super::is_alias(key));
        let anchored = name.and_then(|it| self.details.anchored(&it.label().text(), key.place()));
        Ok(match anchored.filter(|it| it.symbol().is_none()) {
            Some(scalar) => scalar.label().text(),
            None => text[place].into(),
        })
    }

    fn finish(mut self) -> Parsed {
        let end = self.scanner.next_token();
        while self.scanner.indicator("...", None).is_some() {}
        let root = match self.builder.children() {
            [] => Node::leaf(Label::Null, Place::new(end, end)),
            [only] => only.clone(),
            all @ [first, .., last] => Node::new(
                Label::symbol(DOCUMENT),
                first.place().to(last.place()),
                all.iter().cloned(),
            ),
        };
        let warnings = self.details.repeated_key.iter().map(|(key, place)| {
            Error::warning(format!("this mapping has the key `{key}` twice"))
                .at(self.file, place.range())
                .with_help("both are in the tree, but other readers refuse that, or keep the last")
        });
        let warnings = warnings.collect();
        Parsed {
            warnings,
            details: Some(Box::new(self.details)),
            ..Parsed::new(root, self.scanner.comments)
        }
    }
}

/// Where a node's place starts: at its first property, or else at its content.
fn start_of(properties: &Properties) -> usize {
    let written = [&properties.anchor, &properties.tag].into_iter().filter(|it| !it.is_empty());
    written.map(|it| it.start).min().unwrap_or(properties.content)
}

/// The first key with the label of an earlier one.
pub fn repeated(keys: &[Node]) -> Option<&Node> {
    if keys.len() < 16 {
        let is_repeated = |at: &usize| keys[..*at].iter().any(|it| it.key() == keys[*at].key());
        return (0..keys.len()).find(is_repeated).map(|at| &keys[at]);
    }
    let mut seen = FxHashSet::default();
    keys.iter().find(|key| !seen.insert(key.key()))
}
