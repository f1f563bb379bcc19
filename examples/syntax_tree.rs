//! Runs a walk over a syntax tree of one's own: `cargo run --example syntax_tree`.

use sitta::{Error, Host, Label, Tree, Value};

#[derive(Debug, PartialEq)]
enum Expression {
    Number(f64),
    Variable(String),
    Add(Box<Expression>, Box<Expression>),
}

use Expression::{Add, Number, Variable};

const FOLD: &str = "
walk fold {
  state folded = 0;
  if ?Variable(name) && lookUp(name.data) is known: number then !known;
  if up && ?Add(a: number, b: number) {
    !(a + b);
    folded++;
  }
}";

fn to_tree(expression: &Expression) -> Tree {
    match expression {
        Number(number) => Tree::leaf(Label::Number(*number)),
        Variable(name) => Tree::node("Variable", [Tree::leaf(Label::String(name.clone()))]),
        Add(left, right) => Tree::node("Add", [to_tree(left), to_tree(right)]),
    }
}

fn from_tree(tree: &Tree) -> Expression {
    match (tree.label(), &tree.children().collect::<Vec<_>>()[..]) {
        (Label::Number(number), []) => Number(number),
        (_, [name]) => Variable(name.text()),
        (_, [left, right]) => Add(from_tree(left).into(), from_tree(right).into()),
        _ => unreachable!("the walk builds only numbers"),
    }
}

fn main() -> Result<(), Error> {
    let host = Host::default().function("lookUp", 1, |name| {
        Ok(if name == ["answer".into()] { 42.into() } else { Value::Null })
    });
    let sum = Add(Variable("answer".into()).into(), Number(1.0).into());
    let before = Add(sum.into(), Variable("x".into()).into());

    let finish = host.compile("fold", FOLD)?.on(&to_tree(&before)).run()?;

    let after = from_tree(&finish.tree);
    assert_eq!(after, Add(Number(43.0).into(), Variable("x".into()).into()));
    println!("{before:?}\nbecomes {after:?}\nwith the state {:?}", finish.state);
    Ok(())
}
