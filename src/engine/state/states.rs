//! The `state` and `scoped` variables of every walk that is running or inlined.

use crate::engine::value::Value;
use crate::script::RoutineId;

/// A nested walk's variables lie above its caller's, and end with it.
#[derive(Default)]
pub struct States {
    /// For each instance, its variables, and then for each of its inlinings the instance used last.
    slots: Vec<Value>,
    /// Where the running routine's start.
    current: usize,
    instances: Vec<Instance>,
    /// Scoped variables to restore, the deepest last. The innermost walk's start at `first_saved`.
    saved: Vec<Saved>,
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

    /// A scoped variable that is about to change at this depth, where leaving will restore it.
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

    /// Gives a walk that starts `size` null slots.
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

    /// Goes to the variables that the statement with this slot has for a routine. Says whether they
    /// are new, and so need their first values.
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

    /// Each instance's routine, and the slots that start with its variables.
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
