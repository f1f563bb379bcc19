//! Reads XML into a tree, from the events of `quick_xml`.

use std::ops::Range;

use quick_xml::escape;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::space::drop_layout;
use super::{COMMENT, ENTITY, INSTRUCTION, SPACE, illegal_character, is_name};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::reading;
use crate::formats::reading::Builder;
use crate::tree::{Label, Node};

pub fn read(file: &File) -> Result<Node> {
    let mut events = quick_xml::Reader::from_str(&file.text);
    events.config_mut().check_comments = true;
    let mut reader = Reader {
        file,
        builder: Builder::new(file),
        text: String::new(),
        text_start: 0,
        has_doctype: false,
        has_root: false,
        preserving: Vec::new(),
    };
    loop {
        let start = events.buffer_position() as usize;
        let event = events.read_event().map_err(|error| {
            let at = events.error_position() as usize;
            Error::rejected(format!("this is not well-formed XML: {error}")).at(file, at..at + 1)
        })?;
        if event == Event::Eof {
            return reader.finish();
        }
        reader.take(event, start, events.buffer_position() as usize)?;
    }
}

struct Reader<'a> {
    file: &'a File,
    builder: Builder<'a>,
    /// Text that is not yet a leaf. Its references and CDATA sections arrive as separate events.
    text: String,
    text_start: usize,
    /// Whether the file has a document type, without which it can have no entities of its own.
    has_doctype: bool,
    has_root: bool,
    /// For each open element, whether `xml:space` says that its space is text.
    preserving: Vec<bool>,
}

impl Reader<'_> {
    /// Handles one event, whose text is at `start..end`.
    fn take(&mut self, event: Event, start: usize, end: usize) -> Result<()> {
        let outside = self.builder.depth() == 0;
        if self.text.is_empty() {
            self.text_start = start;
        }
        let character = match &event {
            Event::GeneralRef(reference) => reference
                .resolve_char_ref()
                .ok()
                .flatten()
                .and_then(|it| illegal_character(&it.to_string())),
            _ => illegal_character(&event),
        };
        if let Some(character) = character {
            return Err(Error::rejected(format!("XML cannot hold the character {character}"))
                .at(self.file, start..end));
        }
        match event {
            Event::DocType(_) => self.has_doctype = true,
            Event::Text(text) if outside && text.trim().is_empty() => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if outside => {
                let at = end - self.file.text[start..end].trim_start().len();
                return Err(reading::expected(self.file, at, "an XML element"));
            }
            Event::Start(tag) => self.open_element(&tag, start, end)?,
            Event::Empty(tag) => {
                self.open_element(&tag, start, end)?;
                self.preserving.pop();
                self.builder.close(end);
            }
            Event::End(_) => {
                self.end_text(start);
                if self.preserving.pop() == Some(false) {
                    self.builder.edit_children(drop_layout);
                }
                self.builder.close(end);
            }
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.reference(&reference, start, end)?,
            Event::Comment(text) if !outside => self.markup_node(COMMENT, &text, start..end, 4)?,
            Event::PI(text) if !outside => self.markup_node(INSTRUCTION, &text, start..end, 2)?,
            _ => {}
        }
        Ok(())
    }

    fn open_element(&mut self, tag: &BytesStart, start: usize, end: usize) -> Result<()> {
        let file = self.file;
        let refusal = |message: String| Error::rejected(message).at(file, start..end);
        if self.builder.depth() == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(refusal("an XML file has one root element, and this is a second".into()));
        }
        let name = tag.name().into_inner();
        if !is_name(name) {
            let error = refusal(format!("`{name}` is not a name that an XML element can have"));
            return Err(error.with_help("write `&lt;` for `<`, and plain spaces inside a tag"));
        }
        self.end_text(start);
        self.builder.open(Label::symbol(name), start)?;
        let mut preserves = self.preserving.last() == Some(&true);
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| match error {
                AttrError::Duplicated(..) => {
                    refusal("this element has the same attribute twice".into())
                }
                AttrError::UnquotedValue(at) => {
                    reading::expected(file, start + 1 + at, "a value in quotes")
                }
                _ => refusal("this element has an attribute that is not `name=\"value\"`".into()),
            })?;
            let name = attribute.key.into_inner().trim();
            if !is_name(name) {
                return Err(refusal(format!("XML does not allow an attribute called `{name}`")));
            }
            if name == "xml:space" {
                preserves = attribute.value == "preserve";
            }
            self.attribute(name, &attribute.value)?;
        }
        self.preserving.push(preserves);
        Ok(())
    }

    /// Adds an attribute. `name` and `value` must be slices of the file's text, since their
    /// addresses give their places. The value becomes one string, or strings and `#entity` nodes if
    /// it has entities.
    fn attribute(&mut self, name: &str, value: &str) -> Result<()> {
        let offset = |part: &str| part.as_ptr() as usize - self.file.text.as_ptr() as usize;
        let (start, end) = (offset(value), offset(value) + value.len());
        self.builder.open(Label::symbol(&format!("@{name}")), offset(name))?;
        let mut at = start;
        self.text_start = start;
        while let Some(found) = self.file.text[at..end].find('&') {
            let reference = at + found;
            self.text.push_str(&self.file.text[at..reference].replace(SPACE, " "));
            let length = self.file.text[reference..end].find(';').ok_or_else(|| {
                let error = Error::rejected("this `&` starts no entity");
                error.at(self.file, reference..reference + 1).with_help("write `&amp;`")
            })?;
            at = reference + length + 1;
            self.reference(&BytesRef::new(&self.file.text[reference + 1..at - 1]), reference, at)?;
            if self.text.is_empty() {
                self.text_start = at;
            }
        }
        self.text.push_str(&self.file.text[at..end].replace(SPACE, " "));
        if let Some(character) = illegal_character(&self.text) {
            let error = Error::rejected(format!("XML cannot hold the character {character}"));
            return Err(error.at(self.file, start..end));
        }
        if value.is_empty() {
            self.builder.leaf(Label::String("".into()), start, end);
        }
        self.end_text(end);
        self.builder.close(end + 1);
        Ok(())
    }

    /// Handles `&…;`. A character reference or a predefined entity is added to the text, and any
    /// other entity becomes a node.
    fn reference(&mut self, reference: &BytesRef, start: usize, end: usize) -> Result<()> {
        match (reference.resolve_char_ref(), escape::resolve_xml_entity(reference)) {
            (Ok(Some(character)), _) => self.text.push(character),
            (_, Some(text)) => self.text.push_str(text),
            (Ok(None), _) if self.has_doctype && is_name(reference) => {
                self.markup_node(ENTITY, reference, start..end, 1)?
            }
            _ => {
                return Err(Error::rejected(format!("XML has no entity `&{};`", &**reference))
                    .at(self.file, start..end)
                    .with_help("write the character itself, or its number as in `&#160;`"));
            }
        }
        Ok(())
    }

    /// Adds a comment, an instruction or an entity. Its text starts `opener` bytes into `whole`.
    fn markup_node(
        &mut self,
        label: &str,
        text: &str,
        whole: Range<usize>,
        opener: usize,
    ) -> Result<()> {
        self.end_text(whole.start);
        self.builder.open(Label::symbol(label), whole.start)?;
        let start = whole.start + opener;
        self.builder.leaf(Label::String(text.into()), start, start + text.len());
        self.builder.close(whole.end);
        Ok(())
    }

    /// Makes a leaf of the text that has been gathered, if there is any.
    fn end_text(&mut self, end: usize) {
        if !self.text.is_empty() {
            self.builder.leaf(Label::String(self.text.as_str().into()), self.text_start, end);
            self.text.clear();
        }
    }

    fn finish(mut self) -> Result<Node> {
        let Some(open) = self.builder.innermost() else { return self.builder.finish() };
        let message =
            format!("the text ends before this is closed with `</{}>`", open.label.text());
        Err(Error::rejected(message).at(self.file, open.start..open.start + 1))
    }
}
