//! HTML to a tree.

use std::ops::Range;

use html5gum::State;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{self, Rule, SCOPES};
use super::tokens::{Tag, Token, attribute_places, tokens};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::DOCUMENT;
use crate::formats::reading::{Builder, Parsed};
use crate::formats::xml::{COMMENT, INSTRUCTION, SPACE, drop_layout, is_aside};
use crate::tree::{Label, Node, Place};

/// What the tree of an HTML file does not say about its text.
#[derive(Default)]
pub struct Details {
    /// The places of the elements that have no end tag, though they are not void.
    pub unclosed: FxHashSet<Place>,
    /// Whether the first void element ends with `/>`.
    pub has_slashes: Option<bool>,
    /// The number of places at which a browser would repair the page.
    pub repairs: usize,
}

pub fn read(file: &File) -> Result<Parsed> {
    let (open, open_by_name, text, details) = Default::default();
    let builder = Builder::new(file);
    let mut reader =
        Reader { file, builder, open, open_by_name, text, text_start: 0, details, warning: None };
    let mut tokens_left = tokens(&file.text, 0);
    while let Some(Ok(token)) = tokens_left.next() {
        match token {
            Token::Text(text) => reader.text.push_str(&text),
            Token::Start(tag) => {
                reader.start_tag(tag)?.into_iter().for_each(|state| tokens_left.set_state(state))
            }
            Token::End(name, range) => reader.end_tag(&name, range),
            Token::Comment(range) => match reader.character_data(range.start) {
                Some(end) => tokens_left = tokens(&file.text, end),
                None => reader.comment(range),
            },
            Token::Doctype(range) => reader.doctype(range),
            Token::Unfinished => return Err(reader.unfinished()),
        }
    }
    Ok(reader.finish())
}

/// The root for what stands at the top of a file: its one element, or else `#document`. What is
/// around a lone element is not in the tree, as in XML.
pub fn root_of(mut nodes: Vec<Node>, otherwise: Place) -> Node {
    let is_blank =
        |node: &Node| node.symbol().is_none() && node.label().text().trim_matches(SPACE).is_empty();
    let content = Vec::from_iter(nodes.iter().filter(|it| !is_blank(it) && !is_aside(it)).take(2));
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
    /// For each name, the depths of the open elements that have it. No tag needs a search then.
    open_by_name: FxHashMap<String, Vec<usize>>,
    /// Text that is not yet a leaf.
    text: String,
    text_start: usize,
    details: Details,
    /// The first repair.
    warning: Option<Error>,
}

/// An element that is still open.
struct Element {
    name: String,
    tag: Range<usize>,
    holds_foreign: bool,
    keeps_space: bool,
}

impl Reader<'_> {
    /// Gives the state in which the element's content is to be read, if it is special.
    fn start_tag(&mut self, tag: Tag) -> Result<Option<State>> {
        let Tag { name, range, .. } = &tag;
        let is_foreign = self.open.last().is_some_and(|it| it.holds_foreign);
        for rule in elements::ended_by(name).filter(|_| !is_foreign) {
            if let Some(depth) = self.reached_by(rule) {
                self.close_to(depth, range.start);
            }
        }
        if let Some(parent) = self.open.last().filter(|it| !elements::fits(&it.name, name)) {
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

    fn end_tag(&mut self, name: &str, range: Range<usize>) {
        let is_of_table = name == "table" || elements::is_in_table(name);
        let hiding = if is_of_table { &["table", "template"] } else { SCOPES };
        let hidden =
            hiding.iter().filter(|it| **it != name).filter_map(|it| self.innermost(it)).max();
        let Some(depth) =
            self.innermost(name).filter(|depth| Some(*depth) > hidden || name == "template")
        else {
            // The start tags of these are optional.
            if !["html", "head", "body", "tbody", "colgroup"].contains(&name) {
                self.repair(
                    &format!("no `<{name}>` is open here, so this end tag is ignored"),
                    range.clone(),
                );
            }
            return self.pass_over(range);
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

    fn innermost(&self, name: &str) -> Option<usize> {
        self.open_by_name.get(name)?.last().copied()
    }

    /// The depth of the outermost element that a start tag ends by this rule.
    fn reached_by(&self, (ended, hiding): Rule) -> Option<usize> {
        let hidden = || hiding.iter().filter_map(|name| self.innermost(name)).max();
        ended
            .iter()
            .filter_map(|name| self.innermost(name))
            .filter(|depth| Some(*depth) > hidden())
            .min()
    }

    /// Closes the elements from a depth on, which have no end tags, before the token at `at`.
    /// The line break and indentation before that token are outside them.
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

    /// Takes a CDATA section as text, and gives its end. Only SVG and MathML have those.
    fn character_data(&mut self, start: usize) -> Option<usize> {
        self.open.last().filter(|it| it.holds_foreign)?;
        let rest = self.file.text[start..].strip_prefix("<![CDATA[")?;
        let (text, after) = rest.split_once("]]>").unwrap_or((rest, ""));
        self.text.push_str(text);
        Some(self.file.text.len() - after.len())
    }

    fn doctype(&mut self, range: Range<usize>) {
        let is_prolog =
            |node: &Node| is_aside(node) || node.label().text().trim_matches(SPACE).is_empty();
        if self.open.is_empty()
            && self.builder.children().iter().rev().all(is_prolog)
            && self.text.trim_matches(SPACE).is_empty()
        {
            self.builder.edit_children(Vec::clear);
            self.text.clear();
        }
        self.pass_over(range);
    }

    /// Goes past a token that is not in the tree. Text on both sides of it is one text.
    fn pass_over(&mut self, range: Range<usize>) {
        if self.text.is_empty() {
            self.text_start = range.end;
        }
    }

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

    fn repair(&mut self, message: &str, range: Range<usize>) {
        self.details.repairs += 1;
        self.warning.get_or_insert_with(|| Error::warning(message).at(self.file, range));
    }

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
