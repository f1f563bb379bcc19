//! Resolves assignments.

use super::expression::operator;
use super::statement::NOTHING;
use super::{Resolver, is, text_of};
use crate::error::Error;
use crate::script::{Do, Effects, Expression, Form, Kind, Statement, Variable};
use crate::tree::{Label, Node};

impl Resolver<'_> {
    pub(super) fn assignment(&mut self, sign: &str, target: &Node, value: Option<&Node>) -> Do {
        let value = match value {
            Some(value) => self.expression(value),
            None => self.literal(target, Label::Number(1.0)),
        };
        let (name, index) = match target.children() {
            [name, index] if is(target, "Index") => (name, Some(self.expression(index))),
            [name, field] if is(target, "Field") => (name, Some(self.expression(field))),
            _ => (target, None),
        };
        let operator = operator(&sign[..1]);
        if is(target, "Index") && self.is_current(name) {
            return self.through_a_copy(name, |variable| Do::Assign {
                variable,
                index,
                operator,
                value,
            });
        }
        match self.assignable(name) {
            Some(variable) => Do::Assign { variable, index, operator, value },
            None => NOTHING,
        }
    }

    /// `current[k] = v;` is `let x = current; x[k] = v; !x;`.
    fn through_a_copy(&mut self, current: &Node, change: impl FnOnce(Variable) -> Do) -> Do {
        self.needs_a_visit(current, "replace a node");
        self.does(Effects::REPLACES);
        // A slot past all those so far is not one that the index or the value uses.
        let (variable, site) = (Variable::Local(self.routine.slots), self.site(current));
        self.routine.slots += 1;
        let value = self.expression(current);
        let forms = [
            Do::Assign { variable, index: None, operator: None, value },
            change(variable),
            Do::Replace(Expression { site, form: Form::Variable(variable) }),
        ];
        Do::Block(forms.map(|form| Statement { site, form }).into())
    }

    fn assignable(&mut self, name: &Node) -> Option<Variable> {
        let (text, in_function) = (text_of(name), self.routine.kind == Kind::Function);
        let error = match self.variable_named(name).filter(|_| is(name, "Name")) {
            Some(declared) if in_function || !declared.is_parameter => {
                if let (true, Variable::Local(slot)) = (declared.is_parameter, declared.variable) {
                    self.routine.parameters[slot].changes = true;
                }
                return Some(declared.variable);
            }
            Some(_) => Error::rejected(format!("the parameter `{text}` cannot be changed"))
                .with_help(format!("copy it into a state first: `state own = {text};`")),
            None if self.may_be_skipped(&text) => return None,
            None if !is(name, "Name") => {
                Error::rejected("only a variable, or one entry of it, can be changed")
                    .with_help("for a node further down, match it where the walk passes it, and write `current[\"k\"] = e;`")
            }
            None => Error::rejected(format!("there is no variable `{text}` to change"))
                .suggesting(&text, self.scope.names().map(|name| name.to_string()))
                .or_help(
                    "declare it with `state` or `let`; to change the current node, write `!e;` or `current[\"k\"] = e;`",
                ),
        };
        self.report(name, error);
        None
    }
}
