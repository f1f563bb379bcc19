//! Warns of a variable whose changes are lost: a `let` that was meant to count across visits, and a
//! copy of a node that was meant to be the node.

use super::traps::names_in;
use super::{Resolver, is, text_of};
use crate::tree::{Label, Node, deeper};

/// How the statements after a `let` use its variable.
#[derive(Default)]
struct CounterUses {
    /// The number of updates such as `n++` that are in no loop, and not only for the root.
    updates: usize,
    /// Whether the variable is read after an update by 1, in the same block.
    is_read_as_a_count: bool,
    /// Whether anything else is done with the variable, apart from under a test of `root`.
    has_other_uses: bool,
}

impl Resolver<'_> {
    /// Warns of `let n = 0; n++;` where `state` was meant: the variable is updated, and is either
    /// read as a running count or read only at the root. `statements` are those at the top of a
    /// walk's body.
    pub(super) fn check_counters(&mut self, statements: &[Node]) {
        for (index, statement) in
            statements.iter().enumerate().filter(|(_, it)| is(it, "Let")).take(50)
        {
            let [name, initial] = statement.children() else { continue };
            if initial.arity() > 0 {
                continue;
            }
            let (text, mut uses) = (text_of(name), CounterUses::default());
            uses.add_all(&statements[index + 1..], &text);
            let is_numbering = uses.updates == 1 && uses.is_read_as_a_count;
            if is_numbering || (uses.updates > 0 && !uses.has_other_uses) {
                let help = format!("to keep it between visits, write `state {text} = …;`");
                self.collected.trap(
                    self.site(name),
                    format!("`{text}` starts anew on each visit"),
                    &help,
                );
            }
        }
    }

    /// Warns of `x["k"] = v;` where `x` is a local variable that nothing reads: its name occurs
    /// only in such assignments, and once where it is bound.
    pub(super) fn check_copies(&mut self, statements: &[Node]) {
        let (mut pending, mut targets) = (Vec::from_iter(statements), Vec::new());
        while let Some(node) = pending.pop() {
            let mut target =
                node.children().get(1).filter(|it| is(node, "Assign") && is(it, "Index"));
            while let Some(owner) = target.filter(|it| is(it, "Index")) {
                target = owner.children().first();
            }
            targets.extend(target.filter(|it| is(it, "Name")));
            pending.extend(node.children());
        }
        let names: Vec<_> =
            statements.iter().filter(|_| !targets.is_empty()).flat_map(names_in).collect();
        for target in targets.iter().take(50) {
            let name = text_of(target);
            let assignments = targets.iter().filter(|it| text_of(it) == name).count();
            let is_state = self.routine.states.iter().any(|state| state.name == *name);
            if self.has_declared(&name)
                && !is_state
                && names.iter().filter(|it| **it == name).count() == assignments + 1
            {
                let message =
                    format!("this changes only the variable `{name}`, which is not read again");
                let help =
                    "to change the tree, assign in `current`, or replace the node with `!e;`";
                self.collected.trap(self.site(target), message, help);
            }
        }
    }
}

impl CounterUses {
    fn add_all(&mut self, statements: &[Node], name: &str) {
        for (index, statement) in statements.iter().enumerate() {
            let earlier = self.updates;
            deeper(|| self.add(statement, name));
            let is_by_one =
                statement.children().get(2).is_none_or(|by| *by.label() == Label::Number(1.0));
            if is(statement, "Assign") && self.updates > earlier && is_by_one {
                self.is_read_as_a_count |=
                    statements[index + 1..].iter().any(|it| mentions(it, name));
            }
        }
    }

    fn add(&mut self, statement: &Node, name: &str) {
        match (&*statement.label().text(), statement.children()) {
            ("Block", inner) => self.add_all(inner, name),
            ("Assign", [sign, target, value @ ..])
                if is(target, "Name") && *text_of(target) == *name =>
            {
                let is_update = &*text_of(sign) != "=" || value.iter().any(|it| mentions(it, name));
                self.updates += usize::from(is_update);
                self.has_other_uses |= !is_update;
            }
            ("If", [test, branches @ ..])
                if mentions(test, "root") && branches.len() == 1 && !has_not_root(test) => {}
            ("If" | "Find" | "Match" | "Arm", [test, parts @ ..]) => {
                self.has_other_uses |= mentions(test, name);
                parts.iter().for_each(|part| self.add_all(std::slice::from_ref(part), name));
            }
            _ => self.has_other_uses |= mentions(statement, name),
        }
    }
}

fn mentions(node: &Node, name: &str) -> bool {
    names_in(node).iter().any(|it| **it == *name)
}

/// Whether a test is `!root`, or has that as an operand.
fn has_not_root(test: &Node) -> bool {
    let is_not_root = |it: &Node| is(it, "!") && mentions(it, "root");
    is_not_root(test) || test.children().iter().any(is_not_root)
}
