//! Resolves assignments, such as `n++`, `m.key = e` and `current["k"][1] += e`.

use super::expression::operator;
use super::statement::NOTHING;
use super::watches::Purpose;
use super::{Resolver, is, text_of};
use crate::error::Error;
use crate::script::{Change, Do, Effects, Kind, Statement, Variable};
use crate::tree::{Label, Node};

impl Resolver<'_> {
    /// `sign` is the operator as written, such as `=` or `+=`. `++` and `--` have no `value`.
    pub(super) fn assignment(
        &mut self,
        sign: &str,
        statement: &Node,
        target: &Node,
        value: Option<&Node>,
    ) -> Do {
        let value_node = value;
        let is_in_tree = self.file == 0
            && is(target, "Index")
            && super::traps::names_in(target).contains(&"current".into());
        let value = match value {
            Some(value) if is_in_tree => {
                self.with_purpose(Purpose::Tree, |this| this.expression(value))
            }
            Some(value) => self.expression(value),
            None => self.literal(target, Label::Number(1.0)),
        };
        // Peel the indexes off the target, the last one first, until its name is left. `is_indexed`
        // ends up saying whether the first is written `[k]`, and not `.k`.
        let (mut name, mut indexes, mut is_indexed) = (target, Vec::new(), false);
        while let [owner, index] = name.children()
            && (is(name, "Index") || is(name, "Field"))
        {
            indexes.push(self.expression(index));
            (is_indexed, name) = (is(name, "Index"), owner);
        }
        indexes.reverse();
        let change = Change { indexes, operator: operator(&sign[..1]), value };
        let watch = self.watch_assignment(target, &change, value_node);
        let form = if is_indexed && self.is_current(name) {
            self.needs_a_visit(name, "replace a node");
            self.add_effects(Effects::REPLACES);
            self.note_change(statement, true);
            Do::AssignInCurrent(change)
        } else {
            self.assignable(name).map_or(NOTHING, |variable| Do::Assign(variable, change))
        };
        let site = self.site(statement);
        match watch {
            Some(watch) => {
                Do::Block([Do::Evaluate(watch), form].map(|form| Statement { site, form }).into())
            }
            None => form,
        }
    }

    /// The variable that a name stands for, if it may be changed. Otherwise it reports why not.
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
