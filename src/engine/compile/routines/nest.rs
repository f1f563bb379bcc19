//! Compiles the walks that run to their end inside a visit: `~w`, and `attempt`.

use super::expand::Alias;
use crate::engine::compile::Compiler;
use crate::engine::events::Trial;
use crate::engine::fault::{At, Fallible, Fault, Spot};
use crate::engine::instructions::Operand;
use crate::engine::machine::{End, Flow, Machine, Walked, Watcher};
use crate::engine::steps;
use crate::engine::value::{List, Target, Value};
use crate::script::vocabulary::Observer;
use crate::script::{Callee, Effects, Expression, Form, Item, Kind, Mode, RoutineId, Subject, Way};
use crate::tree::Node;

#[derive(Clone, Copy)]
struct Nesting {
    way: Way,
    /// Whether an action is applied only to the root. With `on`, it is applied on every visit of
    /// that tree.
    applies_once: bool,
    spot: Spot,
}

impl Compiler<'_> {
    /// Compiles `~w`. In a test, each such run is also reported as a [`Trial`], so that the
    /// playground can play it.
    pub fn nested(
        &self,
        walk: &Callee,
        arguments: &[Item],
        subject: &Subject,
        spot: Spot,
    ) -> Operand {
        let nesting = Nesting {
            way: if matches!(subject, Subject::Current) {
                Way::NestHere
            } else {
                Way::NestElsewhere
            },
            applies_once: !matches!(subject, Subject::Other(_)),
            spot,
        };
        let subject = match subject {
            Subject::Other(tree) if !matches!(self.alias(tree), Some(Alias::Current)) => {
                Some(self.operand(tree))
            }
            Subject::Copy if self.may_serve_a_constant() => {
                Some(Operand::computed(move |machine| {
                    machine.check_stands_at_a_node(Observer::Current).at(spot)?;
                    machine.observe(Observer::Current)
                }))
            }
            _ => None,
        };
        let is_trial = self.routine.kind == Kind::Test;
        let Some(Target::Routine(walk)) =
            Self::static_target(walk, arguments).filter(|_| !is_trial)
        else {
            let dynamic = self.dynamic(walk, arguments, spot);
            return Operand::computed(move |machine| {
                let tree = tree_of(subject.as_ref(), machine, spot)?;
                let (target, base) = dynamic.prepare(machine, nesting.way).at(spot)?;
                let walk = machine.as_walk(target).ok_or_else(|| {
                    Fault::new("`~` runs a walk, and this is a function").at(spot)
                })?;
                if is_trial {
                    let (arguments, tree) = (machine.locals.since(base).to_vec(), tree.clone());
                    machine.output.listener().trial(Trial { walk, arguments, tree });
                }
                nest(machine, walk, base, tree, nesting)
            });
        };
        if self.code.program.routines[walk].mode == Mode::Memo {
            return memoised(walk, subject, spot);
        }
        let arguments = self.items(arguments);
        Operand::computed(move |machine| {
            let tree = tree_of(subject.as_ref(), machine, spot)?;
            let base = machine.locals.top();
            arguments.push(machine)?;
            nest(machine, walk, base, tree, nesting)
        })
    }

    /// Whether this is `~w` of a `memo` walk, on the current node.
    pub fn is_memo_here(&self, expression: &Expression) -> bool {
        matches!(expression.form, Form::Nested {
            walk: Callee::Routine(walk),
            subject: Subject::Current | Subject::Copy,
            ..
        } if self.code.program.routines[walk].mode == Mode::Memo)
    }

    pub fn attempt(&self, arguments: &[Item], spot: Spot) -> Operand {
        let (items, is_trial) = (self.items(arguments), self.routine.kind == Kind::Test);
        Operand::computed(move |machine| {
            let mut values = List::default();
            items.each(machine, |_, value| values.push(value)).at(spot)?;
            let [walk, tree, limit @ ..] = &values[..] else {
                return Err(Fault::new("`attempt` needs a walk and a tree").at(spot));
            };
            let limit = limit.first().map(Value::integer).transpose().at(spot)?;
            let tree = tree.clone().into_node().at(spot)?;
            if let Value::Routine(bound) = walk
                && let Some(walk) = machine.as_walk(bound.target).filter(|_| is_trial)
            {
                let (arguments, tree) = (bound.arguments.to_vec(), tree.clone());
                machine.output.listener().trial(Trial { walk, arguments, tree });
            }
            steps::attempt(machine, walk, tree, limit.map(|limit| limit.max(0) as u64)).at(spot)
        })
    }
}

/// Compiles `~w` for a `memo` walk, which is started only if the node has no result yet.
fn memoised(walk: RoutineId, subject: Option<Operand>, spot: Spot) -> Operand {
    let nesting = Nesting { way: Way::NestElsewhere, applies_once: false, spot };
    let run =
        move |machine: &mut Machine, tree| nest(machine, walk, machine.locals.top(), tree, nesting);
    let Some(subject) = subject else {
        return Operand::computed(move |machine| {
            match machine.memo_cache.recall(walk, machine.cursor.current()) {
                Some(known) => Ok(known),
                None => run(machine, machine.cursor.current().clone()),
            }
        });
    };
    Operand::computed(move |machine| {
        let tree = subject.get(machine)?.into_node().at(spot)?;
        match machine.memo_cache.recall(walk, &tree) {
            Some(known) => Ok(known),
            None => run(machine, tree),
        }
    })
}

#[inline(always)]
fn tree_of(subject: Option<&Operand>, machine: &mut Machine, spot: Spot) -> Fallible<Node> {
    match subject {
        Some(subject) => subject.get(machine)?.into_node().at(spot),
        None => Ok(machine.cursor.current().clone()),
    }
}

/// Runs a nested walk. Gives what it returns, or else the tree as it leaves it.
#[inline(never)]
fn nest(
    machine: &mut Machine,
    walk: RoutineId,
    base: usize,
    tree: Node,
    Nesting { way, applies_once, spot }: Nesting,
) -> Fallible<Value> {
    let is_single = applies_once && machine.code.program.routines[walk].kind == Kind::Action;
    let cursor = &mut machine.cursor;
    let outer = if way == Way::NestHere { cursor.enter_part(tree) } else { cursor.enter(tree) };
    let walked = machine.run_entered(walk, base, outer, is_single.then_some(&mut SingleVisit));
    let Walked { tree, end } = walked.map_err(|fault| fault.leaving(walk, spot))?;
    if way == Way::NestHere && !tree.is(machine.cursor.current()) {
        machine.check_effects(Effects::REPLACES).at(spot)?;
        machine.replace(tree.clone()).at(spot)?;
    }
    Ok(if end == End::Returned { machine.take_returned() } else { Value::Tree(tree) })
}

/// Ends a walk after its first visit, since an action never moves.
struct SingleVisit;

impl Watcher for SingleVisit {
    fn after(&mut self, _machine: &mut Machine, flow: Fallible<Flow>) -> Fallible<Flow> {
        flow.map(|flow| if flow == Flow::Return { flow } else { Flow::Stop })
    }
}
