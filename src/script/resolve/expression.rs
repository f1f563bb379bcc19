//! Resolves expressions.

use super::{MISTAKE, Resolver, is, text_of};
use crate::error::Error;
use crate::file::File;
use crate::formats::{self, Format};
use crate::script::vocabulary::{Observer, View};
use crate::script::{Comparison, Each, Effects, Expression, Form, Item, Operator};
use crate::tree::{Label, Node};

impl Resolver<'_> {
    /// Resolves an expression. The names that its patterns bind end with it.
    pub(super) fn expression(&mut self, node: &Node) -> Expression {
        self.enclosed(|this| this.unenclosed(node))
    }

    /// Resolves an expression that is tested. The names that it binds when it is true stay in
    /// scope, so the caller must enclose it with its branch.
    pub(super) fn condition(&mut self, node: &Node) -> Expression {
        let condition = self.unenclosed(node);
        self.check_called(node, &condition);
        condition
    }

    /// Resolves an expression in the current scope.
    fn unenclosed(&mut self, node: &Node) -> Expression {
        let form = match node.label() {
            Label::Symbol(_) => self.deeper(node, MISTAKE, |this| this.form(node)),
            literal => Form::Literal(literal.clone()),
        };
        Expression { site: self.site(node), form }
    }

    pub(super) fn boxed(&mut self, node: &Node) -> Box<Expression> {
        Box::new(self.expression(node))
    }

    fn form(&mut self, node: &Node) -> Form {
        let label = node.label().text();
        match (&*label, node.children()) {
            ("Name", _) => self.name(node),
            ("Call", [callee, arguments @ ..]) => self.call(node, callee, arguments),
            ("Nested", [name, rest @ ..]) => self.nested(node, name, rest),
            ("Field", [owner, name]) => {
                let observer = Observer::named(&text_of(name))
                    .filter(|observer| observer.facts() == View::Node);
                let mut owner = self.boxed(owner);
                if let Form::Observer(
                    Observer::Parent | Observer::First | Observer::Last | Observer::Next,
                ) = owner.form
                {
                    let error = Error::rejected("this is the number of a branch, and not a node");
                    self.report(
                        node,
                        error.with_help("the parent is `ancestors[1]`, and a child is `child[i]`"),
                    );
                }
                self.watch_field(&mut owner, observer);
                Form::Field(owner, text_of(name), observer)
            }
            ("Index", [owner, index]) => Form::Index(self.boxed(owner), self.boxed(index)),
            ("!", [operand]) => Form::Not(self.enclosed(|this| this.condition(operand)).into()),
            ("-", [operand]) => match operand.label() {
                Label::Number(number) => Form::Literal(Label::Number(-number)),
                long @ Label::Spelled(_) => {
                    Label::decimal(&format!("-{}", long.text())).map_or(MISTAKE, Form::Literal)
                }
                _ => Form::Negate(self.boxed(operand)),
            },
            ("&&", _) => {
                let operands = operands(node);
                self.check_guards(&operands);
                Form::All(operands.into_iter().map(|operand| self.condition(operand)).collect())
            }
            ("||", _) => Form::Any(self.alternatives(&operands(node), Self::condition)),
            ("Matches", [pattern]) => {
                self.add_effects(Effects::OBSERVES);
                let current = self.matched_node(node, pattern);
                Form::Is(Box::new(current), self.pattern(pattern, None))
            }
            ("is", [subject, pattern]) => {
                let value = self.boxed(subject);
                self.check_type(&value, pattern);
                Form::Is(value, self.pattern(pattern, Some(subject)))
            }
            ("Choose", [test, yes, no]) => {
                let (test, yes) =
                    self.enclosed(|this| (this.condition(test), this.expression(yes)));
                Form::Choose(Box::new([test, yes, self.expression(no)]))
            }
            ("Select", [subject, arms @ ..]) => {
                let (subject, arms) = self.arms(subject, arms, Self::expression);
                Form::Select(subject.into(), arms)
            }
            ("List", parts) => {
                let (items, each) = self.each(parts, Self::items);
                Form::List(items, each)
            }
            ("Map", parts) => {
                let (entries, each) = self.each(parts, Self::entries);
                Form::Map(entries, each)
            }
            ("Fail" | "Reject", [message, at @ ..]) => Form::Fail {
                rejects: &*label == "Reject",
                message: self.message(message).into(),
                at: at.first().map(|at| self.boxed(at)),
            },
            ("Tree", [format @ .., text]) => self.tree_literal(format.first(), text),
            ("File", _) => self.tree_file(node),
            (sign, [left, right]) => match comparison(sign) {
                Some(comparison) => {
                    let sides = [left, right].map(|side| self.boxed(side));
                    if matches!(sign, "==" | "!=") {
                        self.check_type(&sides[1], left);
                    }
                    if matches!(sign, "==" | "!=") || (sign == "in" && is(right, "List")) {
                        self.check_type(&sides[0], right);
                    }
                    let [mut left, mut right] = sides;
                    if matches!(sign, "==" | "!=") {
                        self.watch_equality([&mut left, &mut right]);
                    } else if sign == "in" {
                        self.watch_container(&mut right);
                    }
                    Form::Compare(comparison, left, right)
                }
                None => self.arithmetic(node),
            },
            _ => MISTAKE,
        }
    }

    /// Resolves a run of operators into one flat list, so that a long sum is not a deep tree.
    fn arithmetic(&mut self, mut node: &Node) -> Form {
        let mut rest = Vec::new();
        while let ([left, right], Some(operator)) =
            (node.children(), operator(&node.label().text()))
        {
            rest.push((operator, right));
            node = left;
        }
        let mut first = self.boxed(node);
        let rest =
            rest.into_iter().rev().map(|(operator, operand)| (operator, self.expression(operand)));
        let mut rest: Vec<_> = rest.collect();
        self.watch_sum(&mut first, &mut rest);
        Form::Arithmetic(first, rest)
    }

    pub(super) fn items(&mut self, nodes: &[Node]) -> Vec<Item> {
        let item = |node: &Node| {
            let spread = is(node, "Spread");
            Item { spread, value: self.expression(if spread { &node.children()[0] } else { node }) }
        };
        nodes.iter().map(item).collect()
    }

    fn entries(&mut self, nodes: &[Node]) -> Vec<(Expression, Expression)> {
        nodes
            .iter()
            .map(|entry| {
                (self.expression(&entry.children()[0]), self.expression(&entry.children()[1]))
            })
            .collect()
    }

    /// Resolves the parts of a list or a map. In a comprehension, they are in the scope of the
    /// `for` that follows them.
    fn each<T>(
        &mut self,
        parts: &[Node],
        resolve: fn(&mut Self, &[Node]) -> T,
    ) -> (T, Option<Box<Each>>) {
        let Some((clause, parts)) = parts.split_last().filter(|(last, _)| is(last, "Each")) else {
            return (resolve(self, parts), None);
        };
        let clause = clause.children();
        let source = self.expression(&clause[1]);
        self.enclosed(|this| {
            let slot = this.declare_local(&clause[0]);
            let filter = clause.get(2).map(|filter| this.condition(filter));
            (resolve(this, parts), Some(Box::new(Each { slot, source, filter })))
        })
    }

    /// Resolves `` format`text` ``, by reading the text at once. The default is term notation.
    pub(super) fn tree_literal(&mut self, format: Option<&Node>, text: &Node) -> Form {
        #[cfg(feature = "code")]
        if let Some(form) = format.and_then(|word| self.template_value(word, text)) {
            return form;
        }
        let name = format.map_or_else(|| "term".into(), text_of);
        let quoted = text_of(text);
        let file = File::new("this tree", &quoted[1..quoted.len() - 1]);
        let unknown = || {
            Error::rejected(format!("there is no format `{name}`"))
                .suggesting(&name, Format::names())
                .or_help(if cfg!(feature = "code") {
                    "`sitta show --help` lists them"
                } else {
                    "this build reads no programming languages; the `sitta` command does"
                })
        };
        match Format::named(&name)
            .ok_or_else(unknown)
            .and_then(|format| formats::read(&file, format))
        {
            Ok(tree) => {
                self.collected.builds_nodes = true;
                Form::Tree(tree.without_places())
            }
            Err(error) => {
                self.report(text, error);
                MISTAKE
            }
        }
    }

    /// Resolves `file "…"`, which the loader has read if it is the whole value of a constant.
    fn tree_file(&mut self, node: &Node) -> Form {
        match self.modules[self.file].trees.iter().find(|(link, _)| link.is(node)) {
            Some((_, file)) => Form::File(file.clone()),
            None if self.modules[self.file].lacks_a_file => MISTAKE,
            None => {
                self.error(
                    node,
                    "a file is read as a constant of its own: `const name = file \"...\";`",
                );
                MISTAKE
            }
        }
    }

    /// Resolves something whose effects of these kinds do not escape from it, as printing does not
    /// from `printed(e)`.
    pub(super) fn masking<T>(
        &mut self,
        effects: Effects,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let unmasked = self.unmasked;
        self.unmasked = unmasked - effects;
        let resolved = resolve(self);
        self.unmasked = unmasked;
        resolved
    }
}

/// The operands of a run of one operator, from the left.
fn operands(mut node: &Node) -> Vec<&Node> {
    let (sign, mut operands) = (node.symbol(), Vec::new());
    while node.symbol() == sign {
        operands.push(&node.children()[1]);
        node = &node.children()[0];
    }
    operands.push(node);
    operands.reverse();
    operands
}

pub fn operator(sign: &str) -> Option<Operator> {
    Some(match sign {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        _ => return None,
    })
}

fn comparison(sign: &str) -> Option<Comparison> {
    Some(match sign {
        "==" => Comparison::Equal,
        "!=" => Comparison::Unequal,
        "<" => Comparison::Less,
        "<=" => Comparison::AtMost,
        ">" => Comparison::Greater,
        ">=" => Comparison::AtLeast,
        "in" => Comparison::In,
        _ => return None,
    })
}
