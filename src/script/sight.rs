//! How far below the current node a `local` printer looks.
//!
//! A visit sees the current node, and the labels and arities of its children. To see more it must
//! *open* a node below: take a child out of it, compare it, print it. A change inside a node that is
//! never opened cannot change what is printed above that node. Patterns open the labels that they
//! name, and any other use of a node below is taken to open everything.

use rustc_hash::FxHashSet;

use super::vocabulary::Observer;
use super::{
    Arm, Callee, Channel, Do, Each, Expression, Form, Item, Mode, Pattern, Program, RoutineId,
    Statement, Subject, Variable,
};
use crate::tree::{Node, Symbol};

/// Past this many routines, each with what its parameters hold, all is taken to be opened.
const MOST_CONTEXTS: usize = 1_000;

pub struct Sight {
    /// The labels that are opened, or none if any may be.
    opened: Option<Vec<Symbol>>,
    variables: usize,
}

impl Sight {
    /// None unless the walk is a `local` one that starts alike at every node.
    pub fn of(program: &Program, walk: RoutineId) -> Option<Sight> {
        let routine = &program.routines[walk];
        let defaults = routine.parameters.iter().flat_map(|parameter| &parameter.default);
        let mut first_values = defaults.chain(routine.states.iter().map(|state| &state.initial));
        if routine.mode != Mode::Local || !first_values.all(is_fixed) {
            return None;
        }
        let mut survey = Survey {
            opened: Some(Vec::new()),
            pending: vec![(walk, Vec::new())],
            seen: FxHashSet::default(),
            slots: Vec::new(),
        };
        while let Some((id, arguments)) = survey.pending.pop().filter(|_| survey.opened.is_some()) {
            let routine = &program.routines[id];
            survey.slots = arguments;
            survey.slots.resize(routine.slots.max(survey.slots.len()), Holds::Nothing);
            let defaults = routine.parameters.iter().flat_map(|parameter| &parameter.default);
            defaults.for_each(|default| survey.used(default));
            routine.body.iter().for_each(|statement| survey.statement(statement));
        }
        Some(Sight { opened: survey.opened, variables: routine.states.len() })
    }

    /// Whether a visit above this node may look inside it.
    pub fn opens(&self, node: &Node) -> bool {
        let labels = self.opened.as_ref().zip(node.symbol());
        labels.is_none_or(|(opened, label)| opened.contains(&label))
    }

    /// How many scoped variables the printer has.
    pub fn variables(&self) -> usize {
        self.variables
    }
}

/// Whether this has the same value at every node, and does nothing.
fn is_fixed(expression: &Expression) -> bool {
    match &expression.form {
        Form::Literal(_) | Form::Tree(_) | Form::Variable(_) | Form::Constant(_) => true,
        Form::List(items, None) => items.is_empty(),
        Form::Map(entries, None) => entries.is_empty(),
        _ => false,
    }
}

/// What of the printed tree a value may be.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Holds {
    Nothing,
    Current,
    /// A node below the current one, or a list of such.
    Below,
}

struct Survey {
    opened: Option<Vec<Symbol>>,
    /// Routines, each with what its arguments hold.
    pending: Vec<(RoutineId, Vec<Holds>)>,
    seen: FxHashSet<(RoutineId, Vec<Holds>)>,
    /// What the local variables hold. Only parameters and patterns give one a node unopened.
    slots: Vec<Holds>,
}

impl Survey {
    /// Looks at something whose variables end with it.
    fn enclosed(&mut self, look: impl FnOnce(&mut Self)) {
        let slots = self.slots.clone();
        stacker::maybe_grow(64 << 10, 1 << 20, || look(self));
        self.slots = slots;
    }

    fn statement(&mut self, statement: &Statement) {
        self.enclosed(|this| match &statement.form {
            Do::Block(statements) => statements.iter().for_each(|inner| this.statement(inner)),
            Do::If(test, yes, no) => {
                this.used(test);
                [yes].into_iter().chain(no).for_each(|branch| this.statement(branch));
            }
            Do::Match(subject, arms) => this.arms(subject, arms, Self::statement),
            Do::For(_, source, body) => {
                this.used(source);
                this.statement(body);
            }
            Do::Assign { index, value, variable, operator } => {
                index.iter().chain([value]).for_each(|part| this.used(part));
                if let (Variable::Local(slot), true) =
                    (variable, index.is_some() || operator.is_some())
                {
                    this.escapes(this.slots[*slot]);
                }
            }
            Do::Print(values) => values.iter().for_each(|value| this.used(value)),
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
        if holds != Holds::Nothing {
            self.opened = None;
        }
    }

    fn holds(&mut self, expression: &Expression) -> Holds {
        match &expression.form {
            Form::Variable(Variable::Local(slot)) => self.slots[*slot],
            Form::Observer(Observer::Current) => Holds::Current,
            Form::Observer(Observer::Child | Observer::Children) => Holds::Below,
            Form::Index(owner, index) => {
                self.used(index);
                match (&owner.form, self.inner(|this| this.holds(owner))) {
                    (Form::Observer(_), Holds::Below) | (_, Holds::Current) => Holds::Below,
                    (_, holds) => {
                        self.escapes(holds);
                        Holds::Nothing
                    }
                }
            }
            other => {
                self.inner(|this| this.parts(other));
                Holds::Nothing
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
            Form::Not(inner) | Form::Negate(inner) | Form::Printed(inner) => self.used(inner),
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
            Form::Build(_, items) | Form::Bind(_, items) | Form::Attempt(items) => {
                self.items(items)
            }
            Form::Nested { arguments, subject: Subject::Other(tree), .. } => {
                self.used(tree);
                self.items(arguments);
            }
            Form::Nested { .. } => self.opened = None,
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
                if self.seen.insert((*id, held.clone())) {
                    self.pending.push((*id, held));
                }
                if self.seen.len() > MOST_CONTEXTS {
                    self.opened = None;
                }
            }
            Callee::Builtin(_) | Callee::Hosted(_) => self.items(arguments),
            Callee::Value(_) => self.opened = None,
        }
    }

    fn arms<Body>(&mut self, subject: &Expression, arms: &[Arm<Body>], look: fn(&mut Self, &Body)) {
        let holds = self.holds(subject);
        for arm in arms {
            self.enclosed(|this| {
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
            _ if holds == Holds::Nothing => {}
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
                match (label, &mut self.opened) {
                    _ if holds == Holds::Current || parts.iter().all(counts) => {}
                    (Some(label), Some(opened)) => opened.push(*label),
                    _ => self.opened = None,
                }
            }
            Pattern::Same(_)
            | Pattern::Parent(_)
            | Pattern::Ancestor(_)
            | Pattern::Descendant(_) => {
                self.opened = None;
            }
        }
    }
}
