//! The `state` and `scoped` variables of every walk that is running or inlined.
//!
//! These outlive a visit, so they cannot be in a frame of locals. Each running walk has a copy of
//! its variables, called an instance, and so has each statement that inlines a walk. A scoped
//! variable is a state variable with an undo log: its old value is saved when it is first assigned
//! at a node, and restored when the walk leaves that node upwards.

use crate::engine::value::Value;
use crate::script::RoutineId;

/// A stack of instances. Those of a nested walk lie above its caller's, and end with it.
#[derive(Default)]
pub struct States {
    /// Each instance's variables, followed by a slot for each of its inlining statements. That slot
    /// has the index of the instance which the statement used last.
    slots: Vec<Value>,
    /// Where the slots of the running routine's instance start.
    current: usize,
    instances: Vec<Instance>,
    /// The undo log of scoped variables, with the deepest entry last.
    saved: Vec<Saved>,
    /// Where the innermost walk's entries start in that log.
    first_saved: usize,
}

/// One copy of a routine's variables.
struct Instance {
    routine: RoutineId,
    start: usize,
    /// The slot of the statement that inlined it.
    inlined_by: Option<usize>,
}

struct Saved {
    depth: usize,
    slot: usize,
    value: Value,
}

/// What [`States::end_walk`] needs to go back to the outer walk.
pub struct OuterWalk {
    current: usize,
    first_saved: usize,
    slots: usize,
    instances: usize,
}

/// What [`States::end_inlining`] needs to go back to the routine that inlined.
pub struct Inliner(usize);

impl States {
    #[inline(always)]
    pub fn get(&self, slot: usize) -> &Value {
        &self.slots[self.current + slot]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, slot: usize) -> &mut Value {
        &mut self.slots[self.current + slot]
    }

    /// The running routine's first `count` variables.
    #[inline(always)]
    pub fn variables(&mut self, count: usize) -> &mut [Value] {
        &mut self.slots[self.current..][..count]
    }

    /// Gives a scoped variable to change at this depth, after saving its value if need be.
    #[inline]
    pub fn scoped(&mut self, slot: usize, depth: usize) -> &mut Value {
        let slot = self.current + slot;
        let saved = self.saved[self.first_saved..].iter().rev();
        if !saved.take_while(|saved| saved.depth == depth).any(|saved| saved.slot == slot) {
            self.saved.push(Saved { depth, slot, value: self.slots[slot].clone() });
        }
        &mut self.slots[slot]
    }

    /// Whether the innermost walk's scoped variables are sure to be as it started.
    #[inline(always)]
    pub fn scoped_are_unassigned(&self) -> bool {
        self.saved.len() == self.first_saved
    }

    /// Undoes what was assigned to scoped variables at this depth.
    #[inline(always)]
    pub fn restore(&mut self, depth: usize) {
        while self.saved.len() > self.first_saved
            && let Some(last) = self.saved.pop_if(|last| last.depth == depth)
        {
            self.slots[last.slot].set(last.value);
        }
    }

    /// Makes an instance of `size` null slots for a walk that is starting.
    #[inline]
    pub fn begin_walk(&mut self, walk: RoutineId, size: usize) -> OuterWalk {
        let outer = OuterWalk {
            current: self.current,
            first_saved: std::mem::replace(&mut self.first_saved, self.saved.len()),
            slots: self.slots.len(),
            instances: self.instances.len(),
        };
        self.add_instance(walk, size, None);
        outer
    }

    #[inline]
    pub fn end_walk(&mut self, outer: OuterWalk) {
        self.saved.truncate(self.first_saved);
        self.slots.truncate(outer.slots);
        self.instances.truncate(outer.instances);
        (self.current, self.first_saved) = (outer.current, outer.first_saved);
    }

    /// Switches to the instance of `routine` that belongs to the statement with the slot
    /// `inlining`. Says whether the instance is new, and so needs its first values.
    #[inline]
    pub fn begin_inlining(
        &mut self,
        routine: RoutineId,
        size: usize,
        inlining: usize,
    ) -> (Inliner, bool) {
        let (inliner, slot) = (Inliner(self.current), self.current + inlining);
        // A statement that inlines a parameter can meet another walk the next time.
        let index = match self.slots[slot] {
            Value::Number(last) if self.instances[last as usize].routine == routine => {
                self.current = self.instances[last as usize].start;
                return (inliner, false);
            }
            Value::Null => None,
            _ => self.instances.iter().position(|instance| {
                instance.routine == routine && instance.inlined_by == Some(slot)
            }),
        };
        self.slots[slot].set(index.unwrap_or(self.instances.len()).into());
        match index {
            Some(index) => self.current = self.instances[index].start,
            None => self.add_instance(routine, size, Some(slot)),
        }
        (inliner, index.is_none())
    }

    #[inline(always)]
    pub fn end_inlining(&mut self, inliner: Inliner) {
        self.current = inliner.0;
    }

    /// All that a later visit could see of the variables, with the values that wait to be restored.
    pub fn contents(&self) -> impl Iterator<Item = Value> {
        let saved = |saved: &Saved| [saved.depth.into(), saved.slot.into(), saved.value.clone()];
        self.slots.iter().cloned().chain(self.saved.iter().flat_map(saved))
    }

    /// Lists each instance's routine, with a slice that begins with its variables.
    pub fn instances(&self) -> impl Iterator<Item = (RoutineId, &[Value])> {
        self.instances.iter().map(|instance| (instance.routine, &self.slots[instance.start..]))
    }

    #[inline]
    fn add_instance(&mut self, routine: RoutineId, size: usize, inlined_by: Option<usize>) {
        self.current = self.slots.len();
        self.slots.resize_with(self.current + size, Value::default);
        self.instances.push(Instance { routine, start: self.current, inlined_by });
    }
}
