//! A compiled test.

use super::{Closure, Machine};
use crate::engine::fault::Fallible;

/// A test of the join points, and then maybe a closure, both of which must hold.
pub struct Condition {
    /// The kinds of visit at which it can hold. Any mix of `down` and `up` is such a set.
    visits: u8,
    rest: Option<Closure<bool>>,
    /// Whether the closure must be false.
    negated: bool,
}

/// One bit for each kind of visit. From the lowest: between children, down only, up only, and both.
const ANY: u8 = 0b1111;

impl Condition {
    pub const ALWAYS: Condition = Condition::at(ANY);
    pub const DOWN: Condition = Condition::at(0b1010);
    pub const UP: Condition = Condition::at(0b1100);

    pub fn computed(test: impl Fn(&mut Machine) -> Fallible<bool> + 'static) -> Condition {
        Condition { rest: Some(Box::new(test)), ..Condition::ALWAYS }
    }

    const fn at(visits: u8) -> Condition {
        Condition { visits, rest: None, negated: false }
    }

    #[inline(always)]
    pub fn holds(&self, machine: &mut Machine) -> Fallible<bool> {
        if self.visits != ANY {
            let kind = u8::from(machine.cursor.from() == 0) + 2 * u8::from(machine.cursor.is_up());
            if self.visits >> kind & 1 == 0 {
                return Ok(false);
            }
        }
        self.rest.as_ref().map_or(Ok(true), |rest| Ok(rest(machine)? != self.negated))
    }

    pub fn and(self, next: Condition) -> Condition {
        let Condition { visits, negated, .. } = self;
        match self.rest {
            None => Condition { visits: visits & next.visits, ..next },
            Some(_) if next.visits == ANY && next.rest.is_none() => self,
            Some(first) => Condition {
                visits,
                ..Condition::computed(move |machine| {
                    Ok(first(machine)? != negated && next.holds(machine)?)
                })
            },
        }
    }

    pub fn not(self) -> Condition {
        match (self.visits, &self.rest) {
            (visits, None) => Condition::at(ANY ^ visits),
            (ANY, Some(_)) => Condition { negated: !self.negated, ..self },
            _ => Condition::computed(move |machine| Ok(!self.holds(machine)?)),
        }
    }
}
