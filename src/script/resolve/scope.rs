//! The variables in scope inside one routine, and the slots that hold them.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Resolver, text_of};
use crate::script::{Declaration, Variable};
use crate::tree::{Node, Place, Text};

#[derive(Default)]
pub struct Scope {
    /// Every variable declared so far.
    variables: Vec<Declared>,
    /// For each name, its variables that are in scope, the innermost last.
    visible: IndexMap<Text, Vec<usize>, FxBuildHasher>,
    /// The variables in scope, in the order of their declaration.
    order: Vec<usize>,
    /// What the first of some alternatives bound. The others bind those names to the same slots.
    shared: Vec<usize>,
    next_slot: usize,
}

#[derive(Clone)]
pub struct Declared {
    name: Node,
    pub variable: Variable,
    pub is_parameter: bool,
    used: bool,
    /// Whether it is a whole pattern, which then matches everything.
    is_bare: bool,
}

/// A point that the scope can go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    variables: usize,
    slots: usize,
}

impl Scope {
    pub fn reserve(&mut self, slots: usize) {
        self.next_slot += slots;
    }

    pub fn mark(&self) -> Mark {
        Mark { variables: self.order.len(), slots: self.next_slot }
    }

    /// Ends the variables declared since the mark, and frees their slots.
    pub fn restore(&mut self, mark: Mark) {
        if self.order.len() > mark.variables {
            self.hide(mark);
        }
        self.next_slot = mark.slots;
    }

    pub fn find(&mut self, name: &str) -> Option<&Declared> {
        let declared = &mut self.variables[*self.visible.get(name)?.last()?];
        declared.used = true;
        Some(declared)
    }

    /// The same, which does not count as a use.
    pub fn peek(&self, name: &str) -> Option<&Declared> {
        Some(&self.variables[*self.visible.get(name)?.last()?])
    }

    pub fn mark_as_bare(&mut self, name: &str) {
        if let Some(index) = self.visible.get(name).and_then(|variables| variables.last()) {
            self.variables[*index].is_bare = true;
        }
    }

    /// The slot of a variable with this name that was declared since the mark.
    pub fn find_since(&mut self, mark: Mark, name: &str) -> Option<usize> {
        let innermost = self.visible.get(name)?.last()?;
        self.order[mark.variables..].contains(innermost).then_some(())?;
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

    fn show(&mut self, index: usize) {
        self.visible.entry(self.name(index)).or_default().push(index);
        self.order.push(index);
    }

    fn hide(&mut self, mark: Mark) -> Vec<usize> {
        let hidden = self.order.split_off(mark.variables);
        for index in &hidden {
            let name = self.name(*index);
            self.visible[&name].pop();
        }
        hidden
    }

    fn add(&mut self, name: &Node, variable: Variable, is_parameter: bool) {
        self.variables.push(Declared {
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
    pub(super) fn variable_named(&mut self, name: &Node) -> Option<Declared> {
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

    /// Resolves something whose variables end with it.
    pub(super) fn enclosed<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, shared) = (self.scope.mark(), std::mem::take(&mut self.scope.shared));
        let resolved = resolve(self);
        self.scope.restore(mark);
        self.scope.shared = shared;
        resolved
    }

    /// Resolves the sides of `||` or `|`. The names that all of them bind stay in scope.
    pub(super) fn alternatives<T>(
        &mut self,
        nodes: &[&Node],
        resolve: impl Fn(&mut Self, &Node) -> T,
    ) -> Vec<T> {
        let (mark, outer) = (self.scope.mark(), self.scope.shared.len());
        let mut common: Option<Vec<usize>> = None;
        let mut resolved = Vec::new();
        for node in nodes {
            resolved.push(resolve(self, node));
            let bound = self.scope.hide(mark);
            match &mut common {
                Some(common) => common.retain(|index| bound.contains(index)),
                None => self.scope.shared.extend(common.insert(bound).iter()),
            }
        }
        self.scope.shared.truncate(outer);
        common.into_iter().flatten().for_each(|index| self.scope.show(index));
        resolved
    }

    /// Resolves the initial value of a state, which is computed before any `let`.
    pub(super) fn without_locals<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let hidden = self.scope.hide(Mark { variables: 0, slots: 0 });
        for index in &hidden {
            let declared = &self.scope.variables[*index];
            if declared.is_parameter || !matches!(declared.variable, Variable::Local(_)) {
                self.scope.show(*index);
            }
        }
        let resolved = self.enclosed(resolve);
        self.scope.hide(Mark { variables: 0, slots: 0 });
        hidden.into_iter().for_each(|index| self.scope.show(index));
        resolved
    }

    /// Whether the routine has a variable of this name, in scope or not.
    pub(super) fn has_declared(&self, name: &str) -> bool {
        self.scope.visible.contains_key(name)
    }

    /// `end` is where the routine's text does.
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
                self.reports.trap(
                    site,
                    message,
                    &format!("for a node with that label, write `{name}(..)`; for anything, `_`"),
                );
            } else {
                self.reports.warn(
                    site,
                    format!("`{name}` is unused"),
                    "remove it, or start its name with `_`",
                );
            }
        }
    }
}
