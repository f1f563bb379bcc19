//! Chooses how each value is written: in which of YAML's styles, with which properties, and at which
//! column. All of it follows the old value that the node stands for, if there is one.

use rustc_hash::FxHashSet;

use super::aliases::anchored;
use super::details::Details;
use super::margins::{self, Lead, least_indentation, line_before};
use super::{is_alias, schema};
use crate::formats::data::Labels;
use crate::formats::is_document;
use crate::formats::writing::{Role, Spot};
use crate::tree::{Label, Node, Place};

pub struct Forms<'a> {
    text: &'a str,
    details: &'a Details,
    labels: Labels,
    /// A tree that is written anew has no anchors.
    is_editing: bool,
    /// The places with properties that some node of the new tree has. No other gets those.
    taken: FxHashSet<Place>,
}

/// The ways in which a value is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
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

impl<'a> Forms<'a> {
    pub fn new(text: &'a str, details: &'a Details, edit: Option<&Node>) -> Forms<'a> {
        let wanted = edit.filter(|_| !details.properties.is_empty());
        let taken = wanted.into_iter().flat_map(|it| anchored(it, details).into_keys()).collect();
        Forms { text, details, labels: Labels::default(), is_editing: edit.is_some(), taken }
    }

    /// The place of the old value that a node stands for, even if it comes from another role.
    pub fn source(&self, spot: &Spot) -> Place {
        let place = if spot.source.is_known() { spot.source } else { spot.node.place() };
        if self.text.is_empty() { Place::default() } else { place }
    }

    /// The text of that value, after its properties.
    pub fn old(&self, spot: &Spot) -> &'a str {
        let place = self.source(spot);
        let start = self.details.properties_at(place).map_or(place.range().start, |it| it.content);
        self.text.get(start..place.range().end).unwrap_or_default()
    }

    /// The text of the neighbour that a new node is to look like.
    pub fn like(&self, spot: &Spot) -> &'a str {
        self.text
            .get(spot.like.range())
            .filter(|_| !self.source(spot).is_known())
            .unwrap_or_default()
    }

    /// An offset in the file whose habits a node is to follow.
    pub fn near(&self, spot: &Spot) -> usize {
        [self.source(spot), spot.like]
            .into_iter()
            .find(|it| it.is_known())
            .unwrap_or_default()
            .range()
            .end
    }

    /// Whether a sign stands before a place on its line.
    pub fn follows(&self, place: Place, sign: &str) -> bool {
        self.text[..place.range().start].trim_end_matches(' ').ends_with(sign)
    }

    pub fn form(&self, spot: &Spot) -> Form {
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
    pub fn properties(&self, spot: &Spot) -> Vec<&'a str> {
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
    pub fn opening(&self, parent: &Spot, from: usize) -> Option<Form> {
        let child = parent.node.children().get(from)?;
        let spot = Spot::of(child.clone(), self.role(parent), false);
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

    /// The role of a node's children.
    pub fn role(&self, parent: &Spot) -> Role {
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

    /// The columns for a node's later lines, as [`Style::columns`](crate::formats::writing::Style::columns) wants them.
    pub fn columns(&self, spot: &Spot, lead: Lead) -> [usize; 2] {
        let unit = self.details.unit(self.near(spot));
        if spot.role.is_key()
            || is_document(&spot.node)
            || (spot.node.symbol().is_none() && spot.node.arity() > 0)
        {
            return [lead.indentation; 2];
        }
        match self.form(spot) {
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
        }
    }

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
        (margin.len() + to).checked_sub(from)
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
