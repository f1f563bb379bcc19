//! Carries out `attempt(walk, tree, limit)`, which runs a walk and gives a map that says how it
//! ended.
//!
//! The walk has a count of steps and an output of its own, and its failure does not end the run.
//! Tests use this to check a stepper.

use std::mem;

use crate::engine::fault::Fallible;
use crate::engine::machine::{End, Machine, Walked};
use crate::engine::value::{Map, Target, Value};
use crate::limits;
use crate::script::Way;
use crate::tree::Node;

pub fn attempt(
    machine: &mut Machine,
    walk: &Value,
    tree: Node,
    limit: Option<u64>,
) -> Fallible<Value> {
    let base = machine.locals.top();
    let walk = machine.unpack_walk(walk)?;
    machine.check_pure(Target::Routine(walk), Way::Attempt)?;
    let stepping = mem::take(&mut machine.stepping);
    let outer = machine.meter.begin_attempt(limit.unwrap_or(limits::STEPS_UNSEEN));
    let (walked, output) =
        machine.capture(String::new(), |machine| machine.run_walk(walk, base, tree, None));
    let steps = machine.meter.end_attempt(outer);
    machine.stepping = stepping;
    let (status, value, error) = match walked {
        Ok(Walked { end: End::Returned, .. }) => ("complete", machine.take_returned(), Value::Null),
        Ok(Walked { tree, .. }) => ("complete", Value::Tree(tree), Value::Null),
        Err(fault) if fault.is_external() => return Err(fault),
        Err(fault) => (fault.error().status(), Value::Null, fault.error().to_string().into()),
    };
    let fields = [
        ("status", status.into()),
        ("value", value),
        ("error", error),
        ("steps", Value::Number(steps as f64)),
        ("output", output.into()),
    ];
    Ok(Map::of(fields.map(|(key, value)| (key.into(), value)))?.into())
}
