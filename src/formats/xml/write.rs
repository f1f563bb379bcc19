//! A tree to XML.

use quick_xml::escape;
use quick_xml::events::Event;

use super::{COMMENT, ENTITY, INSTRUCTION, illegal, is_attribute, is_name};
use crate::error::File;
use crate::formats::{Writer, new_line};
use crate::tree::{Cursor, Label, Node};

pub struct XmlWriter<'a> {
    original: Option<&'a File>,
    open: Vec<Layout>,
}

/// Where the children of an element may have line breaks before them. Space is added only where the
/// original had some, and none is lost, so words in neighbouring elements neither part nor join.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// There is text among them, and it holds all the space.
    Nowhere,
    AsBefore,
    /// Also before new ones, since all the old ones had space before them.
    Everywhere,
}

impl<'a> XmlWriter<'a> {
    pub fn like(original: Option<&'a File>) -> XmlWriter<'a> {
        XmlWriter { original, open: Vec::new() }
    }

    fn layout(&self, content: &[Node]) -> Layout {
        if content.is_empty() || content.iter().any(|child| child.symbol().is_none()) {
            Layout::Nowhere
        } else if content.iter().all(|child| self.had_space_before(child) != Some(false)) {
            Layout::Everywhere
        } else {
            Layout::AsBefore
        }
    }

    /// None for a node that is not from the original.
    fn had_space_before(&self, node: &Node) -> Option<bool> {
        let start = Some(node.place().start as usize).filter(|start| *start > 0)?;
        Some(self.original?.text.get(..start)?.ends_with(char::is_whitespace))
    }

    fn had_space_before_end_tag(&self, node: &Node) -> Option<bool> {
        let element = self.original?.text.get(node.place().range())?;
        Some(element.rsplit_once("</")?.0.ends_with(char::is_whitespace))
    }

    fn break_line(&self, out: &mut String, layout: Layout, had_space: impl Fn() -> Option<bool>) {
        if layout != Layout::Nowhere && had_space().unwrap_or(layout == Layout::Everywhere) {
            new_line(out, self.open.len());
        }
    }

    fn start_element(&mut self, out: &mut String, node: &Node) -> Result<(), String> {
        let name = node.label().text();
        if !is_name(&name) {
            return Err(format!("as XML, where an element cannot be called `{name}`"));
        }
        out.extend(["<", &name]);
        let (attributes, content): (Vec<_>, Vec<_>) =
            node.children().iter().cloned().partition(is_attribute);
        let mut seen = rustc_hash::FxHashSet::default();
        for attribute in &attributes {
            let name = attribute.label().text();
            if !is_name(&name[1..]) || !seen.insert(name.clone()) {
                return Err(format!(
                    "as XML: the attribute `{name}` is repeated, or is not a name"
                ));
            }
            let value = escape::partial_escape(held_text(attribute)?).replace('"', "&quot;");
            let value = value.replace('\n', "&#10;").replace('\t', "&#9;").replace('\r', "&#13;");
            out.extend([" ", &name[1..], "=\"", &value, "\""]);
        }
        let run_together = |pair: &[Node]| {
            pair.iter().all(|node| node.symbol().is_none())
                && pair.iter().all(|node| node.key() != Label::STRING)
        };
        if content.windows(2).any(run_together) {
            return Err("as XML, where two values side by side would become one text".into());
        }
        out.push_str(if content.is_empty() { "/>" } else { ">" });
        self.open.push(self.layout(&content));
        Ok(())
    }

    fn end_element(&mut self, out: &mut String, node: &Node) {
        if let Some(layout) = self.open.pop() {
            self.break_line(out, layout, || self.had_space_before_end_tag(node));
        }
        if !node.children().iter().all(is_attribute) {
            out.extend(["</", &node.label().text(), ">"]);
        }
    }
}

impl Writer for XmlWriter<'_> {
    fn visit(&mut self, out: &mut String, cursor: &Cursor) -> Result<(), String> {
        let (node, root) = (cursor.current(), cursor.depth() == 0);
        let name = node.label().text();
        let element = node.symbol().is_some() && !name.starts_with(['@', '#']);
        // Attributes, and the strings inside comments, were written with their parents.
        if cursor.depth() > self.open.len() || (!root && is_attribute(node)) {
            return Ok(());
        }
        if cursor.from() == 0 {
            if root {
                out.push_str(&self.original.map(|file| surroundings(file).0).unwrap_or_default());
            } else if let Some(&layout) = self.open.last() {
                self.break_line(out, layout, || self.had_space_before(node));
            }
            match (element, root) {
                (true, _) => self.start_element(out, node)?,
                (false, true) => return Err("as XML, whose root is an element".into()),
                (false, false) => out.push_str(&markup(node)?),
            }
        }
        if element && cursor.is_up() {
            self.end_element(out, node);
            if root {
                out.push_str(self.original.map_or("", |file| surroundings(file).1));
            }
        }
        Ok(())
    }
}

/// Text, a comment, an instruction or an entity.
fn markup(node: &Node) -> Result<String, String> {
    if node.symbol().is_none() {
        return Ok(escape::partial_escape(legal(&node.label().text())?).replace('\r', "&#13;"));
    }
    let (name, text) = (node.label().text(), held_text(node)?);
    match &*name {
        COMMENT if !text.contains("--") && !text.ends_with('-') => Ok(format!("<!--{text}-->")),
        INSTRUCTION if !text.contains("?>") => Ok(format!("<?{text}?>")),
        ENTITY if is_name(&text) => Ok(format!("&{text};")),
        _ => Err(format!("as XML, which has no `{name}` with such a text")),
    }
}

fn held_text(node: &Node) -> Result<String, String> {
    match node.children() {
        [leaf] if leaf.arity() == 0 => legal(&leaf.label().text()),
        _ => Err(format!("as XML: `{}` must have one leaf as its child", node.label().text())),
    }
}

fn legal(text: &str) -> Result<String, String> {
    match illegal(text) {
        Some(character) => Err(format!("as XML, which cannot hold the character {character}")),
        None => Ok(text.to_owned()),
    }
}

/// The text before the root element, which now declares UTF-8, and the text after it.
fn surroundings(file: &File) -> (String, &str) {
    let mut events = quick_xml::Reader::from_str(&file.text);
    let mut encoding = None;
    loop {
        let start = events.buffer_position() as usize;
        match events.read_event() {
            Ok(Event::Decl(declaration)) => {
                encoding = declaration.encoding().and_then(Result::ok).map(String::from)
            }
            Ok(event @ (Event::Start(_) | Event::Empty(_))) => {
                if let Event::Start(tag) = event {
                    events.read_to_end(tag.name()).unwrap_or_default();
                }
                let before = &file.text[..start];
                let before = match encoding.filter(|name| !name.eq_ignore_ascii_case("utf-8")) {
                    Some(name) => before.replacen(&name, "UTF-8", 1),
                    None => before.to_owned(),
                };
                return (before, file.text[events.buffer_position() as usize..].trim_end());
            }
            Ok(Event::Eof) | Err(_) => return Default::default(),
            Ok(_) => {}
        }
    }
}
