//! Builds a tree from a flat sequence of calls, so that no reader recurses.
//!
//! For `f(x, y)` a reader calls `open` with `f`, `leaf` with `x`, `leaf` with `y`, `close` and
//! `finish`. Each `start` and `end` is a byte offset in the file.

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::DOCUMENT;
use crate::limits;
use crate::tree::{Label, Node, Place};

pub struct Builder<'a> {
    file: &'a File,
    /// The finished children of all open nodes, outermost first.
    finished: Vec<Node>,
    /// The nodes that have been opened and not yet closed, outermost first.
    open: Vec<Open>,
}

/// A node whose children are still being read.
pub struct Open {
    pub label: Label,
    pub start: usize,
    /// The index in [`Builder::finished`] at which its children start.
    first_child: usize,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a File) -> Builder<'a> {
        Builder { file, finished: Vec::new(), open: Vec::new() }
    }

    #[inline(always)]
    pub fn leaf(&mut self, label: Label, start: usize, end: usize) {
        self.finished.push(Node::leaf(label, Place::new(start, end)));
    }

    /// Starts a node, unless that would be nested too deeply.
    #[inline(always)]
    pub fn open(&mut self, label: Label, start: usize) -> Result<()> {
        if self.open.len() == limits::TREE_NESTING {
            return Err(too_deep(self.file, start));
        }
        self.open.push(Open { label, start, first_child: self.finished.len() });
        Ok(())
    }

    /// Ends the innermost open node.
    #[inline]
    pub fn close(&mut self, end: usize) {
        if let Some(Open { label, start, first_child }) = self.open.pop() {
            let node = Node::new(label, Place::new(start, end), self.finished.drain(first_child..));
            self.finished.push(node);
        }
    }

    /// Makes the node that was finished last the only child of a new one.
    #[inline(always)]
    pub fn wrap(&mut self, label: Label, start: usize, end: usize) {
        if let Some(child) = self.finished.pop() {
            self.finished.push(Node::new(label, Place::new(start, end), [child]));
        }
    }

    /// How many nodes are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub fn innermost(&mut self) -> Option<&mut Open> {
        self.open.last_mut()
    }

    /// The children that the innermost open node has so far.
    pub fn children(&self) -> &[Node] {
        &self.finished[self.open.last().map_or(0, |open| open.first_child)..]
    }

    /// Takes back the node that was finished last.
    pub fn pop(&mut self) -> Option<Node> {
        self.finished.pop()
    }

    /// Lets `change` edit the children that the innermost open node has so far.
    pub fn edit_children(&mut self, change: impl FnOnce(&mut Vec<Node>)) {
        let first = self.open.last().map_or(0, |open| open.first_child);
        let mut children = self.finished.split_off(first);
        change(&mut children);
        self.finished.append(&mut children);
    }

    /// The tree, or a `#document` with all the trees if there are several. None is an error.
    pub fn finish(mut self) -> Result<Node> {
        match self.finished.len() {
            0 => Err(empty(self.file)),
            1 => Ok(self.finished.remove(0)),
            _ => Ok(self.document()),
        }
    }

    /// All the trees under one `#document`, however few they are.
    pub fn document(self) -> Node {
        Node::new(Label::symbol(DOCUMENT), Place::new(0, self.file.text.len()), self.finished)
    }

    /// Whether no node has been finished.
    pub fn is_empty(&self) -> bool {
        self.finished.is_empty()
    }
}

/// The error for a file with no tree.
pub fn empty(file: &File) -> Error {
    Error::rejected(format!("{} is empty: it holds no tree", file.name))
}

/// The error for a node that starts past the limit on nesting.
#[cold]
pub fn too_deep(file: &File, start: usize) -> Error {
    let message = "this tree is nested deeper than the limit of 10,000 levels";
    Error::rejected(message).at(file, start..start + 1)
}
