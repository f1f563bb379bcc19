//! Resolves assignments.

use super::expression::operator;
use super::statement::NOTHING;
use super::{Resolver, is, text_of};
use crate::error::Error;
use crate::script::{Do, Effects, Expression, Form, Kind, Operator, Site, Statement, Variable};
use crate::tree::{Label, Node};

/// An assignment, but for its variable.
struct Change {
    indexes: Vec<Expression>,
    operator: Option<Operator>,
    value: Expression,
}

impl Resolver<'_> {
    pub(super) fn assignment(&mut self, sign: &str, target: &Node, value: Option<&Node>) -> Do {
        let value = match value {
            Some(value) => self.expression(value),
            None => self.literal(target, Label::Number(1.0)),
        };
        // The indexes that lead from a name to the target, the last one first.
        let (mut name, mut indexes, mut is_indexed) = (target, Vec::new(), false);
        while let [owner, index] = name.children()
            && (is(name, "Index") || is(name, "Field"))
        {
            indexes.push(self.expression(index));
            (is_indexed, name) = (is(name, "Index"), owner);
        }
        let change = Change { indexes, operator: operator(&sign[..1]), value };
        if is_indexed && self.is_current(name) {
            return self.through_a_copy(name, change);
        }
        match self.assignable(name) {
            Some(variable) => self.change(variable, change, self.site(target)),
            None => NOTHING,
        }
    }

    /// `current[k] = v;` is `let x = current; x[k] = v; !x;`.
    fn through_a_copy(&mut self, current: &Node, change: Change) -> Do {
        self.needs_a_visit(current, "replace a node");
        self.does(Effects::REPLACES);
        let (copy, site) = (self.temporary(), self.site(current));
        let forms = [
            set(copy, None, self.expression(current)),
            self.change(copy, change, site),
            Do::Replace(Expression { site, form: Form::Variable(copy) }),
        ];
        Do::Block(forms.map(|form| Statement { site, form }).into())
    }

    /// `x[i][j] = v;` is `let k = i; let y = x[k]; y[j] = v; x[k] = y;`.
    fn change(&mut self, mut variable: Variable, change: Change, site: Site) -> Do {
        let Change { mut indexes, operator, value } = change;
        let read = |variable| Expression { site, form: Form::Variable(variable) };
        let (mut inwards, mut outwards) = (Vec::new(), Vec::new());
        for index in indexes.drain(indexes.len().min(1)..).rev() {
            let (key, part) = (self.temporary(), self.temporary());
            let form = Form::Index(read(variable).into(), read(key).into());
            inwards.extend([set(key, None, index), set(part, None, Expression { site, form })]);
            outwards.push(set(variable, Some(read(key)), read(part)));
            variable = part;
        }
        let innermost = Do::Assign { variable, index: indexes.pop(), operator, value };
        if inwards.is_empty() {
            return innermost;
        }
        let forms = inwards.into_iter().chain([innermost]).chain(outwards.into_iter().rev());
        Do::Block(forms.map(|form| Statement { site, form }).collect())
    }

    /// A slot past all those so far is not one that an index or the value uses.
    fn temporary(&mut self) -> Variable {
        self.routine.slots += 1;
        Variable::Local(self.routine.slots - 1)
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
                Error::rejected("only a variable or `current`, or an entry in one, can be changed")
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

fn set(variable: Variable, index: Option<Expression>, value: Expression) -> Do {
    Do::Assign { variable, index, operator: None, value }
}
