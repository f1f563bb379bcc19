//! Remembers how a template spells its nodes, so that they can be written without a printer.
//!
//! The *model* of a node is the text that its template has around its children. In
//! `` python`f($a, $b)` ``, the model of the argument list has the gaps `(`, `, ` and `)`. Models
//! are interned in a table for each thread, and a node holds only the number of its model, in its
//! [`Mark`](crate::tree::Mark). The number 0 means that the node has no model.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::file::line_start;
use crate::tree::Node;

#[derive(PartialEq, Eq, Hash)]
pub struct Model {
    /// The text before each child, and after the last.
    pub gaps: Vec<Gap>,
    /// The first child that is a hole for a run, if there is one.
    pub run: Option<Run>,
    /// How many children come after the last run.
    pub after_runs: usize,
}

/// A hole such as `$..xs`, which is filled with any number of nodes.
#[derive(PartialEq, Eq, Hash)]
pub struct Run {
    /// The hole's offset among the children of its parent in the template.
    pub offset: usize,
    /// The text between two nodes of the run.
    pub separator: Gap,
}

/// The text before, between or after a node's children. Its indentation is relative: after each
/// line break comes one tab for each level that the line is indented from the node's first line.
pub type Gap = String;

thread_local! {
    static MODELS: RefCell<IndexSet<Rc<Model>>> = RefCell::default();
}

impl Model {
    /// Interns the model and returns its number, or 0 if the table is full. Equal models get the
    /// same number.
    pub fn register(self) -> u16 {
        MODELS.with_borrow_mut(|models| {
            (models.insert_full(self.into()).0 + 1).try_into().unwrap_or(0)
        })
    }

    /// The number of the model for braces around any number of statements, each on its own line.
    pub fn braces() -> u16 {
        let gaps = vec!["{\n\t".into(), "\n}".into()];
        let run = Some(Run { offset: 0, separator: "\n\t".into() });
        Model { gaps, run, after_runs: 0 }.register()
    }

    pub fn of(node: &Node) -> Option<Rc<Model>> {
        let index = usize::from(node.mark().model).checked_sub(1)?;
        MODELS.with_borrow(|models| models.get_index(index).cloned())
    }

    /// The gap after `from` children of a node that has `arity` of them. There is none if the model
    /// has no run and is for another number of children.
    pub fn gap(&self, from: usize, arity: usize) -> Option<Gap> {
        let last = self.gaps.len() - 1;
        let Some(run) = &self.run else {
            return (arity == last).then(|| self.gaps[from].clone());
        };
        Some(match from {
            _ if arity == 0 => self.gaps[0].trim_end().to_owned() + self.gaps[last].trim_start(),
            _ if from == arity => self.gaps[last].clone(),
            _ if from <= run.offset => self.gaps[from].clone(),
            _ if arity - from <= self.after_runs => self.gaps[last - (arity - from)].clone(),
            _ => run.separator.clone(),
        })
    }
}

/// Turns source text into a [`Gap`]. `margin` is the width of the indentation of the node's first
/// line, and `unit` the width of one level.
pub fn relative(text: &str, margin: usize, unit: usize) -> Gap {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |gap, line| {
        let content = line.trim_start_matches([' ', '\t']);
        let levels = (line.len() - content.len()).saturating_sub(margin).div_ceil(unit.max(1));
        [gap.trim_end_matches([' ', '\t']), "\n", &"\t".repeat(levels), content].concat()
    })
}

/// The width of the indentation of the line that an offset is on.
pub fn margin_at(text: &str, at: usize) -> usize {
    crate::formats::writing::indentation(&text[line_start(text, at)..]).len()
}
