//! Chooses how each value is written: in which of YAML's styles, with which properties, and at
//! which column.
//!
//! Each choice follows the old value that the node stands for, if there is one. For example, a list
//! that replaces `[1, 2]` is written in brackets too, while a new list is usually a block with
//! dashes.

use rustc_hash::FxHashSet;

use super::aliases::nodes_with_properties;
use super::details::Details;
use super::margins::{self, LinePrefix, least_indentation, line_before};
use super::{is_alias, schema};
use crate::formats::data::Labels;
use crate::formats::is_document;
use crate::formats::writing::{Role, Spot};
use crate::tree::{Label, Node, Place};

pub struct Forms<'a> {
    /// The text of the YAML file that the tree came from, or the empty text.
    text: &'a str,
    details: &'a Details,
    labels: Labels,
    /// Whether that file is being edited. A tree that is written anew gets no anchors.
    is_editing: bool,
    /// The places of the old values with properties that are still in the new tree. Such a value
    /// keeps its properties, so a node that takes its old position does not get them.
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
    /// `new_tree` is given if the file is being edited.
    pub fn new(text: &'a str, details: &'a Details, new_tree: Option<&Node>) -> Forms<'a> {
        let wanted = new_tree.filter(|_| !details.properties.is_empty());
        let taken = wanted
            .into_iter()
            .flat_map(|it| nodes_with_properties(it, details).into_keys())
            .collect();
        Forms { text, details, labels: Labels::default(), is_editing: new_tree.is_some(), taken }
    }

    /// The place of the old value that a node stands for, even if that value had another role.
    pub fn source(&self, spot: &Spot) -> Place {
        let place = if spot.source.is_known() { spot.source } else { spot.node.place() };
        if self.text.is_empty() { Place::default() } else { place }
    }

    /// The text of the old value that a node stands for, without its properties.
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

    /// The offset in the file whose habits of indentation a node is to follow.
    pub fn near(&self, spot: &Spot) -> usize {
        [self.source(spot), spot.like]
            .into_iter()
            .find(|it| it.is_known())
            .unwrap_or_default()
            .range()
            .end
    }

    /// Whether `sign` stands right before a place, with at most spaces between.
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
        // An old `[]` or `{}` does not show that the author prefers brackets, since an empty
        // collection must have them. It stays in brackets only if its first and last children are
        // scalars.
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

    /// The form with which the text of the child after a gap starts. Brackets and properties count
    /// as [`Form::Scalar`], since they too can stand on the line of the key or the dash.
    pub fn opening(&self, parent: &Spot, from: usize) -> Option<Form> {
        let child = parent.node.children().get(from)?;
        let spot = Spot::child(child.clone(), self.role(parent));
        let spot =
            if child.place().is_known() { spot } else { Spot { source: parent.next, ..spot } };
        Some(match self.form(&spot) {
            Form::Flow | Form::Pair => Form::Scalar,
            form if self.properties(&spot).is_empty() => form,
            _ => Form::Scalar,
        })
    }

    /// The role of a node's children.
    pub fn role(&self, parent: &Spot) -> Role {
        let is_flow =
            || !is_document(&parent.node) && matches!(self.form(parent), Form::Flow | Form::Pair);
        match (parent.role, self.labels.is_object(&parent.node)) {
            (Role::Key, _) => Role::Plain,
            (Role::BracketedKey, _) => Role::Bracketed,
            (_, true) if is_flow() => Role::BracketedKey,
            (_, true) => Role::Key,
            _ if is_alias(&parent.node) => Role::Raw,
            _ if is_flow() => Role::Bracketed,
            _ => Role::Plain,
        }
    }

    /// The columns for the later lines of a node and of its children. See
    /// [`Style::columns`](crate::formats::writing::Style::columns).
    pub fn columns(&self, spot: &Spot, prefix: LinePrefix) -> [usize; 2] {
        let unit = self.details.unit(self.near(spot));
        if spot.role.is_key()
            || is_document(&spot.node)
            || (spot.node.symbol().is_none() && spot.node.arity() > 0)
        {
            return [prefix.indentation; 2];
        }
        match self.form(spot) {
            form @ (Form::BlockMapping | Form::BlockSequence) => {
                let usual = if prefix.has_key && !spot.is_root {
                    prefix.margin(unit)
                } else {
                    prefix.indentation
                };
                [self.column_after_properties(spot, form, prefix).unwrap_or(usual); 2]
            }
            Form::Flow | Form::Pair => [prefix.indentation, prefix.indentation + unit],
            Form::Scalar | Form::Nothing => {
                let margin = self.old_margin(spot, prefix).unwrap_or(prefix.margin(unit));
                [prefix.parent.unwrap_or(margin), margin]
            }
        }
    }

    /// The column of an old block's entries, if they are on the lines after its properties.
    fn column_after_properties(
        &self,
        spot: &Spot,
        form: Form,
        prefix: LinePrefix,
    ) -> Option<usize> {
        let (place, old) = (self.source(spot).range(), self.old(spot));
        let margin = line_before(self.text, self.details.properties_at(self.source(spot))?.content);
        let was_sequence = old.strip_prefix('-').is_some_and(|it| it.starts_with([' ', '\n']));
        if self.properties(spot).is_empty()
            || !margin.trim().is_empty()
            || was_sequence != (form == Form::BlockSequence)
        {
            return None;
        }
        let prefixes = [LinePrefix::of(line_before(self.text, place.start)), prefix];
        let [from, to] =
            margins::moved(&self.text[place.clone()], true, prefixes, self.details.unit(place.end));
        (margin.len() + to).checked_sub(from)
    }

    /// The column for a scalar's later lines that keeps them as far from its key or dash as those
    /// of the old scalar were.
    fn old_margin(&self, spot: &Spot, prefix: LinePrefix) -> Option<usize> {
        let old = self.old(spot);
        let least = least_indentation(old, false)?;
        let old_prefix = LinePrefix::of(line_before(self.text, self.source(spot).range().start));
        let (old_parent, parent) = (old_prefix.parent.unwrap_or(0), prefix.parent.unwrap_or(0));
        let step = margins::stated_indentation(old).unwrap_or(least.saturating_sub(old_parent));
        (step > 0 && old_prefix.parent.is_some() == prefix.parent.is_some())
            .then_some(parent + step)
    }
}

/// Whether a new node has the old value at this place as a descendant. That value then keeps its
/// properties.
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
