//! Evaluates a generated program with environments, and with no substitution.

use super::program::{Expression, Statement};

pub enum Stop {
    Stuck,
    TooLong,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Number(f64),
    Boolean(bool),
    /// A parameter, a body, and the frame that the function was made in.
    Closure(&'a str, &'a [Statement], usize),
}

#[derive(Default)]
struct Frame<'a> {
    /// A name has no value until its declaration has run.
    names: Vec<(&'a str, Option<Value<'a>>)>,
    outer: Option<usize>,
}

#[derive(Default)]
struct Evaluator<'a> {
    frames: Vec<Frame<'a>>,
    output: String,
    calls: usize,
    /// The value of the last expression statement.
    last: Option<Value<'a>>,
}

/// The program's value, and what it displays.
pub fn run(program: &[Statement]) -> (Result<String, Stop>, String) {
    let mut evaluator = Evaluator::default();
    let result = evaluator
        .sequence(program, Frame::default())
        .and_then(|_| shown(evaluator.last.ok_or(Stop::Stuck)?));
    (result, evaluator.output)
}

fn shown(value: Value) -> Result<String, Stop> {
    Ok(ryu_js::Buffer::new().format(number(value)?).to_owned())
}

fn number(value: Value) -> Result<f64, Stop> {
    if let Value::Number(number) = value { Ok(number) } else { Err(Stop::Stuck) }
}

impl<'a> Evaluator<'a> {
    /// Gives what a `return` among the statements gives.
    fn sequence(
        &mut self,
        statements: &'a [Statement],
        mut frame: Frame<'a>,
    ) -> Result<Option<Value<'a>>, Stop> {
        let here = self.frames.len();
        frame.names.extend(statements.iter().filter_map(|statement| match statement {
            Statement::Constant(name, _) | Statement::Function(name, ..) => Some((*name, None)),
            _ => None,
        }));
        self.frames.push(frame);
        for statement in statements {
            let inner = Frame { names: Vec::new(), outer: Some(here) };
            let returned = match statement {
                Statement::Constant(name, value) => {
                    self.evaluate(value, here).map(|value| self.define(here, name, value))?
                }
                Statement::Function(name, parameter, body) => {
                    self.define(here, name, Value::Closure(parameter, body, here))
                }
                Statement::If(test, yes, no) => {
                    let branch = if self.holds(test, here)? { yes } else { no };
                    self.sequence(branch, inner)?
                }
                Statement::Block(body) => self.sequence(body, inner)?,
                Statement::Return(value) => Some(self.evaluate(value, here)?),
                Statement::Expression(value) => {
                    self.last = Some(self.evaluate(value, here)?);
                    None
                }
            };
            if returned.is_some() {
                return Ok(returned);
            }
        }
        Ok(None)
    }

    fn define(&mut self, frame: usize, name: &str, value: Value<'a>) -> Option<Value<'a>> {
        self.frames[frame].names.iter_mut().find(|(other, _)| *other == name)?.1 = Some(value);
        None
    }

    fn holds(&mut self, test: &'a Expression, frame: usize) -> Result<bool, Stop> {
        if let Value::Boolean(truth) = self.evaluate(test, frame)? {
            Ok(truth)
        } else {
            Err(Stop::Stuck)
        }
    }

    fn evaluate(&mut self, expression: &'a Expression, frame: usize) -> Result<Value<'a>, Stop> {
        Ok(match expression {
            Expression::Number(number) => Value::Number(*number),
            Expression::Name(name) => {
                let frames = std::iter::successors(Some(&self.frames[frame]), |frame| {
                    Some(&self.frames[frame.outer?])
                });
                frames
                    .flat_map(|frame| &frame.names)
                    .find(|(other, _)| other == name)
                    .and_then(|(_, value)| *value)
                    .ok_or(Stop::Stuck)?
            }
            Expression::Minus(operand) => Value::Number(-number(self.evaluate(operand, frame)?)?),
            Expression::Binary("&&", parts) => {
                Value::Boolean(self.holds(&parts[0], frame)? && self.holds(&parts[1], frame)?)
            }
            Expression::Binary("||", parts) => {
                Value::Boolean(self.holds(&parts[0], frame)? || self.holds(&parts[1], frame)?)
            }
            Expression::Binary(operator, parts) => {
                let (a, b) = (
                    number(self.evaluate(&parts[0], frame)?)?,
                    number(self.evaluate(&parts[1], frame)?)?,
                );
                match *operator {
                    "+" => Value::Number(a + b),
                    "-" => Value::Number(a - b),
                    "*" => Value::Number(a * b),
                    "<" => Value::Boolean(a < b),
                    ">=" => Value::Boolean(a >= b),
                    _ => Value::Boolean(a == b),
                }
            }
            Expression::Conditional(parts) => {
                let chosen = if self.holds(&parts[0], frame)? { &parts[1] } else { &parts[2] };
                self.evaluate(chosen, frame)?
            }
            Expression::Lambda(parameter, body) => Value::Closure(parameter, body, frame),
            Expression::Call(parts) => {
                let (callee, argument) =
                    (self.evaluate(&parts[0], frame)?, self.evaluate(&parts[1], frame)?);
                let Value::Closure(parameter, body, outer) = callee else {
                    return Err(Stop::Stuck);
                };
                self.calls += 1;
                if self.calls > 100 {
                    return Err(Stop::TooLong);
                }
                self.sequence(
                    body,
                    Frame { names: vec![(parameter, Some(argument))], outer: Some(outer) },
                )?
                .ok_or(Stop::Stuck)?
            }
            Expression::Display(value) => {
                let value = self.evaluate(value, frame)?;
                self.output += &(shown(value)? + "\n");
                value
            }
            Expression::ThroughPair(value) => self.evaluate(value, frame)?,
        })
    }
}
