//! Shows the visits of a walk, for `sitta trace`.
//!
//! A visit is one run of the walk's body at a node. It arrives by a branch and leaves by one, where
//! branch 0 is the parent and the children count from 1. `json`, `text` and `svg/` are the three
//! reports. This file has what they and the page all say of a visit, and `worklists` finds the
//! queues and stacks in a walk's state.

#[cfg(feature = "cli")]
mod json;
mod svg;
#[cfg(feature = "cli")]
mod text;
mod worklists;

pub use svg::TraceSvg;
pub use worklists::Worklists;
#[cfg(feature = "cli")]
pub use {json::TraceJson, text::TraceText};

use crate::engine::{Ending, Visit};
use crate::tree::Node;

impl<'a> Visit<'a> {
    /// Whether each of `down`, `up` and `leaf` held when the visit began.
    #[cfg(feature = "cli")]
    pub fn join_points(&self) -> [(&'static str, bool); 3] {
        let arity = self.node.arity();
        [("down", self.from == 0), ("up", self.from >= arity), ("leaf", arity == 0)]
    }

    /// The node that the visit put in place of the one that it found, if it replaced that.
    pub fn replacement(&self) -> Option<&Node> {
        Some(self.cursor.current()).filter(|now| self.removal.is_none() && !now.is(self.node))
    }

    /// The node at the end of a path from the root.
    pub fn node_at(&self, path: &[usize]) -> Option<&'a Node> {
        let (shared, fork) = self.cursor.fork(path);
        path[shared..].iter().try_fold(fork, |node, at| node.children().get(at.wrapping_sub(1)))
    }

    /// The visit's jump, if it made one, as the depth that it goes up to and the branches down from
    /// there.
    pub fn detour(&self) -> Option<(usize, Vec<usize>)> {
        let (shared, _) = self.cursor.fork(self.jump?);
        Some((shared, self.jump?[shared..].to_vec()))
    }

    /// Why the walk ended here, if it did.
    pub fn reason(&self) -> Option<String> {
        Some(match self.ending.as_ref()? {
            Ending::AboveRoot => "it stepped off the root".into(),
            Ending::BelowLeaf => "it stepped off a leaf".into(),
            Ending::Stopped => "it reached stop".into(),
            Ending::Returned(value) => format!("it returned {}", value.brief()),
            Ending::Failed => "it failed".into(),
        })
    }
}
