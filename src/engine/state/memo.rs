//! The cache for the results of `memo` walks.
//!
//! A result is stored in the node that it is for, under a number for the walk, which `tree` calls a
//! topic. Nodes are immutable and shared, so after a step all but the rebuilt ancestors still have
//! their results.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::engine::value::Value;
use crate::script::RoutineId;
use crate::tree::Node;

/// A result that holds a tree may hold its own node, which would be a reference cycle. The cache
/// therefore lists such nodes, and clears their results when the run ends.
pub struct MemoCache {
    /// Trees can outlive a run, so each run's walks have topics of their own.
    first_topic: u64,
    /// The nodes whose results hold trees.
    tree_holders: Vec<Node>,
    /// When the list is this long, the nodes that nothing else holds are dropped from it.
    next_sweep: usize,
}

impl MemoCache {
    pub fn new(routines: usize) -> MemoCache {
        static TOPICS: AtomicU64 = AtomicU64::new(0);
        let first_topic = TOPICS.fetch_add(routines as u64, Ordering::Relaxed);
        MemoCache { first_topic, tree_holders: Vec::new(), next_sweep: 0 }
    }

    #[inline(always)]
    pub fn recall(&self, walk: RoutineId, node: &Node) -> Option<Value> {
        node.recall(self.first_topic + walk as u64, Value::clone)
    }

    #[inline]
    pub fn remember(&mut self, walk: RoutineId, node: &Node, result: Value) {
        if result.holds_a_tree() {
            self.note_tree_holder(node);
        }
        node.remember(self.first_topic + walk as u64, result, self.first_topic);
    }

    fn note_tree_holder(&mut self, node: &Node) {
        if self.tree_holders.len() >= self.next_sweep {
            // Parents were remembered after their children, and letting one go may free those.
            self.tree_holders.reverse();
            self.tree_holders.retain(Node::is_shared);
            self.tree_holders.reverse();
            self.next_sweep = 2 * self.tree_holders.len() + 1_000;
        }
        self.tree_holders.push(node.clone());
    }
}

impl Drop for MemoCache {
    fn drop(&mut self) {
        self.tree_holders.iter().for_each(Node::forget);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::{Label, Place};

    #[test]
    fn a_result_that_holds_its_own_node_ends_with_the_run() {
        let (node, mut cache) = (Node::leaf(Label::Null, Place::default()), MemoCache::new(1));
        let result = Value::list_of([Value::Tree(node.clone())]).ok().unwrap();
        cache.remember(0, &node, result);
        assert!(cache.recall(0, &node).is_some());
        drop(cache);
        assert!(!node.is_shared());
    }
}
