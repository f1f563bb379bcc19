//! Compiles the uses of routines: calls, inlinings, nested walks, and routines as values.

use std::rc::Rc;

use super::block::Exec;
use super::expand::Alias;
use super::statement::assignment;
use super::{Block, Compiler, Operand};
use crate::engine::fault::{At, Fault, Outcome, Spot};
use crate::engine::machine::{Flow, Machine};
use crate::engine::standard::{self, Native};
use crate::engine::value::{Bound, List, Target, Value};
use crate::engine::walk::Walked;
use crate::script::vocabulary::Builtin;
use crate::script::{Callee, Item, Kind, Mode, Subject, Variable};
use crate::tree::{Node, Text};

/// Compiled arguments or elements.
pub struct Items(Vec<(Operand, bool)>);

impl Items {
    /// Computes the items in order, with those of a spread list one by one.
    #[inline(always)]
    pub fn each(
        &self,
        machine: &mut Machine,
        mut take: impl FnMut(&mut Machine, Value) -> Outcome<()>,
    ) -> Outcome<()> {
        for (operand, spread) in &self.0 {
            let value = operand.get(machine)?;
            if *spread {
                machine.count_work(value.cost())?;
                value.list()?.iter().try_for_each(|item| take(machine, item.clone()))?;
            } else {
                take(machine, value)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&self, machine: &mut Machine) -> Outcome<()> {
        self.each(machine, |machine, argument| {
            machine.push(argument);
            Ok(())
        })
    }
}

/// A callee and its arguments, where the resolver could not check one against the other.
struct Dynamic {
    callee: Operand,
    arguments: Items,
}

impl Dynamic {
    /// Pushes all the arguments, and gives what to call and where they start.
    fn prepare(&self, machine: &mut Machine) -> Outcome<(Target, usize)> {
        let (callee, base) = (self.callee.get(machine)?, machine.top);
        let target = machine.unpack(&callee)?;
        self.arguments.push(machine)?;
        machine.check_arguments(target, base)?;
        Ok((target, base))
    }
}

impl Compiler<'_> {
    pub(super) fn items(&self, items: &[Item]) -> Items {
        Items(items.iter().map(|item| (self.operand(&item.value), item.spread)).collect())
    }

    /// What is called, if the resolver knew that and the number of arguments.
    fn checked(callee: &Callee, arguments: &[Item]) -> Option<Target> {
        match callee {
            _ if arguments.iter().any(|argument| argument.spread) => None,
            Callee::Routine(id) => Some(Target::Routine(*id)),
            Callee::Builtin(builtin) => Some(Target::Builtin(*builtin)),
            Callee::Value(_) => None,
        }
    }

    fn dynamic(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Dynamic {
        Dynamic { callee: self.bind(callee, &[], spot), arguments: self.items(arguments) }
    }

    pub(super) fn bind(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Operand {
        let (target, name) = match callee {
            Callee::Routine(id) => {
                (Target::Routine(*id), Text::from(&*self.code.program.routines[*id].name))
            }
            Callee::Builtin(builtin) => (Target::Builtin(*builtin), builtin.name().into()),
            Callee::Value(value) => return self.operand(value),
        };
        if arguments.is_empty() {
            return Operand::Constant(Value::Routine(Rc::new(Bound {
                target,
                name,
                arguments: List::default(),
            })));
        }
        let items = self.items(arguments);
        Operand::computed(move |machine| {
            let mut arguments = List::default();
            items.each(machine, |_, argument| arguments.push(argument)).at(spot)?;
            Ok(Value::Routine(Rc::new(Bound { target, name: name.clone(), arguments })))
        })
    }

    pub(super) fn call(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Operand {
        let Some(target) = Self::checked(callee, arguments) else {
            let dynamic = self.dynamic(callee, arguments, spot);
            return Operand::computed(move |machine| {
                let (target, base) = dynamic.prepare(machine).at(spot)?;
                call(machine, target, base, spot)
            });
        };
        match target {
            Target::Routine(function) => self.call_function(function, arguments, spot),
            Target::Builtin(builtin) => self.call_builtin(builtin, arguments, spot),
        }
    }

    fn call_function(&self, function: usize, arguments: &[Item], spot: Spot) -> Operand {
        match self.expand(function, arguments, spot, |callee| callee.function_body()) {
            Some((arguments, value)) if arguments.is_empty() => value,
            Some((arguments, value)) => Operand::computed(move |machine| {
                for (slot, argument) in &arguments {
                    let argument = argument.get(machine)?;
                    machine.local(*slot).set(argument);
                }
                value.get(machine)
            }),
            None => {
                let arguments = self.items(arguments);
                Operand::computed(move |machine| {
                    let base = machine.top;
                    arguments.push(machine)?;
                    machine.call(function, base, spot)
                })
            }
        }
    }

    fn call_builtin(&self, builtin: Builtin, arguments: &[Item], spot: Spot) -> Operand {
        let cost = move |value: &Value| standard::cost(builtin, value);
        let counted = move |machine: &mut Machine, (value, work): (Value, usize)| {
            machine.count_work(work + cost(&value)).at(spot).map(|()| value)
        };
        match (standard::native(builtin), arguments) {
            (Native::One(function), [only]) => {
                let only = self.operand(&only.value);
                Operand::computed(move |machine| {
                    let result =
                        only.with(machine, |_, only| Ok((function(only).at(spot)?, cost(only))))?;
                    counted(machine, result)
                })
            }
            (Native::Two(function), [first, second]) => {
                let (first, second) = (self.operand(&first.value), self.operand(&second.value));
                Operand::computed(move |machine| {
                    let result = first.with_other(&second, machine, |a, b| {
                        Ok((function(a, b).at(spot)?, cost(a) + cost(b)))
                    })?;
                    counted(machine, result)
                })
            }
            (native, _) => {
                let arguments = self.items(arguments);
                Operand::computed(move |machine| {
                    let base = machine.top;
                    arguments.push(machine)?;
                    machine.call_builtin(builtin, native, base).at(spot)
                })
            }
        }
    }

    pub(super) fn inline(
        &self,
        callee: &Callee,
        arguments: &[Item],
        inlining: usize,
        spot: Spot,
    ) -> Block {
        let slot = self.routine.states.len() + inlining;
        let Some(Target::Routine(routine)) = Self::checked(callee, arguments) else {
            return self.inline_value(self.dynamic(callee, arguments, spot), slot, spot).into();
        };
        if let Some((arguments, body)) =
            self.expand(routine, arguments, spot, |callee| callee.block(&callee.routine.body))
        {
            let assignments = arguments
                .into_iter()
                .map(|(slot, value)| assignment(Variable::Local(slot), None, value, spot));
            return Block(
                assignments.map(Block::from).chain([body]).flat_map(|block| block.0).collect(),
            );
        }
        let arguments = self.items(arguments);
        Block::from(Exec::computed(move |machine| {
            let base = machine.top;
            arguments.push(machine)?;
            machine.inline(routine, base, slot, spot)
        }))
    }

    fn inline_value(&self, dynamic: Dynamic, slot: usize, spot: Spot) -> Exec {
        let in_action = self.routine.kind == Kind::Action;
        Exec::computed(move |machine| {
            let (target, base) = dynamic.prepare(machine).at(spot)?;
            let Some(routine) = machine.as_walk(target) else {
                return call(machine, target, base, spot).map(|_| Flow::Proceed);
            };
            if in_action {
                machine.check_stays(routine).at(spot)?;
            }
            machine.inline(routine, base, slot, spot)
        })
    }

    pub(super) fn nested(
        &self,
        walk: &Callee,
        arguments: &[Item],
        subject: &Subject,
        spot: Spot,
    ) -> Operand {
        let here = matches!(subject, Subject::Current);
        let subject = match subject {
            Subject::Other(tree) if matches!(self.alias(tree), Some(Alias::Current)) => None,
            Subject::Current => None,
            Subject::Other(tree) => Some(self.operand(tree)),
        };
        if let Callee::Routine(walk) = *walk
            && self.code.program.routines[walk].mode == Mode::Memo
        {
            return recollection(walk, self.code.topic(walk), subject, spot);
        }
        let Some(Target::Routine(walk)) = Self::checked(walk, arguments) else {
            let dynamic = self.dynamic(walk, arguments, spot);
            return Operand::computed(move |machine| {
                let tree = tree_of(subject.as_ref(), machine, spot)?;
                let (target, base) = dynamic.prepare(machine).at(spot)?;
                let walk = machine.as_walk(target).ok_or_else(|| {
                    Fault::new("`~` runs a walk, and this is a function").at(spot)
                })?;
                nest(machine, walk, base, tree, here, spot)
            });
        };
        let arguments = self.items(arguments);
        Operand::computed(move |machine| {
            let tree = tree_of(subject.as_ref(), machine, spot)?;
            let base = machine.top;
            arguments.push(machine)?;
            nest(machine, walk, base, tree, here, spot)
        })
    }

    pub(super) fn attempt(&self, arguments: &[Item], spot: Spot) -> Operand {
        let items = self.items(arguments);
        Operand::computed(move |machine| {
            let mut values = List::default();
            items.each(machine, |_, value| values.push(value)).at(spot)?;
            let [walk, tree, limit @ ..] = &values[..] else {
                return Err(Fault::new("`attempt` needs a walk and a tree").at(spot));
            };
            let limit = limit.first().map(Value::integer).transpose().at(spot)?;
            machine
                .attempt(
                    walk,
                    tree.clone().into_node().at(spot)?,
                    limit.map(|limit| limit.max(0) as u64),
                )
                .at(spot)
        })
    }
}

/// A `memo` walk runs only where the node does not have its result.
fn recollection(walk: usize, topic: u64, subject: Option<Operand>, spot: Spot) -> Operand {
    Operand::computed(move |machine| {
        if subject.is_none()
            && let Some(known) = machine.cursor.current().recall::<Value>(topic)
        {
            return Ok(known);
        }
        let tree = tree_of(subject.as_ref(), machine, spot)?;
        match tree.recall::<Value>(topic) {
            Some(known) => Ok(known),
            None => nest(machine, walk, machine.top, tree, false, spot),
        }
    })
}

/// Calls a function that was not known until now.
fn call(machine: &mut Machine, target: Target, base: usize, spot: Spot) -> Outcome<Value> {
    match target {
        Target::Builtin(builtin) => {
            machine.call_builtin(builtin, standard::native(builtin), base).at(spot)
        }
        Target::Routine(id) if machine.as_walk(target).is_none() => machine.call(id, base, spot),
        Target::Routine(id) => {
            let routine = &machine.code.program.routines[id];
            let fault = Fault::new(format!(
                "`{}` is {}, and cannot be called for a value",
                routine.name,
                routine.kind.noun()
            ));
            Err(fault.with_help("run it with `~`").at(spot))
        }
    }
}

#[inline(always)]
fn tree_of(subject: Option<&Operand>, machine: &mut Machine, spot: Spot) -> Outcome<Node> {
    match subject {
        Some(subject) => subject.get(machine)?.into_node().at(spot),
        None => Ok(machine.cursor.current().clone()),
    }
}

/// Gives what the walk returns, or else the tree as it leaves it.
#[inline(never)]
fn nest(
    machine: &mut Machine,
    walk: usize,
    base: usize,
    tree: Node,
    here: bool,
    spot: Spot,
) -> Outcome<Value> {
    let Walked { tree, returned } =
        machine.run_walk(walk, base, tree, &mut ()).map_err(|fault| fault.leaving(walk, spot))?;
    if here && !tree.is(machine.cursor.current()) {
        machine.cursor.replace(tree.clone());
    }
    Ok(returned.unwrap_or(Value::Tree(tree)))
}
