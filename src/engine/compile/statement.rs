//! Compiles statements.

use super::block::Exec;
use super::condition::Condition;
use super::expand::Alias;
use super::expression::Loop;
use super::{Block, Compiler, Operand};
use crate::engine::fault::{At, Fault, Spot};
use crate::engine::machine::{Flow, Machine};
use crate::engine::operators;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{Comparison, Do, Expression, Form, Operator, Statement, Variable};
use crate::tree::Text;

impl Compiler<'_> {
    pub(super) fn block(&self, statements: &[Statement]) -> Block {
        Block(statements.iter().flat_map(|statement| self.statement(statement).0).collect())
    }

    fn statement(&self, statement: &Statement) -> Block {
        let (site, mut block) =
            (statement.site, self.form(&statement.form, self.spot(statement.site)));
        if self.code.traced && !matches!(statement.form, Do::Block(_)) {
            let note = Exec::simple(move |machine| {
                // Nested walks have visits of their own, which are not traced.
                if machine.walks == 1 && machine.statements.len() < 1_000 {
                    machine.statements.push(site);
                }
                Ok(())
            });
            block.0.insert(0, (Condition::ALWAYS, note));
        }
        block
    }

    fn form(&self, form: &Do, spot: Spot) -> Block {
        Block::from(match form {
            Do::Block(statements) => return self.block(statements),
            Do::If(test, yes, None) => {
                return Block(vec![self.statement(yes).guarded(self.condition(test))]);
            }
            Do::Inline(callee, arguments, inlining) => {
                return self.inline(callee, arguments, *inlining, spot);
            }
            Do::Print(values) => {
                return Block(values.iter().flat_map(|value| self.print(value, spot).0).collect());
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
                Exec::simple(move |machine| machine.emit(channel, &value).at(spot))
            }
            Do::Assert(test) => self.assertion(test),
            Do::Evaluate(value) => {
                let value = self.operand(value);
                Exec::simple(move |machine| value.get(machine).map(Value::discard))
            }
            Do::WalkTo(branch) => return self.walk_to(branch, spot),
            Do::Again => Exec::End(Flow::Again),
            Do::Stop => Exec::End(Flow::Stop),
            Do::Return(value) => {
                let value = self.operand(value);
                Exec::computed(move |machine| {
                    let value = value.get(machine)?;
                    machine.returned.set(value);
                    Ok(Flow::Return)
                })
            }
        })
    }

    fn print(&self, value: &Expression, spot: Spot) -> Block {
        match self.alias(value) {
            Some(Alias::Constant(Value::Text(text))) if text.is_empty() => Block::default(),
            Some(Alias::Constant(Value::Text(text))) => {
                let text = text.to_string();
                Exec::simple(move |machine| machine.print_text(&text).at(spot)).into()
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
                    let value = first.get(machine)?;
                    let start = machine.out.len();
                    machine.write(&value, start).at(spot)?;
                    value.discard();
                    for piece in later {
                        let (value, seam) = (piece.get(machine)?, machine.out.len());
                        machine.write(&value, start).at(spot)?;
                        if seam > start {
                            Text::mend(&mut machine.out, seam);
                        }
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
            matches!(piece.form, Form::Observer(_) | Form::Literal(_) | Form::Variable(_))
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

#[inline(always)]
fn place<'a>(machine: &'a mut Machine, variable: Variable) -> &'a mut Value {
    match variable {
        Variable::Local(slot) => machine.local(slot),
        Variable::State(slot) => machine.state(slot),
        Variable::Scoped(slot) => machine.scoped(slot),
    }
}

pub(super) fn assignment(
    variable: Variable,
    operator: Option<Operator>,
    value: Operand,
    spot: Spot,
) -> Exec {
    match (variable, operator, value) {
        (Variable::Local(slot), None, value) => Exec::simple(move |machine| {
            value.get(machine).map(|value| machine.local(slot).set(value))
        }),
        (_, None, value) => Exec::simple(move |machine| {
            value.get(machine).map(|value| place(machine, variable).set(value))
        }),
        (Variable::State(slot), Some(Operator::Add), Operand::Constant(Value::Number(amount))) => {
            Exec::simple(move |machine| {
                operators::apply(Operator::Add, machine.state(slot), &Value::Number(amount))
                    .map(drop)
                    .at(spot)
            })
        }
        (_, Some(operator), value) => Exec::simple(move |machine| {
            let value = value.get(machine)?;
            let work = operators::apply(operator, place(machine, variable), &value).at(spot)?;
            value.discard();
            machine.count_work(work).at(spot)
        }),
    }
}

fn entry_assignment(
    variable: Variable,
    index: Operand,
    operator: Option<Operator>,
    value: Operand,
    spot: Spot,
) -> Exec {
    Exec::simple(move |machine| {
        let (index, value) = (index.get(machine)?, value.get(machine)?);
        let work = operators::apply_to_entry(operator, place(machine, variable), index, &value)
            .at(spot)?;
        machine.count_work(work).at(spot)
    })
}
