//! Compiles a small routine into the place that uses it, so that giving something a name costs
//! nothing.
//!
//! Other compilers call this inlining. The routine's locals get slots in the caller's frame, and an
//! argument that is a constant or a variable takes the place of its parameter.

use crate::engine::compile::{Compiler, Sink};
use crate::engine::fault::Spot;
use crate::engine::instructions::Operand;
use crate::engine::value::Value;
use crate::script::vocabulary::Observer;
use crate::script::{
    Callee, Do, Effects, Expression, Form, Item, Kind, RoutineId, Statement, Variable,
};
use crate::tree::Label;

/// The size of the largest routine that is expanded directly in a walk's body.
const LARGE: usize = 512;
/// The size of the largest routine that is expanded anywhere else.
const SMALL: usize = 96;
/// How many expansions may be inside one another.
const DEEPEST: usize = 3;
/// The size of all that may be expanded in one routine.
const MOST_GROWTH: usize = 8_000;

/// An expression so simple that it can be substituted for a parameter.
#[derive(Clone)]
pub enum Alias {
    Constant(Value),
    Local(usize),
    State(usize),
    Current,
    /// A child of the current node, counted from 0.
    Child(usize),
}

impl Compiler<'_> {
    /// Gives the expression as an alias, if it is that simple.
    pub fn alias(&self, expression: &Expression) -> Option<Alias> {
        Some(match &expression.form {
            _ if self.needs_check(expression) => return None,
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
    pub fn is_current_or_children(&self, owner: &Expression) -> bool {
        match &owner.form {
            _ if self.needs_check(owner) => false,
            Form::Observer(Observer::Child | Observer::Children) => true,
            Form::Field(inner, _, Some(Observer::Child | Observer::Children)) => {
                matches!(self.alias(inner), Some(Alias::Current))
            }
            _ => matches!(self.alias(owner), Some(Alias::Current)),
        }
    }

    /// Gives a compiler that expands nothing.
    pub fn unexpanded(&self) -> Self {
        Compiler { depth: DEEPEST, ..*self }
    }

    fn literal_constant(&self, id: RoutineId) -> Option<&Label> {
        match &self.code.program.routines[id].body.first()?.form {
            Do::Return(Expression { form: Form::Literal(label), .. }) => Some(label),
            _ => None,
        }
    }

    /// Whether computing the expression may replace the current node. In doubt, the answer is yes.
    pub fn may_replace(&self, expression: &Expression) -> bool {
        let any = |parts: &[&Expression]| parts.iter().any(|part| self.may_replace(part));
        let in_items = |items: &[Item]| items.iter().any(|item| self.may_replace(&item.value));
        match &expression.form {
            _ if !self.routine.possible.has(Effects::REPLACES) => false,
            Form::Literal(_) | Form::Variable(_) | Form::Constant(_) | Form::Observer(_) => false,
            Form::Is(_, pattern) if pattern.has_guard() => true,
            Form::Not(part) | Form::Field(part, ..) | Form::Is(part, _) => any(&[part]),
            Form::Compare(_, one, other) | Form::Index(one, other) => any(&[one, other]),
            Form::All(parts) | Form::Any(parts) => parts.iter().any(|part| any(&[part])),
            Form::Call(Callee::Routine(_) | Callee::Builtin(_), items) => in_items(items),
            _ => !self.is_memo_here(expression),
        }
    }

    /// Whether a use of this routine is expanded. It is not if the routine is large, recursive or
    /// has state, or if the run is traced.
    pub fn expands(&self, id: RoutineId, arguments: &[Item]) -> bool {
        let routine = &self.code.program.routines[id];
        let is_recursive = std::ptr::eq(routine, self.routine);
        // A walk's body runs most often of all, so what it uses itself may be larger.
        let is_in_walk = self.depth == 0 && self.routine.kind == Kind::Walk && routine.nesting < 20;
        routine.size <= if is_in_walk { LARGE } else { SMALL }
            && self.growth.get() < MOST_GROWTH
            && arguments.len() == routine.parameters.len()
            && !arguments.iter().any(|argument| argument.spread)
            && !(routine.may_keep_state()
                || is_recursive
                || self.depth == DEEPEST
                || self.code.traced)
    }

    /// Gives an alias for each parameter for which substitution means the same as computing the
    /// argument first.
    fn aliases(&self, id: RoutineId, arguments: &[Item]) -> Vec<Option<Alias>> {
        let routine = &self.code.program.routines[id];
        // In a walk or an action even `skip` can change the node, by committing removals.
        let node_stays = routine.kind == Kind::Function
            && !arguments.iter().any(|argument| self.may_replace(&argument.value));
        let stays = |alias: &Alias| match alias {
            Alias::Current => node_stays,
            // It may be missing, which must be found out before the body runs.
            Alias::Child(_) => false,
            _ => true,
        };
        let pairs = arguments.iter().zip(&routine.parameters);
        let alias = |argument: &Item| self.alias(&argument.value).filter(stays);
        pairs.map(|(argument, parameter)| alias(argument).filter(|_| !parameter.changes)).collect()
    }

    /// Computes the arguments into the slots after those in use, and lets `body` compile the rest.
    pub fn expand<T>(
        &self,
        id: RoutineId,
        arguments: &[Item],
        call: Spot,
        body: impl FnOnce(&Compiler) -> T,
    ) -> T {
        let (routine, aliases) = (&self.code.program.routines[id], self.aliases(id, arguments));
        self.growth.set(self.growth.get() + 1 + routine.size);
        let caller = self.reserving(arguments.len());
        for ((slot, argument), alias) in (self.free..).zip(arguments).zip(&aliases) {
            if alias.is_none() {
                caller.set(slot, &argument.value);
            }
        }
        body(&Compiler {
            routine,
            exit: None,
            aliases: &aliases,
            offset: self.free,
            expanded: Some((id, call)),
            depth: self.depth + 1,
            ..self.reserving(routine.slots)
        })
    }

    /// Expands a call of a function, and sends its value to the sink.
    pub fn expand_function(&self, id: RoutineId, arguments: &[Item], call: Spot, sink: Sink) {
        self.expand(id, arguments, call, |callee| {
            if let Some(value) = formula(&callee.routine.body) {
                callee.compile_into(value, sink);
            } else if callee.routine.loops {
                // A loop's body is a block of its own, which no jump can leave.
                let body = callee.block(|callee| callee.function_body());
                self.put(Operand::computed(move |machine| body.evaluate(machine)), sink);
            } else {
                let end = self.out.mark();
                Compiler { exit: Some((sink, end)), ..*callee }.function_body();
                self.out.place(end);
            }
        })
    }

    /// The call as an operand, if the function is one expression and no argument needs computing.
    pub fn expand_formula(&self, id: RoutineId, arguments: &[Item], call: Spot) -> Option<Operand> {
        let value = formula(&self.code.program.routines[id].body)?;
        let is_simple = self.aliases(id, arguments).iter().all(Option::is_some);
        is_simple.then(|| self.expand(id, arguments, call, |callee| callee.operand(value)))
    }
}

/// The expression that is all of a function's body.
fn formula(body: &[Statement]) -> Option<&Expression> {
    if let [Statement { form: Do::Return(value), .. }] = body { Some(value) } else { None }
}
