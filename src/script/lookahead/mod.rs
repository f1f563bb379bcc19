//! Works out a `local` printer's lookahead: how far below the current node it looks.
//!
//! After a step, the engine prints only the part of the program that changed, and copies the rest
//! of the text. That is right only if the change cannot alter what is printed for the nodes above
//! it.
//!
//! A visit sees the current node, and the labels and arities of its children. To see more it must
//! *open* a node below. The pattern `Call(Name(x), ..)` opens `Name`, for example, since it takes a
//! child out of it. A change inside a node that is never opened cannot alter the text above it.
//!
//! Any other use of a node, such as comparing or printing it, is taken to be *deep*: to see the
//! whole subtree. In an arm of `match current` that holds only at the labels which the arm matches.
//! Anywhere else it holds at every label.
//!
//! This file has the result, and `survey.rs` the analysis that computes it.

mod survey;

use super::{Expression, Form, Mode, Program, RoutineId};
use crate::tree::{Key, Node};

/// A set of labels, where `None` stands for all labels.
type Labels = Option<Vec<Key>>;

pub struct Lookahead {
    /// The labels of the nodes that a visit above them may open.
    opened: Vec<Key>,
    /// The labels at which a visit may see the whole subtree.
    deep: Labels,
    variables: usize,
}

impl Lookahead {
    /// Analyses a walk. It gives none unless the walk is `local`, and its parameters and variables
    /// start with the same values at whichever node it starts.
    pub fn of(program: &Program, walk: RoutineId) -> Option<Lookahead> {
        let routine = &program.routines[walk];
        let defaults = routine.parameters.iter().flat_map(|parameter| &parameter.default);
        let mut first_values = defaults.chain(routine.states.iter().map(|state| &state.initial));
        if routine.mode != Mode::Local || !first_values.all(is_fixed) {
            return None;
        }
        let (opened, deep) = survey::of(program, walk);
        Some(Lookahead { opened, deep, variables: routine.states.len() })
    }

    /// Whether a visit above this node may look inside it.
    pub fn opens(&self, node: &Node) -> bool {
        self.opened.contains(&node.key())
    }

    /// Whether a visit of this node may look at all that is below it.
    #[inline]
    pub fn is_deep_at(&self, node: &Node) -> bool {
        self.deep.as_ref().is_none_or(|deep| deep.contains(&node.key()))
    }

    /// How many scoped variables the printer has.
    pub fn variables(&self) -> usize {
        self.variables
    }
}

/// Whether an expression has the same value at every node, and has no effects.
fn is_fixed(expression: &Expression) -> bool {
    match &expression.form {
        Form::Literal(_) | Form::Tree(_) | Form::Variable(_) | Form::Constant(_) => true,
        Form::List(items, None) => items.is_empty(),
        Form::Map(entries, None) => entries.is_empty(),
        _ => false,
    }
}
