//! Writes a tree as HTML. Where HTML is like XML, as in the layout of elements, this uses XML's
//! style.
//!
//! An edit keeps the author's habits: the case of names, the quotes of attributes, and end tags
//! that were left out.

use super::check::{check_element, check_raw, lowercase_name, markup, value_of};
use super::escapes::{escape, why_unwritable};
use super::read::{Details, root_of};
use super::{elements, tokens};
use crate::file::Saved;
use crate::formats::is_document;
use crate::formats::syntax::Writing;
use crate::formats::writing::{DependsOn, Draft, Role, Spot, Style};
use crate::formats::xml::{ENTITY, SPACE, XmlStyle, has_valid_value};
use crate::tree::{Label, Node};

/// Stands for the quote of an attribute whose value is not in quotes, as in `class=a`.
const BARE: char = ' ';

pub struct HtmlStyle<'a> {
    xml: XmlStyle<'a>,
    /// The text of the HTML file that the tree came from, or the empty text.
    text: &'a str,
    /// How the file was saved, if the new text will take its place.
    saved: Option<&'a Saved>,
    /// The file's details, if it is being edited. A tree that is written anew has every end tag.
    details: Option<&'a Details>,
}

impl<'a> HtmlStyle<'a> {
    pub fn new(job: &Writing<'a>, details: Option<&'a Details>) -> HtmlStyle<'a> {
        let saved = job.in_place.then_some(&job.file.saved);
        let text = job.old_file().map_or("", |file| &file.text);
        HtmlStyle { xml: XmlStyle::new(job.old_file()), text, saved, details }
    }

    /// The old text that a node stands for, which is empty if there is none.
    fn source(&self, spot: &Spot) -> &'a str {
        self.text.get(spot.source.range()).unwrap_or_default()
    }

    /// The name as the node's old text spelled it after `opener`, if that differs from `name` at
    /// most in case.
    fn old_spelling(&self, spot: &Spot, opener: &str, name: &str) -> Option<&'a str> {
        let (old, rest) = self.source(spot).strip_prefix(opener)?.split_at_checked(name.len())?;
        let is_whole =
            rest.chars().next().is_none_or(|it| it.is_ascii_whitespace() || "/>=".contains(it));
        (is_whole && old.eq_ignore_ascii_case(name)).then_some(old)
    }

    /// The quote for an attribute's value, which follows the old text where it can. It is `None`
    /// for an attribute that is only a name, such as `disabled`.
    fn quote(&self, attribute: &Spot) -> Option<char> {
        let (source, value) = (self.source(attribute), value_of(&attribute.node));
        let old = source.get(1..).and_then(|it| it.split_once('=')).map(|it| it.1.trim_start());
        let may_be_bare = || {
            !value.is_empty()
                && !value.contains(|it: char| it.is_whitespace() || "\"'<>`".contains(it))
        };
        match old.map(|old| old.chars().next()) {
            _ if source.is_empty() || source.starts_with('<') => Some('"'),
            None if value.is_empty() => None,
            Some(Some(quote @ ('"' | '\''))) => Some(quote),
            Some(_) if may_be_bare() => Some(BARE),
            _ => Some('"'),
        }
    }

    /// Writes the piece of an attribute that follows `from` children.
    fn attribute(
        &self,
        out: &mut Draft,
        spot: &Spot,
        name: &str,
        from: usize,
    ) -> Result<(), String> {
        let (node, quote) = (&spot.node, self.quote(spot));
        if from == 0 {
            if !has_valid_value(node) {
                return Err(format!("as HTML: `@{name}` must have one leaf as its child"));
            }
            let old = self.old_spelling(spot, "", name);
            if old.is_none()
                && (name.is_empty()
                    || name.contains(|it: char| {
                        it.is_whitespace() || it.is_control() || "\"'<>/=".contains(it)
                    }))
            {
                return Err(format!("as HTML, where an attribute cannot be called `{name}`"));
            }
            out.extend([old.unwrap_or(name), if quote.is_some() { "=" } else { "" }]);
        }
        out.extend(quote.filter(|quote| *quote != BARE && (from == 0 || from == node.arity())));
        Ok(())
    }

    /// Writes the piece of an element that follows `from` children.
    fn element(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, name) = (&spot.node, lowercase_name(&spot.node));
        let own = node.label().text();
        let old = self.old_spelling(spot, "<", &name);
        let last = from.checked_sub(1).map(|last| &node.children()[last]);
        let next = node.children().get(from);
        if from == 0 {
            check_element(node, &name, old.is_some())?;
            out.extend(["<", old.unwrap_or(&own)]);
        }
        if next.is_some_and(Node::is_attribute) {
            out.push(' ');
            return Ok(());
        }
        let is_in_tag = last.is_none_or(Node::is_attribute);
        if is_in_tag && next.is_none() {
            let source = self.source(spot);
            let had_slash = old.is_some() && source.ends_with("/>") && !source[1..].contains("</");
            if had_slash || elements::is_void(&name) {
                let has_slash = had_slash
                    || (old.is_none()
                        && self.details.is_some_and(|it| it.has_slashes == Some(true)));
                // A slash would become part of a value with no quotes.
                let is_bare = last.is_some_and(|it| self.quote(&own_spot(it)) == Some(BARE));
                out.push_str(if !has_slash {
                    ">"
                } else if is_bare {
                    " />"
                } else {
                    "/>"
                });
                return Ok(());
            }
        }
        if is_in_tag {
            out.push('>');
            let starts_with_break =
                next.is_some_and(|it| it.symbol().is_none() && it.label().text().starts_with('\n'));
            out.extend((starts_with_break && elements::keeps_space(&name)).then_some('\n'));
        }
        let has_end_tag = next.is_none() && !self.omits_end(node);
        if next.is_some() || has_end_tag {
            self.between(out, spot, from);
        }
        if has_end_tag {
            out.extend(["</", old.unwrap_or(&own), ">"]);
        }
        Ok(())
    }

    /// Writes what stands before a child or an end tag: the end tag of the previous child, if that
    /// can no longer be left out, and then layout.
    fn between(&self, out: &mut Draft, spot: &Spot, from: usize) {
        let children = spot.node.children();
        if let Some(open) = self.needs_end_tag(children, from) {
            out.extend(["</", &lowercase_name(open), ">"]);
        }
        // A line break between inline elements would show as a space. So there is layout only in an
        // old element, beside a block element, or where the file had space.
        let beside = &children[from.saturating_sub(1)..children.len().min(from + 1)];
        let content = &children[children.partition_point(Node::is_attribute)..];
        let is_edge = from == children.len() || from + content.len() == children.len();
        let is_block = |node: &Node| elements::is_block(&lowercase_name(node));
        let had_space = || match beside {
            [last, next] if !last.is_attribute() => {
                self.xml.space_between(last, next).is_some_and(|it| !it.is_empty())
            }
            _ => false,
        };
        let may_break = (self.details.is_some() && spot.source.is_known())
            || beside.iter().any(is_block)
            || (is_edge && is_block(&spot.node) && content.iter().any(is_block))
            || had_space();
        if may_break && !elements::keeps_space(&lowercase_name(&spot.node)) {
            self.xml.layout(out, &spot.node, from);
        }
    }

    /// Whether an element had no end tag, and can still do without.
    fn omits_end(&self, node: &Node) -> bool {
        let spot = || own_spot(node);
        let ends_with_break = |last: &Node| {
            let text = last.label().text();
            last.symbol().is_none() && text[text.trim_end_matches(SPACE).len()..].contains('\n')
        };
        self.details.is_some_and(|it| it.unclosed.contains(&node.place()))
            && self.old_spelling(&spot(), "<", &node.label().text()).is_some()
            && !node
                .children()
                .last()
                .is_some_and(|last| ends_with_break(last) && !self.source(&spot()).ends_with(SPACE))
    }

    /// The child before a gap, if it has no end tag and what now follows it does not end it.
    fn needs_end_tag<'n>(&self, children: &'n [Node], from: usize) -> Option<&'n Node> {
        let open = children.get(from.checked_sub(1)?).filter(|it| self.omits_end(it))?;
        let is_layout = |it: &&Node| {
            let text = it.label().text();
            it.symbol().is_none() && text.contains('\n') && text.trim_matches(SPACE).is_empty()
        };
        let next = children[from..].iter().find(|it| !is_layout(it))?;
        let ends = |name: &str| {
            elements::ended_by(&lowercase_name(next)).any(|rule| rule.ended.contains(&name))
        };
        let is_element = next.symbol().is_some() && !next.label().text().starts_with('#');
        // In a page that needs repairs, a tag may end more than the rules say. So it is also enough
        // that the same tag followed the element in the file.
        let followed = self
            .text
            .get(open.place().range().end..next.place().range().start)
            .is_some_and(|it| it.trim().is_empty());
        let is_as_it_was =
            followed && self.old_spelling(&own_spot(next), "<", &next.label().text()).is_some();
        let is_ended = is_element && (ends(&lowercase_name(open)) || is_as_it_was);
        (!is_ended).then_some(open)
    }

    fn text(&self, out: &mut Draft, spot: &Spot) -> Result<(), String> {
        let text = spot.node.label().text();
        match spot.role {
            _ if spot.is_root => return Err("as HTML, whose root is an element".into()),
            Role::Raw => out.push_str(&text),
            Role::Quoted(quote) => escape(out, &text, self.source(spot), Some(quote), self.saved),
            _ => escape(out, &text, self.source(spot), None, self.saved),
        }
        why_unwritable(&text).map_or(Ok(()), Err)
    }
}

impl Style for HtmlStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, name) = (&spot.node, spot.node.label().text());
        if node.symbol().is_none() || (spot.role != Role::Plain && node.arity() == 0) {
            self.text(out, spot)
        } else if spot.is_root && is_document(node) {
            if from == 0 && node.children().iter().any(Node::is_attribute) {
                return Err("as HTML: only an element has attributes".into());
            }
            if (1..node.arity()).contains(&from) {
                self.between(out, spot, from);
            }
            Ok(())
        } else if let Some(attribute) = name.strip_prefix('@').filter(|_| !spot.is_root) {
            self.attribute(out, spot, attribute, from)
        } else if name.starts_with('#') {
            markup(node, &name).map(|pieces| out.push_str(pieces[from]))
        } else {
            self.element(out, spot, from)
        }
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Children
    }

    /// An old gap is kept only if the quotes, the omitted end tags and the line break after `<pre>`
    /// stay the same, since those depend on more than the children's labels. Raw text that fails
    /// its check loses its first gap, so that writing it reports the error.
    fn keeps_gap(
        &self,
        (new, from): (&Spot, usize),
        (old, old_from): (&Spot, usize),
        _: &str,
    ) -> bool {
        let features = |spot: &Spot, from: usize| {
            let (node, next) = (&spot.node, spot.node.children().get(from));
            let name = lowercase_name(node);
            (
                node.is_attribute().then(|| self.quote(spot)),
                self.needs_end_tag(node.children(), from).is_some(),
                next.is_none() && self.omits_end(node),
                elements::keeps_space(&name)
                    && next.is_some_and(|it| it.label().text().starts_with('\n')),
            )
        };
        features(new, from) == features(old, old_from) && (from > 0 || check_raw(&new.node).is_ok())
    }

    fn role(&self, parent: &Spot, offset: usize) -> Role {
        let name = lowercase_name(&parent.node);
        match name.bytes().next() {
            Some(b'@') => Role::Quoted(self.quote(parent).unwrap_or(BARE)),
            Some(b'#') if !is_document(&parent.node) => Role::Raw,
            _ if elements::is_raw(&name)
                && !parent.node.children().get(offset).is_some_and(Node::is_attribute) =>
            {
                Role::Raw
            }
            _ => Role::Plain,
        }
    }

    fn reordered(&self, node: &Node) -> Option<Node> {
        self.xml.reordered(node)
    }

    /// The reader gives names in lowercase, decodes entities, joins neighbouring texts, and drops a
    /// `#document` around a lone element.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node = Some(&spot.node).filter(|it| it.symbol().is_some())?;
        let children = node.children().iter().map(|child| match child.children() {
            [name] if &*child.label().text() == ENTITY => {
                let text = tokens::decoded(&format!("&{};", name.label().text()));
                Node::leaf(Label::String(text.as_str().into()), child.place())
            }
            _ => child.clone(),
        });
        let name = lowercase_name(node);
        let holds_text = name.starts_with(['@', '#']) && !is_document(node);
        let node =
            self.xml.merged(&Node::new(Label::symbol(&name), node.place(), children), holds_text);
        if !(spot.is_root && is_document(&node)) {
            return Some(node);
        }
        let root = root_of(node.children().to_vec(), node.place());
        if !is_document(&root) {
            return self.as_read(&Spot { node: root, ..spot.clone() });
        }
        // Space at either end of the file is ignored.
        let trimmed = root.children().iter().enumerate().map(|(at, child)| {
            let text = child.label().text();
            let text = if at == 0 { text.trim_start_matches(SPACE) } else { &text };
            let text = if at + 1 == root.arity() { text.trim_end_matches(SPACE) } else { text };
            if child.symbol().is_some() {
                child.clone()
            } else {
                Node::leaf(Label::String(text.into()), child.place())
            }
        });
        Some(root.with_children(trimmed))
    }

    /// Line breaks are part of a value only in text, and everywhere inside an element such as
    /// `pre`.
    fn has_fixed_lines(&self, node: &Node) -> bool {
        (node.arity() == 0 && node.symbol().is_none())
            || elements::keeps_space(&node.label().text())
    }
}

/// The spot of a node that stands for its own old text, for looking up how that was spelled.
fn own_spot(node: &Node) -> Spot {
    Spot::child(node.clone(), Role::Plain)
}
