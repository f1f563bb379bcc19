//! A tree to YAML.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::details::Details;
use super::margins::{self, Lead, least_indentation, line_before};
use super::read::repeated;
use super::strings::{self, Spelling};
use super::{MERGE, is_alias, schema};
use crate::formats::data::{Labels, bad_key, portable};
use crate::formats::is_document;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style};
use crate::tree::{Label, Node, Place};

const VALUES: &str =
    "as YAML, whose values are `object(..)`, `array(..)`, numbers, strings, booleans and null";
/// The longest key that may stand without a `?`, less room for its quotes and escapes.
const SIMPLE_KEY: usize = 1_000;

pub struct YamlStyle<'a> {
    /// The file that the tree came from, or the empty text.
    text: &'a str,
    details: &'a Details,
    labels: Labels,
    /// Whether that file is being edited. A tree that is written anew has no anchors.
    pub is_editing: bool,
    /// The identities of the strings that must stand on one line.
    pub unbroken: FxHashSet<usize>,
    /// The places with properties that some node of the new tree has. No other gets those.
    pub taken: FxHashSet<Place>,
}

/// The ways in which a value is written.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// A null with no text.
    Nothing,
    Scalar,
    /// In brackets, which YAML calls flow style.
    Flow,
    /// A mapping with one key and no braces, in a flow sequence.
    Pair,
    BlockMapping,
    BlockSequence,
}

impl<'a> YamlStyle<'a> {
    pub fn new(text: &'a str, details: &'a Details) -> YamlStyle<'a> {
        let (labels, unbroken, taken) = Default::default();
        YamlStyle { text, details, labels, is_editing: false, unbroken, taken }
    }

    /// The place of the old value that a node stands for, even if it comes from another role.
    fn source(&self, spot: &Spot) -> Place {
        let place = if spot.source.is_known() { spot.source } else { spot.node.place() };
        if self.text.is_empty() { Place::default() } else { place }
    }

    /// The text of that value, after its properties.
    fn old(&self, spot: &Spot) -> &'a str {
        let place = self.source(spot);
        let start = self.details.properties_at(place).map_or(place.range().start, |it| it.content);
        self.text.get(start..place.range().end).unwrap_or_default()
    }

    /// The text of the neighbour that a new node is to look like.
    fn like(&self, spot: &Spot) -> &'a str {
        self.text
            .get(spot.like.range())
            .filter(|_| !self.source(spot).is_known())
            .unwrap_or_default()
    }

    /// An offset in the file whose habits a node is to follow.
    fn near(&self, spot: &Spot) -> usize {
        [self.source(spot), spot.like]
            .into_iter()
            .find(|it| it.is_known())
            .unwrap_or_default()
            .range()
            .end
    }

    /// Whether a sign stands before a place on its line.
    fn follows(&self, place: Place, sign: &str) -> bool {
        self.text[..place.range().start].trim_end_matches(' ').ends_with(sign)
    }

    fn form(&self, spot: &Spot) -> Form {
        let (node, source, old) = (&spot.node, self.source(spot), self.old(spot));
        let is_object = self.labels.is_object(node);
        if node.symbol().is_none() || is_alias(node) {
            let is_empty = node.key() == Label::NULL && source.is_known() && old.is_empty();
            return if is_empty && (self.is_editing || !spot.is_root) {
                Form::Nothing
            } else {
                Form::Scalar
            };
        }
        let is_braceless = source.is_known() && self.details.braceless.contains(&source.start);
        // An empty collection has brackets whether its author likes them or not.
        let holds_scalars =
            || [0, node.arity() - 1].iter().all(|at| node.children()[*at].symbol().is_none());
        let was_flow =
            || old.starts_with(['[', '{']) && !is_braceless && (old.len() > 2 || holds_scalars());
        let is_like_flow = || {
            self.like(spot).starts_with(['[', '{'])
                && self.like(spot).len() > 2
                && self.follows(spot.like, "-")
        };
        match spot.role {
            Role::Bracketed if is_braceless && is_object && node.arity() == 1 => Form::Pair,
            Role::Bracketed => Form::Flow,
            _ if node.arity() == 0 || was_flow() || is_like_flow() => Form::Flow,
            _ if is_object => Form::BlockMapping,
            _ => Form::BlockSequence,
        }
    }

    /// The old value's anchor and tag, as far as they suit the node that stands for it.
    fn properties(&self, spot: &Spot) -> Vec<&'a str> {
        let source = self.source(spot);
        let Some(found) = self.details.properties_at(source).filter(|_| source.is_known()) else {
            return Vec::new();
        };
        let is_elsewhere = (spot.node.place() != source && self.taken.contains(&source))
            || wraps(&spot.node, source);
        if is_alias(&spot.node) || is_document(&spot.node) || is_elsewhere {
            return Vec::new();
        }
        let kind = match spot.node.label().plain() {
            Label::Number(number) if number.fract() == 0.0 => "int",
            Label::Number(_) => "float",
            Label::Boolean(_) => "bool",
            Label::Null => "null",
            Label::String(_) => "str",
            _ if self.labels.is_object(&spot.node) => "map",
            _ => "seq",
        };
        let mut ranges = [&found.anchor, &found.tag];
        ranges.sort_by_key(|it| it.start);
        let is_kept = |it: &&str| match it.chars().next() {
            Some('!') => schema::suits(it, kind),
            anchor => anchor.is_some() && self.is_editing,
        };
        ranges.into_iter().map(|it| &self.text[it.clone()]).filter(is_kept).collect()
    }

    /// How the text of the child after a gap starts. Properties start like a scalar.
    fn opening(&self, parent: &Spot, from: usize) -> Option<Form> {
        let child = parent.node.children().get(from)?;
        let spot = Spot::of(child.clone(), self.role(parent, from), false);
        let spot =
            if child.place().is_known() { spot } else { Spot { source: parent.next, ..spot } };
        Some(match self.form(&spot) {
            Form::Flow | Form::Pair => Form::Scalar,
            form => {
                if self.properties(&spot).is_empty() {
                    form
                } else {
                    Form::Scalar
                }
            }
        })
    }

    fn key(&self, out: &mut Draft, spot: &Spot) {
        let (name, value) = (spot.node.label().text(), &spot.node.children()[0]);
        let source = self.text.get(self.source(spot).range()).unwrap_or_default();
        let (properties, old) = source.split_at(source.len() - past_properties(source).len());
        let (start, near) = (out.len(), self.near(spot));
        out.push_str(if self.is_editing { properties } else { "" });
        let is_merge =
            &*name == MERGE && (is_alias(value) || value.children().iter().any(is_alias));
        let was_plain = old.strip_prefix(&*name).is_some_and(|rest| {
            let rest = rest.trim_start_matches(' ');
            rest.strip_prefix(':')
                .is_some_and(|it| it.chars().next().is_none_or(char::is_whitespace))
        });
        // A key that was in a block may not be fit for brackets.
        if is_merge || (was_plain && spot.source.is_known() && !name.contains('\n')) {
            out.push_str(&name);
        } else {
            let old = if old.starts_with(['"', '\'']) { &old[..1] } else { "" };
            strings::write(out, &name, Spelling { old, may_break: false, ..self.spelling(spot) });
        }
        if out.len() - start > SIMPLE_KEY {
            out.insert_str(start, "? ");
            if spot.role == Role::Key { out.new_line(Indent::Own) } else { out.push(' ') }
        }
        out.push(':');
        let unit = self.details.unit(near);
        let indent = match self.opening(spot, 0) {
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

    fn spelling(&self, spot: &Spot) -> Spelling<'a> {
        let like = self.like(spot).chars().next().filter(|it| "\"'".contains(*it));
        let like = like.filter(|_| !self.follows(spot.like, ":"));
        Spelling {
            old: self.old(spot),
            quote: like.unwrap_or(if self.details.single_quotes > 0 { '\'' } else { '"' }),
            is_quoted: like.is_some(),
            is_bracketed: matches!(spot.role, Role::Bracketed | Role::BracketedKey),
            may_break: !self.unbroken.contains(&spot.node.identity()),
        }
    }

    fn scalar(&self, out: &mut Draft, spot: &Spot) {
        let (label, old) = (spot.node.label(), self.old(spot));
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

    fn flow(&self, out: &mut Draft, spot: &Spot, from: usize) {
        let [open, close] = if self.labels.is_object(&spot.node) { ['{', '}'] } else { ['[', ']'] };
        let (arity, is_broken) =
            (spot.node.arity(), self.is_editing && spot.role == Role::Bracketed);
        let is_broken = is_broken || (self.is_editing && self.starts_broken(spot));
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
        if open == '[' && self.opening(spot, from) == Some(Form::Nothing) {
            out.push_str("null");
        }
    }

    /// Whether the old collection has a line break after its opening bracket.
    fn starts_broken(&self, spot: &Spot) -> bool {
        let inside = self.old(spot).strip_prefix(['[', '{']).unwrap_or_default();
        inside.trim_start_matches(' ').starts_with(['\n', '#'])
    }

    fn block(&self, out: &mut Draft, spot: &Spot, from: usize, has_properties: bool) {
        if from == spot.node.arity() {
            return;
        }
        let follows_marker =
            self.is_editing && spot.is_root && self.follows(self.source(spot), "---");
        if from > 0 || has_properties || follows_marker {
            out.new_line(Indent::Own);
        }
        match self.opening(spot, from).filter(|_| !self.labels.is_object(&spot.node)) {
            Some(Form::Nothing) => out.push('-'),
            Some(_) => {
                let width = self.details.dash_width.near(self.near(spot)).unwrap_or(2);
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
                let has_marker =
                    || self.text[..self.source(spot).range().start].trim_end().ends_with("---");
                if from == 0 && self.opening(spot, 0) == Some(Form::Nothing) && !has_marker() {
                    out.push_str("null");
                } else if from > 0 && from < node.arity() {
                    out.push_str("\n---");
                    if self.opening(spot, from) != Some(Form::Nothing) {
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
                let form = self.form(spot);
                let is_block = matches!(form, Form::BlockMapping | Form::BlockSequence);
                let properties =
                    if from == 0 || is_block { self.properties(spot) } else { Vec::new() };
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

    /// A key's gap suits only a value that starts as its old one did.
    fn keeps_gap(&self, new: (&Spot, usize), old: (&Spot, usize), _: &str) -> bool {
        let [new_start, old_start] = [new, old].map(|(spot, from)| {
            let has_dash = !spot.role.is_key() && !is_document(&spot.node);
            let is_plain = |form: &Form| has_dash && *form != Form::Nothing;
            let is_object = !spot.role.is_key() && self.labels.is_object(&spot.node);
            (!is_object).then(|| self.opening(spot, from).filter(|it| !is_plain(it)))
        });
        new_start == old_start
            && (new.1 > 0
                || new.0.role.is_key()
                || self.properties(new.0) == self.properties(old.0))
    }

    fn role(&self, parent: &Spot, _: usize) -> Role {
        let is_flow =
            || !is_document(&parent.node) && matches!(self.form(parent), Form::Flow | Form::Pair);
        match (parent.role, self.labels.is_object(&parent.node)) {
            (Role::Key, _) => Role::Plain,
            (Role::BracketedKey, _) => Role::Bracketed,
            (_, true) => {
                if is_flow() {
                    Role::BracketedKey
                } else {
                    Role::Key
                }
            }
            _ if is_alias(&parent.node) => Role::Raw,
            _ => {
                if is_flow() {
                    Role::Bracketed
                } else {
                    Role::Plain
                }
            }
        }
    }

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

    /// A block scalar may have a comment after its header.
    fn has_fixed_lines(&self, node: &Node) -> bool {
        node.key() == Label::STRING
            && !self.old(&Spot::of(node.clone(), Role::Plain, false)).starts_with(['|', '>'])
    }

    fn moved_margins<'t>(&self, lines: [&'t str; 2], node: &Node) -> [Cow<'t, str>; 2] {
        let place = node.place().range();
        margins::moved(
            &self.text[place.clone()],
            node.symbol().is_some(),
            lines.map(Lead::of),
            self.details.unit(place.end),
        )
    }

    fn columns(&self, spot: &Spot, line: &str) -> Option<[usize; 2]> {
        let (lead, unit) = (Lead::of(line), self.details.unit(self.near(spot)));
        if spot.role.is_key()
            || is_document(&spot.node)
            || (spot.node.symbol().is_none() && spot.node.arity() > 0)
        {
            return Some([lead.indentation; 2]);
        }
        Some(match self.form(spot) {
            form @ (Form::BlockMapping | Form::BlockSequence) => {
                let usual = if lead.has_key && !spot.is_root {
                    lead.margin(unit)
                } else {
                    lead.indentation
                };
                [self.column_after_properties(spot, form, lead).unwrap_or(usual); 2]
            }
            Form::Flow | Form::Pair => [lead.indentation, lead.indentation + unit],
            Form::Scalar | Form::Nothing => {
                let margin = self.old_margin(spot, lead).unwrap_or(lead.margin(unit));
                [lead.parent.unwrap_or(margin), margin]
            }
        })
    }
}

impl YamlStyle<'_> {
    /// The column of an old block's entries, if they are on the lines after its properties.
    fn column_after_properties(&self, spot: &Spot, form: Form, lead: Lead) -> Option<usize> {
        let (place, old) = (self.source(spot).range(), self.old(spot));
        let margin = line_before(self.text, self.details.properties_at(self.source(spot))?.content);
        let was_sequence = old.strip_prefix('-').is_some_and(|it| it.starts_with([' ', '\n']));
        if self.properties(spot).is_empty()
            || !margin.trim().is_empty()
            || was_sequence != (form == Form::BlockSequence)
        {
            return None;
        }
        let leads = [Lead::of(line_before(self.text, place.start)), lead];
        let [from, to] =
            margins::moved(&self.text[place.clone()], true, leads, self.details.unit(place.end));
        (margin.len() + to.len()).checked_sub(from.len())
    }

    /// The column for a scalar's later lines that is as far from its key or dash as the old one's.
    fn old_margin(&self, spot: &Spot, lead: Lead) -> Option<usize> {
        let old = self.old(spot);
        let least = least_indentation(old, false)?;
        let old_lead = Lead::of(line_before(self.text, self.source(spot).range().start));
        let (old_parent, parent) = (old_lead.parent.unwrap_or(0), lead.parent.unwrap_or(0));
        let step = margins::stated_indentation(old).unwrap_or(least.saturating_sub(old_parent));
        (step > 0 && old_lead.parent.is_some() == lead.parent.is_some()).then_some(parent + step)
    }
}

/// Whether a new node has the old one at this place below it, which then keeps its properties.
fn wraps(node: &Node, place: Place) -> bool {
    let mut pending = Vec::from_iter(node.children());
    while let Some(inner) = pending.pop() {
        if inner.place() == place {
            return true;
        }
        pending.extend(inner.children().iter().filter(|_| !inner.place().is_known()));
    }
    false
}

/// A key's text after its anchor and tag.
fn past_properties(mut text: &str) -> &str {
    while let Some((_, rest)) = text.split_once(' ').filter(|_| text.starts_with(['&', '!'])) {
        text = rest.trim_start_matches(' ');
    }
    text
}
