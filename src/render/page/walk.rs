//! Records a walk's visits for its page, as the `WalkRecording` of `../viewer/types.js`.
//!
//! Each node is recorded once, as its caption and the indexes of its children. A replacement
//! therefore costs only its new nodes.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::listing::{Listing, is_helper};
use super::{Recording, Tape, with_arrays};
use crate::engine::{Listener, Visit, Wants};
use crate::error::{Error, Result};
use crate::render::visits::Worklists;
use crate::render::{Report, caption};
use crate::script::{Program, RoutineId};
use crate::tree::{Node, notation};

/// The most nodes that are recorded of a worklist.
const CELLS: usize = 50;

pub struct WalkRecorder<'a> {
    recording: &'a mut Recording,
    program: &'a Program,
    entry: RoutineId,
    /// The state variables that only predefined helpers have, which the page leaves out.
    helpers_states: FxHashSet<&'a str>,
    listing: Listing<'a>,
    worklists: Worklists,
    tape: Tape,
    /// Each node's index in `nodes`, by its identity. The node is held so that no other can take
    /// over its address.
    known: FxHashMap<usize, (Node, usize)>,
    /// The items of the recording's array of nodes, as JSON text.
    nodes: String,
    /// The index of the root of the tree that the walk started with.
    root: Option<usize>,
    /// The items of the recording's array of visits, as JSON text.
    visits: String,
    /// What the walk has warned of in this visit, which the page shows with its output.
    warnings: String,
}

impl<'a> WalkRecorder<'a> {
    pub fn new(
        recording: &'a mut Recording,
        program: &'a Program,
        entry: RoutineId,
        limit: usize,
    ) -> WalkRecorder<'a> {
        WalkRecorder {
            recording,
            helpers_states: helpers_states(program),
            program,
            entry,
            listing: Listing::new(program),
            worklists: Worklists::default(),
            tape: Tape::new(limit),
            known: FxHashMap::default(),
            nodes: String::new(),
            root: None,
            visits: String::new(),
            warnings: String::new(),
        }
    }

    /// Records the nodes of a tree that are new, children first, and gives the root's index.
    fn tree(&mut self, tree: &Node) -> Result<usize> {
        let mut pending = vec![(tree, false)];
        while let Some((node, has_children_recorded)) = pending.pop() {
            if self.known.contains_key(&node.identity()) {
                continue;
            }
            if has_children_recorded {
                let children: Vec<usize> =
                    node.children().iter().map(|child| self.known[&child.identity()].1).collect();
                self.tape.record(&mut self.nodes, &json!([caption(node), children]))?;
                self.known.insert(node.identity(), (node.clone(), self.known.len()));
            } else {
                pending.push((node, true));
                pending.extend(node.children().iter().map(|child| (child, false)));
            }
        }
        Ok(self.known[&tree.identity()].1)
    }
}

/// The names of the state variables that predefined helpers declare, and the user's own files do
/// not.
fn helpers_states(program: &Program) -> FxHashSet<&str> {
    let [helpers, own] = [true, false].map(|wanted| {
        let routines =
            program.routines.iter().filter(|it| is_helper(program, it.site.file) == wanted);
        FxHashSet::from_iter(routines.flat_map(|it| &it.states).map(|state| &*state.name))
    });
    &helpers - &own
}

impl Listener for WalkRecorder<'_> {
    fn wants(&self) -> Wants {
        Wants::VISITS
    }

    fn title(&mut self, title: &str) {
        self.recording.title.get_or_insert_with(|| title.into());
    }

    fn warning(&mut self, warning: &Error) -> Result<()> {
        let place = warning.position().map(|(line, column)| format!(" at {line}:{column}"));
        self.warnings += &format!("warning{}: {}\n", place.unwrap_or_default(), warning.summary());
        Ok(())
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        if self.root.is_none() {
            self.root = Some(self.tree(visit.node)?);
        }
        // A second copy of a variable is called `name#2`.
        let is_own =
            |name: &str| !self.helpers_states.contains(name.split('#').next().unwrap_or(name));
        let state = visit.state.iter().filter(|(name, _)| is_own(name));
        let state = Vec::from_iter(state.map(|(name, value)| [name.clone(), value.brief()]));
        let mut item = json!({
            "from": visit.from,
            "to": visit.to,
            "jump": super::jump(visit),
            "chosenAt": visit.statements.last().filter(|_| visit.chosen).map(|site| self.listing.line(site)),
            "ending": visit.reason(),
            "replacement": visit.replacement().map(|node| self.tree(node)).transpose()?,
            "output": visit.output.to_owned() + &std::mem::take(&mut self.warnings),
            "state": state,
            "lines": self.listing.lines(visit.statements),
        });
        let rows = self.worklists.of(visit, CELLS);
        if !rows.is_empty() {
            let rows = rows.iter().map(|row| {
                let cells = Vec::from_iter(row.cells.iter().map(|(path, it)| (path, caption(it))));
                json!({"name": row.name, "cells": cells, "rest": row.rest()})
            });
            item["rows"] = rows.collect();
        }
        self.tape.record(&mut self.visits, &item)
    }
}

impl Report for WalkRecorder<'_> {
    fn end(&mut self, _: u64, end: Result<Option<&str>, &Error>) -> Result<()> {
        let head = json!({
            "kind": "walk",
            "title": self.recording.title,
            "name": self.program.routines[self.entry].name,
            "files": self.listing.files(),
            "root": self.root,
            "value": end.ok().flatten().map(|value| notation::shortened(value.trim_end(), 100_000)),
            "error": end.err().map(super::error),
        });
        self.recording.json =
            with_arrays(&head, &[("nodes", &self.nodes), ("visits", &self.visits)]);
        Ok(())
    }
}
