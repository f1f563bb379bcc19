//! Collects the instructions of a block, and resolves its jumps.
//!
//! A jump goes to a [`Mark`], which is an assembler's label; "label" is taken by trees. Marks are
//! placed after the jumps to them, and turned into addresses at the end.

use std::cell::RefCell;

use crate::engine::fault::Fallible;
use crate::engine::instructions::{Block, Instruction};
use crate::engine::machine::{Address, Flow, Machine};

/// Until the block is finished, an address in an instruction is the number of a mark.
pub type Mark = Address;

#[derive(Default)]
pub struct Assembler {
    instructions: RefCell<Vec<Instruction>>,
    /// The address of each mark.
    marks: RefCell<Vec<Address>>,
}

impl Assembler {
    pub fn add(&self, instruction: Instruction) {
        self.instructions.borrow_mut().push(instruction);
    }

    /// Adds a statement after which the visit goes on.
    pub fn statement(&self, run: impl Fn(&mut Machine) -> Fallible<()> + 'static) {
        self.add(Instruction::Do(Box::new(run)));
    }

    /// Adds a statement that may end the visit.
    pub fn flow(&self, run: impl Fn(&mut Machine) -> Fallible<Flow> + 'static) {
        self.add(Instruction::Run(Box::new(run)));
    }

    /// A new mark, which must be placed after all the jumps to it.
    pub fn mark(&self) -> Mark {
        let mut marks = self.marks.borrow_mut();
        marks.push(0);
        marks.len() as Mark - 1
    }

    /// Makes the mark stand for the next instruction.
    pub fn place(&self, mark: Mark) {
        self.marks.borrow_mut()[mark as usize] = self.instructions.borrow().len() as Address;
    }

    /// Turns marks into addresses, and shortens each jump that leads to another jump or to the end.
    pub fn finish(self) -> Block {
        let (mut instructions, marks) = (self.instructions.into_inner(), self.marks.into_inner());
        instructions.push(Instruction::End(Flow::Proceed));
        // From the end, so that a jump to a jump can go straight to where that one does.
        for at in (0..instructions.len()).rev() {
            let (instruction, later) = instructions[at..].split_first_mut().expect("in range");
            let next = |address: Address| &later[address as usize - at - 1];
            let resolve = |to: &mut Address| {
                *to = marks[*to as usize];
                if let Instruction::Jump(further) = next(*to) {
                    *to = *further;
                }
            };
            match instruction {
                Instruction::Jump(to) => {
                    resolve(to);
                    if let Instruction::End(flow) = next(*to) {
                        *instruction = Instruction::End(*flow);
                    }
                }
                Instruction::Down(_, to)
                | Instruction::Up(_, to)
                | Instruction::Root(_, to)
                | Instruction::From(_, to)
                | Instruction::Test { to, .. }
                | Instruction::Compare { to, .. }
                | Instruction::Match { to, .. } => resolve(to),
                Instruction::Switch { otherwise, table, .. } => {
                    table.iter_mut().chain([otherwise]).for_each(resolve);
                }
                _ => {}
            }
        }
        Block::new(instructions)
    }
}
