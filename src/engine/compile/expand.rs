//! Compiles a small routine into the place that uses it, so that naming a thing costs nothing.

use super::Compiler;
use crate::engine::fault::Spot;
use crate::engine::machine::Operand;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{Effects, Expression, Form, Item, Kind, RoutineId, Variable};
use crate::tree::Label;

/// The largest routine that is expanded, and how many expansions may be inside one another.
const SMALL: usize = 64;
const DEEPEST: usize = 3;

/// An expression so simple that it can stand wherever a parameter that is given it does.
#[derive(Clone)]
pub enum Alias {
    Constant(Value),
    Local(usize),
    State(usize),
    Current,
    /// A child of the current node, counted from 0.
    Child(usize),
}

/// The arguments that must be computed, each with its slot.
pub type Arguments = Vec<(usize, Operand)>;

impl Compiler<'_> {
    pub(super) fn alias(&self, expression: &Expression) -> Option<Alias> {
        Some(match &expression.form {
            Form::Literal(label) => Alias::Constant(Value::of_label(label)),
            Form::Tree(tree) => Alias::Constant(Value::Tree(tree.clone())),
            Form::Constant(id) => Alias::Constant(Value::of_label(self.literal_constant(*id)?)),
            Form::Variable(Variable::Local(slot)) => self
                .aliases
                .get(*slot)
                .cloned()
                .flatten()
                .unwrap_or(Alias::Local(self.offset + slot)),
            Form::Variable(Variable::State(slot) | Variable::Scoped(slot)) => Alias::State(*slot),
            Form::Observer(Observer::Current) => Alias::Current,
            Form::Observer(Observer::Parent) => Alias::Constant(0.into()),
            Form::Observer(Observer::First) => Alias::Constant(1.into()),
            Form::Index(owner, index) if self.is_current_or_children(owner) => {
                match self.alias(index)? {
                    Alias::Constant(index) => {
                        Alias::Child(usize::try_from(index.integer().ok()? - 1).ok()?)
                    }
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    /// Whether indexing this gives a child of the current node.
    pub(super) fn is_current_or_children(&self, owner: &Expression) -> bool {
        match &owner.form {
            Form::Observer(Observer::Child | Observer::Children) => true,
            Form::Field(inner, _, Some(Observer::Child | Observer::Children)) => {
                matches!(self.alias(inner), Some(Alias::Current))
            }
            _ => matches!(self.alias(owner), Some(Alias::Current)),
        }
    }

    pub(super) fn unexpanded(&self) -> Self {
        Compiler { depth: DEEPEST, ..*self }
    }

    fn literal_constant(&self, id: RoutineId) -> Option<&Label> {
        match &self.code.program.routines[id].body.first()?.form {
            crate::script::Do::Return(Expression { form: Form::Literal(label), .. }) => Some(label),
            _ => None,
        }
    }

    /// Compiles a routine here, unless it is large, has state or is traced. Its slots come after
    /// those in use, and `body` compiles its body.
    pub(super) fn expand<T>(
        &self,
        id: RoutineId,
        arguments: &[Item],
        call: Spot,
        body: impl FnOnce(&Compiler) -> T,
    ) -> Option<(Arguments, T)> {
        let routine = &self.code.program.routines[id];
        let is_recursive = std::ptr::eq(routine, self.routine);
        // A walk's body runs most often of all, so what it uses itself may be larger.
        let is_in_walk = self.depth == 0 && self.routine.kind == Kind::Walk && routine.nesting < 20;
        let suitable = routine.size <= if is_in_walk { 4 * SMALL } else { SMALL }
            && arguments.len() == routine.parameters.len()
            && !routine.may_keep_state();
        if !suitable || is_recursive || self.depth == DEEPEST || self.code.traced {
            return None;
        }
        // An action may replace the current node, and so may a nested walk among the arguments.
        let all_simple = arguments.iter().all(|argument| self.alias(&argument.value).is_some());
        let node_stays = routine.kind == Kind::Function
            && (all_simple || !self.routine.possible.has(Effects::REPLACES));
        let alias = |(argument, parameter): (&Item, &crate::script::Parameter)| {
            // A child may be missing, which must be found out before the body runs.
            let stays = |alias: &Alias| match alias {
                Alias::Current => node_stays,
                Alias::Child(_) => false,
                _ => true,
            };
            self.alias(&argument.value).filter(|alias| stays(alias) && !parameter.changes)
        };
        let aliases: Vec<_> = arguments.iter().zip(&routine.parameters).map(alias).collect();

        let (offset, free) = (self.free, self.free + routine.slots);
        self.slots.set(self.slots.get().max(free));
        let caller = Compiler { free: offset + arguments.len(), ..*self };
        let computed = (offset..).zip(arguments).zip(&aliases).filter(|(_, alias)| alias.is_none());
        let computed =
            computed.map(|((slot, argument), _)| (slot, caller.operand(&argument.value))).collect();
        let callee = Compiler {
            routine,
            aliases: &aliases,
            offset,
            free,
            expanded: Some((id, call)),
            depth: self.depth + 1,
            ..*self
        };
        Some((computed, body(&callee)))
    }
}
