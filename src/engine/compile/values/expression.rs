//! Compiles an expression, with one arm for each [`Form`].
//!
//! There are two ways. [`Compiler::compile_into`] may add instructions to the current block, which
//! suits expressions that branch. [`Compiler::operand`] adds none, and gives something that can be
//! computed anywhere.

use super::parts::field;
use crate::engine::compile::routines::Alias;
use crate::engine::compile::{Compiler, Sink};
use crate::engine::fault::{At, Fault, Spot};
use crate::engine::instructions::{Instruction, Operand};
use crate::engine::value::{Value, parts};
use crate::error::ErrorKind;
use crate::script::vocabulary::Observer;
use crate::script::{Callee, Expression, Form};

impl Compiler<'_> {
    /// Compiles an expression into this block, and then what uses its value.
    pub fn with_value(&self, expression: &Expression, compile_use: &dyn Fn(Operand)) {
        self.compile_into(expression, Sink::Use(compile_use));
    }

    /// Compiles an expression into this block, and sends its value to the sink.
    pub fn compile_into(&self, expression: &Expression, sink: Sink) {
        let constant = |truth| self.put(Operand::Constant(Value::Boolean(truth)), sink);
        match &expression.form {
            Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Compare(..) | Form::Is(..) => {
                self.if_else(expression, || constant(true), || constant(false));
            }
            Form::Choose(parts) => {
                let [test, yes, no] = &**parts;
                self.if_else(test, || self.compile_into(yes, sink), || self.compile_into(no, sink));
            }
            Form::Select(subject, arms) => {
                let spot = self.spot(expression.site);
                let fail = |subject: Operand| {
                    self.out.statement(move |machine| Err(no_arm(&subject.get(machine)?).at(spot)));
                };
                self.arms(subject, arms, |this, body| this.compile_into(body, sink), fail);
            }
            Form::Call(Callee::Routine(id), arguments) if self.expands(*id, arguments) => {
                self.expand_function(*id, arguments, self.spot(expression.site), sink);
            }
            Form::Map(entries, None) if self.is_record(entries) => match sink {
                Sink::Slot(slot) => self.set_record(slot, entries, self.spot(expression.site)),
                Sink::Use(compile) => compile(self.operand(expression)),
            },
            _ => self.put(self.operand(expression), sink),
        }
    }

    /// Compiles an expression into this block, and stores its value in a slot of the frame.
    pub fn set(&self, slot: usize, expression: &Expression) {
        match self.alias(expression) {
            Some(Alias::Current) => self.out.add(Instruction::SetCurrent(slot)),
            Some(Alias::Child(offset)) => {
                self.out.add(Instruction::SetChild(slot, offset, self.spot(expression.site)))
            }
            _ => self.compile_into(expression, Sink::Slot(slot)),
        }
    }

    pub fn current(&self) -> Operand {
        Operand::computed(|machine| machine.observe(Observer::Current))
    }

    /// Compiles an expression that needs jumps into a block of its own, and wraps that as an
    /// operand.
    pub fn block_operand(&self, expression: &Expression) -> Operand {
        let block =
            self.block(|this| this.with_value(expression, &|value| this.return_value(value)));
        Operand::computed(move |machine| block.evaluate(machine))
    }

    pub fn operand(&self, expression: &Expression) -> Operand {
        match self.alias(expression) {
            Some(Alias::Constant(value)) => return Operand::Constant(value),
            Some(Alias::Local(slot)) => return Operand::Local(slot),
            Some(Alias::State(slot)) => return Operand::State(slot),
            Some(Alias::Current) => return self.current(),
            Some(Alias::Child(offset)) => {
                let spot = self.spot(expression.site);
                return Operand::computed(move |machine| {
                    parts::child_at(machine.cursor.current(), offset).at(spot)
                });
            }
            None => {}
        }
        let spot = self.spot(expression.site);
        match &expression.form {
            Form::Literal(_) | Form::Tree(_) | Form::Variable(_) => {
                unreachable!("these have aliases")
            }
            Form::File(file) => {
                let file = file.clone();
                Operand::computed(move |_| Ok(Value::Tree(file.tree()?)))
            }
            &Form::Constant(id) => Operand::computed(move |machine| machine.constant(id, spot)),
            &Form::Observer(observer) if self.needs_check(expression) => {
                Operand::computed(move |machine| {
                    machine.check_stands_at_a_node(observer).at(spot)?;
                    machine.observe(observer).at(spot)
                })
            }
            Form::Observer(Observer::From) => Operand::From,
            Form::Observer(observer) => observe(*observer, spot),
            // The root's label is known without rebuilding the path from here, as `tree` must.
            Form::Field(owner, _, Some(Observer::Value))
                if matches!(owner.form, Form::Observer(Observer::Tree))
                    && !self.needs_check(owner) =>
            {
                Operand::computed(|machine| {
                    let root = machine.cursor.above().first().map(|(root, _)| root);
                    let root = root.unwrap_or(machine.cursor.current());
                    Ok(machine.observe_node(Observer::Value, root))
                })
            }
            Form::Field(owner, name, observer) => field(self.operand(owner), name, *observer, spot),
            Form::Index(owner, index) => self.index(owner, self.operand(index), spot),
            Form::Not(_)
            | Form::All(_)
            | Form::Any(_)
            | Form::Compare(..)
            | Form::Is(..)
            | Form::Choose(_)
            | Form::Select(..) => self.block_operand(expression),
            Form::Negate(operand) => {
                let operand = self.operand(operand);
                Operand::computed(move |machine| {
                    operand.with(machine, |_, value| Ok(Value::Number(-value.number().at(spot)?)))
                })
            }
            Form::Arithmetic(first, rest) => self.arithmetic(first, rest, spot),
            Form::List(items, each) => self.list(items, each.as_deref(), spot),
            Form::Map(entries, None) if self.is_record(entries) => self.record(entries, spot),
            Form::Map(entries, each) => self.map(entries, each.as_deref(), spot),
            Form::Template(fill, holes) => self.template(fill.clone(), holes, spot),
            Form::Build(label, items) => self.build(*label, items, spot),
            Form::Call(Callee::Routine(id), arguments) if self.expands(*id, arguments) => self
                .expand_formula(*id, arguments, spot)
                .unwrap_or_else(|| self.block_operand(expression)),
            Form::Call(callee, arguments) => self.call(callee, arguments, spot),
            Form::Bind(callee, arguments) => self.bind(callee, arguments, spot),
            Form::Nested { walk, arguments, subject } => {
                self.nested(walk, arguments, subject, spot)
            }
            Form::Attempt(arguments) => self.attempt(arguments, spot),
            Form::Watched(inner, trap) => {
                let (inner, trap, site) = (self.operand(inner), trap.clone(), expression.site);
                Operand::computed(move |machine| {
                    let value = inner.get(machine)?;
                    machine.check_trap(&value, &trap, site).map(|()| value)
                })
            }
            Form::Printed(inner) => {
                let inner = self.operand(inner);
                Operand::computed(move |machine| {
                    let (result, text) =
                        machine.capture(String::with_capacity(64), |machine| inner.get(machine));
                    result.map(|_| text.into())
                })
            }
            Form::Fail { rejects, message, at } => {
                let kind = if *rejects { ErrorKind::Rejected } else { ErrorKind::Failed };
                let (message, at) = (self.operand(message), at.as_ref().map(|at| self.operand(at)));
                Operand::computed(move |machine| {
                    let message = message.get(machine)?.shown().at(spot)?;
                    let node =
                        at.as_ref().map(|at| at.get(machine)?.into_node().at(spot)).transpose()?;
                    Err(Fault::raised(kind, &message, node.as_ref()).at(spot))
                })
            }
        }
    }
}

/// Compiles an observer. Each common one gets a closure of its own, which need not branch on the
/// observer at run time.
fn observe(observer: Observer, spot: Spot) -> Operand {
    macro_rules! specialised {
        ($($common:ident)*) => {
            match observer {
                $(Observer::$common => Operand::computed(|machine| machine.observe(Observer::$common)),)*
                _ => Operand::computed(move |machine| machine.observe(observer).at(spot)),
            }
        };
    }
    specialised!(Next Data Value Arity Depth Last)
}

#[cold]
fn no_arm(subject: &Value) -> Fault {
    Fault::new(format!("no arm of this `match` fits {}", subject.described()))
        .with_help("add a last arm, `_ => ...`")
}
