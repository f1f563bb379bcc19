//! Compiles the expressions that build lists, maps and nodes, and the loops in them.

use smallvec::SmallVec;

use crate::engine::compile::Compiler;
use crate::engine::compile::condition::truth;
use crate::engine::fault::{At, Fallible, Fault, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::Machine;
use crate::engine::value::{List, Map, Value};
use crate::script::{Each, Expression, Fill, Item};
use crate::tree::{Label, Node, Place, Symbol};

impl Compiler<'_> {
    pub fn list(&self, items: &[Item], each: Option<&Each>, spot: Spot) -> Operand {
        if items.is_empty() {
            return Operand::Constant(List::default().into());
        }
        let (items, each) = (self.items(items), each.map(|each| self.each(each)));
        Operand::computed(move |machine| {
            let mut list = List::default();
            repeat(each.as_ref(), machine, |machine| {
                items.each(machine, |_, item| list.push(item))
            })
            .at(spot)?;
            Ok(list.into())
        })
    }

    pub fn map(
        &self,
        entries: &[(Expression, Expression)],
        each: Option<&Each>,
        spot: Spot,
    ) -> Operand {
        let entries: Vec<_> =
            entries.iter().map(|(key, value)| (self.operand(key), self.operand(value))).collect();
        let each = each.map(|each| self.each(each));
        if entries.is_empty() {
            return Operand::Constant(Map::default().into());
        }
        Operand::computed(move |machine| {
            let mut map = Map::default();
            let add = |machine: &mut Machine| {
                entries
                    .iter()
                    .try_for_each(|(key, value)| map.insert(key.get(machine)?, value.get(machine)?))
            };
            repeat(each.as_ref(), machine, add).at(spot)?;
            Ok(map.into())
        })
    }

    /// Compiles an expression that builds a node, such as `Add(x, y)`.
    pub fn build(&self, label: Symbol, items: &[Item], spot: Spot) -> Operand {
        let items = self.items(items);
        Operand::computed(move |machine| {
            let mut children = SmallVec::<[Node; 4]>::new();
            items
                .each(machine, |_, item| item.into_node().map(|child| children.push(child)))
                .at(spot)?;
            Ok(Value::Tree(Node::new(Label::Symbol(label), Place::default(), children)))
        })
    }

    /// Compiles a template of code. A hole that is spread takes a list, and any other takes one
    /// value.
    pub fn template(&self, fill: Fill, holes: &[Item], spot: Spot) -> Operand {
        let hole =
            |hole: &Item| (hole.spread, self.operand(&hole.value), self.spot(hole.value.site));
        let holes: Vec<_> = holes.iter().map(hole).collect();
        Operand::computed(move |machine| {
            let mut fillings = Vec::new();
            for (is_run, value, spot) in &holes {
                let nodes = value.with(machine, |_, value| match value {
                    _ if *is_run => value.list()?.iter().map(|it| it.clone().into_node()).collect(),
                    Value::List(_) | Value::Map(_) => Err(value
                        .is_not("one node for this hole")
                        .with_help("a hole for a list of nodes is written `$..name`")),
                    _ => Ok(vec![value.clone().into_node()?]),
                });
                fillings.push(nodes.at(*spot)?);
            }
            machine.count_work(8 + fillings.iter().map(Vec::len).sum::<usize>()).at(spot)?;
            fill(&fillings).map(Value::Tree).map_err(|why| Fault::new(why).at(spot))
        })
    }

    fn each(&self, each: &Each) -> Loop {
        let filter =
            each.filter.as_ref().map(|filter| (self.operand(filter), self.spot(filter.site)));
        Loop {
            slot: self.offset + each.slot,
            source: self.operand(&each.source),
            filter,
            spot: self.spot(each.source.site),
        }
    }
}

/// The head of a `for` statement or of a comprehension: `for slot in source if filter`.
pub struct Loop {
    pub slot: usize,
    pub source: Operand,
    pub filter: Option<(Operand, Spot)>,
    pub spot: Spot,
}

impl Loop {
    /// Runs `turn` for each item of a list, key of a map or child of a node, until it gives
    /// something.
    #[inline(always)]
    pub fn run<T>(
        &self,
        machine: &mut Machine,
        mut turn: impl FnMut(&mut Machine) -> Fallible<Option<T>>,
    ) -> Fallible<Option<T>> {
        let source = match self.source.get(machine)? {
            Value::Map(map) => Value::list_of(map.keys().cloned())?,
            source => source,
        };
        for index in 0.. {
            let item = match &source {
                Value::List(list) => list.get(index).cloned(),
                Value::Tree(node) => node.children().get(index).cloned().map(Value::Tree),
                other => {
                    return Err(other
                        .is_not("a list, a map or a node to go through")
                        .at(self.spot));
                }
            };
            let Some(item) = item else { break };
            machine.locals.set(self.slot, item);
            machine.count_work(1).at(self.spot)?;
            let passes = |(filter, spot): &(Operand, Spot)| {
                filter.with(machine, |_, it| truth(it).at(*spot))
            };
            if self.filter.as_ref().map_or(Ok(true), passes)?
                && let Some(result) = turn(machine)?
            {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }
}

/// Runs `turn` once, or in a loop.
#[inline(always)]
fn repeat(
    each: Option<&Loop>,
    machine: &mut Machine,
    mut turn: impl FnMut(&mut Machine) -> Fallible<()>,
) -> Fallible<()> {
    match each {
        None => turn(machine),
        Some(each) => each.run(machine, |machine| turn(machine).map(|()| None::<()>)).map(drop),
    }
}
