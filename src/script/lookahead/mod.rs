//! How far below the current node a `local` printer looks.
//!
//! A visit sees the current node, and the labels and arities of its children. To see more it must
//! *open* a node below: take a child out of it, compare it, print it. A change inside a node that is
//! never opened cannot change what is printed above that node. Patterns open the labels that they
//! name. Any other use of a node below is taken to see the whole subtree: at the labels of the `match`
//! arm that it is in, or else everywhere.

mod survey;

use super::{Expression, Form, Mode, Program, RoutineId};
use crate::tree::{Key, Node};

/// Some labels, or none for all.
type Labels = Option<Vec<Key>>;

pub struct Lookahead {
    /// The labels that are opened, and those at which a visit sees the whole subtree.
    opened: Vec<Key>,
    deep: Labels,
    variables: usize,
}

impl Lookahead {
    /// None unless the walk is a `local` one that starts alike at every node.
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

/// Whether this has the same value at every node, and does nothing.
fn is_fixed(expression: &Expression) -> bool {
    match &expression.form {
        Form::Literal(_) | Form::Tree(_) | Form::Variable(_) | Form::Constant(_) => true,
        Form::List(items, None) => items.is_empty(),
        Form::Map(entries, None) => entries.is_empty(),
        _ => false,
    }
}
