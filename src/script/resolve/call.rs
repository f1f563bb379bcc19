//! Resolves names, and the four ways to use a routine: call it, inline it, nest it, or pass it on.

use super::{Global, MISTAKE, Resolver, is, is_capitalised, text_of};
use crate::error::Error;
use crate::script::vocabulary::{Builtin, Observer, View};
use crate::script::{
    Callee, Do, Effects, Expression, Form, Item, Kind, Mode, RoutineId, Subject, Variable, Way,
    miscount,
};
use crate::tree::{Label, Node};

/// Standard functions that control how their arguments run.
pub(super) const SPECIAL: [&str; 2] = ["printed", "attempt"];

/// What a name stands for. If it could be several things, the earliest variant wins.
pub(super) enum Meaning {
    Variable(Variable),
    Routine(RoutineId, Kind),
    Pattern,
    Hosted(usize),
    Observer(Observer),
    Builtin(Builtin),
    Unknown,
}

impl Resolver<'_> {
    pub(super) fn meaning(&mut self, name: &Node) -> Meaning {
        let text = text_of(name);
        if let Some(declared) = self.variable_named(name) {
            return Meaning::Variable(declared.variable);
        }
        match self.global(name) {
            Some(Global::Routine(id)) => Meaning::Routine(id, self.declarations.routines[id].kind),
            Some(Global::Pattern(..)) => Meaning::Pattern,
            // A predefined walk means the same in every program that runs it.
            None => (self.hosted.iter().position(|(name, _)| **name == *text))
                .filter(|_| !self.modules[self.file].is_predefined)
                .map(Meaning::Hosted)
                .or_else(|| Observer::named(&text).map(Meaning::Observer))
                .or_else(|| Builtin::named(&text).map(Meaning::Builtin))
                .or_else(|| self.last_resort(name))
                .unwrap_or(Meaning::Unknown),
        }
    }

    /// Looks up a name that has no other meaning. In a test, `main` is the walk of its file's bare
    /// statements. Any other name may be a routine of the submission.
    fn last_resort(&mut self, name: &Node) -> Option<Meaning> {
        let text = text_of(name);
        let bare = self
            .declarations
            .own_routine(self.file, &text)
            .filter(|_| self.routine.kind == Kind::Test);
        let id = bare.or_else(|| self.supplied(name)).filter(|_| !SPECIAL.contains(&&*text))?;
        Some(Meaning::Routine(id, self.declarations.routines[id].kind))
    }

    /// Whether a node is the name `current`, and no variable or declaration shadows that.
    pub(super) fn is_current(&mut self, node: &Node) -> bool {
        is(node, "Name") && matches!(self.meaning(node), Meaning::Observer(Observer::Current))
    }

    /// Whether a name stands for a label: it has a capital, and is not declared.
    pub(super) fn is_label(&mut self, name: &Node) -> bool {
        is_capitalised(&text_of(name)) && matches!(self.meaning(name), Meaning::Unknown)
    }

    /// Resolves a name that stands alone in an expression.
    pub(super) fn name(&mut self, name: &Node) -> Form {
        match self.meaning(name) {
            Meaning::Variable(variable) => Form::Variable(variable),
            Meaning::Routine(id, Kind::Constant) => {
                self.add_use(id, Way::Read, name);
                Form::Constant(id)
            }
            Meaning::Routine(id, _) => self.bind(name, id, Vec::new()),
            Meaning::Observer(observer) => self.observer(name, observer),
            Meaning::Hosted(index) => Form::Bind(Callee::Hosted(index), Vec::new()),
            Meaning::Builtin(builtin) => Form::Bind(Callee::Builtin(builtin), Vec::new()),
            Meaning::Unknown if is_capitalised(&text_of(name)) => {
                Form::Build(self.symbol(&text_of(name)), Vec::new())
            }
            meaning => self.unknown(name, &meaning),
        }
    }

    pub(super) fn observer(&mut self, name: &Node, observer: Observer) -> Form {
        if matches!(self.routine.kind, Kind::Constant | Kind::Test) {
            self.error(
                name,
                format!(
                    "{} stands at no node, so it has no `{}`",
                    self.routine.kind.noun(),
                    observer.name()
                ),
            );
        }
        self.add_effects(Effects::OBSERVES);
        if observer.facts() == View::Around {
            self.add_effects(Effects::LOOKS_AROUND);
        }
        Form::Observer(observer)
    }

    /// Resolves `f(x)` in an expression. Depending on `f`, that calls a function, builds a node, or
    /// gives a walk its first arguments.
    pub(super) fn call(&mut self, node: &Node, callee: &Node, arguments: &[Node]) -> Form {
        if let Label::String(label) = callee.label() {
            self.collected.builds_nodes = true;
            return Form::Build(self.symbol(label), self.items(arguments));
        }
        if !is(callee, "Name") {
            return Form::Call(self.value_callee(callee, Way::Call), self.items(arguments));
        }
        let (name, meaning) = (text_of(callee), self.meaning(callee));
        if matches!(meaning, Meaning::Unknown) && SPECIAL.contains(&&*name) {
            return self.special(node, &name, arguments);
        }
        let items = self.items(arguments);
        match meaning {
            Meaning::Variable(_) | Meaning::Routine(_, Kind::Constant) => {
                Form::Call(self.value_callee(callee, Way::Call), items)
            }
            Meaning::Routine(id, Kind::Function) => {
                Form::Call(self.routine_callee(node, id, &items, Way::Call), items)
            }
            Meaning::Routine(id, _) => self.bind(node, id, items),
            Meaning::Hosted(index) => {
                let count = self.hosted[index].1;
                self.count_arguments(node, &name, (count, count), &items);
                self.add_effects(Effects::VARIES);
                Form::Call(Callee::Hosted(index), items)
            }
            Meaning::Builtin(builtin) => {
                self.count_arguments(node, &name, builtin.facts(), &items);
                self.add_effects(builtin.effects());
                self.collected.builds_nodes |= builtin == Builtin::Node;
                Form::Call(Callee::Builtin(builtin), items)
            }
            Meaning::Unknown if is_capitalised(&name) => {
                self.collected.builds_nodes = true;
                Form::Build(self.symbol(&name), items)
            }
            Meaning::Observer(_) => {
                let error = Error::rejected(format!("`{name}` is not a function"));
                self.report(
                    callee,
                    error.with_help(format!(
                        "write `{name}`, `x.{name}` or `child[i]`, with no round brackets"
                    )),
                );
                MISTAKE
            }
            meaning => self.unknown(callee, &meaning),
        }
    }

    /// Resolves `printed(…)` or `attempt(…)`.
    fn special(&mut self, node: &Node, name: &str, arguments: &[Node]) -> Form {
        if name == "printed" {
            let mut items = self.masking(Effects::PRINTS, |this| this.items(arguments));
            self.count_arguments(node, name, (1, 1), &items);
            return items.pop().map_or(MISTAKE, |item| Form::Printed(Box::new(item.value)));
        }
        let items = self.masking(Effects::EVENTS | Effects::REPLACES, |this| this.items(arguments));
        self.count_arguments(node, name, (2, 3), &items);
        self.add_use_of_value(Way::Attempt);
        Form::Attempt(items)
    }

    /// Makes a routine into a value, with its first arguments. Whoever runs it may give further
    /// ones.
    fn bind(&mut self, node: &Node, id: RoutineId, items: Vec<Item>) -> Form {
        let heading = &self.declarations.routines[id];
        let (name, (fewest, most)) = (heading.name.clone(), heading.arity());
        self.count_arguments(node, &name, (fewest.min(items.len()), most), &items);
        self.add_use(id, Way::Hold, node);
        Form::Bind(Callee::Routine(id), items)
    }

    /// Resolves the operand of `emit style:` or `emit row:`. There, `f(a)` may leave out its last
    /// argument, the node, and is then a function and not a call.
    pub(super) fn function_of_a_node(&mut self, node: &Node) -> Expression {
        if let [callee, arguments @ ..] = node.children()
            && is(node, "Call")
            && is(callee, "Name")
            && let Meaning::Routine(id, Kind::Function) = self.meaning(callee)
            && arguments.len() + 1 == self.declarations.routines[id].arity().0
        {
            let items = self.items(arguments);
            return Expression { site: self.site(node), form: self.bind(node, id, items) };
        }
        self.message(node)
    }

    /// Resolves `~w(a)` and `~w(a) on t`.
    pub(super) fn nested(&mut self, node: &Node, name: &Node, rest: &[Node]) -> Form {
        let (arguments, subject) = match rest {
            [arguments, subject @ ..] if is(arguments, "Arguments") => {
                (self.items(arguments.children()), subject)
            }
            subject => (Vec::new(), subject),
        };
        let subject = match subject.first() {
            Some(subject) => Subject::Other(self.boxed(subject)),
            None if matches!(self.routine.kind, Kind::Walk | Kind::Action) => Subject::Current,
            None => {
                self.observer(node, Observer::Current);
                Subject::Copy
            }
        };
        let way =
            if matches!(subject, Subject::Current) { Way::NestHere } else { Way::NestElsewhere };
        let meaning = match self.meaning(name) {
            // No standard name is a walk, so a submission's walk may be called `sum` or `depth`.
            standard @ (Meaning::Observer(_) | Meaning::Builtin(_)) => {
                self.last_resort(name).unwrap_or(standard)
            }
            other => other,
        };
        let walk = match meaning {
            Meaning::Variable(_) | Meaning::Routine(_, Kind::Constant) => {
                self.value_callee(name, way)
            }
            Meaning::Routine(id, Kind::Walk | Kind::Action) => {
                self.routine_callee(node, id, &arguments, way)
            }
            meaning @ (Meaning::Unknown | Meaning::Pattern) => return self.unknown(name, &meaning),
            _ => {
                self.error(name, format!("`~` runs a walk, and `{}` is not one", text_of(name)));
                return MISTAKE;
            }
        };
        Form::Nested { walk, arguments, subject }
    }

    /// Resolves an operand that stands as a statement. It inlines a walk or an action, or is run
    /// for its effects. `skip`, `delete` and `warn(e)` come here too, since those words are not
    /// reserved.
    pub(super) fn command(&mut self, node: &Node) -> Option<Do> {
        let (name, arguments) = match node.children() {
            [name, arguments @ ..] if is(node, "Call") => (name, arguments),
            _ => (node, &[][..]),
        };
        let in_visit = matches!(self.routine.kind, Kind::Walk | Kind::Action);
        let (callee, items) = match is(name, "Name").then(|| self.meaning(name)) {
            Some(Meaning::Variable(_) | Meaning::Routine(_, Kind::Constant)) if in_visit => {
                self.add_effects(Effects::INLINES_A_VALUE);
                (self.value_callee(name, Way::Inline), self.items(arguments))
            }
            Some(Meaning::Routine(id, Kind::Walk | Kind::Action)) => {
                self.needs_a_visit(name, &format!("inline `{}`", text_of(name)));
                if self.declarations.routines[id].mode == Mode::Memo {
                    self.error(
                        name,
                        format!("a `memo` walk runs on its own: write `~{}`", text_of(name)),
                    );
                }
                let items = self.items(arguments);
                (self.routine_callee(node, id, &items, Way::Inline), items)
            }
            Some(Meaning::Unknown) if name.is(node) && &*text_of(name) == "skip" => {
                self.needs_a_visit(name, "`skip`");
                return Some(Do::Skip);
            }
            Some(Meaning::Unknown) if name.is(node) && &*text_of(name) == "delete" => {
                return Some(self.splice(name, None));
            }
            Some(Meaning::Unknown) if arguments.len() == 1 && &*text_of(name) == "warn" => {
                return Some(self.warn_statement(node, &arguments[0], None));
            }
            _ => return self.evaluated(node),
        };
        self.routine.inlinings += 1;
        Some(Do::Inline(callee, items, self.routine.inlinings - 1))
    }

    /// Resolves an expression as a statement. It is an error if that can have no effect.
    fn evaluated(&mut self, node: &Node) -> Option<Do> {
        let errors = self.collected.errors.len();
        let value = self.expression(node);
        let has_effects = matches!(
            value.form,
            Form::Call(Callee::Routine(_) | Callee::Hosted(_) | Callee::Value(_), _)
                | Form::Nested { .. }
                | Form::Fail { .. }
                | Form::Attempt(_)
        );
        let is_mistake =
            errors < self.collected.errors.len() || !self.modules[self.file].errors.is_empty();
        if !has_effects && !is_mistake {
            let error = Error::rejected("this computes a value and does nothing with it");
            self.report(
                node,
                error.with_help("`print e;` shows a value, and `!e;` puts it in the tree"),
            );
        }
        has_effects.then_some(Do::Evaluate(value))
    }

    fn value_callee(&mut self, node: &Node, way: Way) -> Callee {
        self.add_use_of_value(way);
        Callee::Value(self.boxed(node))
    }

    fn routine_callee(&mut self, node: &Node, id: RoutineId, items: &[Item], way: Way) -> Callee {
        let heading = &self.declarations.routines[id];
        let (name, arity) = (heading.name.clone(), heading.arity());
        self.count_arguments(node, &name, arity, items);
        self.add_use(id, way, node);
        Callee::Routine(id)
    }

    /// Reports a wrong number of arguments. With a `..xs` among them, the engine must check
    /// instead.
    fn count_arguments(&mut self, node: &Node, name: &str, arity: (usize, usize), items: &[Item]) {
        if let Some(message) =
            miscount(name, arity, items.len()).filter(|_| !items.iter().any(|item| item.spread))
        {
            self.error(node, message);
        }
    }
}
