//! Flattens a parsed script to a *plan*: the nodes of its tree in postorder, each with its arity.
//! `a + 1` is the word `a`, `Name` with one child, the constant `1`, and `+` with two.
//!
//! A plan is plain data, so `build.rs` can write it out as a Rust constant, and a tree is quickly
//! built from it. `build.rs` compiles this file too, so of this crate it uses only `grammar.rs` and
//! `precedence`.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::{Rule, punctuation};
use super::precedence;

#[derive(Clone, Default)]
pub struct Plan {
    /// The nodes, each after its children.
    pub pieces: Cow<'static, [Piece]>,
    /// The symbols in the order of their first use, each with a space after it.
    pub symbols: Cow<'static, str>,
}

/// One node. Its children are the last `arity` nodes before it that have no parent yet.
#[derive(Clone, Debug)]
pub struct Piece {
    pub label: Naming,
    pub arity: u32,
    pub place: Range<u32>,
}

/// Where a node's label comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// The next name in [`Plan::symbols`].
    Symbol,
    /// The node's text, as a string.
    Word,
    /// The number, the boolean or the null that the node's text spells.
    Constant,
    /// The string that the node's text spells, with quotes and escapes.
    Quoted,
    /// An earlier label, by its index among the distinct labels in the order of their first use.
    Again(u32),
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

impl Plan {
    pub fn of(script: Pair) -> Plan {
        let mut planner = Planner::default();
        planner.add(script);
        planner.plan
    }
}

#[derive(Default)]
struct Planner<'a> {
    plan: Plan,
    /// The index of each distinct label so far, for [`Naming::Again`].
    known: FxHashMap<Label<'a>, u32>,
}

/// What tells labels apart while a plan is made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label<'a> {
    /// The symbol with the rule's name.
    Rule(Rule),
    /// The label that comes from this text in this way.
    Text(Naming, &'a str),
}

impl<'a> Planner<'a> {
    /// Adds the nodes for a pair. Most rules make a node with their own name.
    fn add(&mut self, pair: Pair<'a>) {
        let (rule, place) = (pair.as_rule(), place(&pair));
        stacker::maybe_grow(128 << 10, 4 << 20, || match rule {
            Rule::Word => self.leaf(Naming::Word, &pair),
            Rule::Number | Rule::Signed | Rule::Constant => self.leaf(Naming::Constant, &pair),
            Rule::String => self.leaf(Naming::Quoted, &pair),
            Rule::Name | Rule::Predefined | Rule::Tree | Rule::Modifier | Rule::Type => {
                self.leaf(Naming::Word, &pair);
                self.piece(Label::Rule(rule), 1, place);
            }
            Rule::chain | Rule::subject => self.chain(&mut inside(pair)),
            Rule::Do => self.command(pair),
            _ => match (rule, self.parts(pair)) {
                // Brackets, and a pattern with only one alternative, make no node.
                (Rule::group | Rule::Either, 1) => {}
                (_, arity) => self.piece(Label::Rule(rule), arity, place),
            },
        });
    }

    /// Adds what is inside a pair, and gives how many nodes that makes.
    fn parts(&mut self, outer: Pair<'a>) -> u32 {
        let mut count = 0;
        for part in inside(outer) {
            // A guard takes the pattern before it as its first child.
            if part.as_rule() == Rule::Guarded {
                let place = self.last().start..place(&part).end;
                self.parts(part);
                self.node("Guarded", 2, place);
            } else {
                self.add(part);
                count += 1;
            }
        }
        count
    }

    /// Adds a statement that starts with an operand: a call, an assignment, or `n++`.
    fn command(&mut self, statement: Pair<'a>) {
        let is_sign = |part: &Pair| matches!(part.as_rule(), Rule::Increment | Rule::Assignment);
        let (place, sign) = (place(&statement), inside(statement.clone()).find(is_sign));
        sign.iter().for_each(|sign| self.leaf(Naming::Word, sign));
        let mut parts = inside(statement);
        self.operand(&mut parts);
        match (sign, parts.nth(1)) {
            (None, _) => self.node("Do", 1, place),
            (_, None) => self.node("Assign", 2, place),
            (_, Some(value)) => {
                self.add(value);
                self.node("Assign", 3, place);
            }
        }
    }

    /// Adds operands with binary operators between them, by the shunting-yard algorithm. An
    /// operator waits, with the start of its left operand, until one comes that binds no tighter.
    fn chain(&mut self, parts: &mut Peekable<impl Iterator<Item = Pair<'a>>>) {
        let mut waiting: Vec<(&str, u32)> = Vec::new();
        self.operand(parts);
        loop {
            let operator = parts.next();
            let is_test = operator.as_ref().is_some_and(|it| it.as_rule() == Rule::is);
            let sign = operator.as_ref().map(|it| if is_test { "is" } else { it.as_str() });
            while let Some((tighter, start)) =
                waiting.pop_if(|(earlier, _)| Some(precedence(earlier)) >= sign.map(precedence))
            {
                self.node(tighter, 2, start..self.last().end);
            }
            let Some((operator, sign)) = operator.zip(sign) else { return };
            waiting.push((sign, self.last().start));
            // The right side of `is` is a pattern, which is inside the operator's own pair.
            if is_test {
                self.parts(operator);
            } else {
                self.operand(parts);
            }
        }
    }

    /// Adds the next operand, such as `-f(x).y`: prefix operators, a primary expression, and
    /// suffixes.
    fn operand(&mut self, parts: &mut Peekable<impl Iterator<Item = Pair<'a>>>) {
        let prefixes: Vec<_> =
            std::iter::from_fn(|| parts.next_if(|part| part.as_rule() == Rule::prefix)).collect();
        let primary = parts.next().expect("an operand after its prefixes");
        let mut at = place(&primary);
        self.add(primary);
        let is_postfix = |part: &Pair| {
            matches!(part.as_rule(), Rule::Arguments | Rule::Field | Rule::Index | Rule::Tree)
        };
        while let Some(postfix) = parts.next_if(is_postfix) {
            at.end = place(&postfix).end;
            let (label, count) = match postfix.as_rule() {
                Rule::Arguments => ("Call", self.parts(postfix)),
                Rule::Field => ("Field", self.parts(postfix)),
                Rule::Index => ("Index", self.parts(postfix)),
                _ => {
                    self.leaf(Naming::Word, &postfix);
                    ("Tree", 1)
                }
            };
            self.node(label, 1 + count, at.clone());
        }
        for prefix in prefixes.iter().rev() {
            self.node(prefix.as_str(), 1, place(prefix).start..at.end);
        }
    }

    fn leaf(&mut self, naming: Naming, pair: &Pair<'a>) {
        let span = pair.as_span();
        self.piece(Label::Text(naming, span.as_str()), 0, span.start() as u32..span.end() as u32);
    }

    fn node(&mut self, symbol: &'a str, arity: u32, place: Range<u32>) {
        self.piece(Label::Text(Naming::Symbol, symbol), arity, place);
    }

    /// Adds a node whose children are the last `arity` nodes with no parent.
    fn piece(&mut self, label: Label<'a>, arity: u32, place: Range<u32>) {
        let (count, symbols) = (self.known.len() as u32, self.plan.symbols.to_mut());
        let label = match (*self.known.entry(label).or_insert(count), label) {
            (earlier, _) if earlier < count => Naming::Again(earlier),
            (_, Label::Rule(rule)) => {
                *symbols += &format!("{rule:?} ");
                Naming::Symbol
            }
            (_, Label::Text(Naming::Symbol, name)) => {
                symbols.extend([name, " "]);
                Naming::Symbol
            }
            (_, Label::Text(naming, _)) => naming,
        };
        self.plan.pieces.to_mut().push(Piece { label, arity, place });
    }

    /// The place of the node that was made last.
    fn last(&self) -> Range<u32> {
        self.plan.pieces.last().map(|piece| piece.place.clone()).unwrap_or_default()
    }
}

/// The pairs inside a pair, without its punctuation.
fn inside(outer: Pair) -> Peekable<impl Iterator<Item = Pair>> {
    let is_kept = |rule| rule != Rule::EOI && punctuation(rule).is_none();
    outer.into_inner().filter(move |part| is_kept(part.as_rule())).peekable()
}

/// A pair's span, without the space at its end.
fn place(pair: &Pair) -> Range<u32> {
    let span = pair.as_span();
    span.start() as u32..(span.start() + span.as_str().trim_ascii_end().len()) as u32
}
