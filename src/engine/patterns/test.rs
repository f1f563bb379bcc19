//! A pattern as the engine takes it, and what can be known of one beforehand.

use crate::script::Pattern;
use crate::tree::{Key, Label};

/// A pattern whose slots are those of the frame that it runs in.
#[derive(Clone)]
pub enum Test {
    Any,
    Bind(usize),
    /// For each key, whether it matches.
    Keys(Box<[bool]>),
    Shape(Box<Shape>),
    Same(usize),
    Both(Box<[Test; 2]>),
    Either(Box<[Test]>),
    Literal(Label),
    AnySymbol,
    /// A label, or any, and children with a [`Test::Rest`] among them that takes some finding.
    Sequence(Option<Key>, Box<[Test]>),
    Rest(Option<usize>),
    Parent(Box<Test>),
    Ancestor(Box<Test>),
    Descendant(Box<Test>),
}

#[derive(Clone)]
pub struct Shape {
    pub key: Option<Key>,
    pub arity: std::ops::RangeInclusive<usize>,
    /// The children that are not just `_`, by their offsets.
    pub parts: Box<[(usize, Test)]>,
    /// The slot for the children after the first `arity.start()`.
    pub rest: Option<usize>,
}

impl Test {
    pub fn new(pattern: &Pattern, offset: usize) -> Test {
        let inner = |pattern: &Pattern| Test::new(pattern, offset);
        match pattern {
            Pattern::Any => Test::Any,
            Pattern::Record(_) | Pattern::Guarded(..) => {
                unreachable!("these are matched by backtracking")
            }
            Pattern::Bind(slot) => Test::Bind(offset + slot),
            Pattern::Same(slot) => Test::Same(offset + slot),
            Pattern::Both(both) => Test::Both(Box::new([inner(&both[0]), inner(&both[1])])),
            Pattern::Either(options) => Test::Either(options.iter().map(inner).collect()),
            Pattern::Literal(label) => Test::Literal(label.clone()),
            Pattern::Labelled(keys) => {
                let mut table = vec![false; keys.iter().max().map_or(0, |last| last + 1)];
                keys.iter().for_each(|key| table[*key] = true);
                Test::Keys(table.into())
            }
            Pattern::AnySymbol => Test::AnySymbol,
            Pattern::Shape(label, parts) => Test::shape(
                label.map(|label| Label::Symbol(label).key()),
                parts.iter().map(inner).collect(),
            ),
            Pattern::Rest(slot) => Test::Rest(slot.map(|slot| offset + slot)),
            Pattern::Parent(above) => Test::Parent(Box::new(inner(above))),
            Pattern::Ancestor(above) => Test::Ancestor(Box::new(inner(above))),
            Pattern::Descendant(below) => Test::Descendant(Box::new(inner(below))),
        }
    }

    fn shape(key: Option<Key>, mut parts: Vec<Test>) -> Test {
        let is_rest = |part: &Test| matches!(part, Test::Rest(_));
        if parts.iter().rev().skip(1).any(is_rest) {
            return Test::Sequence(key, parts.into());
        }
        let (most, rest) = match parts.pop_if(|last| is_rest(last)) {
            Some(Test::Rest(slot)) => (usize::MAX, slot),
            _ => (parts.len(), None),
        };
        let arity = parts.len()..=most;
        let parts =
            parts.into_iter().enumerate().filter(|(_, part)| !matches!(part, Test::Any)).collect();
        Test::Shape(Box::new(Shape { key, arity, parts, rest }))
    }

    /// Adds the keys that the test names at its top.
    pub fn named_keys(&self, keys: &mut Vec<Key>) {
        match self {
            Test::Keys(table) => keys.extend((0..table.len()).filter(|key| table[*key])),
            Test::Literal(label) => keys.push(label.key()),
            Test::Shape(shape) => keys.extend(shape.key),
            Test::Sequence(key, _) => keys.extend(*key),
            Test::Both(both) => both[0].named_keys(keys),
            Test::Either(options) => options.iter().for_each(|option| option.named_keys(keys)),
            _ => {}
        }
    }

    /// What is left to test of a node with this key, or of one whose key the test does not name.
    /// None if it cannot match.
    pub fn given(&self, key: Option<Key>) -> Option<Test> {
        match self {
            Test::Keys(table) => (table.get(key?) == Some(&true)).then_some(Test::Any),
            Test::Literal(label) if Some(label.key()) != key => None,
            Test::Shape(shape) if shape.key.is_some() && shape.key != key => None,
            Test::Sequence(wanted @ Some(_), _) if *wanted != key => None,
            Test::Both(both) => Some(match both[0].given(key)? {
                Test::Any => both[1].clone(),
                first => Test::Both(Box::new([first, both[1].clone()])),
            }),
            Test::Either(options) => {
                let mut options: Vec<Test> =
                    options.iter().filter_map(|option| option.given(key)).collect();
                if options.len() > 1 { Some(Test::Either(options.into())) } else { options.pop() }
            }
            _ => Some(self.clone()),
        }
    }

    /// How many ancestors must be up to date for the test to see them as they now stand.
    pub fn reach(&self) -> usize {
        match self {
            Test::Parent(inner) | Test::Ancestor(inner) if matches!(**inner, Test::Keys(_)) => 0,
            Test::Parent(inner) => inner.reach().saturating_add(1),
            Test::Ancestor(_) => usize::MAX,
            Test::Both(both) => both[0].reach(),
            Test::Either(options) => options.iter().map(Test::reach).max().unwrap_or(0),
            _ => 0,
        }
    }
}
