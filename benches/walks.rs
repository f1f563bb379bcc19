//! The cost of a visit, a rewrite and a step. `cargo bench` runs them.

// The cursor is not public, so the plain loop gets a copy of its module.
#[path = "../src/tree/mod.rs"]
#[allow(dead_code, unused_imports)]
mod tree;

use divan::Bencher;
use divan::counter::ItemsCount;
use sitta::{Format, Options, Outcome, Script, Tree};
use tree::{Cursor, Label, Node, Place};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A full binary tree of this height has 1,048,575 nodes.
const HEIGHT: u32 = 19;
const NODES: usize = (2 << HEIGHT) - 1;
const VISITS: usize = 2 * NODES - 1;

fn main() {
    divan::main();
}

fn notation(height: u32) -> String {
    if height == 0 { "1".into() } else { format!("f({0}, {0})", notation(height - 1)) }
}

fn nodes(height: u32) -> Node {
    let children: Vec<Node> =
        (0..if height == 0 { 0 } else { 2 }).map(|_| nodes(height - 1)).collect();
    Node::new(
        if height == 0 { Label::Number(1.0) } else { Label::symbol("f") },
        Place::default(),
        children,
    )
}

fn walk(bencher: Bencher, script: &str, check: impl Fn(&Outcome) -> bool) {
    let tree = Tree::read("tree", &notation(HEIGHT), Format::Term).unwrap();
    let script = Script::compile("script", script).unwrap();
    let run = || script.run(&tree, &Options::default(), |_| {}).unwrap();
    assert!(check(&run()));
    bencher.counter(ItemsCount::new(VISITS)).bench_local(run);
}

#[divan::bench]
fn count_with_a_rust_loop(bencher: Bencher) {
    let root = nodes(HEIGHT);
    bencher.counter(ItemsCount::new(VISITS)).bench_local(|| {
        let (mut cursor, mut count) = (Cursor::new(root.clone()), 1);
        while cursor.advance() {
            count += usize::from(cursor.from() == 0);
        }
        assert_eq!(count, NODES);
    });
}

#[divan::bench]
fn count_with_a_walk(bencher: Bencher) {
    walk(bencher, "state n = 0; if down then n++;", |outcome| {
        *outcome == Outcome::State(vec![("n".into(), NODES.to_string())])
    });
}

#[divan::bench(sample_count = 30)]
fn rewrite_every_leaf(bencher: Bencher) {
    let expected =
        Tree::read("expected", &notation(HEIGHT).replace('1', "2"), Format::Term).unwrap();
    walk(bencher, "if leaf then !(data + 1);", |outcome| {
        *outcome == Outcome::Tree(expected.clone())
    });
}

#[divan::bench(args = [false, true])]
fn step(bencher: Bencher, shown: bool) {
    let program =
        Tree::read("program", include_str!("programs/tree_recursion.js"), Format::Source).unwrap();
    let (stepper, all) =
        (Script::predefined("stepper").unwrap(), Options::default().step_limit(u64::MAX));
    let mut steps = 0_usize;
    stepper
        .run(&program, &all, |event| {
            steps += usize::from(matches!(event, sitta::Event::Step { .. }))
        })
        .unwrap();
    let options = if shown { all } else { all.result_only() };
    bencher
        .counter(ItemsCount::new(steps))
        .bench_local(|| stepper.run(&program, &options, |_| {}).unwrap());
}
