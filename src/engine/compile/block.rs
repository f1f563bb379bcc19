//! Compiled statements.

use super::Closure;
use super::condition::Condition;
use crate::engine::fault::Outcome;
use crate::engine::machine::{Flow, Machine};

/// Statements in a row, each with the condition under which it runs.
#[derive(Default)]
pub struct Block(pub(super) Vec<(Condition, Exec)>);

pub enum Exec {
    /// Ends the visit in this way.
    End(Flow),
    Computed(Closure<Flow>),
}

impl Block {
    #[inline(always)]
    pub fn run(&self, machine: &mut Machine) -> Outcome<Flow> {
        for (condition, statement) in &self.0 {
            if condition.holds(machine)? {
                let flow = statement.run(machine)?;
                if flow != Flow::Proceed {
                    return Ok(flow);
                }
            }
        }
        Ok(Flow::Proceed)
    }

    /// The block as one statement that runs under a condition.
    pub(super) fn guarded(mut self, condition: Condition) -> (Condition, Exec) {
        match self.0.pop() {
            Some((inner, only)) if self.0.is_empty() => (condition.and(inner), only),
            last => {
                self.0.extend(last);
                (condition, Exec::computed(move |machine| self.run(machine)))
            }
        }
    }
}

impl Exec {
    pub fn computed(run: impl Fn(&mut Machine) -> Outcome<Flow> + 'static) -> Exec {
        Exec::Computed(Box::new(run))
    }

    /// A statement after which the visit goes on.
    pub fn simple(run: impl Fn(&mut Machine) -> Outcome<()> + 'static) -> Exec {
        Exec::computed(move |machine| run(machine).map(|()| Flow::Proceed))
    }

    #[inline(always)]
    pub fn run(&self, machine: &mut Machine) -> Outcome<Flow> {
        match self {
            Exec::End(flow) => Ok(*flow),
            Exec::Computed(run) => run(machine),
        }
    }
}

impl From<Exec> for Block {
    fn from(statement: Exec) -> Block {
        Block(vec![(Condition::ALWAYS, statement)])
    }
}
