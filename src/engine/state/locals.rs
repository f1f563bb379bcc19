//! The stack of local variables and arguments.

use std::mem::ManuallyDrop;

use crate::engine::value::Value;

/// The frames of all running routines, in one vector. The innermost frame runs from `base` to
/// `top`. Every slot from `top` on is null, so a new frame needs no clearing.
#[derive(Default)]
pub struct Locals {
    slots: Vec<Value>,
    base: usize,
    top: usize,
}

/// What [`Locals::close`] needs to go back to the caller's frame.
pub struct Caller(usize);

impl Locals {
    #[inline(always)]
    pub fn get(&self, slot: usize) -> &Value {
        &self.slots[self.base + slot]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, slot: usize) -> &mut Value {
        &mut self.slots[self.base + slot]
    }

    /// Sets a variable. `ManuallyDrop` lets the value stay in registers: if a failed bounds check
    /// had to drop it, the compiler would keep it in memory.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: Value) {
        let value = ManuallyDrop::new(value);
        self.get_mut(slot).set(ManuallyDrop::into_inner(value));
    }

    /// Where the arguments of the next call will start.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    /// Adds an argument for the next call.
    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        let value = ManuallyDrop::new(value);
        self.reserve(self.top + 1);
        let slot = &mut self.slots[self.top];
        // The slot is null, so nothing is leaked.
        std::mem::forget(std::mem::replace(slot, ManuallyDrop::into_inner(value)));
        self.top += 1;
    }

    /// What has been pushed since the top was `base`.
    #[inline(always)]
    pub fn since(&self, base: usize) -> &[Value] {
        &self.slots[base..self.top]
    }

    /// Starts a frame of `size` variables. The arguments from `base` on become the first of them.
    #[inline(always)]
    pub fn open(&mut self, base: usize, size: usize) -> Caller {
        self.reserve(base + size);
        self.top = base + size;
        Caller(std::mem::replace(&mut self.base, base))
    }

    #[inline(always)]
    pub fn close(&mut self, caller: Caller) {
        self.pop_to(self.base);
        self.base = caller.0;
    }

    #[inline(always)]
    pub fn pop_to(&mut self, top: usize) {
        self.slots[top..self.top].iter_mut().for_each(Value::clear);
        self.top = top;
    }

    /// Drops the values in this frame from a slot on.
    pub fn clear_from(&mut self, slot: usize) {
        self.slots[self.base + slot..self.top].iter_mut().for_each(Value::clear);
    }

    #[inline(always)]
    fn reserve(&mut self, top: usize) {
        if top > self.slots.len() {
            self.grow(top);
        }
    }

    #[cold]
    fn grow(&mut self, top: usize) {
        self.slots.resize(top + 256, Value::Null);
    }
}
