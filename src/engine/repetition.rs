//! Ends a run that is back in an earlier state, since it would go round for ever.
//!
//! This is Brent's method on a sample of the states: one is kept whenever the count of steps has
//! doubled, and later ones are compared with it. States are taken between two visits of the
//! outermost walk, where no call or loop is under way.

use super::fault::{Fallible, Fault};
use super::machine::{Flow, Machine, Watcher};
use super::value::Value;
use crate::tree::{Label, Node};

/// The number of steps between two samples.
const INTERVAL: u64 = 64;
/// Each sample allows this many more nodes and values to be compared, which bounds the cost per
/// step.
const ALLOWANCE: usize = 64;

pub struct Repetition {
    /// How many parameters the walk has. Its other locals end with each visit.
    parameters: usize,
    /// The count of steps at which the next sample is due.
    due: u64,
    /// The state that later ones are compared with.
    kept: Option<Sample>,
    budget: Budget,
}

struct Sample {
    steps: u64,
    summary: Summary,
    current: Node,
    tree: Node,
    path: Vec<usize>,
    variables: Vec<Value>,
}

/// The part of a state that is quick to compare.
#[derive(PartialEq)]
struct Summary {
    depth: usize,
    from: usize,
    /// The branch that the walk is about to take, or `None` if it visits the node again.
    to: Option<usize>,
    /// A run that has asked chance, the clock or the host may get another answer the next time.
    outside_inputs: u64,
}

impl Repetition {
    pub fn new(parameters: usize) -> Repetition {
        Repetition { parameters, due: INTERVAL, kept: None, budget: Budget(0) }
    }

    #[cold]
    fn sample(&mut self, machine: &mut Machine, to: Option<usize>) -> Fallible<()> {
        let (steps, outside_inputs) = (machine.meter.steps(), machine.meter.outside_inputs());
        let summary = Summary {
            depth: machine.cursor.depth(),
            from: machine.cursor.from(),
            to,
            outside_inputs,
        };
        self.due = steps + INTERVAL;
        self.budget.0 += ALLOWANCE;
        if self.is_back(machine, &summary) {
            return Err(Fault::limit("this run never ends: it has come back to an earlier state")
                .with_help("to see the steps that repeat, leave out `--result`"));
        }
        if self.kept.as_ref().is_none_or(|kept| steps >= 2 * kept.steps) {
            self.kept = Some(Sample {
                steps,
                summary,
                current: machine.cursor.current().clone(),
                tree: machine.cursor.tree(),
                path: machine.cursor.path().collect(),
                variables: variables(machine, self.parameters),
            });
        }
        Ok(())
    }

    fn is_back(&mut self, machine: &mut Machine, summary: &Summary) -> bool {
        let (Some(kept), budget) = (&self.kept, &mut self.budget) else { return false };
        kept.summary == *summary
            && budget.same_trees(&kept.current, machine.cursor.current())
            && budget.spend(summary.depth)
            && machine.cursor.path().eq(kept.path.iter().copied())
            && budget.same_lists(&kept.variables, &variables(machine, self.parameters))
            && budget.same_trees(&kept.tree, &machine.cursor.tree())
    }
}

impl Watcher for Repetition {
    fn idle_until_step(&self) -> u64 {
        self.due
    }

    fn after(&mut self, machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        // Two states that look alike can differ in which children they are about to lose.
        if machine.meter.steps() >= self.due && !machine.cursor.has_removals() {
            let to = machine.destination(&flow);
            if to.is_some() || matches!(flow, Ok(Flow::Again)) {
                self.sample(machine, to)?;
            }
        }
        flow
    }
}

fn variables(machine: &Machine, parameters: usize) -> Vec<Value> {
    let given = (0..parameters).map(|slot| machine.locals.get(slot).clone());
    given.chain(machine.states.contents()).collect()
}

/// How many more nodes and values may be compared. The comparisons are stricter than `==`, since no
/// walk may be able to tell the two states apart. Whatever lies past the budget counts as
/// different.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, units: usize) -> bool {
        self.0.checked_sub(units).map(|left| self.0 = left).is_some()
    }

    fn same_trees(&mut self, a: &Node, b: &Node) -> bool {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            if a.is(b) {
                continue;
            }
            let alike = a.arity() == b.arity()
                && a.place().range() == b.place().range()
                && same_labels(a.label(), b.label());
            if !alike || !self.spend(a.arity()) {
                return false;
            }
            pending.extend(a.children().iter().zip(b.children()));
        }
        true
    }

    fn same_lists(&mut self, a: &[Value], b: &[Value]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_values(a, b))
    }

    fn same_values(&mut self, a: &Value, b: &Value) -> bool {
        self.spend(1)
            && match (a, b) {
                (Value::Number(a), Value::Number(b)) => a.to_bits() == b.to_bits(),
                (Value::Tree(a), Value::Tree(b)) => self.same_trees(a, b),
                (Value::List(a), Value::List(b)) => {
                    std::ptr::eq(&**a, &**b) || self.same_lists(a, b)
                }
                (Value::Map(a), Value::Map(b)) => {
                    let mut entries = a.iter().zip(b.iter());
                    let same = |(a, b): ((_, _), (_, _))| {
                        self.same_values(a.0, b.0) && self.same_values(a.1, b.1)
                    };
                    std::ptr::eq(&**a, &**b) || (a.len() == b.len() && entries.all(same))
                }
                (Value::Routine(a), Value::Routine(b)) => {
                    a.target == b.target && self.same_lists(&a.arguments, &b.arguments)
                }
                _ => std::mem::discriminant(a) == std::mem::discriminant(b) && a == b,
            }
    }
}

fn same_labels(a: &Label, b: &Label) -> bool {
    match (a, b) {
        (Label::Number(a), Label::Number(b)) => a.to_bits() == b.to_bits(),
        (Label::Spelled(a), Label::Spelled(b)) => a.1 == b.1 && same_labels(&a.0, &b.0),
        _ => std::mem::discriminant(a) == std::mem::discriminant(b) && a == b,
    }
}
