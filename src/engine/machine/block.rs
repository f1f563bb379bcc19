//! Compiled statements.

use super::{Closure, Condition, Machine};
use crate::engine::fault::Fallible;

/// How a statement ended.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)] // so that a `Fallible` of it comes back in registers
pub enum Flow {
    /// Go on with the next statement, and after the last one take the default branch.
    Proceed,
    /// To the default branch at once.
    Next,
    Ascend,
    /// To the child that [`Machine::choose`] was given.
    Descend,
    /// To the first child of a leaf, which ends the walk.
    StepOff,
    Again,
    Stop,
    /// With [`Machine::returned`].
    Return,
}

/// Statements in a row, each with the condition under which it runs.
#[derive(Default)]
pub struct Block(Vec<(Condition, Exec)>);

pub enum Exec {
    /// Ends the visit in this way.
    End(Flow),
    Computed(Closure<Flow>),
}

impl Block {
    #[inline(always)]
    pub fn run(&self, machine: &mut Machine) -> Fallible<Flow> {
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
    pub fn guarded(mut self, condition: Condition) -> Block {
        let statement = match self.0.pop() {
            Some((inner, only)) if self.0.is_empty() => (condition.and(inner), only),
            last => {
                self.0.extend(last);
                (condition, Exec::computed(move |machine| self.run(machine)))
            }
        };
        Block(vec![statement])
    }
}

impl Exec {
    pub fn computed(run: impl Fn(&mut Machine) -> Fallible<Flow> + 'static) -> Exec {
        Exec::Computed(Box::new(run))
    }

    /// A statement after which the visit goes on.
    pub fn simple(run: impl Fn(&mut Machine) -> Fallible<()> + 'static) -> Exec {
        Exec::computed(move |machine| run(machine).map(|()| Flow::Proceed))
    }

    #[inline(always)]
    pub fn run(&self, machine: &mut Machine) -> Fallible<Flow> {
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

/// Blocks in a row are one block.
impl FromIterator<Block> for Block {
    fn from_iter<I: IntoIterator<Item = Block>>(blocks: I) -> Block {
        Block(blocks.into_iter().flat_map(|block| block.0).collect())
    }
}
