//! Sets a watch on the expressions that are a [`Trap`] with some values, and harmless with others.
//!
//! Only the user's own script is watched, and only where its text does not already settle the
//! question, so most expressions cost nothing more.

use super::traps::{TYPES, has_join_point};
use super::{Resolver, is, text_of};
use crate::script::vocabulary::Observer;
use crate::script::{Change, Expression, Form, Kind, Operator, Trap};
use crate::tree::{Label, Node};

/// What a value is computed for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Use {
    #[default]
    Unknown,
    Tree,
    /// It is printed or reported, where quotes and joined digits may well be meant.
    Message,
}

impl Resolver<'_> {
    pub(super) fn bound_for<T>(&mut self, purpose: Use, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.purpose, purpose);
        let resolved = resolve(self);
        self.purpose = outer;
        resolved
    }

    pub(super) fn message(&mut self, node: &Node) -> Expression {
        self.bound_for(Use::Message, |this| this.expression(node))
    }

    /// Resolves what stands under a test, which may be of a join point.
    pub(super) fn at_join_point<T>(
        &mut self,
        is_one: bool,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.join_points += usize::from(is_one);
        let resolved = resolve(self);
        self.join_points -= usize::from(is_one);
        resolved
    }

    /// Notes a statement that changes the current node. If no join point says when, it runs on each
    /// visit. That is harmless if it only takes a part of the node, and does not build on it.
    pub(super) fn note_change(&mut self, statement: &Node, builds: bool) {
        let is_anytime = self.file == 0 && self.join_points == 0 && !has_join_point(statement);
        if builds && is_anytime && self.routine.kind == Kind::Walk {
            self.reports.on_every_visit.push(self.site(statement));
        }
    }

    /// Watches the operands of a run of operators.
    pub(super) fn watch_sum(
        &mut self,
        first: &mut Expression,
        rest: &mut [(Operator, Expression)],
    ) {
        if self.purpose == Use::Message || rest.iter().any(|(it, _)| *it != Operator::Add) {
            return;
        }
        let mut operands =
            Vec::from_iter([first].into_iter().chain(rest.iter_mut().map(|it| &mut it.1)));
        let has = |operands: &[&mut Expression], key| {
            operands.iter().any(|it| matches!(&it.form, Form::Literal(label) if label.key() == key))
        };
        if let Some(label) = operands.iter().position(|it| is_label(it))
            && !has(&operands, Label::STRING)
        {
            return self.watch(operands[label.checked_sub(1).unwrap_or(1)], Trap::AddedToLabel);
        }
        let adds_list = operands.iter().any(|it| matches!(it.form, Form::List(..)));
        if has(&operands, Label::STRING) || (!has(&operands, Label::NUMBER) && !adds_list) {
            let trap =
                if has(&operands, Label::STRING) { Trap::JoinedToText } else { Trap::Quotes };
            let is_for_tree = self.may_reach_the_tree();
            let nodes = operands.into_iter().filter(|it| is_for_tree && may_be_node(it));
            nodes.for_each(|operand| self.watch(operand, trap.clone()));
        }
    }

    /// Watches the two sides of `==` or `!=`.
    pub(super) fn watch_equality(&mut self, sides: [&mut Expression; 2]) {
        let [left, right] = sides;
        for (one, other) in [(0, 1), (1, 0)] {
            let mut sides = [&mut *left, &mut *right];
            let [one, other] = sides.get_disjoint_mut([one, other]).expect("two sides");
            match &other.form {
                // This asks for the label on purpose.
                Form::Literal(Label::String(text))
                    if ["object", "array"].contains(&&**text) || TYPES.contains(&&**text) =>
                {
                    unwatch(one)
                }
                Form::Literal(_) => {}
                Form::List(..) if may_be_node(one) => self.watch(one, Trap::ArrayForList(None)),
                _ if is_label(one) => self.watch(other, Trap::ComparedWithLabel),
                _ => {}
            }
        }
    }

    pub(super) fn watch_container(&mut self, container: &mut Expression) {
        if may_be_node(container) {
            self.watch(container, Trap::InArray);
        }
    }

    /// The current node, as the subject of a pattern.
    pub(super) fn matched_node(&mut self, node: &Node, mut pattern: &Node) -> Expression {
        let mut current =
            Expression { site: self.site(node), form: Form::Observer(Observer::Current) };
        if is(pattern, "Guarded") {
            pattern = &pattern.children()[0];
        }
        let members = pattern.children().iter().filter(|_| is(pattern, "Record"));
        for member in members.filter(|member| is(&member.children()[1], "Items")) {
            current.site = self.site(&member.children()[1]);
            self.watch(&mut current, Trap::ArrayForList(Some(text_of(member))));
        }
        current
    }

    /// Watches the owner in `x.name`, which may have a key of that name.
    pub(super) fn watch_field(&mut self, owner: &mut Expression, observer: Option<Observer>) {
        if let Some(key @ (Observer::Name | Observer::Value | Observer::Data | Observer::Type)) =
            observer
        {
            self.watch(owner, Trap::HiddenKey(key.name()));
        }
    }

    /// What to look at before an assignment, if anything.
    pub(super) fn watch_assignment(
        &mut self,
        target: &Node,
        change: &Change,
        value: Option<&Node>,
    ) -> Option<Expression> {
        let (subject, trap) = match (target.children(), &change.indexes[..]) {
            _ if !self.is_watched() => return None,
            ([owner, key], [_])
                if is(target, "Index") && is(owner, "Name") && key.key() == Label::STRING =>
            {
                (owner, Trap::OwnKey(text_of(key)))
            }
            (_, []) if change.operator == Some(Operator::Add) && is_label(&change.value) => {
                (target, Trap::AddedToLabel)
            }
            _ => return None,
        };
        self.scope.peek(&text_of(subject)).map(drop).or(self.is_current(subject).then_some(()))?;
        let form = Form::Watched(self.boxed(subject), trap);
        Some(Expression {
            site: self.site(value.filter(|_| subject.is(target)).unwrap_or(target)),
            form,
        })
    }

    /// In a script that prints nothing and replaces something, every text is made for the tree.
    fn may_reach_the_tree(&self) -> bool {
        self.purpose == Use::Tree || self.modules[self.file].only_rewrites
    }

    fn is_watched(&self) -> bool {
        self.file == 0 && !self.modules[0].is_predefined && self.routine.kind != Kind::Test
    }

    fn watch(&mut self, expression: &mut Expression, trap: Trap) {
        if self.is_watched() {
            let form = std::mem::replace(&mut expression.form, Form::Literal(Label::Null));
            expression.form =
                Form::Watched(Expression { site: expression.site, form }.into(), trap);
        }
    }
}

/// Whether this is `value`, which is always text.
fn is_label(expression: &Expression) -> bool {
    matches!(expression.form, Form::Observer(Observer::Value | Observer::Name))
}

fn may_be_node(expression: &Expression) -> bool {
    matches!(
        expression.form,
        Form::Variable(_) | Form::Index(..) | Form::Observer(Observer::Current) | Form::Call(..)
    )
}

fn unwatch(expression: &mut Expression) {
    if let Form::Field(owner, ..) = &mut expression.form
        && let Form::Watched(inner, _) = &mut owner.form
    {
        owner.form = std::mem::replace(&mut inner.form, Form::Literal(Label::Null));
    }
}
