//! Writes a tree as XML.

use std::cell::RefCell;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::space::drop_layout;
use super::{COMMENT, ENTITY, INSTRUCTION, illegal_character, is_comment_or_instruction, is_name};
use crate::file::{File, Saved};
use crate::formats::html::elements;
use crate::formats::is_document;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style};
use crate::tree::{Label, Node};

pub struct XmlStyle<'a> {
    /// The text of the XML file that the tree came from, or the empty text.
    text: &'a str,
    /// How the file was saved, if the new text will take its place. A character that its encoding
    /// lacks is written as a reference.
    pub saved: Option<&'a Saved>,
    /// A cache for [`XmlStyle::is_mixed`], by identity, for elements with many children. It holds
    /// each node so that the identity stays valid.
    mixed: RefCell<FxHashMap<usize, (Node, bool)>>,
    /// Whether browsers will read the file as HTML, to which `<p/>` is still open.
    pub is_page: bool,
    /// Whether the text of `script` and `style` gets no escapes, as in HTML.
    pub has_raw_scripts: bool,
}

impl<'a> XmlStyle<'a> {
    pub fn new(file: Option<&'a File>) -> XmlStyle<'a> {
        XmlStyle {
            text: file.map_or("", |file| &file.text),
            saved: None,
            mixed: Default::default(),
            is_page: false,
            has_raw_scripts: false,
        }
    }

    /// The old text that a node stands for, which is empty if there is none.
    fn source(&self, spot: &Spot) -> &'a str {
        self.text.get(spot.source.range()).unwrap_or_default()
    }

    fn quote(&self, attribute: &Spot) -> char {
        if self.source(attribute).ends_with('\'') { '\'' } else { '"' }
    }

    /// Writes the piece of an element that follows `from` children.
    fn element(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, name) = (&spot.node, spot.node.label().text());
        let in_tag = from == 0 || node.children()[from - 1].is_attribute();
        if from == 0 {
            check_element(node, &name)?;
            out.extend(["<", &name]);
        }
        let next = node.children().get(from);
        if next.is_some_and(Node::is_attribute) {
            out.push(' ');
            return Ok(());
        }
        // An empty element keeps an end tag that it had, and gets one in a page, because HTML does
        // not accept `<script/>`.
        let source = self.source(spot);
        let has_end_tag = source.starts_with('<')
            && source.rsplit('<').next().is_some_and(|it| it.starts_with('/'));
        let needs_end_tag = self.is_page && !elements::is_void(&name) && !source.ends_with("/>");
        if in_tag && next.is_none() && !has_end_tag && !needs_end_tag {
            out.push_str("/>");
            return Ok(());
        }
        out.push_str(if in_tag { ">" } else { "" });
        self.layout(out, node, from);
        if next.is_none() {
            out.extend(["</", &name, ">"]);
        }
        Ok(())
    }

    /// Writes the line break and the indentation before a child or an end tag, unless they would be
    /// read as text.
    pub fn layout(&self, out: &mut Draft, node: &Node, from: usize) {
        let in_tag = from == 0 || node.children()[from - 1].is_attribute();
        let next = node.children().get(from);
        let inner = if is_document(node) { Indent::Own } else { Indent::Child };
        if (next.is_some() || !in_tag) && !self.is_mixed(node) {
            let last = from.checked_sub(1).map(|last| &node.children()[last]);
            let space = last
                .zip(next)
                .filter(|_| !in_tag)
                .and_then(|(last, next)| self.space_between(last, next));
            match space.filter(|space| !space.is_empty()) {
                // Space between two elements on one line would be text.
                Some(space)
                    if space.contains('\n') && !next.is_some_and(is_comment_or_instruction) =>
                {
                    out.new_line(inner)
                }
                Some(space)
                    if !space.contains('\n') && next.is_some_and(is_comment_or_instruction) =>
                {
                    out.push_str(space)
                }
                _ => out.new_line_or(if next.is_some() { inner } else { Indent::Own }, ""),
            }
        }
    }

    /// The node as a reader would find it: attributes come first, neighbouring leaves are one text,
    /// and layout is dropped. `holds_text` is for an attribute or a comment, in which a symbol with
    /// no children is text too.
    pub fn merged(&self, node: &Node, holds_text: bool) -> Node {
        let node = self.reordered(node).unwrap_or_else(|| node.clone());
        let mut children: Vec<Node> = Vec::new();
        for child in node.children() {
            if child.symbol().is_some() && !(holds_text && child.arity() == 0) {
                children.push(child.clone());
                continue;
            }
            let before = children.pop_if(|last| last.key() == Label::STRING);
            let mut text = before.map_or_else(|| "".into(), |last| last.label().text());
            text.push(&child.label().text());
            if !text.is_empty() || (holds_text && node.arity() == 1) {
                children.push(Node::leaf(Label::String(text), child.place()));
            }
        }
        drop_layout(&mut children);
        node.with_children(children)
    }

    /// The space that stood between two old nodes, if nothing else did.
    pub fn space_between(&self, last: &Node, next: &Node) -> Option<&'a str> {
        let are_old = last.place().is_known() && next.place().is_known();
        let between = self.text.get(last.place().range().end..next.place().range().start)?;
        (are_old && between.trim_start().is_empty()).then_some(between)
    }

    /// Whether an element has text among its children, so that any space added there would be text
    /// too.
    fn is_mixed(&self, element: &Node) -> bool {
        let has_text = || element.children().iter().any(|child| child.symbol().is_none());
        if element.arity() < 16 {
            return has_text();
        }
        let mut known = self.mixed.borrow_mut();
        known.entry(element.identity()).or_insert_with(|| (element.clone(), has_text())).1
    }

    /// Writes text, with a reference for each character that would otherwise be markup or be lost.
    fn escaped(&self, out: &mut Draft, text: &str, role: Role) {
        for character in text.chars() {
            let entity = match (character, role) {
                (_, Role::Raw) => "",
                ('&', _) => "&amp;",
                ('<', _) => "&lt;",
                ('>', _) => "&gt;",
                ('"', Role::Quoted('"')) => "&quot;",
                ('\'', Role::Quoted('\'')) => "&apos;",
                _ => "",
            };
            let is_lost = character == '\r'
                || (matches!(role, Role::Quoted(_)) && matches!(character, '\n' | '\t'))
                || self.saved.is_some_and(|saved| !saved.can_hold(character));
            match entity {
                "" if is_lost && role != Role::Raw => {
                    write!(out, "&#{};", u32::from(character)).unwrap_or_default()
                }
                "" => out.push(character),
                _ => out.push_str(entity),
            }
        }
    }
}

impl Style for XmlStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, name) = (&spot.node, spot.node.label().text());
        let is_text = node.symbol().is_none() || (spot.role != Role::Plain && node.arity() == 0);
        if spot.is_root && (is_text || name.starts_with(['@', '#'])) {
            return Err("as XML, whose root is an element".into());
        }
        if is_text {
            if let Some(character) = illegal_character(&name) {
                return Err(format!("as XML, which cannot hold the character {character}"));
            }
            let fits = !name.contains("]]>")
                && name
                    .chars()
                    .all(|it| it != '\r' && self.saved.is_none_or(|saved| saved.can_hold(it)));
            match spot.role == Role::Plain && self.source(spot).starts_with("<![CDATA[") && fits {
                true => out.extend(["<![CDATA[", &name, "]]>"]),
                false => self.escaped(out, &name, spot.role),
            }
        } else if let Some(attribute) = name.strip_prefix('@') {
            if from == 0 {
                if !has_valid_value(node) {
                    return Err(format!("as XML: `{name}` must have one leaf as its child"));
                }
                out.extend([attribute, "="]);
            }
            out.extend((from == 0 || from == node.arity()).then(|| self.quote(spot)));
        } else if name.starts_with('#') {
            out.push_str(markup(node, &name)?[from]);
        } else {
            self.element(out, spot, from)?;
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Children
    }

    fn role(&self, parent: &Spot, offset: usize) -> Role {
        let name = parent.node.label().text();
        let is_script = || {
            ["script", "style"].contains(&&*name)
                && !parent.node.children()[offset].is_attribute()
                && !self.source(parent).contains("<![CDATA[")
        };
        match name.bytes().next() {
            Some(b'@') => Role::Quoted(self.quote(parent)),
            Some(b'#') => Role::Raw,
            _ if self.has_raw_scripts && is_script() => Role::Raw,
            _ => Role::Plain,
        }
    }

    /// Attributes come first.
    fn reordered(&self, node: &Node) -> Option<Node> {
        if node.children().iter().map(|child| !child.is_attribute()).is_sorted() {
            return None;
        }
        let mut children = node.children().to_vec();
        children.sort_by_key(|child| !child.is_attribute());
        Some(node.with_children(children))
    }

    fn as_read(&self, spot: &Spot) -> Option<Node> {
        Some(self.merged(&spot.node, spot.node.label().text().starts_with(['@', '#'])))
    }
}

/// Refuses an element whose name, attributes or values XML cannot hold.
fn check_element(element: &Node, name: &str) -> Result<(), String> {
    if !is_name(name) {
        return Err(format!("as XML, where an element cannot be called `{name}`"));
    }
    let mut seen = FxHashSet::default();
    for name in
        element.children().iter().take_while(|it| it.is_attribute()).map(|it| it.label().text())
    {
        if !is_name(&name[1..]) || !seen.insert(name.clone()) {
            return Err(format!("as XML: the attribute `{name}` is repeated, or is not a name"));
        }
    }
    match has_adjacent_values(element.children()) {
        true => Err("as XML, where two values side by side would become one text".into()),
        false => Ok(()),
    }
}

/// Whether an attribute's children can be written as its value: they are leaves and entities.
pub fn has_valid_value(attribute: &Node) -> bool {
    let is_part = |it: &Node| it.arity() == 0 || &*it.label().text() == ENTITY;
    let parts = attribute.children();
    !parts.is_empty() && parts.iter().all(is_part) && !has_adjacent_values(parts)
}

/// Whether two numbers, booleans or nulls stand side by side, which would be read as one text.
pub fn has_adjacent_values(nodes: &[Node]) -> bool {
    let is_value = |node: &Node| node.symbol().is_none() && node.key() != Label::STRING;
    nodes.windows(2).any(|pair| pair.iter().all(is_value))
}

/// The text before and after the child of a comment, an instruction or an entity.
fn markup(node: &Node, name: &str) -> Result<[&'static str; 2], String> {
    let text = match node.children() {
        [leaf] if leaf.arity() == 0 => leaf.label().text(),
        _ => return Err(format!("as XML: `{name}` must have one leaf as its child")),
    };
    match name {
        COMMENT if !text.contains("--") && !text.ends_with('-') => Ok(["<!--", "-->"]),
        INSTRUCTION if !text.contains("?>") => Ok(["<?", "?>"]),
        ENTITY if is_name(&text) => Ok(["&", ";"]),
        _ => Err(format!("as XML, which has no `{name}` with such a text")),
    }
}

/// Changes the encoding in a text's XML declaration to UTF-8, if it names another.
pub fn declaring_utf8(mut text: String) -> String {
    let declaration = text.starts_with("<?xml").then(|| text.split("?>").next()).flatten();
    let name = declaration.and_then(|it| it.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    if let Some(name) = name.filter(|name| !name.eq_ignore_ascii_case("utf-8")) {
        let start = name.as_ptr() as usize - text.as_ptr() as usize;
        text.replace_range(start..start + name.len(), "UTF-8");
    }
    text
}
