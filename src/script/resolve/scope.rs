//! The variables in scope inside one routine, and the slots that hold them.
//!
//! Slots are handed out as on a stack, so a block's slots are reused after it. The names that a
//! pattern binds stay in scope for the rest of the condition and its branch. In
//! `?Neg(x) || ?Not(x)` both sides must put `x` in the same slot, which [`Resolver::alternatives`]
//! sees to.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Resolver, text_of};
use crate::script::{Declaration, Variable};
use crate::tree::{Node, Place, Text};

#[derive(Default)]
pub struct Scope {
    /// Every variable declared so far. The next three fields hold indexes into this.
    variables: Vec<Binding>,
    /// For each name, its variables that are in scope, the innermost last.
    visible: IndexMap<Text, Vec<usize>, FxBuildHasher>,
    /// The variables in scope, in the order of their declaration.
    order: Vec<usize>,
    /// The variables that the first side of an enclosing `||` or `|` has bound. The other sides
    /// bind those names to the same slots.
    shared: Vec<usize>,
    next_slot: usize,
}

/// A name, and the variable that it stands for.
#[derive(Clone)]
pub struct Binding {
    name: Node,
    pub variable: Variable,
    pub is_parameter: bool,
    used: bool,
    /// Whether the name is a whole pattern, as in `?x`, which matches everything.
    is_bare: bool,
}

/// A point that the scope can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    variables: usize,
    slots: usize,
}

impl Scope {
    /// Sets the next slots aside, for the parameters.
    pub fn reserve(&mut self, slots: usize) {
        self.next_slot += slots;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { variables: self.order.len(), slots: self.next_slot }
    }

    /// Ends the variables declared since the checkpoint, and frees their slots.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        if self.order.len() > checkpoint.variables {
            self.hide(checkpoint);
        }
        self.next_slot = checkpoint.slots;
    }

    /// The innermost variable of this name, which is marked as used.
    pub fn find(&mut self, name: &str) -> Option<&Binding> {
        let declared = &mut self.variables[*self.visible.get(name)?.last()?];
        declared.used = true;
        Some(declared)
    }

    /// The innermost variable of this name, without marking it as used.
    pub fn peek(&self, name: &str) -> Option<&Binding> {
        Some(&self.variables[*self.visible.get(name)?.last()?])
    }

    pub fn mark_as_bare(&mut self, name: &str) {
        if let Some(index) = self.visible.get(name).and_then(|variables| variables.last()) {
            self.variables[*index].is_bare = true;
        }
    }

    /// The slot of a variable with this name that was declared since the checkpoint.
    pub fn find_since(&mut self, checkpoint: Checkpoint, name: &str) -> Option<usize> {
        let innermost = self.visible.get(name)?.last()?;
        self.order[checkpoint.variables..].contains(innermost).then_some(())?;
        match self.find(name)?.variable {
            Variable::Local(slot) => Some(slot),
            _ => None,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = Text> {
        self.order.iter().map(|index| self.name(*index))
    }

    fn name(&self, index: usize) -> Text {
        text_of(&self.variables[index].name)
    }

    /// Brings a variable into scope.
    fn show(&mut self, index: usize) {
        self.visible.entry(self.name(index)).or_default().push(index);
        self.order.push(index);
    }

    /// Takes the variables since the checkpoint out of scope, and gives them. They keep their
    /// slots.
    fn hide(&mut self, checkpoint: Checkpoint) -> Vec<usize> {
        let hidden = self.order.split_off(checkpoint.variables);
        for index in &hidden {
            let name = self.name(*index);
            self.visible[&name].pop();
        }
        hidden
    }

    fn add(&mut self, name: &Node, variable: Variable, is_parameter: bool) {
        self.variables.push(Binding {
            name: name.clone(),
            variable,
            is_parameter,
            used: false,
            is_bare: false,
        });
        self.show(self.variables.len() - 1);
    }
}

impl Resolver<'_> {
    pub(super) fn variable_named(&mut self, name: &Node) -> Option<Binding> {
        let declared = self.scope.find(&text_of(name))?.clone();
        self.mention(name, self.site(&declared.name));
        Some(declared)
    }

    pub(super) fn declare_parameter(&mut self, name: &Node, slot: usize) {
        self.routine.slots = self.routine.slots.max(slot + 1);
        self.scope.add(name, Variable::Local(slot), true);
    }

    pub(super) fn declare_state(&mut self, name: &Node, variable: Variable) {
        self.scope.add(name, variable, false);
    }

    /// Declares a local variable, and gives its slot.
    pub(super) fn declare_local(&mut self, name: &Node) -> usize {
        let scope = &mut self.scope;
        let shared = scope.shared.iter().rfind(|index| scope.name(**index) == text_of(name));
        if let Some(&index) = shared
            && let Variable::Local(slot) = scope.variables[index].variable
        {
            scope.show(index);
            self.mention(name, self.site(&self.scope.variables[index].name));
            return slot;
        }
        scope.add(name, Variable::Local(scope.next_slot), false);
        scope.next_slot += 1;
        self.routine.slots = self.routine.slots.max(scope.next_slot);
        scope.next_slot - 1
    }

    /// Resolves something in a scope of its own.
    pub(super) fn enclosed<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let (checkpoint, shared) =
            (self.scope.checkpoint(), std::mem::take(&mut self.scope.shared));
        let resolved = resolve(self);
        self.scope.restore(checkpoint);
        self.scope.shared = shared;
        resolved
    }

    /// Resolves the sides of `||` or `|`. The names that all of them bind stay in scope.
    pub(super) fn alternatives<T>(
        &mut self,
        nodes: &[&Node],
        resolve: impl Fn(&mut Self, &Node) -> T,
    ) -> Vec<T> {
        let (checkpoint, outer) = (self.scope.checkpoint(), self.scope.shared.len());
        let mut common: Option<Vec<usize>> = None;
        let mut resolved = Vec::new();
        for node in nodes {
            resolved.push(resolve(self, node));
            let bound = self.scope.hide(checkpoint);
            match &mut common {
                Some(common) => common.retain(|index| bound.contains(index)),
                None => self.scope.shared.extend(common.insert(bound).iter()),
            }
        }
        self.scope.shared.truncate(outer);
        common.into_iter().flatten().for_each(|index| self.scope.show(index));
        resolved
    }

    /// Resolves the initial value of a state variable. That is computed before any `let`, so only
    /// parameters and other state variables are in scope.
    pub(super) fn without_locals<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let hidden = self.scope.hide(Checkpoint { variables: 0, slots: 0 });
        for index in &hidden {
            let declared = &self.scope.variables[*index];
            if declared.is_parameter || !matches!(declared.variable, Variable::Local(_)) {
                self.scope.show(*index);
            }
        }
        let resolved = self.enclosed(resolve);
        self.scope.hide(Checkpoint { variables: 0, slots: 0 });
        hidden.into_iter().for_each(|index| self.scope.show(index));
        resolved
    }

    /// Whether the routine has a variable of this name, in scope or not.
    pub(super) fn has_declared(&self, name: &str) -> bool {
        self.scope.visible.contains_key(name)
    }

    /// Warns of unused variables, and adds all variables to the editor's index. `end` is the offset
    /// at which the routine's text ends.
    pub(super) fn finish_scope(&mut self, end: u32) {
        for declared in &self.scope.variables {
            let (name, site) = (text_of(&declared.name), self.site(&declared.name));
            if let Some(index) = &mut self.index {
                let scope = Place { start: site.place.end, end: end + 1 };
                index.declarations.push(Declaration {
                    name: name.clone(),
                    site,
                    whole: None,
                    scope,
                });
            }
            if declared.used || name.starts_with('_') {
                continue;
            }
            if declared.is_bare {
                let message =
                    format!("`{name}` is a new name here, so this pattern matches everything");
                self.collected.trap(
                    site,
                    message,
                    &format!("for a node with that label, write `{name}(..)`; for anything, `_`"),
                );
            } else {
                self.collected.warn(
                    site,
                    format!("`{name}` is unused"),
                    "remove it, or start its name with `_`",
                );
            }
        }
    }
}
