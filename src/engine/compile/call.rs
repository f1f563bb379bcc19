//! Compiles the uses of routines: calls, inlinings, nested walks, and routines as values.

use std::rc::Rc;

use super::{Compiler, Exec, Operand};
use crate::engine::fault::{At, Fault, Outcome};
use crate::engine::machine::{Flow, Machine};
use crate::engine::value::{Bound, List, Target, Value};
use crate::engine::walk::Walked;
use crate::script::{Callee, Item, Kind, Mode, Site, Subject};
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

    fn dynamic(&self, callee: &Callee, arguments: &[Item], site: Site) -> Dynamic {
        Dynamic { callee: self.bind(callee, &[], site), arguments: self.items(arguments) }
    }

    pub(super) fn bind(&self, callee: &Callee, arguments: &[Item], site: Site) -> Operand {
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
            items.each(machine, |_, argument| arguments.push(argument)).at(site)?;
            Ok(Value::Routine(Rc::new(Bound { target, name: name.clone(), arguments })))
        })
    }

    pub(super) fn call(&self, callee: &Callee, arguments: &[Item], site: Site) -> Operand {
        let Some(target) = Self::checked(callee, arguments) else {
            let dynamic = self.dynamic(callee, arguments, site);
            return Operand::computed(move |machine| {
                let (target, base) = dynamic.prepare(machine).at(site)?;
                call(machine, target, base, site)
            });
        };
        let arguments = self.items(arguments);
        match target {
            Target::Routine(function) => Operand::computed(move |machine| {
                let base = machine.top;
                arguments.push(machine)?;
                machine.call(function, base, site)
            }),
            Target::Builtin(builtin) => Operand::computed(move |machine| {
                let base = machine.top;
                arguments.push(machine)?;
                machine.call_builtin(builtin, base).at(site)
            }),
        }
    }

    pub(super) fn inline(
        &self,
        callee: &Callee,
        arguments: &[Item],
        inlining: usize,
        site: Site,
    ) -> Exec {
        let slot = self.routine.states.len() + inlining;
        if let Some(Target::Routine(routine)) = Self::checked(callee, arguments) {
            let arguments = self.items(arguments);
            return Box::new(move |machine| {
                let base = machine.top;
                arguments.push(machine)?;
                machine.inline(routine, base, slot, site)
            });
        }
        let (dynamic, in_action) =
            (self.dynamic(callee, arguments, site), self.routine.kind == Kind::Action);
        Box::new(move |machine| {
            let (target, base) = dynamic.prepare(machine).at(site)?;
            let Some(routine) = machine.as_walk(target) else {
                return call(machine, target, base, site).map(|_| Flow::Proceed);
            };
            if in_action {
                machine.check_stays(routine).at(site)?;
            }
            machine.inline(routine, base, slot, site)
        })
    }

    pub(super) fn nested(
        &self,
        walk: &Callee,
        arguments: &[Item],
        subject: &Subject,
        site: Site,
    ) -> Operand {
        let subject = match subject {
            Subject::Current => None,
            Subject::Other(tree) => Some(self.operand(tree)),
        };
        let Some(Target::Routine(walk)) = Self::checked(walk, arguments) else {
            let dynamic = self.dynamic(walk, arguments, site);
            return Operand::computed(move |machine| {
                let tree = tree_of(subject.as_ref(), machine, site)?;
                let (target, base) = dynamic.prepare(machine).at(site)?;
                let walk = machine.as_walk(target).ok_or_else(|| {
                    Fault::new("`~` runs a walk, and this is a function").at(site)
                })?;
                nest(machine, walk, base, tree, subject.is_none(), site)
            });
        };
        let (arguments, is_memo) =
            (self.items(arguments), self.code.program.routines[walk].mode == Mode::Memo);
        Operand::computed(move |machine| {
            let tree = tree_of(subject.as_ref(), machine, site)?;
            if is_memo && let Some(known) = tree.recall::<Value>(machine.code.routine(walk).topic) {
                return Ok(known.clone());
            }
            let base = machine.top;
            arguments.push(machine)?;
            nest(machine, walk, base, tree, subject.is_none(), site)
        })
    }

    pub(super) fn attempt(&self, arguments: &[Item], site: Site) -> Operand {
        let items = self.items(arguments);
        Operand::computed(move |machine| {
            let mut values = List::default();
            items.each(machine, |_, value| values.push(value)).at(site)?;
            let [walk, tree, limit @ ..] = &values[..] else {
                return Err(Fault::new("`attempt` needs a walk and a tree").at(site));
            };
            let limit = limit.first().map(Value::integer).transpose().at(site)?;
            machine
                .attempt(
                    walk,
                    tree.clone().into_node().at(site)?,
                    limit.map(|limit| limit.max(0) as u64),
                )
                .at(site)
        })
    }
}

/// Calls a function that was not known until now.
fn call(machine: &mut Machine, target: Target, base: usize, site: Site) -> Outcome<Value> {
    match target {
        Target::Builtin(builtin) => machine.call_builtin(builtin, base).at(site),
        Target::Routine(id) if machine.as_walk(target).is_none() => machine.call(id, base, site),
        Target::Routine(id) => {
            let routine = &machine.code.program.routines[id];
            let fault = Fault::new(format!(
                "`{}` is {}, and cannot be called for a value",
                routine.name,
                routine.kind.noun()
            ));
            Err(fault.with_help("run it with `~`").at(site))
        }
    }
}

#[inline(always)]
fn tree_of(subject: Option<&Operand>, machine: &mut Machine, site: Site) -> Outcome<Node> {
    match subject {
        Some(subject) => subject.get(machine)?.into_node().at(site),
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
    site: Site,
) -> Outcome<Value> {
    let Walked { tree, returned } =
        machine.run_walk(walk, base, tree, &mut ()).map_err(|fault| fault.leaving(walk, site))?;
    if here && !tree.is(machine.cursor.current()) {
        machine.cursor.replace(tree.clone());
    }
    Ok(returned.unwrap_or(Value::Tree(tree)))
}
