//! The library, as a program that embeds it sees it.

use std::cell::Cell;
use std::io;
use std::ops::ControlFlow;

use sitta::{ErrorKind, Event, Format, Host, Label, Options, Script, Tree, Value};

fn term(text: &str) -> Tree {
    Tree::read("tree", text, Format::Term).unwrap()
}

#[test]
fn a_tree_shows_its_labels_children_and_places() {
    let tree = term("f(12345678901234567891, \"s\", null)");
    let parts: Vec<_> = tree.children().map(|child| (child.text(), child.place())).collect();
    assert_eq!(tree.label(), Label::Symbol("f".into()));
    assert_eq!(
        parts[..2],
        [("12345678901234567891".into(), Some(2..22)), ("s".into(), Some(24..27))]
    );
    assert_eq!(tree.children().last().unwrap().label(), Label::Null);
}

#[test]
fn only_the_children_from_one_text_keep_their_places() {
    let tree = Tree::node("Pair", [term(" a"), term("  b")]);
    assert_eq!(tree.children().map(|child| child.place()).collect::<Vec<_>>(), [Some(1..2), None]);
    assert_eq!(tree, term("Pair(a, b)"));
}

#[test]
fn values_go_in_and_come_back() {
    let list =
        Value::List(vec![Value::Null, true.into(), 1.5.into(), "1".into(), term("g(x)").into()]);
    let value = Value::Map(vec![("all".into(), list)]);
    let script =
        Script::compile("echo", "walk echo(v) { state n = length(v.all); return v; }").unwrap();
    let finish = script.on(&term("a")).argument("v", value.clone()).run().unwrap();
    assert_eq!((finish.returned, finish.state), (Some(value), vec![("n".into(), 5.into())]));
}

#[test]
fn a_hosted_function_is_checked_and_can_fail() {
    let host = Host::default().function("length", 1, |_| Err("not today".into()));
    let error = host.compile("s", "print length();").unwrap_err();
    assert_eq!(error.to_string(), "`length` takes 1 argument, but is given 0");
    let error = host
        .compile("s", "let f = length;\nprint f(1);")
        .unwrap()
        .on(&term("a"))
        .run()
        .unwrap_err();
    assert_eq!((error.to_string(), error.position()), ("not today".into(), Some((2, 7))));
    assert!(host.compile("s", "memo walk m { return length(1); }").is_err());

    let predefined = host.compile("s", r#"use terms; return renamed("x", []);"#).unwrap();
    assert_eq!(predefined.on(&term("a")).run().unwrap().returned, Some("x_1".into()));
}

#[test]
fn files_are_found_beside_the_one_that_uses_them() {
    let host = Host::default().files(|path| match path.to_str() {
        Some("rules/a.walk") => Ok(br#"const data = file "../data.json";"#.to_vec()),
        Some("data.json") => Ok(b"[7]".to_vec()),
        _ => Err(io::ErrorKind::NotFound.into()),
    });
    let script = host.compile("rules/main.walk", r#"use "a.walk"; return data[1].data;"#).unwrap();
    assert_eq!(script.on(&term("a")).run().unwrap().returned, Some(7.into()));
    let error = host.compile("main.walk", r#"use "b.walk";"#).unwrap_err();
    assert!(error.to_string().starts_with("cannot read b.walk"), "{error}");
}

#[test]
fn a_run_can_be_stopped() {
    let (tree, silent) = (term("a"), Script::compile("s", "walk again;").unwrap());
    let asked = Cell::new(0);
    let by_asking = silent.on(&tree).stop_when(|| asked.replace(asked.get() + 1) == 2).run();
    let by_visit = silent.on(&tree).visits(|_| ControlFlow::Break(())).run();
    let stepper = Script::compile("s", r#"emit {rule: "r"}; walk again;"#).unwrap();
    let at_a_step = |event: Event| match event {
        Event::Step { .. } => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    for ended in [by_asking, by_visit, stepper.on(&tree).events(at_a_step).run()] {
        let error = ended.unwrap_err();
        assert_eq!(
            (error.kind(), &*error.to_string()),
            (ErrorKind::Limit, "stopped by the caller")
        );
    }
    assert_eq!(asked.get(), 3);
}

#[test]
fn options_and_events_can_go_to_another_thread() {
    let (options, event) = (Options::default().walk("w"), Event::Output("text"));
    let sent = std::thread::spawn(move || (options, event)).join().unwrap();
    assert_eq!(sent.1, Event::Output("text"));
}
