//! Compiles statements.

use super::Compiler;
use super::assignment::{assignment, entry_assignment};
use super::collection::Loop;
use super::expand::Alias;
use crate::engine::fault::{At, Fault, Spot};
use crate::engine::machine::{Block, Exec, Flow, Machine, Operand};
use crate::engine::steps;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{Comparison, Do, Expression, Form, Operator, Statement, Variable};

impl Compiler<'_> {
    pub(super) fn block(&self, statements: &[Statement]) -> Block {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&self, statement: &Statement) -> Block {
        let (site, block) = (statement.site, self.form(&statement.form, self.spot(statement.site)));
        if !self.code.traced || matches!(statement.form, Do::Block(_)) {
            return block;
        }
        let note = Exec::simple(move |machine| {
            machine.trace(site);
            Ok(())
        });
        [note.into(), block].into_iter().collect()
    }

    fn form(&self, form: &Do, spot: Spot) -> Block {
        Block::from(match form {
            Do::Block(statements) => return self.block(statements),
            Do::If(test, yes, None) => {
                return self.statement(yes).guarded(self.condition(test));
            }
            Do::Inline(callee, arguments, inlining) => {
                return self.inline(callee, arguments, *inlining, spot);
            }
            Do::Print(values) => {
                return values.iter().map(|value| self.print(value, spot)).collect();
            }
            Do::If(test, yes, Some(no)) => {
                let (test, yes, no) =
                    (self.condition(test), self.statement(yes), self.statement(no));
                Exec::computed(move |machine| {
                    if test.holds(machine)? { &yes } else { &no }.run(machine)
                })
            }
            Do::Match(subject, arms) => {
                let arms = self.arms(subject, arms, |body| self.statement(body));
                Exec::computed(move |machine| match arms.choose(machine, |_| Ok(()))? {
                    Some(body) => body.run(machine),
                    None => Ok(Flow::Proceed),
                })
            }
            Do::For(slot, source, body) => {
                let each = Loop {
                    slot: self.offset + slot,
                    source: self.operand(source),
                    filter: None,
                    spot: self.spot(source.site),
                };
                let body = self.statement(body);
                Exec::computed(move |machine| {
                    let ended = each.run(machine, |machine| {
                        body.run(machine).map(|flow| (flow != Flow::Proceed).then_some(flow))
                    });
                    Ok(ended?.unwrap_or(Flow::Proceed))
                })
            }
            Do::Assign { variable, index, operator, value } => {
                let variable = match *variable {
                    Variable::Local(slot) => Variable::Local(self.offset + slot),
                    state => state,
                };
                match index {
                    None => assignment(variable, *operator, self.operand(value), spot),
                    Some(index) => entry_assignment(
                        variable,
                        self.operand(index),
                        *operator,
                        self.operand(value),
                        spot,
                    ),
                }
            }
            Do::Replace(value) => {
                let value = self.operand(value);
                Exec::simple(move |machine| {
                    let node = value.get(machine)?.into_node().at(spot)?;
                    machine.cursor.replace(node);
                    Ok(())
                })
            }
            Do::Emit(channel, value) => {
                // Often nobody wants it, so it gets no room in this routine's frame.
                let (channel, value) = (*channel, self.unexpanded().operand(value));
                Exec::simple(move |machine| steps::emit(machine, channel, &value).at(spot))
            }
            Do::Assert(test) => self.assertion(test),
            Do::Evaluate(value) => {
                let value = self.operand(value);
                Exec::simple(move |machine| value.get(machine).map(Value::discard))
            }
            Do::WalkTo(branch) => return self.walk_to(branch, spot),
            Do::Again => Exec::End(Flow::Again),
            Do::Skip => Exec::simple(|machine| {
                machine.cursor.skip();
                Ok(())
            }),
            Do::Stop => Exec::End(Flow::Stop),
            Do::Return(value) => {
                let value = self.operand(value);
                Exec::computed(move |machine| value.get(machine).map(|value| machine.give(value)))
            }
        })
    }

    fn print(&self, value: &Expression, spot: Spot) -> Block {
        match self.alias(value) {
            Some(Alias::Constant(Value::Text(text))) if text.is_empty() => Block::default(),
            Some(Alias::Constant(Value::Text(text))) => {
                let text = text.to_string();
                Exec::simple(move |machine| {
                    let start = machine.output.len();
                    machine.output.push(&text);
                    machine.printed(start).at(spot)
                })
                .into()
            }
            _ => {
                // Text that is joined only to be printed is printed piece by piece.
                let pieces: Vec<Operand> = match &value.form {
                    Form::Arithmetic(first, rest) if self.joins_text(first, rest) => [&**first]
                        .into_iter()
                        .chain(rest.iter().map(|(_, piece)| piece))
                        .map(|piece| self.operand(piece))
                        .collect(),
                    _ => vec![self.operand(value)],
                };
                let print = move |machine: &mut Machine| {
                    let Some((first, later)) = pieces.split_first() else { return Ok(()) };
                    let (value, start) = (first.get(machine)?, machine.output.len());
                    machine.output.write(&value, start).at(spot)?;
                    value.discard();
                    for piece in later {
                        let value = piece.get(machine)?;
                        machine.output.write(&value, start).at(spot)?;
                        value.discard();
                    }
                    machine.printed(start).at(spot)
                };
                Exec::simple(print).into()
            }
        }
    }

    /// Whether this is `"text" + a + b`, where no piece can print or fail while it is computed.
    fn joins_text(&self, first: &Expression, rest: &[(Operator, Expression)]) -> bool {
        let is_plain = |piece: &Expression| {
            use Observer::{Ancestors, Child, Children, Path, Tree};
            match piece.form {
                Form::Observer(Child | Children | Tree | Path | Ancestors) => false,
                Form::Observer(_) | Form::Literal(_) | Form::Variable(_) => true,
                _ => false,
            }
        };
        matches!(self.alias(first), Some(Alias::Constant(Value::Text(_))))
            && rest.iter().all(|(operator, piece)| *operator == Operator::Add && is_plain(piece))
    }

    fn walk_to(&self, branch: &Expression, spot: Spot) -> Block {
        Block::from(match (&branch.form, self.alias(branch)) {
            (_, Some(Alias::Constant(Value::Number(0.0)))) => Exec::End(Flow::Ascend),
            (Form::Observer(Observer::Next), _) => Exec::End(Flow::Next),
            _ => {
                let branch = self.operand(branch);
                Exec::computed(move |machine| {
                    branch
                        .with(machine, |_, branch| branch.integer())
                        .and_then(|branch| machine.choose(branch))
                        .at(spot)
                })
            }
        })
    }

    fn assertion(&self, test: &Expression) -> Exec {
        let spot = self.spot(test.site);
        let Form::Compare(Comparison::Equal, left, right) = &test.form else {
            let test = self.condition(test);
            return Exec::simple(move |machine| {
                if test.holds(machine)? {
                    Ok(())
                } else {
                    Err(Fault::new("this is not true").at(spot))
                }
            });
        };
        let (left, right) = (self.operand(left), self.operand(right));
        Exec::simple(move |machine| {
            let (left, right) = (left.get(machine)?, right.get(machine)?);
            if left == right {
                return Ok(());
            }
            let fault =
                Fault::new(format!("got {}, but expected {}", left.described(), right.described()));
            Err(fault.with_difference((left.shown()?, right.shown()?)).at(spot))
        })
    }
}
