//! Compiles statements.

use std::rc::Rc;

use super::expression::Loop;
use super::{Compiler, Exec, Operand};
use crate::engine::fault::{At, Fault, Outcome};
use crate::engine::machine::{Flow, Machine};
use crate::engine::value::Value;
use crate::engine::{observe, operators};
use crate::script::vocabulary::Observer;
use crate::script::{Comparison, Do, Expression, Form, Operator, Site, Statement, Variable};
use crate::tree::Label;

const PROCEED: Outcome<Flow> = Ok(Flow::Proceed);

impl Compiler<'_> {
    pub(super) fn block(&self, statements: &[Statement]) -> Exec {
        let mut statements: Vec<Exec> =
            statements.iter().map(|statement| self.statement(statement)).collect();
        let Some(last) = statements.pop() else { return Box::new(|_| PROCEED) };
        if statements.is_empty() {
            return last;
        }
        Box::new(move |machine| {
            for statement in &statements {
                let flow = statement(machine)?;
                if flow != Flow::Proceed {
                    return Ok(flow);
                }
            }
            last(machine)
        })
    }

    fn statement(&self, statement: &Statement) -> Exec {
        let (site, run) = (statement.site, self.form(&statement.form, statement.site));
        if !self.code.traced || matches!(statement.form, Do::Block(_)) {
            return run;
        }
        Box::new(move |machine| {
            // Nested walks have visits of their own, which are not traced.
            if machine.walks == 1 && machine.statements.len() < 1_000 {
                machine.statements.push(site);
            }
            run(machine)
        })
    }

    fn form(&self, form: &Do, site: Site) -> Exec {
        match form {
            Do::Block(statements) => self.block(statements),
            Do::If(test, yes, None) => {
                let (test, yes) = (self.condition(test), self.statement(yes));
                Box::new(move |machine| if test.holds(machine)? { yes(machine) } else { PROCEED })
            }
            Do::If(test, yes, Some(no)) => {
                let (test, yes, no) =
                    (self.condition(test), self.statement(yes), self.statement(no));
                Box::new(
                    move |machine| if test.holds(machine)? { yes(machine) } else { no(machine) },
                )
            }
            Do::Match(subject, arms) => {
                let arms = self.arms(subject, arms, |body| self.statement(body));
                Box::new(move |machine| arms.choose(machine)?.map_or(PROCEED, |body| body(machine)))
            }
            Do::For(slot, source, body) => {
                let each = Loop {
                    slot: *slot,
                    source: self.operand(source),
                    filter: None,
                    site: source.site,
                };
                let body = self.statement(body);
                Box::new(move |machine| {
                    let ended = each.run(machine, |machine| {
                        body(machine).map(|flow| (flow != Flow::Proceed).then_some(flow))
                    });
                    Ok(ended?.unwrap_or(Flow::Proceed))
                })
            }
            Do::Assign { variable, index: None, operator, value } => {
                assignment(*variable, *operator, self.operand(value), site)
            }
            Do::Assign { variable, index: Some(index), operator, value } => {
                let (variable, index, operator, value) =
                    (*variable, self.operand(index), *operator, self.operand(value));
                Box::new(move |machine| {
                    let (index, value) = (index.get(machine)?, value.get(machine)?);
                    let work =
                        assign_entry(place(machine, variable), index, operator, value).at(site)?;
                    machine.count_work(work).at(site).and(PROCEED)
                })
            }
            Do::Print(values) => self.print(values, site),
            Do::Replace(value) => {
                let value = self.operand(value);
                Box::new(move |machine| {
                    let node = value.get(machine)?.into_node().at(site)?;
                    machine.cursor.replace(node);
                    PROCEED
                })
            }
            Do::Emit(channel, value) => {
                let (channel, value) = (*channel, self.operand(value));
                Box::new(move |machine| machine.emit(channel, &value).at(site).and(PROCEED))
            }
            Do::Assert(test) => self.assertion(test),
            Do::Evaluate(value) => {
                let value = self.operand(value);
                Box::new(move |machine| value.get(machine).and(PROCEED))
            }
            Do::Inline(callee, arguments, inlining) => {
                self.inline(callee, arguments, *inlining, site)
            }
            Do::WalkTo(branch) => self.walk_to(branch, site),
            Do::Again => Box::new(|_| Ok(Flow::Again)),
            Do::Stop => Box::new(|_| Ok(Flow::Stop)),
            Do::Return(value) => {
                let value = self.operand(value);
                Box::new(move |machine| {
                    let value = value.get(machine)?;
                    machine.returned.set(value);
                    Ok(Flow::Return)
                })
            }
        }
    }

    fn print(&self, values: &[Expression], site: Site) -> Exec {
        if let [Expression { form: Form::Literal(Label::String(text)), .. }] = values {
            let text = text.to_string();
            return Box::new(move |machine| machine.print_text(&text).at(site).and(PROCEED));
        }
        let values: Vec<Operand> = values.iter().map(|value| self.operand(value)).collect();
        Box::new(move |machine| {
            for value in &values {
                let value = value.get(machine)?;
                machine.print(&value).at(site)?;
                value.discard();
            }
            PROCEED
        })
    }

    fn walk_to(&self, branch: &Expression, site: Site) -> Exec {
        match branch.form {
            Form::Observer(Observer::Parent) | Form::Literal(Label::Number(0.0)) => {
                Box::new(|_| Ok(Flow::Ascend))
            }
            Form::Observer(Observer::Next) => Box::new(|machine| {
                machine.branch = machine.cursor.next() as isize;
                Ok(Flow::Branch)
            }),
            _ => {
                let branch = self.operand(branch);
                Box::new(move |machine| {
                    machine.branch = branch.with(machine, |_, branch| branch.integer().at(site))?;
                    machine.branch_site = site;
                    Ok(Flow::Branch)
                })
            }
        }
    }

    fn assertion(&self, test: &Expression) -> Exec {
        let site = test.site;
        let Form::Compare(Comparison::Equal, left, right) = &test.form else {
            let test = self.condition(test);
            return Box::new(move |machine| {
                if test.holds(machine)? {
                    PROCEED
                } else {
                    Err(Fault::new("this is not true").at(site))
                }
            });
        };
        let (left, right) = (self.operand(left), self.operand(right));
        Box::new(move |machine| {
            let (left, right) = (left.get(machine)?, right.get(machine)?);
            if left == right {
                return PROCEED;
            }
            let fault =
                Fault::new(format!("got {}, but expected {}", left.described(), right.described()));
            Err(fault.with_difference((left.shown()?, right.shown()?)).at(site))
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

fn assignment(variable: Variable, operator: Option<Operator>, value: Operand, site: Site) -> Exec {
    let Some(operator) = operator else {
        return Box::new(move |machine| {
            let value = value.get(machine)?;
            place(machine, variable).set(value);
            PROCEED
        });
    };
    if let (Variable::State(slot), Operator::Add, &Operand::Constant(Value::Number(amount))) =
        (variable, operator, &value)
    {
        return Box::new(move |machine| {
            operators::apply(Operator::Add, machine.state(slot), &Value::Number(amount))
                .at(site)
                .and(PROCEED)
        });
    }
    Box::new(move |machine| {
        let value = value.get(machine)?;
        let work = operators::apply(operator, place(machine, variable), &value).at(site)?;
        value.discard();
        machine.count_work(work).at(site).and(PROCEED)
    })
}

/// `owner[index] operator= value`. Gives the units of work done.
fn assign_entry(
    owner: &mut Value,
    index: Value,
    operator: Option<Operator>,
    value: Value,
) -> Outcome<usize> {
    let mut work = if owner.is_shared() { owner.cost() } else { 0 };
    let mut combined = |old: Option<Value>| match (operator, old) {
        (Some(operator), Some(mut old)) => {
            operators::apply(operator, &mut old, &value).map(|more| work += more).map(|()| old)
        }
        _ => Ok(value.clone()),
    };
    match owner {
        Value::Map(map) if operator.is_some() && map.get(&index).is_none() => {
            return Err(observe::missing_key(owner, &index));
        }
        Value::Map(map) => {
            let map = Rc::make_mut(map);
            let new = combined(map.take(&index))?;
            map.insert(index, new)?;
        }
        Value::List(list) => {
            let (offset, list) =
                (observe::position(&index, list.len(), "item")?, Rc::make_mut(list));
            let new = combined(Some(list.take(offset)))?;
            list.replace(offset, new)?;
        }
        Value::Tree(_) => {
            return Err(owner
                .is_not("a list or a map")
                .with_help("nodes never change; `withChild(node, i, x)` makes a new one"));
        }
        _ => return Err(owner.is_not("a list or a map")),
    }
    Ok(work)
}
