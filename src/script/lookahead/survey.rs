//! Computes a printer's lookahead, by abstract interpretation of it and of all that it uses.
//!
//! In place of a value, each expression gives a [`Holds`], which says whether the value may be a
//! node of the printed tree. Such a node may be passed to a routine, matched against a pattern, or
//! asked for its label. Any other use makes it *escape*, and the visit is then taken to see its
//! whole subtree. A routine is surveyed once for each [`Context`] that it is used in.

use rustc_hash::FxHashSet;

use super::Labels;
use crate::script::vocabulary::Observer;
use crate::script::{
    Arm, Callee, Change, Channel, Do, Each, Expression, Form, Item, Pattern, Program, RoutineId,
    Statement, Subject, Variable,
};
use crate::tree::{Key, Label, deeper};

/// Past this many contexts the survey gives up, and takes every visit to see its whole subtree.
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
        defaults.for_each(|default| survey.use_freely(default));
        routine.body.iter().for_each(|statement| survey.statement(statement));
    }
    for keys in [&mut survey.opened].into_iter().chain(&mut survey.deep) {
        keys.sort_unstable();
        keys.dedup();
    }
    (survey.opened, survey.deep)
}

/// Which part of the printed tree a value may be. A later variant is a more cautious answer.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Holds {
    /// The value is surely a number, so as an index it gives a child.
    Number,
    /// The value is no part of the tree.
    Nothing,
    /// The value may be the current node.
    Current,
    /// The value may be a node below the current one, or a list of such nodes.
    Below,
}

impl Holds {
    fn is_node(self) -> bool {
        self > Holds::Nothing
    }
}

/// A routine, what its arguments hold, and the labels that the current node can have.
type Context = (RoutineId, Vec<Holds>, Labels);

struct Survey {
    opened: Vec<Key>,
    deep: Labels,
    /// The labels that the current node can have here.
    at: Labels,
    /// The contexts that are still to be surveyed.
    pending: Vec<Context>,
    seen: FxHashSet<Context>,
    /// What each local variable holds. Only an argument or a pattern can put a node there, since a
    /// node that is assigned escapes.
    slots: Vec<Holds>,
}

impl Survey {
    /// Surveys a nested scope, and then restores what is known of the variables and the labels.
    fn enclosed(&mut self, look: impl FnOnce(&mut Self)) {
        let (slots, at) = (self.slots.clone(), self.at.clone());
        deeper(|| look(self));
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
                this.use_freely(test);
                [yes].into_iter().chain(no).for_each(|branch| this.statement(branch));
            }
            Do::Match(subject, arms) => this.arms(subject, arms, Self::statement),
            Do::For(_, source, body) | Do::While(source, body) => {
                this.use_freely(source);
                this.statement(body);
            }
            Do::Assign(variable, Change { indexes, operator, value }) => {
                indexes.iter().chain([value]).for_each(|part| this.use_freely(part));
                let Variable::Local(slot) = variable else { return };
                if this.slots[*slot] == Holds::Number {
                    // The variable may have been trusted as a child's number, and may become a key.
                    this.sees_all();
                } else if !indexes.is_empty() || operator.is_some() {
                    this.escapes(this.slots[*slot]);
                }
            }
            Do::Print(values) => values.iter().for_each(|value| this.use_freely(value)),
            Do::AssignInCurrent(_) | Do::Splice(_) | Do::Warn(..) => this.sees_all(),
            Do::Inline(callee, arguments, _) => this.call(callee, arguments),
            // A detail is computed only when details are wanted, and then no text is copied.
            Do::Emit(Channel::Detail, _) | Do::Again | Do::Skip | Do::Stop => {}
            Do::Replace(value)
            | Do::Emit(_, value)
            | Do::Assert(value)
            | Do::Evaluate(value)
            | Do::WalkTo(value)
            | Do::Return(value) => this.use_freely(value),
        });
    }

    /// Surveys an expression whose value may be taken apart in any way, so that a node in it
    /// escapes.
    fn use_freely(&mut self, expression: &Expression) {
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

    /// Surveys an expression, and says what its value may be.
    fn holds(&mut self, expression: &Expression) -> Holds {
        match &expression.form {
            Form::Variable(Variable::Local(slot)) => self.slots[*slot],
            Form::Watched(inner, _) => self.holds(inner),
            Form::Observer(Observer::Current) => Holds::Current,
            Form::Observer(Observer::Child | Observer::Children) => Holds::Below,
            Form::Index(owner, index) => {
                self.use_freely(index);
                match (&owner.form, deeper(|| self.holds(owner))) {
                    // `child[1]` and `current[1]` give a child. A key in place of the number would
                    // give a grandchild, which is further down than a visit sees.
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
                deeper(|| self.parts(other));
                if self.is_number(expression) { Holds::Number } else { Holds::Nothing }
            }
        }
    }

    /// Surveys the operands of an expression whose own value is no part of the tree.
    fn parts(&mut self, form: &Form) {
        match form {
            Form::Field(owner, _, Some(Observer::Child | Observer::Children)) => {
                self.use_freely(owner)
            }
            Form::Field(owner, ..) => drop(self.holds(owner)),
            Form::Compare(_, one, other) => match (&one.form, &other.form) {
                (_, Form::Literal(_)) => drop(self.holds(one)),
                _ => [one, other].into_iter().for_each(|side| self.use_freely(side)),
            },
            Form::Is(subject, pattern) => {
                let holds = self.holds(subject);
                self.pattern(pattern, holds);
            }
            Form::Select(subject, arms) => self.arms(subject, arms, Self::use_freely),
            Form::Call(callee, arguments) => self.call(callee, arguments),
            Form::Not(inner)
            | Form::Negate(inner)
            | Form::Printed(inner)
            | Form::Watched(inner, _) => self.use_freely(inner),
            Form::All(parts) | Form::Any(parts) => {
                parts.iter().for_each(|part| self.use_freely(part))
            }
            Form::Choose(parts) => parts.iter().for_each(|part| self.use_freely(part)),
            Form::Arithmetic(first, rest) => {
                self.use_freely(first);
                rest.iter().for_each(|(_, part)| self.use_freely(part));
            }
            Form::List(items, each) => {
                self.each(each.as_deref());
                self.items(items);
            }
            Form::Map(entries, each) => {
                self.each(each.as_deref());
                entries
                    .iter()
                    .flat_map(|(key, value)| [key, value])
                    .for_each(|it| self.use_freely(it));
            }
            Form::Build(_, items)
            | Form::Template(_, items)
            | Form::Bind(_, items)
            | Form::Attempt(items) => self.items(items),
            Form::Nested { arguments, subject: Subject::Other(tree), .. } => {
                self.use_freely(tree);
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
        items.iter().for_each(|item| self.use_freely(&item.value));
    }

    fn each(&mut self, each: Option<&Each>) {
        let parts =
            each.into_iter().flat_map(|each| [&each.source].into_iter().chain(&each.filter));
        parts.for_each(|part| self.use_freely(part));
    }

    /// Surveys the arguments of a call, and queues the routine if this context is new.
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
                arm.guard.iter().for_each(|guard| this.use_freely(guard));
                look(this, &arm.body);
            });
        }
    }

    /// Surveys a pattern that is matched against a value which `holds` describes.
    fn pattern(&mut self, pattern: &Pattern, holds: Holds) {
        let mut all = |parts: &[Pattern], holds| {
            deeper(|| parts.iter().for_each(|part| self.pattern(part, holds)))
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
                // Wildcards test only the arity, which a visit sees without opening the node.
                let is_wildcard =
                    |part: &Pattern| matches!(part, Pattern::Any | Pattern::Rest(None));
                match label {
                    _ if holds == Holds::Current || parts.iter().all(is_wildcard) => {}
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
