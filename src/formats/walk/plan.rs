//! The tree of a script as a flat list, from which it is quickly built.
//!
//! `build.rs` compiles this file too, so of this crate it uses only `grammar.rs` and `precedence`.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::{Rule, punctuation};
use super::precedence;

#[derive(Clone, Default)]
pub struct Plan {
    /// One for each node, after those for its children.
    pub pieces: Cow<'static, [Piece]>,
    /// The symbols in the order of their first use, each with a space after it.
    pub symbols: Cow<'static, str>,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub label: Naming,
    pub arity: u32,
    pub place: Range<u32>,
}

/// What a node's label is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// The next of the symbols.
    Symbol,
    /// Its text, as a string.
    Word,
    /// The number, the boolean or the null that its text spells.
    Constant,
    /// The string that its text spells.
    Quoted,
    /// The same as a label before, by its number among those that were new.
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
    /// The number of each label so far.
    known: FxHashMap<Label<'a>, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label<'a> {
    /// The symbol with the rule's name.
    Rule(Rule),
    Text(Naming, &'a str),
}

impl<'a> Planner<'a> {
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
                (Rule::group | Rule::Either, 1) => {}
                (_, arity) => self.piece(Label::Rule(rule), arity, place),
            },
        });
    }

    /// Adds what is inside a pair, and gives how many nodes that makes.
    fn parts(&mut self, outer: Pair<'a>) -> u32 {
        let mut count = 0;
        for part in inside(outer) {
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

    /// A statement that starts with an operand: a call, an assignment, or `n++`.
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

    /// An operator waits, with the start of its left side, until one comes that is no tighter.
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
            if is_test {
                self.parts(operator);
            } else {
                self.operand(parts);
            }
        }
    }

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

    /// Makes the last so many nodes the children of a new one.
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

fn inside(outer: Pair) -> Peekable<impl Iterator<Item = Pair>> {
    let is_kept = |rule| rule != Rule::EOI && punctuation(rule).is_none();
    outer.into_inner().filter(move |part| is_kept(part.as_rule())).peekable()
}

fn place(pair: &Pair) -> Range<u32> {
    let span = pair.as_span();
    span.start() as u32..(span.start() + span.as_str().trim_ascii_end().len()) as u32
}
