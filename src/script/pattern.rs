//! The patterns of a checked script, and what can be known of one before it is matched.

use std::rc::Rc;

use super::Expression;
use crate::tree::{Key, Label, Symbol, Text};

#[derive(Clone)]
pub enum Pattern {
    /// `_`
    Any,
    /// A name's first occurrence, which puts the value in this slot.
    Bind(usize),
    /// A name's later occurrence, which must equal the value in this slot.
    Same(usize),
    /// `x: P`, as `P` and then `x`.
    Both(Box<[Pattern; 2]>),
    /// `P | Q`
    Either(Vec<Pattern>),
    /// A number or a string.
    Literal(Label),
    /// Any node with one of these labels, whatever its children: `Add(..)`, `true`, or the type in
    /// `x: number`.
    Labelled(Vec<Key>),
    /// The type in `x: symbol`.
    AnySymbol,
    /// `Add(P, Q)`, or with no label `_(P, Q)`. Some of the parts may be a [`Pattern::Rest`].
    Shape(Option<Symbol>, Vec<Pattern>),
    /// `..`, or `..xs` with the slot of `xs`.
    Rest(Option<usize>),
    Parent(Box<Pattern>),
    Ancestor(Box<Pattern>),
    Descendant(Box<Pattern>),
    /// `{name: P}`: keys, each with the pattern for what it holds.
    Record(Vec<(Text, Pattern)>),
    /// `P if c`
    Guarded(Box<Pattern>, Rc<Guard>),
}

/// The condition in `P if c`.
pub struct Guard {
    pub condition: Expression,
    /// The slots of the local variables that the condition names.
    pub reads: Vec<usize>,
}

impl Pattern {
    /// Calls `look` on this pattern and on each one inside it.
    pub fn each<'a>(&'a self, look: &mut impl FnMut(&'a Pattern)) {
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            look(pattern);
            match pattern {
                Pattern::Both(both) => pending.extend(&**both),
                Pattern::Either(parts) | Pattern::Shape(_, parts) => pending.extend(parts),
                Pattern::Record(members) => pending.extend(members.iter().map(|(_, part)| part)),
                Pattern::Parent(inner)
                | Pattern::Ancestor(inner)
                | Pattern::Descendant(inner)
                | Pattern::Guarded(inner, _) => pending.push(inner),
                _ => {}
            }
        }
    }

    /// Whether `test` holds of this pattern or of any one inside it.
    pub fn contains(&self, test: impl Fn(&Pattern) -> bool) -> bool {
        let mut found = false;
        self.each(&mut |part| found |= test(part));
        found
    }

    pub fn has_guard(&self) -> bool {
        self.contains(|part| matches!(part, Pattern::Guarded(..)))
    }

    /// Whether one value could match in several ways.
    pub fn has_choices(&self) -> bool {
        self.contains(|part| match part {
            Pattern::Ancestor(_) | Pattern::Descendant(_) => true,
            Pattern::Shape(_, parts) => parts.iter().filter(|it| it.is_run()).count() > 1,
            Pattern::Either(_) => part.keys().is_none_or(|mut keys| {
                keys.sort_unstable();
                keys.windows(2).any(|pair| pair[0] == pair[1])
            }),
            _ => false,
        })
    }

    /// Whether this is `..` or `..xs`, which takes a run of siblings.
    pub fn is_run(&self) -> bool {
        matches!(self, Pattern::Rest(_))
    }

    /// The keys of the only labels that the pattern can match, or none if it may match any label.
    /// On any other label it fails before it runs a guard.
    pub fn keys(&self) -> Option<Vec<Key>> {
        match self {
            Pattern::Labelled(keys) => Some(keys.clone()),
            Pattern::Literal(label) => Some(vec![label.key()]),
            Pattern::Shape(label, _) => label.map(|label| vec![Label::Symbol(label).key()]),
            Pattern::Both(both) => both[0].keys(),
            Pattern::Guarded(inner, _) => inner.keys(),
            Pattern::Either(options) => {
                Some(options.iter().map(Pattern::keys).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// Whether the pattern binds nothing, and matches every node that has one of its
    /// [keys](Pattern::keys).
    pub fn tests_only_labels(&self) -> bool {
        matches!(self, Pattern::Any | Pattern::Labelled(_))
    }
}
