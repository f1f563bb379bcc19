//! Queues and stacks. Once a walk has jumped, a list of paths in its state is shown as a row of nodes.

use crate::engine::{Value, Visit};
use crate::tree::Node;

#[derive(Default)]
pub struct Rows {
    has_jumped: bool,
    /// The variables that have held paths, so that they are rows when they are empty too.
    names: Vec<String>,
}

pub struct Row<'a> {
    pub name: &'a str,
    /// The first few, each with its path.
    pub cells: Vec<(Vec<usize>, &'a Node)>,
    length: usize,
}

impl Rows {
    /// The rows as a visit left them, with at most so many cells each.
    pub fn of<'a>(&mut self, visit: &Visit<'a>, most: usize) -> Vec<Row<'a>> {
        self.has_jumped |= visit.jump.is_some();
        let row = |(name, value): &'a (String, Value)| {
            let Value::List(list) = value else { return None };
            let cell = |item| path(item).and_then(|path| Some((visit.node_at(&path)?, path)));
            let cells = list.iter().take(most).map(|item| cell(item).map(|it| (it.1, it.0)));
            let cells: Vec<_> = cells.collect::<Option<_>>()?;
            if !self.names.contains(name) {
                self.names.push(cells.first().map(|_| name.clone())?);
            }
            Some(Row { name, cells, length: list.len() })
        };
        visit.state.iter().filter(|_| self.has_jumped).filter_map(row).collect()
    }
}

impl Row<'_> {
    /// What stands for the cells that are left out.
    pub fn rest(&self) -> Option<String> {
        let rest = self.length - self.cells.len();
        (rest > 0).then(|| format!("… {rest} more"))
    }
}

fn path(value: &Value) -> Option<Vec<usize>> {
    let Value::List(branches) = value else { return None };
    branches.iter().map(|branch| usize::try_from(branch.integer().ok()?).ok()).collect()
}
