//! How a node that a template made is to be written: the text that the template has around its
//! children. A node has only the number of its model, in its [`Mark`](crate::tree::Mark).

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::tree::Node;

#[derive(PartialEq, Eq, Hash)]
pub struct Model {
    /// The text before each child, and after the last.
    pub gaps: Vec<Gap>,
    /// The offset of the first child that stands for a run, and what separates the nodes of that.
    pub run: Option<(usize, Gap)>,
    /// How many children come after the last run.
    pub after_runs: usize,
}

/// Text that may have line breaks. After each comes a tab for each level that its line is indented
/// from the first line of its node.
pub type Gap = String;

thread_local! {
    static MODELS: RefCell<IndexSet<Rc<Model>>> = RefCell::default();
}

impl Model {
    /// Gives its number, or 0 if there are too many. Equal models have the same.
    pub fn register(self) -> u16 {
        MODELS.with_borrow_mut(|models| {
            (models.insert_full(self.into()).0 + 1).try_into().unwrap_or(0)
        })
    }

    /// The number of the model for a block of any statements.
    pub fn braces() -> u16 {
        let gaps = vec!["{\n\t".into(), "\n}".into()];
        Model { gaps, run: Some((0, "\n\t".into())), after_runs: 0 }.register()
    }

    pub fn of(node: &Node) -> Option<Rc<Model>> {
        let index = usize::from(node.mark().model).checked_sub(1)?;
        MODELS.with_borrow(|models| models.get_index(index).cloned())
    }

    /// The gap after `from` children of a node that has `arity` of them, if the template can tell.
    pub fn gap(&self, from: usize, arity: usize) -> Option<Gap> {
        let last = self.gaps.len() - 1;
        let Some((run, separator)) = &self.run else {
            return (arity == last).then(|| self.gaps[from].clone());
        };
        Some(match from {
            _ if arity == 0 => self.gaps[0].trim_end().to_owned() + self.gaps[last].trim_start(),
            _ if from == arity => self.gaps[last].clone(),
            _ if from <= *run => self.gaps[from].clone(),
            _ if arity - from <= self.after_runs => self.gaps[last - (arity - from)].clone(),
            _ => separator.clone(),
        })
    }
}

/// Makes a gap of text whose lines are indented by `unit` from a node's first, which has `margin`.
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
    let start = memchr::memrchr(b'\n', &text.as_bytes()[..at]).map_or(0, |end| end + 1);
    crate::formats::writing::indentation(&text[start..]).len()
}
