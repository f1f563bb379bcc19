//! Links a step of a derivation to the earlier steps that it is concluded from.

use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::Value;
use crate::wording::counted;

const HELP: &str =
    "each step of a derivation says `premises`, 0 for an axiom, and is a premise once";

/// Takes a step's premises out of `unused`, the steps that are not yet a premise of any. `given` is
/// a list of their numbers, or a count of the latest ones.
pub fn take(unused: &mut Vec<u64>, given: &Value) -> Fallible<Vec<u64>> {
    let refused = |message: String| Fault::new(message).with_help(HELP);
    if let Value::List(numbers) = given {
        let take = |number: &Value| {
            let found = unused.binary_search(&(number.integer()? as u64));
            let unfit = |_| refused(format!("step {} cannot be a premise here", number.brief()));
            found.map(|at| unused.remove(at)).map_err(unfit)
        };
        return numbers.iter().map(take).collect();
    }
    let count = given.integer()?;
    match usize::try_from(count).ok().and_then(|count| unused.len().checked_sub(count)) {
        Some(first) => Ok(unused.split_off(first)),
        None => {
            let left = counted(unused.len() as u64, "step");
            Err(refused(format!("`premises` is {count}, with {left} to take them from")))
        }
    }
}
