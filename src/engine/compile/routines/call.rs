//! Compiles the uses of routines: calls, inlinings, and routines as values.

use std::rc::Rc;

use crate::engine::compile::Compiler;
use crate::engine::fault::{At, Fallible, Fault, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::{Flow, Machine};
use crate::engine::standard::{self, Native};
use crate::engine::value::{Bound, List, Target, Value};
use crate::script::vocabulary::Builtin;
use crate::script::{Callee, Item, Kind, Way};
use crate::tree::Text;

/// The compiled arguments of a call, or items of a list.
pub struct Items(Vec<CompiledItem>);

struct CompiledItem {
    operand: Operand,
    /// Whether it is written `..list`, and so stands for each item of the list.
    spread: bool,
}

impl Items {
    /// Computes the items in order, with those of a spread list one by one.
    #[inline(always)]
    pub fn each(
        &self,
        machine: &mut Machine,
        mut take: impl FnMut(&mut Machine, Value) -> Fallible<()>,
    ) -> Fallible<()> {
        for CompiledItem { operand, spread } in &self.0 {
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

    /// Pushes the items as the arguments of a call.
    #[inline(always)]
    pub fn push(&self, machine: &mut Machine) -> Fallible<()> {
        for CompiledItem { operand, spread } in &self.0 {
            if *spread {
                push_spread(operand, machine)?;
            } else {
                let argument = operand.get(machine)?;
                machine.locals.push(argument);
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn push_spread(list: &Operand, machine: &mut Machine) -> Fallible<()> {
    let list = list.get(machine)?;
    machine.count_work(list.cost())?;
    list.list()?.iter().for_each(|item| machine.locals.push(item.clone()));
    Ok(())
}

/// A call that is checked at run time, because its callee is a value or an argument is spread.
pub struct Dynamic {
    callee: Operand,
    arguments: Items,
}

impl Dynamic {
    /// Pushes all the arguments, and gives what to call and where they start.
    pub fn prepare(&self, machine: &mut Machine, way: Way) -> Fallible<(Target, usize)> {
        let (callee, base) = (self.callee.get(machine)?, machine.locals.top());
        let target = machine.unpack(&callee)?;
        self.arguments.push(machine)?;
        machine.check_arguments(target, base)?;
        machine.check_pure(target, way)?;
        Ok((target, base))
    }
}

impl Compiler<'_> {
    pub fn items(&self, items: &[Item]) -> Items {
        let compile =
            |item: &Item| CompiledItem { operand: self.operand(&item.value), spread: item.spread };
        Items(items.iter().map(compile).collect())
    }

    /// Gives what is called, if both that and the number of arguments are known from the script.
    pub fn static_target(callee: &Callee, arguments: &[Item]) -> Option<Target> {
        match callee {
            _ if arguments.iter().any(|argument| argument.spread) => None,
            Callee::Routine(id) => Some(Target::Routine(*id)),
            Callee::Builtin(builtin) => Some(Target::Builtin(*builtin)),
            Callee::Hosted(index) => Some(Target::Hosted(*index)),
            Callee::Value(_) => None,
        }
    }

    pub fn dynamic(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Dynamic {
        Dynamic { callee: self.bind(callee, &[], spot), arguments: self.items(arguments) }
    }

    /// Compiles a routine as a value, with some of its arguments already given.
    pub fn bind(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Operand {
        let (target, name) = match callee {
            Callee::Routine(id) => {
                (Target::Routine(*id), Text::from(&*self.code.program.routines[*id].name))
            }
            Callee::Builtin(builtin) => (Target::Builtin(*builtin), builtin.name().into()),
            Callee::Hosted(index) => {
                (Target::Hosted(*index), Text::from(&*self.code.program.hosted[*index].0))
            }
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

    pub fn call(&self, callee: &Callee, arguments: &[Item], spot: Spot) -> Operand {
        if let (&Callee::Builtin(builtin), [Item { spread: true, value }]) = (callee, arguments)
            && let (Native::Any(function), (0, usize::MAX)) =
                (standard::native(builtin), builtin.facts())
        {
            return call_on_items(builtin, function, self.operand(value), spot);
        }
        let Some(target) = Self::static_target(callee, arguments) else {
            let dynamic = self.dynamic(callee, arguments, spot);
            return Operand::computed(move |machine| {
                let (target, base) = dynamic.prepare(machine, Way::Call).at(spot)?;
                call(machine, target, base, spot)
            });
        };
        match target {
            Target::Routine(function) => {
                let arguments = self.items(arguments);
                Operand::computed(move |machine| {
                    let base = machine.locals.top();
                    arguments.push(machine)?;
                    machine.call(function, base, spot)
                })
            }
            Target::Builtin(builtin) => self.call_builtin(builtin, arguments, spot),
            Target::Hosted(index) => {
                let arguments = self.items(arguments);
                Operand::computed(move |machine| {
                    let base = machine.locals.top();
                    arguments.push(machine)?;
                    machine.call_hosted(index, base).at(spot)
                })
            }
        }
    }

    /// Compiles a call of a standard function. One with one or two arguments borrows them where
    /// they are.
    fn call_builtin(&self, builtin: Builtin, arguments: &[Item], spot: Spot) -> Operand {
        let cost = move |value: &Value| standard::cost(builtin, value);
        match (standard::native(builtin), arguments) {
            (Native::One(function), [only]) if builtin == Builtin::Units => {
                let (only, units) = (self.operand(&only.value), standard::TextCache::new(function));
                Operand::computed(move |machine| {
                    let result =
                        only.with(machine, |_, only| Ok((units.of(only).at(spot)?, cost(only))))?;
                    counted(machine, builtin, result, spot)
                })
            }
            (Native::One(function), [only]) => {
                let only = self.operand(&only.value);
                Operand::computed(move |machine| {
                    let result =
                        only.with(machine, |_, only| Ok((function(only).at(spot)?, cost(only))))?;
                    counted(machine, builtin, result, spot)
                })
            }
            (Native::Two(function), [first, second]) => {
                let (first, second) = (self.operand(&first.value), self.operand(&second.value));
                Operand::computed(move |machine| {
                    let result = first.with_other(&second, machine, |a, b| {
                        Ok((function(a, b).at(spot)?, cost(a) + cost(b)))
                    })?;
                    counted(machine, builtin, result, spot)
                })
            }
            (native, _) => {
                let arguments = self.items(arguments);
                Operand::computed(move |machine| {
                    let base = machine.locals.top();
                    arguments.push(machine)?;
                    machine.call_builtin(builtin, native, base).at(spot)
                })
            }
        }
    }

    /// Compiles the statement `w(a);`. `inlining` says which of the routine's such statements it
    /// is.
    pub fn inline(&self, callee: &Callee, arguments: &[Item], inlining: usize, spot: Spot) {
        let slot = self.routine.states.len() + inlining;
        let (target, routines) =
            (Self::static_target(callee, arguments), &self.code.program.routines);
        let has_no_state =
            matches!(target, Some(Target::Routine(id)) if !routines[id].may_keep_state());
        if self.routine.may_keep_state() && !has_no_state {
            self.state_slots.set(self.state_slots.get().max(slot + 1));
        }
        match target {
            Some(Target::Routine(routine)) if self.expands(routine, arguments) => {
                self.expand(routine, arguments, spot, |it| it.statements(&it.routine.body));
            }
            Some(Target::Routine(routine)) => {
                let arguments = self.items(arguments);
                self.out.flow(move |machine| {
                    let base = machine.locals.top();
                    arguments.push(machine)?;
                    machine.inline(routine, base, slot, spot)
                });
            }
            _ => self.inline_value(self.dynamic(callee, arguments, spot), slot, spot),
        }
    }

    fn inline_value(&self, dynamic: Dynamic, slot: usize, spot: Spot) {
        let in_action = self.routine.kind == Kind::Action;
        self.out.flow(move |machine| {
            let (target, base) = dynamic.prepare(machine, Way::Inline).at(spot)?;
            let Some(routine) = machine.as_walk(target) else {
                return call(machine, target, base, spot).map(|_| Flow::Proceed);
            };
            if in_action {
                machine.check_never_moves(routine).at(spot)?;
            }
            machine.inline(routine, base, slot, spot)
        });
    }
}

/// Compiles `f(..list)` for a standard function that takes any number of arguments, without copying
/// them.
fn call_on_items(
    builtin: Builtin,
    function: fn(&[Value]) -> Fallible<Value>,
    list: Operand,
    spot: Spot,
) -> Operand {
    Operand::computed(move |machine| {
        let result = list.with(machine, |_, list| {
            let items = list.list()?;
            let work: usize = items.iter().map(|item| standard::cost(builtin, item)).sum();
            Ok((function(items)?, list.cost() + work))
        });
        counted(machine, builtin, result.at(spot)?, spot)
    })
}

/// Counts the work for a standard function's result, and that for its arguments.
#[inline(always)]
fn counted(
    machine: &mut Machine,
    builtin: Builtin,
    (value, work): (Value, usize),
    spot: Spot,
) -> Fallible<Value> {
    machine.count_work(work + standard::cost(builtin, &value)).at(spot).map(|()| value)
}

/// Calls a function that was not known until now.
fn call(machine: &mut Machine, target: Target, base: usize, spot: Spot) -> Fallible<Value> {
    match target {
        Target::Builtin(builtin) => {
            machine.call_builtin(builtin, standard::native(builtin), base).at(spot)
        }
        Target::Hosted(index) => machine.call_hosted(index, base).at(spot),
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
