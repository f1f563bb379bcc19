//! Expands aliases and merge keys, for a format that has neither, or for a part of a file that may
//! lack the anchors.
//!
//! `{a: &x {k: 1}, b: {<<: *x}}` becomes `{a: {k: 1}, b: {k: 1}}`. Nested aliases can make a tree
//! grow exponentially, so the number of nodes is limited.

use rustc_hash::{FxHashMap, FxHashSet};

use super::details::Details;
use super::{MERGE, is_alias};
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::data::Labels;
use crate::limits;
use crate::tree::{Node, Place, deeper};

/// The tree with each alias replaced by its anchor's node, with any changes that the walk made to
/// that node.
pub fn expanded(tree: &Node, file: &File, details: &Details) -> Result<Node> {
    if details.anchors.is_empty() && !details.has_merges {
        return Ok(tree.clone());
    }
    let (labels, anchored) = (Labels::default(), nodes_with_properties(tree, details));
    let left = limits::EXPANDED_NODES + limits::EXPANDED_PER_BYTE * file.text.len();
    Expander { file, details, labels, anchored, done: FxHashMap::default(), left }.value(tree)
}

/// The nodes of a tree that have an anchor or a tag, by their places. If several nodes share a
/// place, the innermost is taken.
pub fn nodes_with_properties<'a>(tree: &'a Node, details: &Details) -> FxHashMap<Place, &'a Node> {
    let (mut found, mut seen, mut pending) =
        (FxHashMap::default(), FxHashSet::default(), vec![tree]);
    while let Some(node) = pending.pop() {
        if node.place().is_known() && details.properties_at(node.place()).is_some() {
            found.insert(node.place(), node);
        }
        if !node.is_shared() || seen.insert(node.identity()) {
            pending.extend(node.children());
        }
    }
    found
}

struct Expander<'a> {
    file: &'a File,
    details: &'a Details,
    labels: Labels,
    /// The nodes of the new tree that have properties, by their places.
    anchored: FxHashMap<Place, &'a Node>,
    /// For each anchored node, by its place, what it expands to and how many nodes that has. The
    /// entry is `None` during the expansion, which is how a cycle is found.
    done: FxHashMap<Place, Option<(Node, usize)>>,
    /// How many more nodes the tree may have, counting a shared one each time.
    left: usize,
}

impl Expander<'_> {
    fn value(&mut self, node: &Node) -> Result<Node> {
        self.spend(1, node)?;
        if is_alias(node) {
            return self.alias(node);
        }
        let is_object = self.labels.is_object(node);
        let mut children = Vec::with_capacity(node.arity());
        for child in node.children() {
            children.push(deeper(|| match child.children() {
                [value] if is_object => self.value(value).map(|it| child.with_child(0, it)),
                _ => self.value(child),
            })?);
        }
        Ok(node.with_children(if is_object { self.merged(children) } else { children }))
    }

    fn alias(&mut self, alias: &Node) -> Result<Node> {
        let name = alias.children()[0].label().text();
        let refusal =
            |message: String| Error::rejected(message).at(self.file, alias.place().range());
        let old = self.details.anchored(&name, alias.place());
        let old =
            old.ok_or_else(|| refusal(format!("there is no anchor `&{name}` for this alias")))?;
        match self.done.get(&old.place()).cloned() {
            Some(Some((node, size))) => self.spend(size, alias).map(|()| node),
            Some(None) => Err(refusal(format!(
                "`*{name}` is inside its own anchor, so it would expand without end"
            ))),
            None => {
                self.done.insert(old.place(), None);
                let left_before = self.left;
                let new = self.anchored.get(&old.place()).copied().filter(|it| !is_alias(it));
                let node = deeper(|| self.value(new.unwrap_or(old)))?;
                self.done.insert(old.place(), Some((node.clone(), left_before - self.left)));
                Ok(node)
            }
        }
    }

    /// An object's keys, with each `<<` replaced by the keys that it merges in. The object's own
    /// keys win over merged ones, and earlier merged ones over later.
    fn merged(&self, keys: Vec<Node>) -> Vec<Node> {
        if !keys.iter().any(|key| self.merge_sources(key).is_some()) {
            return keys;
        }
        let own = keys.iter().filter(|key| self.merge_sources(key).is_none());
        let (mut seen, mut merged) = (FxHashSet::from_iter(own.map(Node::key)), Vec::new());
        for key in &keys {
            match self.merge_sources(key) {
                Some(objects) => {
                    let offered = objects.iter().flat_map(Node::children);
                    merged.extend(offered.filter(|it| seen.insert(it.key())).cloned());
                }
                None => merged.push(key.clone()),
            }
        }
        merged
    }

    /// The objects whose keys are merged in, if this is a merge key. In quotes, `<<` is a key like
    /// any other.
    fn merge_sources<'n>(&self, key: &'n Node) -> Option<&'n [Node]> {
        let is_quoted =
            key.place().is_known() && self.file.text[key.place().range()].starts_with(['"', '\'']);
        let objects = match key.children() {
            _ if &*key.label().text() != MERGE || is_quoted => return None,
            [list] if self.labels.is_array(list) => list.children(),
            only => only,
        };
        objects.iter().all(|it| self.labels.is_object(it)).then_some(objects)
    }

    /// Counts nodes against the limit.
    fn spend(&mut self, nodes: usize, cause: &Node) -> Result<()> {
        self.left = self.left.checked_sub(nodes).ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                "the aliases expand to more than the limit of a million nodes",
            )
            .at(self.file, cause.place().range())
            .with_help("`--to yaml` and `--to term` keep them as aliases")
        })?;
        Ok(())
    }
}
