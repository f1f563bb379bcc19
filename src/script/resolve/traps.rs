//! Warns of *traps*: code that is valid, but almost surely does something other than its author
//! meant.
//!
//! This file and `lost.rs` have the traps that show in the text. `watches.rs` has those that show
//! only in values. `docs/language.md` lists them all.

use super::{Resolver, is, is_capitalised, text_of};
use crate::script::vocabulary::Observer;
use crate::script::{Expression, Form};
use crate::tree::{Label, Node, Text, deeper};

/// The values that the observer `type` can have.
pub const TYPES: [&str; 5] = ["symbol", "number", "string", "boolean", "null"];

impl Resolver<'_> {
    fn trap(&mut self, node: &Node, message: String, help: &str) {
        self.collected.trap(self.site(node), message, help);
    }

    /// Warns if a name that a pattern is about to bind hides a variable. Reusing the subject's own
    /// name, as in `x is Box(x)`, is taken to be meant.
    pub(super) fn check_hiding(&mut self, name: &Node) {
        let text = text_of(name);
        if let Some(hidden) = self.scope.peek(&text).filter(|_| !self.subject_names.contains(&text))
        {
            let what = if hidden.is_parameter { "parameter" } else { "variable" };
            let help =
                format!("to compare with it, write `x if x == {text}`; or choose another name");
            self.trap(name, format!("this `{text}` is a new name, which hides the {what}"), &help);
        }
    }

    /// Warns of a test such as `?r(.., x, ..) && x > 5`. A guard that follows a pattern sees only
    /// the first way in which the pattern matches.
    pub(super) fn check_guard(&mut self, pattern: &Node, guard: &Node) {
        // Only the first file gets warnings, and looking takes time.
        if self.file > 0 {
            return;
        }
        let (mut searched, used) = (Vec::new(), names_in(guard));
        searched_names(pattern, false, &mut searched);
        if let Some(name) = searched.into_iter().find(|name| used.contains(name)) {
            let help =
                format!("to go on searching, put the test inside the pattern: `{name} if …`");
            self.trap(
                guard,
                format!("this sees only the first `{name}` that the pattern finds"),
                &help,
            );
        }
    }

    /// Applies [`Self::check_guard`] to each pattern among the operands of `&&`, and the operands
    /// after it.
    pub(super) fn check_guards(&mut self, operands: &[&Node]) {
        let tests = operands.iter().enumerate().filter(|(_, it)| is(it, "Matches") || is(it, "is"));
        for (index, test) in tests.take(20) {
            let pattern = &test.children()[test.arity() - 1];
            operands[index + 1..].iter().for_each(|guard| self.check_guard(pattern, guard));
        }
    }

    /// Warns of tests that never hold, such as `value == 6` and `type == Expr`. `other` is compared
    /// with `subject`, or is a pattern for it.
    pub(super) fn check_type(&mut self, subject: &Expression, other: &Node) {
        let is_node = |owner: &Expression| match &unwatched(owner).form {
            Form::Index(list, _) => matches!(list.form, Form::Observer(Observer::Child)),
            form => matches!(form, Form::Observer(Observer::Current)),
        };
        let observer = match &subject.form {
            Form::Observer(observer) => *observer,
            Form::Field(owner, _, Some(observer)) if is_node(owner) => *observer,
            _ => return,
        };
        let options = if is(other, "List") || is(other, "Either") {
            other.children()
        } else {
            std::slice::from_ref(other)
        };
        if let Some(number) = options.iter().find(|it| it.key() == Label::NUMBER)
            && matches!(observer, Observer::Value | Observer::Name)
        {
            let (name, digits) = (observer.name(), number.label().text());
            let help = format!("write `number({name}) == {digits}`, or `{name} == \"{digits}\"`");
            self.trap(number, format!("`{name}` is text, so it never equals a number"), &help);
        }
        let options = if observer == Observer::Type { options } else { &[] };
        for option in options {
            let label = match option.label() {
                Label::String(text) if TYPES.contains(&&**text) => continue,
                Label::Symbol(_) if !is(option, "Name") || !self.is_label(option) => continue,
                _ => text_of(option),
            };
            let help = format!(
                "`type` is one of \"{}\"; a label is `value`, as in `value == \"{label}\"`",
                TYPES.join("\", \"")
            );
            self.trap(
                option,
                format!(
                    "`type` is never {}",
                    &self.modules[self.file].file.text[option.place().range()]
                ),
                &help,
            );
        }
    }

    /// Warns of `walk to child[1];`, which has a node in place of a branch.
    pub(super) fn check_branch(&mut self, node: &Node, branch: &Expression) {
        let is_node = match &branch.form {
            Form::Index(owner, _) => {
                matches!(
                    owner.form,
                    Form::Observer(Observer::Child | Observer::Children | Observer::Current)
                )
            }
            form => matches!(form, Form::Observer(Observer::Current)),
        };
        if is_node {
            let help = "give the branch's number, as in `walk to 1;`, or for the number in a leaf its `.data`";
            self.trap(node, "this is a node, and `walk to` takes a branch".into(), help);
        }
    }

    /// Warns of `if isBig then …`, which names a routine and does not run it.
    pub(super) fn check_called(&mut self, node: &Node, condition: &Expression) {
        if let Form::Bind(..) = condition.form {
            let name = text_of(if is(node, "Call") { &node.children()[0] } else { node });
            let help = format!("call a function with `{name}(…)`, and run a walk with `~{name}`");
            self.trap(node, format!("`{name}` is a routine, and not true or false"), &help);
        }
    }

    /// Warns of `if up && ?F(..xs) then !F(..xs, y);`. On a leaf, the walk goes into the new
    /// children, comes up again, and replaces the node a second time.
    pub(super) fn check_growth(&mut self, test: &Node, mut body: &Node) {
        while let ([.., last], true) = (body.children(), is(body, "Block")) {
            body = last;
        }
        let ([one, other], [built]) = (test.children(), body.children()) else { return };
        let (up, matches) = if is(one, "Matches") { (other, one) } else { (one, other) };
        let is_up = is(test, "&&") && is(up, "Name") && &*text_of(up) == "up";
        if !is_up || !is(matches, "Matches") || !is(body, "Replace") || !is(built, "Call") {
            return;
        }
        let shape = &matches.children()[0];
        if let ([label, rest], [new_label, parts @ ..]) = (shape.children(), built.children())
            && is(shape, "Shape")
            && is(rest, "Rest")
            && text_of(label) == text_of(new_label)
            && parts.iter().any(|part| !is(part, "Spread"))
        {
            let message = "on a leaf this fires twice: the walk goes into the new children, and comes up again";
            self.trap(
                body,
                message.into(),
                "follow it with `skip;`, or test `down` in place of `up`",
            );
        }
    }
}

/// The expression inside a [`Form::Watched`], or else the expression itself.
fn unwatched(expression: &Expression) -> &Expression {
    if let Form::Watched(inner, _) = &expression.form { inner } else { expression }
}

/// Whether an expression or a statement asks what kind of visit this is.
pub(super) fn has_join_point(node: &Node) -> bool {
    names_in(node)
        .iter()
        .any(|name| ["down", "up", "leaf", "from", "next", "start"].contains(&&**name))
}

/// The names that stand anywhere in an expression or a pattern.
pub(super) fn names_in(node: &Node) -> Vec<Text> {
    let (mut names, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        names.extend(is(node, "Name").then(|| text_of(node)));
        // The holes of a template, such as `$x` and `$..xs`, are names too.
        let text = if node.key() == Label::STRING { node.label().text() } else { "".into() };
        for hole in text.split('$').skip(1).filter(|_| text.starts_with('`')) {
            let mut words =
                hole.trim_start_matches('.').split(|it: char| !it.is_alphanumeric() && it != '_');
            names.extend(words.next().map(Text::from));
        }
        pending.extend(node.children());
    }
    names
}

/// Adds the names that a pattern binds in a part that it has to search for: inside `ancestor` or
/// `descendant`, or between two `..`.
fn searched_names(pattern: &Node, mut is_searched: bool, names: &mut Vec<Text>) {
    let (label, parts) = (text_of(pattern), pattern.children());
    if is(pattern, "Name") {
        return names.extend((is_searched && !is_capitalised(&label)).then_some(label));
    }
    if is(pattern, "Guarded") {
        return searched_names(&parts[0], is_searched, names);
    }
    is_searched |= is(pattern, "Shape")
        && matches!(&*label, "ancestor" | "descendant")
        && parts[0].place().range().len() == label.len();
    let rests = || parts.iter().enumerate().filter(|(_, part)| is(part, "Rest")).map(|(at, _)| at);
    let (first, last) = (rests().next(), rests().next_back());
    for (offset, part) in parts.iter().enumerate() {
        let is_between = first < Some(offset) && Some(offset) < last && !is(part, "Rest");
        deeper(|| searched_names(part, is_searched || is_between, names));
    }
}
