//! Goes through a printer and all that it uses, following the nodes of the printed tree.

use rustc_hash::FxHashSet;

use super::Labels;
use crate::script::vocabulary::Observer;
use crate::script::{
    Arm, Callee, Change, Channel, Do, Each, Expression, Form, Item, Pattern, Program, RoutineId,
    Statement, Subject, Variable,
};
use crate::tree::{Key, Label};

/// Past this many routines, each with what its parameters hold, all is taken to be opened.
const MOST_CONTEXTS: usize = 1_000;

/// The labels that a walk opens, and those at which it sees the whole subtree.
pub fn of(program: &Program, walk: RoutineId) -> (Vec<Key>, Labels) {
    let mut survey = Survey {
        opened: Vec::new(),
        deep: Some(Vec::new()),
        at: None,
        pending: vec![(walk, Vec::new(), None)],
        seen: FxHashSet::default(),
        slots: Vec::new(),
    };
    while let Some((id, arguments, at)) = survey.pending.pop().filter(|_| survey.deep.is_some()) {
        let routine = &program.routines[id];
        (survey.slots, survey.at) = (arguments, at);
        survey.slots.resize(routine.slots.max(survey.slots.len()), Holds::Nothing);
        let defaults = routine.parameters.iter().flat_map(|parameter| &parameter.default);
        defaults.for_each(|default| survey.used(default));
        routine.body.iter().for_each(|statement| survey.statement(statement));
    }
    for keys in [&mut survey.opened].into_iter().chain(&mut survey.deep) {
        keys.sort_unstable();
        keys.dedup();
    }
    (survey.opened, survey.deep)
}

/// What of the printed tree a value may be.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Holds {
    /// No part of it, and surely a number.
    Number,
    Nothing,
    Current,
    /// A node below the current one, or a list of such.
    Below,
}

impl Holds {
    fn is_node(self) -> bool {
        self > Holds::Nothing
    }
}

struct Survey {
    opened: Vec<Key>,
    deep: Labels,
    /// The labels that the current node can have here.
    at: Labels,
    /// Routines, each with what its arguments hold and the labels that it is used at.
    pending: Vec<(RoutineId, Vec<Holds>, Labels)>,
    seen: FxHashSet<(RoutineId, Vec<Holds>, Labels)>,
    /// What the local variables hold. Only parameters and patterns give one a node unopened.
    slots: Vec<Holds>,
}

impl Survey {
    /// Looks at something whose variables end with it.
    fn enclosed(&mut self, look: impl FnOnce(&mut Self)) {
        let (slots, at) = (self.slots.clone(), self.at.clone());
        stacker::maybe_grow(64 << 10, 1 << 20, || look(self));
        (self.slots, self.at) = (slots, at);
    }

    /// Notes that a visit which gets here may see all that is below its node.
    fn sees_all(&mut self) {
        match (&mut self.deep, &self.at) {
            (Some(deep), Some(at)) => deep.extend(at),
            _ => self.deep = None,
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.enclosed(|this| match &statement.form {
            Do::Block(statements) => statements.iter().for_each(|inner| this.statement(inner)),
            Do::If(test, yes, no) => {
                this.used(test);
                [yes].into_iter().chain(no).for_each(|branch| this.statement(branch));
            }
            Do::Match(subject, arms) => this.arms(subject, arms, Self::statement),
            Do::For(_, source, body) | Do::While(source, body) => {
                this.used(source);
                this.statement(body);
            }
            Do::Assign(variable, Change { indexes, operator, value }) => {
                indexes.iter().chain([value]).for_each(|part| this.used(part));
                let Variable::Local(slot) = variable else { return };
                if this.slots[*slot] == Holds::Number {
                    // It may have been taken for a branch, and may now be a key.
                    this.sees_all();
                } else if !indexes.is_empty() || operator.is_some() {
                    this.escapes(this.slots[*slot]);
                }
            }
            Do::Print(values) => values.iter().for_each(|value| this.used(value)),
            Do::AssignInCurrent(_) | Do::Splice(_) | Do::Warn(..) => this.sees_all(),
            Do::Inline(callee, arguments, _) => this.call(callee, arguments),
            // Nothing is copied when details are wanted.
            Do::Emit(Channel::Detail, _) | Do::Again | Do::Skip | Do::Stop => {}
            Do::Replace(value)
            | Do::Emit(_, value)
            | Do::Assert(value)
            | Do::Evaluate(value)
            | Do::WalkTo(value)
            | Do::Return(value) => this.used(value),
        });
    }

    /// Looks at an expression whose value may be taken apart in any way.
    fn used(&mut self, expression: &Expression) {
        let holds = self.holds(expression);
        self.escapes(holds);
    }

    fn escapes(&mut self, holds: Holds) {
        if holds.is_node() {
            self.sees_all();
        }
    }

    /// Whether an expression is sure to give a number, if it gives anything.
    fn is_number(&self, expression: &Expression) -> bool {
        use Observer::{Arity, First, From, Last, Next};
        match &expression.form {
            Form::Literal(label) => label.key() == Label::NUMBER,
            Form::Variable(Variable::Local(slot)) => self.slots[*slot] == Holds::Number,
            Form::Observer(From | Next | First | Last | Arity) | Form::Negate(_) => true,
            Form::Arithmetic(first, rest) => {
                self.is_number(first) && rest.iter().all(|(_, operand)| self.is_number(operand))
            }
            Form::Choose(parts) => parts[1..].iter().all(|part| self.is_number(part)),
            _ => false,
        }
    }

    fn holds(&mut self, expression: &Expression) -> Holds {
        match &expression.form {
            Form::Variable(Variable::Local(slot)) => self.slots[*slot],
            Form::Watched(inner, _) => self.holds(inner),
            Form::Observer(Observer::Current) => Holds::Current,
            Form::Observer(Observer::Child | Observer::Children) => Holds::Below,
            Form::Index(owner, index) => {
                self.used(index);
                match (&owner.form, self.inner(|this| this.holds(owner))) {
                    // A key gives a grandchild, which is further down than the printer may look.
                    (Form::Observer(_), Holds::Below) | (_, Holds::Current)
                        if self.is_number(index) =>
                    {
                        Holds::Below
                    }
                    (_, holds) => {
                        self.escapes(holds);
                        Holds::Nothing
                    }
                }
            }
            other => {
                self.inner(|this| this.parts(other));
                if self.is_number(expression) { Holds::Number } else { Holds::Nothing }
            }
        }
    }

    fn inner<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        stacker::maybe_grow(64 << 10, 1 << 20, || look(self))
    }

    /// Looks at an expression whose value is no part of the tree.
    fn parts(&mut self, form: &Form) {
        match form {
            Form::Field(owner, _, Some(Observer::Child | Observer::Children)) => self.used(owner),
            Form::Field(owner, ..) => drop(self.holds(owner)),
            Form::Compare(_, one, other) => match (&one.form, &other.form) {
                (_, Form::Literal(_)) => drop(self.holds(one)),
                _ => [one, other].into_iter().for_each(|side| self.used(side)),
            },
            Form::Is(subject, pattern) => {
                let holds = self.holds(subject);
                self.pattern(pattern, holds);
            }
            Form::Select(subject, arms) => self.arms(subject, arms, Self::used),
            Form::Call(callee, arguments) => self.call(callee, arguments),
            Form::Not(inner)
            | Form::Negate(inner)
            | Form::Printed(inner)
            | Form::Watched(inner, _) => self.used(inner),
            Form::All(parts) | Form::Any(parts) => parts.iter().for_each(|part| self.used(part)),
            Form::Choose(parts) => parts.iter().for_each(|part| self.used(part)),
            Form::Arithmetic(first, rest) => {
                self.used(first);
                rest.iter().for_each(|(_, part)| self.used(part));
            }
            Form::List(items, each) => {
                self.each(each.as_deref());
                self.items(items);
            }
            Form::Map(entries, each) => {
                self.each(each.as_deref());
                entries.iter().flat_map(|(key, value)| [key, value]).for_each(|it| self.used(it));
            }
            Form::Build(_, items)
            | Form::Template(_, items)
            | Form::Bind(_, items)
            | Form::Attempt(items) => self.items(items),
            Form::Nested { arguments, subject: Subject::Other(tree), .. } => {
                self.used(tree);
                self.items(arguments);
            }
            Form::Nested { .. } => self.sees_all(),
            // After a failure there is no text to get wrong.
            Form::Fail { .. } => {}
            Form::Literal(_)
            | Form::Tree(_)
            | Form::File(_)
            | Form::Constant(_)
            | Form::Variable(_)
            | Form::Observer(_)
            | Form::Index(..) => {}
        }
    }

    fn items(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.used(&item.value));
    }

    fn each(&mut self, each: Option<&Each>) {
        let parts =
            each.into_iter().flat_map(|each| [&each.source].into_iter().chain(&each.filter));
        parts.for_each(|part| self.used(part));
    }

    fn call(&mut self, callee: &Callee, arguments: &[Item]) {
        match callee {
            Callee::Routine(id) => {
                let mut held = Vec::new();
                if arguments.iter().any(|argument| argument.spread) {
                    self.items(arguments);
                } else {
                    held.extend(arguments.iter().map(|argument| self.holds(&argument.value)));
                }
                if self.seen.insert((*id, held.clone(), self.at.clone())) {
                    self.pending.push((*id, held, self.at.clone()));
                }
                if self.seen.len() > MOST_CONTEXTS {
                    self.deep = None;
                }
            }
            Callee::Builtin(_) | Callee::Hosted(_) => self.items(arguments),
            Callee::Value(_) => self.sees_all(),
        }
    }

    fn arms<Body>(&mut self, subject: &Expression, arms: &[Arm<Body>], look: fn(&mut Self, &Body)) {
        let holds = self.holds(subject);
        for arm in arms {
            self.enclosed(|this| {
                if matches!(subject.form, Form::Observer(Observer::Current)) {
                    this.at = arm.pattern.keys().or(this.at.take());
                }
                this.pattern(&arm.pattern, holds);
                arm.guard.iter().for_each(|guard| this.used(guard));
                look(this, &arm.body);
            });
        }
    }

    fn pattern(&mut self, pattern: &Pattern, holds: Holds) {
        let mut all = |parts: &[Pattern], holds| {
            self.inner(|this| parts.iter().for_each(|part| this.pattern(part, holds)))
        };
        match pattern {
            // A guard may look at the tree, whatever the pattern is matched against.
            Pattern::Record(_) | Pattern::Guarded(..) => self.sees_all(),
            _ if !holds.is_node() && pattern.has_guard() => self.sees_all(),
            _ if !holds.is_node() => {}
            Pattern::Any | Pattern::Labelled(_) | Pattern::AnySymbol | Pattern::Rest(None) => {}
            Pattern::Literal(_) => {}
            Pattern::Bind(slot) | Pattern::Rest(Some(slot)) => {
                self.slots[*slot] = self.slots[*slot].max(holds);
            }
            Pattern::Both(both) => all(&both[..], holds),
            Pattern::Either(options) => all(options, holds),
            Pattern::Shape(label, parts) => {
                all(parts, Holds::Below);
                let counts = |part: &Pattern| matches!(part, Pattern::Any | Pattern::Rest(None));
                match label {
                    _ if holds == Holds::Current || parts.iter().all(counts) => {}
                    Some(label) => self.opened.push(Label::Symbol(*label).key()),
                    _ => self.sees_all(),
                }
            }
            Pattern::Same(_)
            | Pattern::Parent(_)
            | Pattern::Ancestor(_)
            | Pattern::Descendant(_) => {
                self.sees_all();
            }
        }
    }
}
