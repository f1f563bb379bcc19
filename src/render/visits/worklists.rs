//! Finds the queues and stacks in a walk's state, so that they can be shown as rows of nodes.
//!
//! A breadth-first walk, for example, keeps the paths of the nodes that wait, and jumps to each in
//! turn. So once a walk has jumped, any state variable that holds a list of paths counts as a
//! worklist.

use crate::engine::{Value, Visit};
use crate::tree::Node;

/// Recognises worklists, from one visit to the next.
#[derive(Default)]
pub struct Worklists {
    has_jumped: bool,
    /// The variables that have held paths, so that they count as worklists when they are empty too.
    names: Vec<String>,
}

/// One worklist, as a visit left it.
pub struct Worklist<'a> {
    pub name: &'a str,
    /// Its first few nodes, each after its path.
    pub cells: Vec<(Vec<usize>, &'a Node)>,
    /// How many paths it holds in all.
    length: usize,
}

impl Worklists {
    /// The worklists as a visit left them, with at most `most` cells each.
    pub fn of<'a>(&mut self, visit: &Visit<'a>, most: usize) -> Vec<Worklist<'a>> {
        self.has_jumped |= visit.jump.is_some();
        let worklist = |(name, value): &'a (String, Value)| {
            let Value::List(list) = value else { return None };
            let cell = |item| {
                let path = path(item)?;
                let node = visit.node_at(&path)?;
                Some((path, node))
            };
            let cells: Vec<_> = list.iter().take(most).map(cell).collect::<Option<_>>()?;
            if !self.names.contains(name) {
                if cells.is_empty() {
                    return None;
                }
                self.names.push(name.clone());
            }
            Some(Worklist { name, cells, length: list.len() })
        };
        visit.state.iter().filter(|_| self.has_jumped).filter_map(worklist).collect()
    }
}

impl Worklist<'_> {
    /// A caption such as `… 3 more`, if any cells are left out.
    pub fn rest(&self) -> Option<String> {
        let rest = self.length - self.cells.len();
        (rest > 0).then(|| format!("… {rest} more"))
    }
}

/// Reads a value as a path, which is a list of branches.
fn path(value: &Value) -> Option<Vec<usize>> {
    let Value::List(branches) = value else { return None };
    branches.iter().map(|branch| usize::try_from(branch.integer().ok()?).ok()).collect()
}
