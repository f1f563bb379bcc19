//! The ways into a routine: calling a function, inlining a walk, and computing a constant.
//!
//! Each finds its arguments on top of the locals, from `base` on, and leaves none of them there.

use super::compile::Compiled;
use super::fault::{Fault, Outcome, Spot};
use super::machine::{Constant, Flow, Instance, Machine};
use super::standard::{self, Native};
use super::value::{Target, Value};
use crate::limits;
use crate::script::vocabulary::Builtin;
use crate::script::{Effects, Kind, RoutineId, miscount};

/// The stack is checked on entering each of this many nested calls, and routines that nest deeply.
const CHECK_EVERY: usize = 8;
const SHALLOW: usize = 24;
/// More than the closures for one level of a script take, even unoptimised.
const STACK_PER_LEVEL: usize = 4 << 10;

impl<'a> Machine<'a> {
    /// Runs `body` in a new frame of locals for the routine.
    #[inline(always)]
    pub fn enter<T>(
        &mut self,
        routine: RoutineId,
        base: usize,
        body: impl FnOnce(&mut Self, &'a Compiled) -> Outcome<T>,
    ) -> Outcome<T> {
        let compiled = self.code.routine(routine);
        let (given, caller) = (self.top - base, self.base);
        self.reserve(base + compiled.slots);
        (self.base, self.top) = (base, base + compiled.slots);
        self.calls += 1;
        let result = if self.calls.is_multiple_of(CHECK_EVERY)
            || compiled.nesting > SHALLOW
            || given < compiled.defaults.len()
        {
            self.enter_with_care(compiled, given, body)
        } else {
            self.count_work(1).and_then(|()| body(self, compiled))
        };
        self.calls -= 1;
        self.pop_to(base);
        self.base = caller;
        result
    }

    #[inline(never)]
    fn enter_with_care<T>(
        &mut self,
        compiled: &'a Compiled,
        given: usize,
        body: impl FnOnce(&mut Self, &'a Compiled) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.calls > limits::CALLS {
            let fault = Fault::limit("calls are nested deeper than the limit of 10,000");
            return Err(
                fault.with_help("does the recursion end? A walk can go deeper than a function")
            );
        }
        self.count_work(1)?;
        let needed = STACK_PER_LEVEL * (compiled.nesting + CHECK_EVERY * SHALLOW);
        stacker::maybe_grow(needed, 8 * needed, || {
            for (slot, default) in compiled.defaults.iter().enumerate().skip(given) {
                if let Some(default) = default {
                    *self.local(slot) = default.get(self)?;
                }
            }
            body(self, compiled)
        })
    }

    #[inline(always)]
    pub fn call(&mut self, function: RoutineId, base: usize, spot: Spot) -> Outcome<Value> {
        self.enter(function, base, |machine, compiled| compiled.value.get(machine))
            .map_err(|fault| fault.leaving(function, spot))
    }

    pub fn call_builtin(
        &mut self,
        builtin: Builtin,
        native: Native,
        base: usize,
    ) -> Outcome<Value> {
        let arguments = &self.locals[base..self.top];
        let result = native.call(arguments);
        let cost =
            arguments.iter().chain(&result).map(|value| standard::cost(builtin, value)).sum();
        self.pop_to(base);
        self.count_work(cost)?;
        result
    }

    /// Runs a walk's or an action's body as part of this visit. `inlining` is the statement's slot.
    #[inline(always)]
    pub fn inline(
        &mut self,
        routine: RoutineId,
        base: usize,
        inlining: usize,
        spot: Spot,
    ) -> Outcome<Flow> {
        let result = self.enter(routine, base, |machine, compiled| {
            let caller = machine.states.current;
            if compiled.state_slots > 0 {
                machine.enter_instance(routine, compiled, caller + inlining)?;
            }
            let result = compiled.body.run(machine);
            machine.states.current = caller;
            result
        });
        result.map_err(|fault| fault.leaving(routine, spot))
    }

    /// Finds the state that this statement has for the routine, or makes it on first use.
    #[inline]
    fn enter_instance(
        &mut self,
        routine: RoutineId,
        compiled: &Compiled,
        slot: usize,
    ) -> Outcome<()> {
        let instances = &self.states.instances;
        // The slot holds the instance that the statement used last. One that inlines a parameter
        // can meet another walk the next time.
        let index = match self.states.slots[slot] {
            Value::Number(last) if instances[last as usize].routine == routine => {
                Some(last as usize)
            }
            Value::Null => None,
            _ => instances.iter().position(|instance| {
                instance.routine == routine && instance.inlined_by == Some(slot)
            }),
        };
        self.states.slots[slot].set(index.unwrap_or(instances.len()).into());
        match index {
            Some(index) => self.states.current = self.states.instances[index].start,
            None => self.new_instance(routine, compiled, Some(slot))?,
        }
        Ok(())
    }

    pub fn new_instance(
        &mut self,
        routine: RoutineId,
        compiled: &Compiled,
        inlined_by: Option<usize>,
    ) -> Outcome<()> {
        let start = self.states.slots.len();
        self.states.slots.resize(start + compiled.state_slots, Value::Null);
        self.states.instances.push(Instance { routine, start, inlined_by });
        self.states.current = start;
        for (slot, initial) in compiled.initial_states.iter().enumerate() {
            *self.state(slot) = initial.get(self)?;
        }
        Ok(())
    }

    /// Pushes the arguments that a routine held in a value already has, and gives the routine.
    pub fn unpack(&mut self, callee: &Value) -> Outcome<Target> {
        let Value::Routine(bound) = callee else {
            return Err(callee.is_not("a walk, an action or a function"));
        };
        bound.arguments.iter().for_each(|argument| self.push(argument.clone()));
        Ok(bound.target)
    }

    /// Checks what the resolver could not: the number of arguments, from `base` on.
    pub fn check_arguments(&self, target: Target, base: usize) -> Outcome<()> {
        let (name, arity) = match target {
            Target::Builtin(builtin) => (builtin.name(), builtin.facts()),
            Target::Routine(id) => {
                (&*self.code.program.routines[id].name, self.code.program.routines[id].arity())
            }
        };
        miscount(name, arity, self.top - base).map_or(Ok(()), |message| Err(Fault::new(message)))
    }

    /// The walk or action that a target is, if it is one.
    pub fn as_walk(&self, target: Target) -> Option<RoutineId> {
        match target {
            Target::Routine(id) if self.code.program.routines[id].kind != Kind::Function => {
                Some(id)
            }
            _ => None,
        }
    }

    /// Checks that an action does not move by way of a walk that it was given.
    pub fn check_stays(&self, routine: RoutineId) -> Outcome<()> {
        let routine = &self.code.program.routines[routine];
        match routine.effects.has(Effects::MOVES) {
            true => Err(Fault::new(format!("an action never moves, but `{}` does", routine.name))),
            false => Ok(()),
        }
    }

    #[inline]
    pub fn constant(&mut self, id: RoutineId, spot: Spot) -> Outcome<Value> {
        match &self.constants[id] {
            Constant::Known(value) => Ok(value.clone()),
            Constant::Computing => {
                Err(Fault::new("this constant is needed to compute itself").at(spot))
            }
            Constant::Unknown => {
                self.constants[id] = Constant::Computing;
                let result = self.call(id, self.top, spot);
                self.constants[id] = result
                    .as_ref()
                    .map_or(Constant::Unknown, |value| Constant::Known(value.clone()));
                result
            }
        }
    }
}
