//! Compiles statements, with one arm for each form in [`Do`].

use super::Compiler;
use super::condition::truth;
use super::routines::Alias;
use super::values::Loop;
use crate::engine::fault::{At, Fault, Spot};
use crate::engine::instructions::{Instruction, Operand};
use crate::engine::machine::Flow;
use crate::engine::steps;
use crate::engine::value::Value;
use crate::script::vocabulary::{Observer, View};
use crate::script::{Comparison, Do, Expression, Form, Operator, Statement};
use crate::tree::Text;

impl Compiler<'_> {
    pub(super) fn statements(&self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&self, statement: &Statement) {
        let (out, site, spot) = (self.out, statement.site, self.spot(statement.site));
        if self.code.traced && !matches!(statement.form, Do::Block(_)) {
            out.statement(move |machine| {
                machine.trace(site);
                Ok(())
            });
        }
        match &statement.form {
            Do::Block(statements) => self.statements(statements),
            Do::If(test, yes, Some(no)) => {
                self.if_else(test, || self.statement(yes), || self.statement(no))
            }
            Do::If(test, yes, None) => {
                let end = out.mark();
                self.branch(test, false, end);
                self.statement(yes);
                out.place(end);
            }
            Do::Match(subject, arms) => {
                self.arms(subject, arms, |this, body| this.statement(body), drop)
            }
            Do::For(slot, source, body) => self.for_loop(*slot, source, body),
            Do::While(test, body) => self.while_loop(test, body),
            Do::Inline(callee, arguments, inlining) => {
                self.inline(callee, arguments, *inlining, spot)
            }
            Do::Print(values) => values.iter().for_each(|value| self.print(value, spot)),
            Do::Assign(variable, change) => self.assignment(*variable, change, spot),
            Do::AssignInCurrent(change) => self.assignment_in_current(change, site, spot),
            Do::Splice(None) => out.flow(move |machine| machine.remove(Vec::new()).at(spot)),
            Do::Splice(Some(nodes)) => {
                let nodes = self.operand(nodes);
                out.flow(move |machine| {
                    let nodes = nodes.with(machine, |_, nodes| {
                        nodes.list()?.iter().map(|node| node.clone().into_node()).collect()
                    });
                    nodes.and_then(|nodes| machine.remove(nodes)).at(spot)
                });
            }
            Do::Warn(message, at) => {
                let (message, at) = (self.operand(message), at.as_ref().map(|at| self.operand(at)));
                out.statement(move |machine| {
                    let message = message.get(machine)?.shown().at(spot)?;
                    let at = at.as_ref().map(|at| at.get(machine)?.into_node().at(spot));
                    machine.warn(&message, at.transpose()?)
                });
            }
            Do::Replace(value) if self.code.program.warns_if_refired(site) => {
                let on_every_visit = self.code.program.fires_on_every_visit(site);
                self.with_value(value, &|value| {
                    out.statement(move |machine| {
                        let node = value.get(machine)?.into_node().at(spot)?;
                        machine.watch_change(site, on_every_visit, |machine| {
                            machine.replace(node).at(spot)
                        })
                    })
                })
            }
            Do::Replace(value) => self.with_value(value, &|value| {
                out.statement(move |machine| {
                    let node = value.get(machine)?.into_node().at(spot)?;
                    machine.replace(node).at(spot)
                })
            }),
            Do::Emit(channel, value) => {
                // Often nobody wants it, so it gets no room in this routine's frame.
                let (channel, value) = (*channel, self.unexpanded().operand(value));
                out.statement(move |machine| steps::emit(machine, channel, &value).at(spot));
            }
            Do::Assert(test) => self.assertion(test),
            Do::Evaluate(value) => self.with_value(value, &|value| {
                out.statement(move |machine| value.get(machine).map(Value::discard))
            }),
            Do::WalkTo(branch) => self.walk_to(branch, spot),
            Do::Again => out.add(Instruction::End(Flow::Again)),
            Do::Stop => out.add(Instruction::End(Flow::Stop)),
            Do::Skip => out.statement(|machine| {
                machine.skip();
                Ok(())
            }),
            Do::Return(value) => self.with_value(value, &|value| self.return_value(value)),
        }
    }

    fn for_loop(&self, slot: usize, source: &Expression, body: &Statement) {
        let (slot, spot) = (self.offset + slot, self.spot(source.site));
        let each = Loop { slot, source: self.operand(source), filter: None, spot };
        let body = self.block(|this| this.statement(body));
        self.out.flow(move |machine| {
            let ended = each.run(machine, |machine| {
                body.run(machine).map(|flow| (flow != Flow::Proceed).then_some(flow))
            });
            Ok(ended?.unwrap_or(Flow::Proceed))
        });
    }

    fn while_loop(&self, test: &Expression, body: &Statement) {
        let (test, spot) = (self.operand(test), self.spot(test.site));
        let body = self.block(|this| this.statement(body));
        self.out.flow(move |machine| {
            while test.with(machine, |_, it| truth(it).at(spot))? {
                machine.count_work(1).at(spot)?;
                match body.run(machine)? {
                    Flow::Proceed => {}
                    flow => return Ok(flow),
                }
            }
            Ok(Flow::Proceed)
        });
    }

    fn print(&self, value: &Expression, spot: Spot) {
        let print = |value| match value {
            Operand::Constant(Value::Text(text)) if text.is_empty() => {}
            Operand::Constant(Value::Text(text)) => {
                self.out.add(Instruction::PrintText(spot, (*text).into()))
            }
            _ => self.out.add(Instruction::Print(spot, value)),
        };
        match &value.form {
            Form::Arithmetic(first, rest) if self.prints_in_pieces(first, rest) => {
                print(self.operand(first));
                rest.iter().for_each(|(_, piece)| print(self.operand(piece)));
            }
            _ => self.with_value(value, &print),
        }
    }

    /// Whether a sum such as `"(" + a + ", " + b` can be printed piece by piece, without joining it
    /// first. No piece may print or fail while it is computed, and the two halves of a surrogate
    /// pair must not be able to meet.
    fn prints_in_pieces(&self, first: &Expression, rest: &[(Operator, Expression)]) -> bool {
        let is_plain = |piece: &Expression| match piece.form {
            Form::Observer(Observer::Child | Observer::Children) => false,
            Form::Observer(observer) => observer.facts() != View::Around,
            Form::Literal(_) | Form::Variable(_) => true,
            _ => false,
        };
        let separates = |piece: &Expression| {
            matches!(self.alias(piece), Some(Alias::Constant(Value::Text(text)))
                if !text.is_empty() && !text.contains(Text::MARK))
        };
        separates(first)
            && rest.iter().all(|(operator, piece)| *operator == Operator::Add && is_plain(piece))
            && rest.windows(2).all(|pair| pair.iter().any(|(_, piece)| separates(piece)))
    }

    fn walk_to(&self, branch: &Expression, spot: Spot) {
        if let Form::Observer(Observer::Next) = branch.form {
            return self.out.add(Instruction::End(Flow::Next));
        }
        self.with_value(branch, &|branch| match branch {
            Operand::Constant(Value::Number(0.0)) => self.out.add(Instruction::End(Flow::Ascend)),
            _ => self.out.flow(move |machine| {
                let target = branch.with(machine, |_, target| match target {
                    Value::List(path) => Ok(Err(path.clone())),
                    branch => branch.integer().map(Ok),
                });
                match target.at(spot)? {
                    Ok(branch) => machine.choose_branch(branch).at(spot),
                    Err(path) => machine.choose_path(&path).at(spot),
                }
            }),
        });
    }

    /// Compiles `assert`. If it asserts `a == b`, a failure shows both sides.
    fn assertion(&self, test: &Expression) {
        let spot = self.spot(test.site);
        let Form::Compare(Comparison::Equal, left, right) = &test.form else {
            let fail = || self.out.statement(move |_| Err(Fault::new("this is not true").at(spot)));
            return self.if_else(test, || {}, fail);
        };
        let (left, right) = (self.operand(left), self.operand(right));
        self.out.statement(move |machine| {
            let (left, right) = (left.get(machine)?, right.get(machine)?);
            if left == right {
                return Ok(());
            }
            let fault =
                Fault::new(format!("got {}, but expected {}", left.described(), right.described()));
            Err(fault.with_difference((left.shown()?, right.shown()?)).at(spot))
        });
    }
}
