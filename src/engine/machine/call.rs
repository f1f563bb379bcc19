//! The ways into a routine: calling a function, inlining a walk, and computing a constant.
//!
//! The calling convention is that of a stack machine. The caller notes the top of the locals as
//! `base`, and pushes the arguments. They become the first slots of the callee's frame, and are
//! popped with it.

use super::{Compiled, Constant, Flow, Machine};
use crate::engine::fault::{Fallible, Fault, Spot};
use crate::engine::standard::{self, Native};
use crate::engine::value::{Target, Value};
use crate::limits;
use crate::script::vocabulary::Builtin;
use crate::script::{Effects, Kind, RoutineId, miscount};

/// The Rust stack is checked, and grown if need be, once in this many nested calls.
const CHECK_EVERY: usize = 8;
/// It is also checked for each routine whose body nests more deeply than this.
const SHALLOW: usize = 24;
/// An upper bound on the Rust stack that one level of nesting takes, even in a debug build.
const STACK_PER_LEVEL: usize = 4 << 10;

impl<'a> Machine<'a> {
    /// Runs `body` in a new frame of locals for the routine.
    #[inline(always)]
    pub fn enter<T>(
        &mut self,
        routine: RoutineId,
        base: usize,
        body: impl FnOnce(&mut Self, &'a Compiled) -> Fallible<T>,
    ) -> Fallible<T> {
        let compiled = self.code.routine(routine);
        let given = self.locals.top() - base;
        let caller = self.locals.open(base, compiled.slots);
        self.call_depth += 1;
        let result = if self.call_depth.is_multiple_of(CHECK_EVERY)
            || compiled.nesting > SHALLOW
            || given < compiled.defaults.len()
        {
            self.enter_checked(compiled, given, body)
        } else {
            self.count_work(1).and_then(|()| body(self, compiled))
        };
        self.call_depth -= 1;
        self.locals.close(caller);
        result
    }

    /// The slow path of [`Machine::enter`], which grows the stack and computes missing arguments.
    /// The limit on depth is checked only here, so a run may go a few calls past it.
    #[inline(never)]
    fn enter_checked<T>(
        &mut self,
        compiled: &'a Compiled,
        given: usize,
        body: impl FnOnce(&mut Self, &'a Compiled) -> Fallible<T>,
    ) -> Fallible<T> {
        if self.call_depth > limits::CALLS {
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
                    *self.locals.get_mut(slot) = default(self)?;
                }
            }
            body(self, compiled)
        })
    }

    #[inline(always)]
    pub fn call(&mut self, function: RoutineId, base: usize, spot: Spot) -> Fallible<Value> {
        self.enter(function, base, |machine, compiled| compiled.evaluate(machine))
            .map_err(|fault| fault.leaving(function, spot))
    }

    pub fn call_builtin(
        &mut self,
        builtin: Builtin,
        native: Native,
        base: usize,
    ) -> Fallible<Value> {
        if matches!(builtin, Builtin::Random | Builtin::Now) {
            self.meter.count_outside_input();
        }
        let arguments = self.locals.since(base);
        let result = native.call(arguments, self.writer);
        let cost =
            arguments.iter().chain(&result).map(|value| standard::cost(builtin, value)).sum();
        self.locals.pop_to(base);
        self.count_work(cost)?;
        result
    }

    /// Calls a function of the embedding program. It may give another answer each time.
    pub fn call_hosted(&mut self, index: usize, base: usize) -> Fallible<Value> {
        self.meter.count_outside_input();
        let result = (self.host)(index, self.locals.since(base));
        self.locals.pop_to(base);
        self.count_work(1).and(result)
    }

    /// Runs a walk's or an action's body as part of this visit. `inlining` is the statement's slot.
    #[inline(always)]
    pub fn inline(
        &mut self,
        routine: RoutineId,
        base: usize,
        inlining: usize,
        spot: Spot,
    ) -> Fallible<Flow> {
        let result = self.enter(routine, base, |machine, compiled| {
            if compiled.state_slots == 0 {
                return compiled.visit(machine);
            }
            let (inliner, is_new) =
                machine.states.begin_inlining(routine, compiled.state_slots, inlining);
            let started = if is_new { machine.start_states(compiled) } else { Ok(()) };
            let result = started.and_then(|()| compiled.visit(machine));
            machine.states.end_inlining(inliner);
            result
        });
        result.map_err(|fault| fault.leaving(routine, spot))
    }

    /// Gives the running routine's state variables their first values.
    pub(super) fn start_states(&mut self, compiled: &Compiled) -> Fallible<()> {
        for (slot, initial) in compiled.initial_states.iter().enumerate() {
            let value = initial(self)?;
            self.states.get_mut(slot).set(value);
        }
        Ok(())
    }

    /// Pushes the arguments that a routine held in a value already has, and gives the routine.
    pub fn unpack(&mut self, callee: &Value) -> Fallible<Target> {
        let Value::Routine(bound) = callee else {
            return Err(callee.is_not("a walk, an action or a function"));
        };
        bound.arguments.iter().for_each(|argument| self.locals.push(argument.clone()));
        Ok(bound.target)
    }

    /// Checks the number of arguments from `base` on, for a call that the resolver could not check.
    #[inline]
    pub fn check_arguments(&self, target: Target, base: usize) -> Fallible<()> {
        let (name, arity) = match target {
            Target::Builtin(builtin) => (builtin.name(), builtin.facts()),
            Target::Hosted(index) => {
                let (name, count) = &self.code.program.hosted[index];
                (&**name, (*count, *count))
            }
            Target::Routine(id) => {
                (&*self.code.program.routines[id].name, self.code.program.routines[id].arity())
            }
        };
        miscount(name, arity, self.locals.top() - base)
            .map_or(Ok(()), |message| Err(Fault::new(message)))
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

    /// Pushes the arguments of the walk that a value holds, and gives the walk.
    pub fn unpack_walk(&mut self, value: &Value) -> Fallible<RoutineId> {
        let base = self.locals.top();
        let target = self.unpack(value)?;
        self.check_arguments(target, base)?;
        self.as_walk(target).ok_or_else(|| value.is_not("a walk"))
    }

    /// Checks that an action does not move by way of a walk that it was given.
    pub fn check_never_moves(&self, routine: RoutineId) -> Fallible<()> {
        let routine = &self.code.program.routines[routine];
        match routine.effects.has(Effects::MOVES) {
            true => Err(Fault::new(format!("an action never moves, but `{}` does", routine.name))),
            false => Ok(()),
        }
    }

    /// Gives the value of a constant, which is computed when it is first used.
    #[inline]
    pub fn constant(&mut self, id: RoutineId, spot: Spot) -> Fallible<Value> {
        match &self.constants[id] {
            Constant::Known(value) => Ok(value.clone()),
            Constant::Computing => {
                Err(Fault::new("this constant is needed to compute itself").at(spot))
            }
            Constant::Unknown => {
                self.constants[id] = Constant::Computing;
                let outer = self.constant_level.replace(self.cursor.level());
                let result = self.call(id, self.locals.top(), spot);
                self.constant_level = outer;
                self.constants[id] = result
                    .as_ref()
                    .map_or(Constant::Unknown, |value| Constant::Known(value.clone()));
                result
            }
        }
    }
}
