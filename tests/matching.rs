//! The engine's matcher against a plain reference, which lists every way in which a pattern matches.
//! They must agree on whether there is one, and on what the first binds.

use std::cell::Cell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use sitta::{Format, Script, Tree, Value};

use crate::common::seeded;

#[derive(Clone, Debug, PartialEq)]
struct Term(&'static str, Vec<Term>);

#[derive(Clone, Debug)]
enum Pattern {
    Any,
    Name(&'static str),
    Number,
    /// A label, or `_`, and the patterns for the children.
    Shape(&'static str, Vec<Pattern>),
    /// `..`, among the children of a shape.
    Run,
    Key(&'static str, Box<Pattern>),
    Descendant(Box<Pattern>),
    /// Two patterns that bind nothing.
    Either(Box<[Pattern; 2]>),
    /// The guard asks whether the first binding, if there is one yet, is a leaf.
    Guarded(Box<Pattern>),
}

type Bindings = BTreeMap<&'static str, Term>;

/// Every way to match, in the order of a search from left to right with short runs first.
fn ways(pattern: &Pattern, term: &Term, bound: Bindings) -> Vec<Bindings> {
    let only_if = |holds: bool, bound| Vec::from_iter(holds.then_some(bound));
    match pattern {
        Pattern::Any | Pattern::Run => vec![bound],
        Pattern::Number => only_if(term.0.parse::<u8>().is_ok(), bound),
        Pattern::Name(name) => {
            let mut bound = bound;
            let is_same = bound.entry(name).or_insert_with(|| term.clone()) == term;
            only_if(is_same, bound)
        }
        Pattern::Shape(label, parts) if ["_", term.0].contains(label) => row(parts, &term.1, bound),
        Pattern::Shape(..) => Vec::new(),
        Pattern::Key(key, inner) => match term.1.iter().find(|child| child.0 == *key) {
            Some(Term(_, held)) if held.len() == 1 => ways(inner, &held[0], bound),
            _ => Vec::new(),
        },
        Pattern::Descendant(inner) => {
            let within =
                |child| [ways(inner, child, bound.clone()), ways(pattern, child, bound.clone())];
            term.1.iter().flat_map(within).flatten().collect()
        }
        Pattern::Either(both) => both.iter().flat_map(|it| ways(it, term, bound.clone())).collect(),
        Pattern::Guarded(inner) => {
            let holds = |way: &Bindings| way.get("x").is_none_or(|x| x.1.is_empty());
            ways(inner, term, bound).into_iter().filter(holds).collect()
        }
    }
}

fn row(parts: &[Pattern], terms: &[Term], bound: Bindings) -> Vec<Bindings> {
    match (parts, terms) {
        ([], _) => Vec::from_iter(terms.is_empty().then_some(bound)),
        ([Pattern::Run, later @ ..], _) => {
            (0..=terms.len()).flat_map(|cut| row(later, &terms[cut..], bound.clone())).collect()
        }
        ([part, later @ ..], [term, others @ ..]) => {
            ways(part, term, bound).into_iter().flat_map(|way| row(later, others, way)).collect()
        }
        (_, []) => Vec::new(),
    }
}

impl Term {
    fn text(&self) -> String {
        let children: Vec<_> = self.1.iter().map(Term::text).collect();
        if children.is_empty() {
            self.0.into()
        } else {
            format!("{}({})", self.0, children.join(", "))
        }
    }
}

impl Pattern {
    /// `names` gathers those that it binds, from left to right.
    fn text(&self, names: &mut Vec<&'static str>) -> String {
        match self {
            Pattern::Any => "_".into(),
            Pattern::Run => "..".into(),
            Pattern::Number => "(_: number)".into(),
            Pattern::Name(name) => {
                names.extend(Some(*name).filter(|name| !names.contains(name)));
                (*name).into()
            }
            Pattern::Shape(label, parts) if parts.is_empty() && *label != "_" => (*label).into(),
            Pattern::Shape(label, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.text(names)).collect();
                format!("{label}({})", parts.join(", "))
            }
            Pattern::Key(key, inner) => format!("{{{key}: {}}}", inner.text(names)),
            Pattern::Descendant(inner) => format!("descendant({})", inner.text(names)),
            Pattern::Either(both) => format!("({} | {})", both[0].text(names), both[1].text(names)),
            Pattern::Guarded(inner) => {
                let inner = inner.text(names);
                format!("({inner} if {})", if names.contains(&"x") { "x.leaf" } else { "true" })
            }
        }
    }
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = select(&["A", "B", "1"][..]).prop_map(|label| Term(label, Vec::new()));
    leaf.prop_recursive(3, 14, 4, |inner| {
        let children = prop::collection::vec(inner, 1..4);
        (select(&["F", "G"][..]), children).prop_map(|(label, children)| Term(label, children))
    })
}

fn shape(part: impl Strategy<Value = Pattern> + 'static) -> impl Strategy<Value = Pattern> {
    let parts = prop::collection::vec(prop_oneof![3 => part, 2 => Just(Pattern::Run)], 1..5);
    (select(&["F", "G", "_", "_"][..]), parts)
        .prop_map(|(label, parts)| Pattern::Shape(label, parts))
}

fn pattern() -> impl Strategy<Value = Pattern> {
    let leaf = select(&["A", "1"][..]).prop_map(|label| Pattern::Shape(label, Vec::new()));
    let closed = prop_oneof![leaf, Just(Pattern::Number), shape(Just(Pattern::Any))].boxed();
    let atom = prop_oneof![
        4 => select(&["x", "x", "y"][..]).prop_map(Pattern::Name),
        1 => Just(Pattern::Any),
        1 => closed.clone(),
        1 => [closed.clone(), closed].prop_map(|both| Pattern::Either(both.into())),
    ];
    atom.prop_recursive(3, 10, 3, |inner| {
        prop_oneof![
            6 => shape(inner.clone()),
            2 => inner.clone().prop_map(|it| Pattern::Guarded(it.into())),
            1 => inner.clone().prop_map(|it| Pattern::Descendant(it.into())),
            1 => inner.prop_map(|it| Pattern::Key("G", it.into())),
        ]
    })
}

#[test]
fn the_engine_finds_the_first_way_that_the_reference_does() {
    let (cases, matched) = (1_500, Cell::new(0));
    let inputs = (pattern(), prop::collection::vec(term(), 6));
    let outcome = TestRunner::new(seeded(cases)).run(&inputs, |(pattern, terms)| {
        let mut names = Vec::new();
        let text = pattern.text(&mut names);
        let script = format!(
            "return match current {{ {text} => text([{}]), _ => null }};",
            names.join(", ")
        );
        let script = Script::compile("script", &script).unwrap();
        for term in terms {
            let first = ways(&pattern, &term, Bindings::new()).into_iter().next();
            let expected = first.map_or(Value::Null, |way| {
                matched.set(matched.get() + u32::from(term.1.len() > 1));
                let bound: Vec<_> = names.iter().map(|name| way[name].text()).collect();
                format!("[{}]", bound.join(", ")).into()
            });
            let tree = Tree::read("tree", &term.text(), Format::Term).unwrap();
            let got = script.on(&tree).run().unwrap().returned;
            prop_assert_eq!(got, Some(expected), "{} on {}", text, term.text());
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(matched.get() > cases, "only {} trees with branches matched", matched.get());
}
