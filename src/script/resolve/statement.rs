//! Resolves statements.

use super::rules::finds_first;
use super::traps::has_join_point;
use super::watches::Purpose;
use super::{Resolver, is, text_of};
use crate::error::Error;
use crate::script::vocabulary::Observer;
use crate::script::{
    Arm, CHANNELS, Change, Channel, Do, Effects, Expression, Form, Kind, Mode, State, Statement,
    Variable,
};
use crate::tree::{Label, Node, deeper};

/// A statement that does nothing. It stands in for a mistake, and for the declaration of a state.
pub(super) const NOTHING: Do = Do::Block(Vec::new());

impl Resolver<'_> {
    pub(super) fn statements(&mut self, nodes: &[Node]) -> Vec<Statement> {
        if let Some(dead) =
            nodes.iter().position(ends_the_visit).and_then(|last| nodes.get(last + 1))
        {
            let help = "`walk to`, `stop`, `return` and `fail` end the visit at once";
            self.collected.warn(self.site(dead), "this code is never reached".into(), help);
        }
        let statements: Vec<_> =
            finds_first(nodes).into_iter().map(|node| self.statement(node)).collect();
        if let Some(pair) = statements.windows(2).find(|pair| matches!(pair[0].form, Do::Splice(_)))
        {
            let help = "`delete` and `!..` end the visit at once";
            self.collected.warn(pair[1].site, "this code is never reached".into(), help);
        }
        statements
            .into_iter()
            .filter(|statement| !matches!(&statement.form, Do::Block(inner) if inner.is_empty()))
            .collect()
    }

    pub(super) fn statement(&mut self, node: &Node) -> Statement {
        Statement {
            site: self.site(node),
            form: self.deeper(node, NOTHING, |this| this.statement_form(node)),
        }
    }

    fn inner_statement(&mut self, node: &Node) -> Box<Statement> {
        Box::new(self.enclosed(|this| this.statement(node)))
    }

    fn statement_form(&mut self, node: &Node) -> Do {
        match (&*node.label().text(), node.children()) {
            ("Block", statements) => Do::Block(self.enclosed(|this| this.statements(statements))),
            ("If", [test, yes, no @ ..]) => {
                self.check_growth(test, yes);
                self.at_join_point(self.file == 0 && has_join_point(test), |this| {
                    let (test, yes) =
                        this.enclosed(|this| (this.condition(test), this.inner_statement(yes)));
                    Do::If(test, yes, no.first().map(|no| this.inner_statement(no)))
                })
            }
            ("Find", [pattern, body @ ..]) => self.find(node, pattern, body.first()),
            ("Rewrite", [pattern, result]) => self.rewrite(node, pattern, result),
            ("Match", [subject, arms @ ..]) => {
                let has_join_point = self.file == 0
                    && (has_join_point(subject)
                        || arms
                            .iter()
                            .any(|arm| arm.arity() == 3 && has_join_point(&arm.children()[1])));
                let (subject, arms) = self.at_join_point(has_join_point, |this| {
                    this.arms(subject, arms, Self::statement)
                });
                Do::Match(subject, arms)
            }
            ("For", [name, source, body]) => {
                self.routine.loops = true;
                let source = self.expression(source);
                self.enclosed(|this| {
                    Do::For(this.declare_local(name), source, this.inner_statement(body))
                })
            }
            ("While", [test, body]) => {
                self.routine.loops = true;
                self.enclosed(|this| Do::While(this.condition(test), this.inner_statement(body)))
            }
            ("Warn", [message, at @ ..]) => self.warn_statement(node, message, at.first()),
            ("Let", [name, value]) => {
                let value = self.expression(value);
                let change = Change { indexes: Vec::new(), operator: None, value };
                Do::Assign(Variable::Local(self.declare_local(name)), change)
            }
            ("State", [name, initial]) => self.state(name, initial, Variable::State),
            ("Scoped", [name, initial]) => self.state(name, initial, Variable::Scoped),
            ("Assign", [sign, target, value @ ..]) => {
                self.assignment(&text_of(sign), node, target, value.first())
            }
            (word @ ("Print" | "Println"), values) => {
                self.add_effects(Effects::PRINTS);
                let mut values: Vec<_> = values.iter().map(|value| self.message(value)).collect();
                values.extend(
                    (word == "Println").then(|| self.literal(node, Label::String("\n".into()))),
                );
                Do::Print(values)
            }
            ("Replace", [nodes]) if is(nodes, "Spread") => {
                self.splice(node, nodes.children().first())
            }
            ("Replace", [value]) => {
                self.needs_a_visit(node, "replace a node");
                self.note_change(node, !is(value, "Name") && !is(value, "Index"));
                self.replacement(value)
            }
            ("Emit", [channel @ .., value]) => self.emit(channel.first(), value),
            ("Assert", [test]) => {
                Do::Assert(self.with_purpose(Purpose::Message, |this| {
                    this.enclosed(|this| this.condition(test))
                }))
            }
            ("WalkTo", [branch]) => {
                self.moves(node);
                let target = self.expression(branch);
                if let Form::Observer(Observer::Up | Observer::Down | Observer::Root) = target.form
                {
                    let error = Error::rejected("this is true or false, and not a branch");
                    self.report(
                        branch,
                        error.with_help("walk to `parent`, `first`, `next`, `last` or a number"),
                    );
                }
                // A list is a path from the root.
                if let Form::List(..) = target.form {
                    self.add_effects(Effects::LOOKS_AROUND);
                }
                self.check_branch(branch, &target);
                Do::WalkTo(target)
            }
            ("Again", _) => {
                self.moves(node);
                self.collected.walks_again = true;
                Do::Again
            }
            ("Stop", _) => {
                self.needs_a_visit(node, "`stop`");
                Do::Stop
            }
            ("Return", [value]) => Do::Return(self.expression(value)),
            ("Return", _) if matches!(self.routine.kind, Kind::Walk | Kind::Action) => Do::Stop,
            ("Return", _) => Do::Return(self.literal(node, Label::Null)),
            // What remains is the syntax node `Do`: an operand that stands as a statement.
            (_, parts) => self.command(&parts[0]).unwrap_or(NOTHING),
        }
    }

    /// Resolves the subject and the arms of a `match`. `body` resolves a statement or an
    /// expression.
    pub(super) fn arms<Body>(
        &mut self,
        subject: &Node,
        arms: &[Node],
        body: impl Fn(&mut Self, &Node) -> Body,
    ) -> (Expression, Vec<Arm<Body>>) {
        let value = self.expression(subject);
        let arm = |this: &mut Self, parts: &[Node]| {
            let guard = parts.get(1).filter(|_| parts.len() == 3);
            this.check_type(&value, &parts[0]);
            guard.inspect(|guard| this.check_guard(&parts[0], guard));
            Arm {
                pattern: this.pattern(&parts[0], Some(subject)),
                guard: guard.map(|guard| this.condition(guard)),
                body: body(this, &parts[parts.len() - 1]),
            }
        };
        let arms =
            arms.iter().map(|node| self.enclosed(|this| arm(this, node.children()))).collect();
        (value, arms)
    }

    /// Declares a `state` or `scoped` variable. Its initial value goes into the routine, so nothing
    /// is left to run here.
    fn state(&mut self, name: &Node, initial: &Node, variable: fn(usize) -> Variable) -> Do {
        self.needs_a_visit(name, "keep state");
        self.add_effects(Effects::KEEPS_STATE);
        if self.routine.states.iter().any(|state| state.name == *text_of(name)) {
            self.error(name, format!("the state `{}` is declared twice", text_of(name)));
        }
        let initial = self.without_locals(|this| this.expression(initial));
        let variable = variable(self.routine.states.len());
        self.declare_state(name, variable);
        let scoped = matches!(variable, Variable::Scoped(_));
        self.routine.states.push(State { name: text_of(name).to_string(), scoped, initial });
        NOTHING
    }

    pub(super) fn replacement(&mut self, value: &Node) -> Do {
        self.add_effects(Effects::REPLACES);
        Do::Replace(self.with_purpose(Purpose::Tree, |this| this.expression(value)))
    }

    /// Resolves `!..nodes;`, or `delete;` if there are no `nodes`.
    pub(super) fn splice(&mut self, node: &Node, nodes: Option<&Node>) -> Do {
        self.needs_a_visit(node, "remove a node");
        self.add_effects(Effects::REPLACES);
        self.collected.builds_nodes |= nodes.is_some();
        Do::Splice(
            nodes.map(|nodes| self.with_purpose(Purpose::Tree, |this| this.expression(nodes))),
        )
    }

    pub(super) fn warn_statement(&mut self, node: &Node, message: &Node, at: Option<&Node>) -> Do {
        if at.is_none() {
            self.observer(node, Observer::Current);
        }
        self.add_effects(Effects::WARNS);
        Do::Warn(self.message(message), at.map(|at| self.expression(at)))
    }

    fn emit(&mut self, name: Option<&Node>, value: &Node) -> Do {
        let channel = name.map_or(Channel::Step, |name| {
            let known = CHANNELS.iter().find(|(known, _)| **known == *text_of(name));
            known.map(|(_, channel)| *channel).unwrap_or_else(|| {
                let error = Error::rejected(format!("`emit` has no `{}:`", text_of(name)));
                let names = CHANNELS.map(|(name, _)| format!("`{name}:`")).join(", ");
                self.report(name, error.with_help(format!("it has {names}; a step has no name")));
                Channel::Step
            })
        });
        // The operand may be a printer. What that prints is the program's text, and not output.
        let value = self.masking(Effects::PRINTS, |this| match channel {
            Channel::Style | Channel::Row => this.function_of_a_node(value),
            _ => this.message(value),
        });
        match channel {
            Channel::Step => self.add_effects(Effects::STEPS),
            Channel::Start => self.add_effects(Effects::STARTS),
            // Unlike a note, these count each time that they are emitted, so none may be skipped.
            Channel::Remark | Channel::Breaks | Channel::Picture => {
                self.add_effects(Effects::ANNOTATES | Effects::VARIES)
            }
            Channel::Detail => {}
            _ => self.add_effects(Effects::ANNOTATES),
        }
        Do::Emit(channel, value)
    }

    /// Records that the routine moves, or reports an error if it is not a walk.
    pub(super) fn moves(&mut self, node: &Node) {
        match self.routine.kind {
            Kind::Walk => self.add_effects(Effects::MOVES),
            kind => {
                let error = Error::rejected(format!(
                    "{} never moves, so it cannot `{}`",
                    kind.noun(),
                    if is(node, "Rewrite") { "rewrite" } else { "walk" }
                ));
                self.report(
                    node,
                    error.with_help(format!("declare `{}` as a walk", self.routine.name)),
                );
            }
        }
    }

    /// Reports an error unless the routine is a walk or an action. `activity` completes the
    /// message "a function cannot …". It also refuses `stop` in a `memo` walk.
    pub(super) fn needs_a_visit(&mut self, node: &Node, activity: &str) {
        let kind = self.routine.kind;
        if !matches!(kind, Kind::Walk | Kind::Action) {
            let error = Error::rejected(format!("{} cannot {activity}", kind.noun()));
            self.report(node, error.with_help("only a walk or an action can"));
        } else if self.routine.mode == Mode::Memo && is(node, "Stop") {
            self.error(node, "a `memo` walk ends with `return`");
        }
    }
}

/// Whether no statement after this one can run.
fn ends_the_visit(node: &Node) -> bool {
    let inner = |node| deeper(|| ends_the_visit(node));
    match (&*node.label().text(), node.children()) {
        ("WalkTo" | "Again" | "Stop" | "Return", _) => true,
        ("Do", [operand]) => is(operand, "Fail") || is(operand, "Reject"),
        ("Block", [.., last]) => inner(last),
        ("If", [_, yes, no]) => inner(yes) && inner(no),
        _ => false,
    }
}
