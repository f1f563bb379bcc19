//! Writes a tree as YAML. `forms.rs` chooses the form of each value, and this file writes its text.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::details::Details;
use super::forms::{Form, Forms};
use super::margins::{self, LinePrefix};
use super::read::repeated;
use super::strings::{self, Spelling};
use super::{MERGE, is_alias, schema};
use crate::formats::data::{Labels, bad_key, portable};
use crate::formats::is_document;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style};
use crate::tree::{Label, Node};

const VALUES: &str =
    "as YAML, whose values are `object(..)`, `array(..)`, numbers, strings, booleans and null";
/// The longest key that may stand without a `?`, less room for its quotes and escapes.
const MAX_SIMPLE_KEY: usize = 1_000;

pub struct YamlStyle<'a> {
    forms: Forms<'a>,
    text: &'a str,
    details: &'a Details,
    labels: Labels,
    is_editing: bool,
    /// The identities of the strings that must be written on one line, because they did not read
    /// back otherwise.
    pub unbroken: FxHashSet<usize>,
}

impl<'a> YamlStyle<'a> {
    /// `text` is the text of the file that the tree came from, or empty. `new_tree` is given if
    /// that file is being edited.
    pub fn new(text: &'a str, details: &'a Details, new_tree: Option<&Node>) -> YamlStyle<'a> {
        YamlStyle {
            forms: Forms::new(text, details, new_tree),
            text,
            details,
            labels: Labels::default(),
            is_editing: new_tree.is_some(),
            unbroken: FxHashSet::default(),
        }
    }

    /// Writes a key, its colon, and the space or the line break before its value.
    fn key(&self, out: &mut Draft, spot: &Spot) {
        let (name, value) = (spot.node.label().text(), &spot.node.children()[0]);
        let source = self.text.get(self.forms.source(spot).range()).unwrap_or_default();
        let (properties, old) = source.split_at(source.len() - past_properties(source).len());
        let (start, near) = (out.len(), self.forms.near(spot));
        out.push_str(if self.is_editing { properties } else { "" });
        let is_merge =
            &*name == MERGE && (is_alias(value) || value.children().iter().any(is_alias));
        let was_plain = old.strip_prefix(&*name).is_some_and(|rest| {
            let rest = rest.trim_start_matches(' ');
            rest.strip_prefix(':')
                .is_some_and(|it| it.chars().next().is_none_or(char::is_whitespace))
        });
        // A plain key stays plain only if it has kept its role, since one from a block may need
        // quotes inside brackets. The editor clears `source` when the role changes.
        if is_merge || (was_plain && spot.source.is_known() && !name.contains('\n')) {
            out.push_str(&name);
        } else {
            let old = if old.starts_with(['"', '\'']) { &old[..1] } else { "" };
            strings::write(out, &name, Spelling { old, may_break: false, ..self.spelling(spot) });
        }
        if out.len() - start > MAX_SIMPLE_KEY {
            out.insert_str(start, "? ");
            if spot.role == Role::Key { out.new_line(Indent::Own) } else { out.push(' ') }
        }
        out.push(':');
        let unit = self.details.unit(near);
        let indent = match self.forms.opening(spot, 0) {
            Some(Form::BlockMapping) => unit,
            Some(Form::BlockSequence) => self.details.sequence_indent.near(near).unwrap_or(unit),
            // Not every reader takes `{a:}`.
            Some(Form::Nothing) if spot.role == Role::BracketedKey && !spot.source.is_known() => {
                return out.push_str(" null");
            }
            Some(Form::Nothing) => return,
            _ => {
                out.push(' ');
                return out.deepen(unit);
            }
        };
        out.new_line(Indent::Own);
        out.hang(&" ".repeat(indent));
    }

    /// How to spell a string. A new one takes the quotes of a neighbouring item, and otherwise uses
    /// the kind that the file has more of, if it needs any.
    fn spelling(&self, spot: &Spot) -> Spelling<'a> {
        let like = self.forms.like(spot).chars().next().filter(|it| "\"'".contains(*it));
        let like = like.filter(|_| !self.forms.follows(spot.like, ":"));
        Spelling {
            old: self.forms.old(spot),
            quote: like.unwrap_or(if self.details.single_quotes > 0 { '\'' } else { '"' }),
            prefers_quotes: like.is_some(),
            is_bracketed: matches!(spot.role, Role::Bracketed | Role::BracketedKey),
            may_break: !self.unbroken.contains(&spot.node.identity()),
        }
    }

    fn scalar(&self, out: &mut Draft, spot: &Spot) {
        let (label, old) = (spot.node.label(), self.forms.old(spot));
        match label.plain() {
            Label::String(text) => strings::write(out, text, self.spelling(spot)),
            _ if !old.is_empty() && schema::literal(old).as_ref() == Some(label) => {
                out.push_str(old)
            }
            Label::Number(number) => out.push_str(&portable(label).unwrap_or_else(|| {
                let infinity = if *number < 0.0 { "-.inf" } else { ".inf" };
                if number.is_nan() { ".nan" } else { infinity }.into()
            })),
            _ => out.push_str(&label.text()),
        }
    }

    /// Writes the piece of a flow collection that follows `from` children.
    fn flow(&self, out: &mut Draft, spot: &Spot, from: usize) {
        let [open, close] = if self.labels.is_object(&spot.node) { ['{', '}'] } else { ['[', ']'] };
        let arity = spot.node.arity();
        let is_broken =
            self.is_editing && (spot.role == Role::Bracketed || self.starts_broken(spot));
        let space = |out: &mut Draft, indent, flat| {
            if is_broken { out.new_line_or(indent, flat) } else { out.push_str(flat) }
        };
        out.extend((from == 0).then_some(open));
        if from == arity {
            if arity > 0 {
                space(out, Indent::Own, "");
            }
            return out.push(close);
        }
        out.extend((from > 0).then_some(','));
        space(out, Indent::Child, if from == 0 { "" } else { " " });
        if open == '[' && self.forms.opening(spot, from) == Some(Form::Nothing) {
            out.push_str("null");
        }
    }

    /// Whether the old collection has a line break after its opening bracket.
    fn starts_broken(&self, spot: &Spot) -> bool {
        let inside = self.forms.old(spot).strip_prefix(['[', '{']).unwrap_or_default();
        inside.trim_start_matches(' ').starts_with(['\n', '#'])
    }

    /// Writes the piece of a block collection that follows `from` children: a line break, and in a
    /// sequence a dash.
    fn block(&self, out: &mut Draft, spot: &Spot, from: usize, has_properties: bool) {
        if from == spot.node.arity() {
            return;
        }
        let follows_marker =
            self.is_editing && spot.is_root && self.forms.follows(self.forms.source(spot), "---");
        if from > 0 || has_properties || follows_marker {
            out.new_line(Indent::Own);
        }
        match self.forms.opening(spot, from).filter(|_| !self.labels.is_object(&spot.node)) {
            Some(Form::Nothing) => out.push('-'),
            Some(_) => {
                let width = self.details.dash_width.near(self.forms.near(spot)).unwrap_or(2);
                out.hang(&format!("{:width$}", "-"));
            }
            None => {}
        }
    }
}

impl Style for YamlStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let node = &spot.node;
        match spot.role {
            role if role.is_key() && node.arity() != 1 => return Err(bad_key("YAML")),
            role if role.is_key() && from == 0 => self.key(out, spot),
            role if role.is_key() => {}
            Role::Raw => out.push_str(&node.label().text()),
            _ if spot.is_root && is_document(node) => {
                let has_marker = || {
                    self.text[..self.forms.source(spot).range().start].trim_end().ends_with("---")
                };
                if from == 0 && self.forms.opening(spot, 0) == Some(Form::Nothing) && !has_marker()
                {
                    out.push_str("null");
                } else if from > 0 && from < node.arity() {
                    out.push_str("\n---");
                    if self.forms.opening(spot, from) != Some(Form::Nothing) {
                        out.new_line(Indent::Own);
                    }
                }
            }
            _ if is_alias(node) && self.is_editing => out.extend((from == 0).then_some('*')),
            _ if node.symbol().is_some()
                && !self.labels.is_object(node)
                && !self.labels.is_array(node) =>
            {
                return Err(VALUES.into());
            }
            _ if from == 0
                && !self.is_editing
                && self.labels.is_object(node)
                && repeated(node.children()).is_some() =>
            {
                return Err("as YAML, where a mapping has each key once".into());
            }
            _ => {
                let form = self.forms.form(spot);
                let is_block = matches!(form, Form::BlockMapping | Form::BlockSequence);
                let properties =
                    if from == 0 || is_block { self.forms.properties(spot) } else { Vec::new() };
                if from == 0 && !properties.is_empty() {
                    out.push_str(&properties.join(" "));
                    out.extend((!is_block && form != Form::Nothing).then_some(' '));
                }
                match form {
                    Form::Nothing | Form::Pair => {}
                    Form::Scalar => self.scalar(out, spot),
                    Form::Flow => self.flow(out, spot, from),
                    _ => self.block(out, spot, from, !properties.is_empty()),
                }
            }
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Children
    }

    /// The gap after a key suits only a value that starts in the same form as the old one, and the
    /// gap with a dash only an item that is empty if the old one was. A value's first gap must also
    /// have the same properties.
    fn keeps_gap(
        &self,
        (new, from): (&Spot, usize),
        (old, old_from): (&Spot, usize),
        _: &str,
    ) -> bool {
        let [new_start, old_start] = [(new, from), (old, old_from)].map(|(spot, from)| {
            let has_dash = !spot.role.is_key() && !is_document(&spot.node);
            let is_plain = |form: &Form| has_dash && *form != Form::Nothing;
            let is_object = !spot.role.is_key() && self.labels.is_object(&spot.node);
            (!is_object).then(|| self.forms.opening(spot, from).filter(|it| !is_plain(it)))
        });
        new_start == old_start
            && (from > 0
                || new.role.is_key()
                || self.forms.properties(new) == self.forms.properties(old))
    }

    fn role(&self, parent: &Spot, _: usize) -> Role {
        self.forms.role(parent)
    }

    /// A document of one value is read as that value, an empty one as null, and a walk's own list
    /// as an array.
    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node = match spot.node.children() {
            [only] if spot.is_root && is_document(&spot.node) => only,
            [] if spot.is_root && is_document(&spot.node) => &Node::leaf(Label::Null, spot.source),
            _ => &spot.node,
        };
        Some(match !spot.role.is_key() && self.labels.is_array(node) {
            true => Node::new(
                Label::Symbol(self.labels.array),
                node.place(),
                node.children().iter().cloned(),
            ),
            false => node.clone(),
        })
    }

    fn minds_line_breaks(&self) -> bool {
        true
    }

    fn minds_indentation(&self) -> bool {
        true
    }

    /// No comment can be put on a line of a string, except after the header of a block scalar.
    fn has_fixed_lines(&self, node: &Node) -> bool {
        node.key() == Label::STRING
            && !self.forms.old(&Spot::child(node.clone(), Role::Plain)).starts_with(['|', '>'])
    }

    fn moved_margins<'t>(&self, lines: [&'t str; 2], node: &Node) -> [Cow<'t, str>; 2] {
        let place = node.place().range();
        let (unit, is_collection) = (self.details.unit(place.end), node.symbol().is_some());
        margins::moved(&self.text[place], is_collection, lines.map(LinePrefix::of), unit)
            .map(|width| " ".repeat(width).into())
    }

    fn columns(&self, spot: &Spot, line: &str) -> Option<[usize; 2]> {
        Some(self.forms.columns(spot, LinePrefix::of(line)))
    }
}

/// A key's text after its anchor and tag.
fn past_properties(mut text: &str) -> &str {
    while let Some((_, rest)) = text.split_once(' ').filter(|_| text.starts_with(['&', '!'])) {
        text = rest.trim_start_matches(' ');
    }
    text
}
