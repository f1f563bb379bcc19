//! Sets a *watch* on each expression that is a [`Trap`] with some values, and harmless with others.
//!
//! `v + "-rc"` is fine if `v` is text, but keeps the quotes if `v` is a string node. So `v` is
//! wrapped in a [`Form::Watched`], and the engine warns if such a value turns up. Only the user's
//! own script is watched, and only where its text does not already settle the question, so most
//! expressions cost nothing more.

use super::traps::{TYPES, has_join_point};
use super::{Resolver, is, text_of};
use crate::script::vocabulary::Observer;
use crate::script::{Change, Expression, Form, Kind, Operator, Trap};
use crate::tree::{Label, Node};

/// What a value is computed for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Unknown,
    /// The value goes into the tree.
    Tree,
    /// The value is printed or reported, where quotes and joined digits may well be meant.
    Message,
}

impl Resolver<'_> {
    pub(super) fn with_purpose<T>(
        &mut self,
        purpose: Purpose,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.purpose, purpose);
        let resolved = resolve(self);
        self.purpose = outer;
        resolved
    }

    /// Resolves an expression whose value is printed or reported.
    pub(super) fn message(&mut self, node: &Node) -> Expression {
        self.with_purpose(Purpose::Message, |this| this.expression(node))
    }

    /// Resolves what stands under a test. `tests_join_point` says whether that asks for a join
    /// point.
    pub(super) fn at_join_point<T>(
        &mut self,
        tests_join_point: bool,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.join_points += usize::from(tests_join_point);
        let resolved = resolve(self);
        self.join_points -= usize::from(tests_join_point);
        resolved
    }

    /// Records a statement that changes the current node under no join point, and so on every
    /// visit. That is harmless unless it `builds` on the node: `!x;` and `!child[1];` only take a
    /// part of it.
    pub(super) fn note_change(&mut self, statement: &Node, builds: bool) {
        let is_anytime = self.file == 0 && self.join_points == 0 && !has_join_point(statement);
        if builds && is_anytime && self.routine.kind == Kind::Walk {
            self.collected.on_every_visit.push(self.site(statement));
        }
    }

    /// Watches the operands of a run of `+`, which may join text where a sum was meant, or keep
    /// quotes.
    pub(super) fn watch_sum(
        &mut self,
        first: &mut Expression,
        rest: &mut [(Operator, Expression)],
    ) {
        if self.purpose == Purpose::Message || rest.iter().any(|(it, _)| *it != Operator::Add) {
            return;
        }
        let mut operands =
            Vec::from_iter([first].into_iter().chain(rest.iter_mut().map(|it| &mut it.1)));
        let has = |operands: &[&mut Expression], key| {
            operands.iter().any(|it| matches!(&it.form, Form::Literal(label) if label.key() == key))
        };
        if let Some(label) = operands.iter().position(|it| is_label_text(it))
            && !has(&operands, Label::STRING)
        {
            // Watch the operand before the label, or the second one if the label is first.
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
    pub(super) fn watch_equality(&mut self, [left, right]: [&mut Expression; 2]) {
        self.watch_side(left, right);
        self.watch_side(right, left);
    }

    /// Watches for the traps in `one == other`, but not for those in its mirror image.
    fn watch_side(&mut self, one: &mut Expression, other: &mut Expression) {
        match &other.form {
            // A test such as `x.name == "object"` asks for the label on purpose.
            Form::Literal(Label::String(text))
                if ["object", "array"].contains(&&**text) || TYPES.contains(&&**text) =>
            {
                unwatch(one)
            }
            Form::Literal(_) => {}
            Form::List(..) if may_be_node(one) => self.watch(one, Trap::ArrayForList(None)),
            _ if is_label_text(one) => self.watch(other, Trap::ComparedWithLabel),
            _ => {}
        }
    }

    /// Watches the right side of `in`.
    pub(super) fn watch_container(&mut self, container: &mut Expression) {
        if may_be_node(container) {
            self.watch(container, Trap::InArray);
        }
    }

    /// The expression `current`, as the subject of a pattern. It is watched for each member such as
    /// `{tags: [x]}`, whose list pattern does not match an array.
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

    /// A watched expression to evaluate before an assignment, if that may be a trap: `x["k"] = v`
    /// or `sum += value`.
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
            (_, []) if change.operator == Some(Operator::Add) && is_label_text(&change.value) => {
                (target, Trap::AddedToLabel)
            }
            _ => return None,
        };
        let (is_variable, is_current) =
            (self.scope.peek(&text_of(subject)).is_some(), self.is_current(subject));
        if !is_variable && !is_current {
            return None;
        }
        let form = Form::Watched(self.boxed(subject), trap);
        Some(Expression {
            site: self.site(value.filter(|_| subject.is(target)).unwrap_or(target)),
            form,
        })
    }

    /// Whether the current value may end up in the tree. In a script that only rewrites, every
    /// value is taken to.
    fn may_reach_the_tree(&self) -> bool {
        self.purpose == Purpose::Tree || self.modules[self.file].only_rewrites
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

/// Whether this is the observer `value` or `name`, which is always text.
fn is_label_text(expression: &Expression) -> bool {
    matches!(expression.form, Form::Observer(Observer::Value | Observer::Name))
}

fn may_be_node(expression: &Expression) -> bool {
    matches!(
        expression.form,
        Form::Variable(_) | Form::Index(..) | Form::Observer(Observer::Current) | Form::Call(..)
    )
}

/// Takes back the watch that [`Resolver::watch_field`] has set on the `x` of `x.name`.
fn unwatch(expression: &mut Expression) {
    if let Form::Field(owner, ..) = &mut expression.form
        && let Form::Watched(inner, _) = &mut owner.form
    {
        owner.form = std::mem::replace(&mut inner.form, Form::Literal(Label::Null));
    }
}
