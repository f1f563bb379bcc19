//! Builds a tree from the tokens of HTML.
//!
//! The reader keeps a stack of open elements. A start tag may first close some of them, as `<li>`
//! closes an open `li`, and an end tag closes its element and all those inside it. This is a small
//! part of the standard's algorithm, which also adds and moves elements. Where that would make a
//! difference, the reader counts a repair.

use std::ops::Range;

use html5gum::State;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{self, ImpliedEnd, SCOPES};
use super::tokens::{Tag, Token, attribute_places, tokens};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::DOCUMENT;
use crate::formats::reading::{Builder, Parsed};
use crate::formats::xml::{COMMENT, INSTRUCTION, SPACE, drop_layout, is_comment_or_instruction};
use crate::tree::{Label, Node, Place};

/// What the tree of an HTML file does not say about its text.
#[derive(Default)]
pub struct Details {
    /// The places of the elements that have no end tag, though they are not void.
    pub unclosed: FxHashSet<Place>,
    /// Whether the first void element, such as `<br>`, ends with `/>`. New ones follow it.
    pub has_slashes: Option<bool>,
    /// The number of places at which a browser would repair the page.
    pub repairs: usize,
}

pub fn read(file: &File) -> Result<Parsed> {
    let mut reader = Reader {
        file,
        builder: Builder::new(file),
        open: Vec::new(),
        open_by_name: FxHashMap::default(),
        text: String::new(),
        text_start: 0,
        details: Details::default(),
        warning: None,
    };
    let mut tokeniser = tokens(&file.text, 0);
    while let Some(Ok(token)) = tokeniser.next() {
        match token {
            Token::Text(text) => reader.text.push_str(&text),
            Token::Start(tag) => {
                if let Some(state) = reader.start_tag(tag)? {
                    tokeniser.set_state(state);
                }
            }
            Token::End(name, range) => reader.end_tag(&name, range),
            // The tokeniser takes a CDATA section for a comment that ends at the first `>`, so it
            // is restarted after the section's true end.
            Token::Comment(range) => match reader.character_data(range.start) {
                Some(end) => tokeniser = tokens(&file.text, end),
                None => reader.comment(range),
            },
            Token::Doctype(range) => reader.doctype(range),
            Token::Unfinished => return Err(reader.unfinished()),
        }
    }
    Ok(reader.finish())
}

/// The root for the nodes at the top of a file: its one element, or else a `#document`. As in XML,
/// what is around a lone element is not in the tree. An empty document gets the place `otherwise`.
pub fn root_of(mut nodes: Vec<Node>, otherwise: Place) -> Node {
    let is_blank =
        |node: &Node| node.symbol().is_none() && node.label().text().trim_matches(SPACE).is_empty();
    let content = Vec::from_iter(
        nodes.iter().filter(|it| !is_blank(it) && !is_comment_or_instruction(it)).take(2),
    );
    if let [only] = content[..]
        && only.symbol().is_some()
    {
        return only.clone();
    }
    drop_layout(&mut nodes);
    nodes.pop_if(|last| is_blank(last));
    let nodes = &nodes[usize::from(nodes.first().is_some_and(is_blank))..];
    let place = nodes
        .first()
        .zip(nodes.last())
        .map_or(otherwise, |(first, last)| first.place().to(last.place()));
    Node::new(Label::symbol(DOCUMENT), place, nodes.iter().cloned())
}

struct Reader<'a> {
    file: &'a File,
    builder: Builder<'a>,
    open: Vec<Element>,
    /// For each name, the depths of the open elements that have it, so that no tag needs a search
    /// of the stack.
    open_by_name: FxHashMap<String, Vec<usize>>,
    /// Text that is not yet a leaf.
    text: String,
    text_start: usize,
    details: Details,
    /// The warning for the first repair.
    warning: Option<Error>,
}

/// An element that is still open.
struct Element {
    name: String,
    /// The range of the start tag.
    tag: Range<usize>,
    /// Whether the element's children are SVG or MathML.
    holds_foreign: bool,
    /// Whether the element is, or is inside, one such as `pre`, where all space is text.
    keeps_space: bool,
}

impl Reader<'_> {
    /// Opens an element, after closing those that its tag ends. Returns the tokeniser's state for
    /// the element's content, if that is special, as a script's is.
    fn start_tag(&mut self, tag: Tag) -> Result<Option<State>> {
        let Tag { name, range, .. } = &tag;
        let is_foreign = self.open.last().is_some_and(|it| it.holds_foreign);
        for rule in elements::ended_by(name).filter(|_| !is_foreign) {
            if let Some(depth) = self.ended_depth(rule) {
                self.close_to(depth, range.start);
            }
        }
        if let Some(parent) = self.open.last().filter(|it| !elements::may_contain(&it.name, name)) {
            let message = format!("a browser moves this out of its `<{}>`", parent.name);
            self.repair(&message, range.clone());
        }
        self.end_text(range.start);
        self.builder.open(Label::symbol(name), range.start)?;
        self.attributes(&tag);
        self.text_start = range.end;
        let holds_foreign = elements::holds_foreign(name, is_foreign);
        let is_void = !is_foreign && elements::is_void(name);
        if is_void {
            self.details.has_slashes.get_or_insert(tag.has_slash);
        } else if tag.has_slash && !is_foreign && !holds_foreign {
            self.repair(
                &format!("a browser ignores the slash, and leaves this `<{name}>` open"),
                range.clone(),
            );
        }
        if is_void || tag.has_slash {
            self.builder.close(range.end);
            return Ok(None);
        }
        let keeps_space =
            elements::keeps_space(name) || self.open.last().is_some_and(|it| it.keeps_space);
        let state = elements::content_state(name).filter(|_| !is_foreign);
        self.open_by_name.entry(name.clone()).or_default().push(self.open.len());
        self.open.push(Element { name: tag.name, tag: tag.range, holds_foreign, keeps_space });
        Ok(state)
    }

    fn attributes(&mut self, tag: &Tag) {
        let (mut at, mut seen) = (tag.range.start + 1 + tag.name.len(), FxHashSet::default());
        for (name, value) in &tag.attributes {
            let [whole, inner] = attribute_places(&self.file.text, at, name.len());
            at = whole.end;
            if seen.insert(name) {
                self.builder.leaf(Label::String(value.as_str().into()), inner.start, inner.end);
                self.builder.wrap(Label::symbol(&format!("@{name}")), whole.start, whole.end);
            } else {
                self.repair(
                    "a browser ignores this attribute, which its element has already",
                    whole,
                );
            }
        }
    }

    /// Closes the innermost open element of this name, unless a barrier such as a table cell lies
    /// between. Then the tag is ignored.
    fn end_tag(&mut self, name: &str, range: Range<usize>) {
        let is_of_table = name == "table" || elements::is_table_part(name);
        let barriers = if is_of_table { &["table", "template"] } else { SCOPES };
        let barrier =
            barriers.iter().filter(|it| **it != name).filter_map(|it| self.innermost(it)).max();
        let Some(depth) =
            self.innermost(name).filter(|depth| Some(*depth) > barrier || name == "template")
        else {
            // The start tags of these elements are optional, so a lone end tag needs no repair.
            if !["html", "head", "body", "tbody", "colgroup"].contains(&name) {
                self.repair(
                    &format!("no `<{name}>` is open here, so this end tag is ignored"),
                    range.clone(),
                );
            }
            return self.skip(range);
        };
        if let Some(inner) = self
            .open
            .get(depth + 1)
            .filter(|it| elements::may_omit_end(&it.name) && !elements::ends_content(name))
        {
            let message =
                format!("a browser does not end the `<{}>` here, but repairs the page", inner.name);
            self.repair(&message, range.clone());
        }
        self.close_to(depth + 1, range.start);
        self.end_text(range.start);
        self.close(range.end);
        self.text_start = range.end;
    }

    /// The depth of the innermost open element with this name.
    fn innermost(&self, name: &str) -> Option<usize> {
        self.open_by_name.get(name)?.last().copied()
    }

    /// The depth of the outermost element that a start tag ends by this rule.
    fn ended_depth(&self, ImpliedEnd { ended, barriers }: ImpliedEnd) -> Option<usize> {
        let barrier = || barriers.iter().filter_map(|name| self.innermost(name)).max();
        ended
            .iter()
            .filter_map(|name| self.innermost(name))
            .filter(|depth| Some(*depth) > barrier())
            .min()
    }

    /// Closes the open elements from `depth` inwards, which have no end tags, before the token at
    /// `at`. The line break and indentation before that token are left outside them.
    fn close_to(&mut self, depth: usize, at: usize) {
        let Some(innermost) = self.open.last().filter(|_| self.open.len() > depth) else { return };
        let source = &self.file.text[self.text_start..at];
        let space = &source[source.trim_end_matches(SPACE).len()..];
        let is_outside = space.contains('\n')
            && !innermost.keeps_space
            && elements::content_state(&innermost.name).is_none();
        let end = if is_outside { at - space.len() } else { at };
        let outside = self.text.split_off(self.text.len().saturating_sub(at - end));
        self.end_text(end);
        (self.text, self.text_start) = (outside, end);
        while let Some(element) = self.open.last().filter(|_| self.open.len() > depth) {
            self.details.unclosed.insert(Place::new(element.tag.start, end));
            if !elements::may_omit_end(&element.name) {
                let message = format!(
                    "this `<{0}>` is not closed with `</{0}>` where it has to end",
                    element.name
                );
                self.repair(&message, element.tag.clone());
            }
            self.close(end);
        }
    }

    fn close(&mut self, end: usize) {
        let Some(element) = self.open.pop() else { return };
        self.open_by_name.get_mut(&element.name).and_then(Vec::pop);
        if !element.keeps_space {
            self.builder.edit_children(drop_layout);
        }
        self.builder.close(end);
    }

    /// Adds a comment or a processing instruction. HTML reads any `<!…>` that it does not know as a
    /// comment too.
    fn comment(&mut self, range: Range<usize>) {
        let source = &self.file.text[range.clone()];
        let (label, opener, closers): (_, _, &[&str]) = match source {
            _ if source.starts_with("<!--") => (COMMENT, 4, &["-->", "--!>", "->", ">"]),
            _ if source.starts_with("<?") => (INSTRUCTION, 2, &["?>", ">"]),
            _ => (COMMENT, 2, &[">"]),
        };
        let inside = source.get(opener..).unwrap_or_default();
        let text = closers.iter().find_map(|it| inside.strip_suffix(it)).unwrap_or_else(|| {
            self.repair("this comment is never closed", range.start..range.start + opener);
            inside
        });
        self.end_text(range.start);
        self.builder.leaf(
            Label::String(text.into()),
            range.start + opener,
            range.start + opener + text.len(),
        );
        self.builder.wrap(Label::symbol(label), range.start, range.end);
        self.text_start = range.end;
    }

    /// If a CDATA section starts here, adds it to the text and returns its end. Only SVG and MathML
    /// have such sections.
    fn character_data(&mut self, start: usize) -> Option<usize> {
        self.open.last().filter(|it| it.holds_foreign)?;
        let rest = self.file.text[start..].strip_prefix("<![CDATA[")?;
        let (text, after) = rest.split_once("]]>").unwrap_or((rest, ""));
        self.text.push_str(text);
        Some(self.file.text.len() - after.len())
    }

    /// Skips a document type. At the top of a file, the comments and space before it are dropped
    /// too.
    fn doctype(&mut self, range: Range<usize>) {
        let is_prolog = |node: &Node| {
            is_comment_or_instruction(node) || node.label().text().trim_matches(SPACE).is_empty()
        };
        if self.open.is_empty()
            && self.builder.children().iter().rev().all(is_prolog)
            && self.text.trim_matches(SPACE).is_empty()
        {
            self.builder.edit_children(Vec::clear);
            self.text.clear();
        }
        self.skip(range);
    }

    /// Goes past a token that is not in the tree. Text on both sides of it is one text.
    fn skip(&mut self, range: Range<usize>) {
        if self.text.is_empty() {
            self.text_start = range.end;
        }
    }

    /// Makes a leaf of the text that has been gathered. A line break right after `<pre>` is not
    /// part of it.
    fn end_text(&mut self, end: usize) {
        let opens = |it: &Element| it.tag.end == self.text_start && elements::keeps_space(&it.name);
        let skipped = usize::from(
            self.open.last().is_some_and(opens)
                && self.file.text[self.text_start..].starts_with('\n'),
        );
        if self.text.len() > skipped {
            self.builder.leaf(
                Label::String(self.text[skipped..].into()),
                self.text_start + skipped,
                end,
            );
        }
        self.text.clear();
    }

    /// Counts a place at which a browser would repair the page. Only the first gets a warning.
    fn repair(&mut self, message: &str, range: Range<usize>) {
        self.details.repairs += 1;
        self.warning.get_or_insert_with(|| Error::warning(message).at(self.file, range));
    }

    /// The error for a text that ends inside a tag.
    fn unfinished(&self) -> Error {
        let rest = &self.file.text[self.text_start..];
        let is_tag = |at: &usize| {
            rest[at + 1..].starts_with(|it: char| it == '/' || it.is_ascii_alphabetic())
        };
        let start =
            self.text_start + rest.match_indices('<').map(|it| it.0).find(is_tag).unwrap_or(0);
        Error::rejected("the text ends inside this tag")
            .at(self.file, start..start + 1)
            .with_help("it lacks its `>`, or a value in it lacks its closing quote")
    }

    fn finish(mut self) -> Parsed {
        let end = self.file.text.len();
        self.close_to(0, end);
        // The space that ends a file is no text.
        let last = self.file.text.trim_end_matches(SPACE).len().max(self.text_start);
        self.text.truncate(self.text.len().saturating_sub(end - last));
        self.end_text(last);
        let root = root_of(self.builder.children().to_vec(), Place::new(end, end));
        let is_template =
            || ["{%", "{{", "<?php", "<%"].iter().any(|it| self.file.text.contains(it));
        let warning = self.warning.map(|warning| {
            let more = match self.details.repairs - 1 {
                0 => String::new(),
                more => format!(
                    ", here and in {more} more {}",
                    if more == 1 { "place" } else { "places" }
                ),
            };
            let template = if is_template() {
                "this looks like a template, whose tags need not pair up; "
            } else {
                ""
            };
            warning.with_help(format!(
                "{template}the tree may not be the one that a browser builds{more}"
            ))
        });
        Parsed {
            warnings: Vec::from_iter(warning),
            details: Some(Box::new(self.details)),
            ..root.into()
        }
    }
}
