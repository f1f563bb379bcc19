//! The instructions that a body is compiled to, and the loop that runs them.
//!
//! Only control flow is spelt out: each `if`, `match`, `&&` and `||` is a jump. Expressions and
//! most statements are closures inside an instruction.

use super::{Operand, Sides};
use crate::engine::fault::{At, Fallible, Spot};
use crate::engine::machine::{Address, Closure, Flow, Machine};
use crate::engine::matching::{Matcher, Subject};
use crate::engine::value::{Value, parts};
use crate::tree::{Key, Node};

/// An instruction that tests something jumps to `to` if the answer is `when`.
#[repr(u8)] // so that the tag needs no decoding
pub enum Instruction {
    Jump(Address),
    /// These three jump if the truth of their join point equals the boolean.
    Down(bool, Address),
    Up(bool, Address),
    Root(bool, Address),
    /// Jumps if the bit for the observer `from` is set. Bit 31 stands for all branches from 31 on.
    From(u32, Address),
    Test {
        when: bool,
        to: Address,
        test: Closure<bool>,
    },
    Compare {
        when: bool,
        to: Address,
        sides: Box<Sides>,
    },
    /// Binds the pattern's variables if it matches.
    Match {
        when: bool,
        to: Address,
        subject: Subject,
        matcher: Box<Matcher>,
    },
    /// Jumps by the key of the subject's label.
    Switch {
        otherwise: Address,
        subject: Subject,
        table: Box<[Address]>,
    },
    Set(usize, Operand),
    /// Sets a slot to the current node.
    SetCurrent(usize),
    /// Sets a slot to the child at an offset.
    SetChild(usize, usize, Spot),
    Print(Spot, Operand),
    PrintText(Spot, Box<str>),
    /// A statement after which the visit goes on.
    Do(Closure<()>),
    /// A statement that may end the visit.
    Run(Closure<Flow>),
    Return(Operand),
    End(Flow),
}

/// A list of instructions. Its last instruction ends it, and it jumps only forwards: a loop is a
/// closure that runs a block of its own.
pub struct Block(Box<[Instruction]>);

impl Block {
    pub fn new(instructions: Vec<Instruction>) -> Block {
        Block(instructions.into())
    }

    pub fn instructions(&self) -> &[Instruction] {
        &self.0
    }

    #[inline(always)]
    pub fn run_from(&self, entry: Address, machine: &mut Machine) -> Fallible<Flow> {
        run(&self.0, entry, machine)
    }

    #[inline(always)]
    pub fn run(&self, machine: &mut Machine) -> Fallible<Flow> {
        self.run_from(0, machine)
    }

    /// Runs a block that always ends by `return`.
    #[inline(always)]
    pub fn evaluate(&self, machine: &mut Machine) -> Fallible<Value> {
        self.run(machine).map(|_| machine.take_returned())
    }
}

#[inline(never)]
fn run(instructions: &[Instruction], entry: Address, machine: &mut Machine) -> Fallible<Flow> {
    let mut next = entry as usize;
    loop {
        let instruction = &instructions[next];
        next += 1;
        match instruction {
            Instruction::Jump(to) => next = *to as usize,
            Instruction::Down(when, to) => {
                if (machine.cursor.from() == 0) == *when {
                    next = *to as usize;
                }
            }
            Instruction::Up(when, to) => {
                if machine.cursor.is_up() == *when {
                    next = *to as usize;
                }
            }
            Instruction::Root(when, to) => {
                if (machine.cursor.depth() == 0) == *when {
                    next = *to as usize;
                }
            }
            Instruction::From(branches, to) => {
                if branches >> machine.cursor.from().min(31) & 1 == 1 {
                    next = *to as usize;
                }
            }
            Instruction::Test { when, to, test } => {
                if test(machine)? == *when {
                    next = *to as usize;
                }
            }
            Instruction::Compare { when, to, sides } => {
                if sides.compare(machine)? == *when {
                    next = *to as usize;
                }
            }
            Instruction::Match { when, to, subject, matcher } => {
                if matcher.matches(*subject, machine)? == *when {
                    next = *to as usize;
                }
            }
            Instruction::Switch { otherwise, subject, table } => {
                let key = subject.look(machine).map_or_else(plain_key, Node::key);
                next = *table.get(key).unwrap_or(otherwise) as usize;
            }
            Instruction::Set(slot, value) => {
                let value = value.get(machine)?;
                machine.locals.set(*slot, value);
            }
            Instruction::SetCurrent(slot) => {
                machine.locals.set(*slot, Value::Tree(machine.cursor.current().clone()));
            }
            Instruction::SetChild(slot, offset, spot) => {
                let child = parts::child_at(machine.cursor.current(), *offset).at(*spot)?;
                machine.locals.set(*slot, child);
            }
            Instruction::Print(spot, value) => print(value, *spot, machine)?,
            Instruction::PrintText(spot, text) => {
                machine.output.push(text);
                machine.after_print(text.len()).at(*spot)?;
            }
            Instruction::Do(statement) => statement(machine)?,
            Instruction::Run(statement) => match statement(machine)? {
                Flow::Proceed => {}
                flow => return Ok(flow),
            },
            Instruction::Return(value) => return value.get(machine).map(|it| machine.give(it)),
            Instruction::End(flow) => return Ok(*flow),
        }
    }
}

#[inline(never)]
fn plain_key(value: &Value) -> Key {
    value.key().unwrap_or(Key::MAX)
}

#[inline(never)]
fn print(value: &Operand, spot: Spot, machine: &mut Machine) -> Fallible<()> {
    let value = value.get(machine)?;
    let added = machine.output.write(&value).at(spot)?;
    value.discard();
    machine.after_print(added).at(spot)
}
