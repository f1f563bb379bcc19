//! Expands aliases and merge keys, for a format that has neither.

use rustc_hash::{FxHashMap, FxHashSet};

use super::details::Details;
use super::{MERGE, is_alias};
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::data::Labels;
use crate::formats::reading::pairs::deeper;
use crate::limits;
use crate::tree::{Node, Place};

/// The tree with each alias replaced by its anchor's node, as the walk has left that.
pub fn expanded(tree: &Node, file: &File, details: &Details) -> Result<Node> {
    if details.anchors.is_empty() && !details.has_merges {
        return Ok(tree.clone());
    }
    let (labels, anchored) = (Labels::default(), anchored(tree, details));
    let left = limits::EXPANDED_NODES + limits::EXPANDED_PER_BYTE * file.text.len();
    Expander { file, details, labels, anchored, done: FxHashMap::default(), left }.value(tree)
}

/// The nodes of a tree that have properties, by their places. Of several, it has the innermost.
pub fn anchored<'a>(tree: &'a Node, details: &Details) -> FxHashMap<Place, &'a Node> {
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
    anchored: FxHashMap<Place, &'a Node>,
    /// What each anchor expands to, and its number of nodes. None while it is being expanded.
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
        let fault = |message: String| Error::rejected(message).at(self.file, alias.place().range());
        let old = self.details.anchored(&name, alias.place());
        let old =
            old.ok_or_else(|| fault(format!("there is no anchor `&{name}` for this alias")))?;
        match self.done.get(&old.place()).cloned() {
            Some(Some((node, size))) => self.spend(size, alias).map(|()| node),
            Some(None) => Err(fault(format!(
                "`*{name}` is inside its own anchor, so it would expand without end"
            ))),
            None => {
                self.done.insert(old.place(), None);
                let (left, node) = (
                    self.left,
                    self.anchored.get(&old.place()).copied().filter(|it| !is_alias(it)),
                );
                let node = deeper(|| self.value(node.unwrap_or(old)))?;
                self.done.insert(old.place(), Some((node.clone(), left - self.left)));
                Ok(node)
            }
        }
    }

    /// An object's keys, with those that each `<<` lends in its place. Its own win, and then the first.
    fn merged(&self, keys: Vec<Node>) -> Vec<Node> {
        if !keys.iter().any(|key| self.lenders(key).is_some()) {
            return keys;
        }
        let own = keys.iter().filter(|key| self.lenders(key).is_none());
        let (mut seen, mut merged) = (FxHashSet::from_iter(own.map(Node::key)), Vec::new());
        for key in &keys {
            match self.lenders(key) {
                Some(objects) => {
                    let lent = objects.iter().flat_map(Node::children);
                    merged.extend(lent.filter(|it| seen.insert(it.key())).cloned());
                }
                None => merged.push(key.clone()),
            }
        }
        merged
    }

    /// The objects under a merge key. In quotes, `<<` is a key like any other.
    fn lenders<'n>(&self, key: &'n Node) -> Option<&'n [Node]> {
        let is_quoted =
            key.place().is_known() && self.file.text[key.place().range()].starts_with(['"', '\'']);
        let objects = match key.children() {
            _ if &*key.label().text() != MERGE || is_quoted => return None,
            [list] if self.labels.is_array(list) => list.children(),
            only => only,
        };
        objects.iter().all(|it| self.labels.is_object(it)).then_some(objects)
    }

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
