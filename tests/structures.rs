//! The walks for search trees, heaps and games, against Rust's collections and plain minimax.
//! `lessons.rs` has the other lessons.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::common::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use sitta::{Format, Options, Outcome, Script, Tree};

/// A binary tree, read without the help of what is being tested.
struct Binary(Option<Box<(Binary, i32, Binary)>>);

impl Binary {
    fn of(text: &str) -> Binary {
        Binary::take(&mut text.split_inclusive(['(', ',', ')']))
    }

    /// Each piece is a key with the sign after it, or a sign after a `)`.
    fn take<'a>(pieces: &mut impl Iterator<Item = &'a str>) -> Binary {
        let piece = pieces.find(|piece| piece.contains(|c: char| c == '_' || c.is_numeric()));
        let piece = piece.unwrap();
        let Ok(key) = piece.trim_matches(['(', ',', ')', ' ']).parse() else { return Binary(None) };
        let mut side = || if piece.ends_with('(') { Binary::take(pieces) } else { Binary(None) };
        Binary(Some(Box::new((side(), key, side()))))
    }

    fn in_order(&self) -> Vec<i32> {
        let Some((left, key, right)) = self.0.as_deref() else { return Vec::new() };
        [left.in_order(), vec![*key], right.in_order()].concat()
    }

    /// Its height, if no node's subtrees differ by more than one level.
    fn balanced_height(&self) -> Option<u32> {
        let Some((left, _, right)) = self.0.as_deref() else { return Some(0) };
        let (left, right) = (left.balanced_height()?, right.balanced_height()?);
        (left.abs_diff(right) <= 1).then_some(1 + left.max(right))
    }

    /// Whether it is in heap order, and its places, counted by levels, go up to `size`.
    fn is_heap(&self, least: i32, place: usize, size: usize) -> bool {
        let Some((left, key, right)) = self.0.as_deref() else { return place > size };
        *key >= least
            && left.is_heap(*key, 2 * place, size)
            && right.is_heap(*key, 2 * place + 1, size)
    }
}

pub fn run(script: &Script, tree: &str, options: Options) -> String {
    let tree = Tree::read("tree", tree, Format::Term).unwrap();
    match script.run(&tree, &options, |_| {}).unwrap() {
        Outcome::Value(text) => text,
        Outcome::Tree(tree) => tree.write(Format::Term).unwrap().trim_end().to_owned(),
        other => panic!("no value: {other:?}"),
    }
}

pub fn with_keys(keys: &[i32]) -> Options {
    Options::default().argument("keys", &format!("{keys:?}"))
}

pub fn predefined(name: &str) -> Script {
    Script::predefined(name).unwrap()
}

/// A game in term notation, with its score if the root maximises, and if it minimises.
fn games() -> impl Strategy<Value = (String, i32, i32)> {
    let scores = (-9..10).prop_map(|score: i32| (score.to_string(), score, score));
    scores.prop_recursive(5, 60, 4, |game| {
        vec(game, 1..5).prop_map(|moves| {
            let texts: Vec<_> = moves.iter().map(|game| &*game.0).collect();
            let max = moves.iter().map(|game| game.2).max().unwrap();
            let min = moves.iter().map(|game| game.1).min().unwrap();
            (format!("n({})", texts.join(", ")), max, min)
        })
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_search_tree_is_a_set(operations in vec((prop::bool::weighted(0.6), -20..20), 0..80)) {
        for kind in ["bst", "avl"] {
            let [insert, delete] = ["insert", "delete"].map(|name| predefined(&format!("{kind}/{name}")));
            let (mut tree, mut set) = ("_".to_owned(), BTreeSet::new());
            for (adds, key) in &operations {
                let changes = if *adds { set.insert(*key) } else { set.remove(key) };
                let after = run(if *adds { &insert } else { &delete }, &tree, with_keys(&[*key]));
                prop_assert_eq!(after != tree, changes);
                tree = after;
                let binary = Binary::of(&tree);
                prop_assert_eq!(binary.in_order(), Vec::from_iter(set.iter().copied()), "{}", tree);
                prop_assert!(kind == "bst" || binary.balanced_height().is_some(), "{}", tree);
                prop_assert!(!tree.contains("(_, _)"), "{}", tree);
            }
        }
    }

    #[test]
    fn a_heap_is_a_priority_queue(operations in vec(prop::option::weighted(0.65, -9..9), 0..80)) {
        let [insert, pop] = ["heap/insert", "heap/pop"].map(predefined);
        let (mut tree, mut heap) = ("_".to_owned(), BinaryHeap::new());
        for operation in operations {
            if let Some(key) = operation {
                heap.push(Reverse(key));
                tree = run(&insert, &tree, with_keys(&[key]));
            } else if heap.pop().is_some() {
                tree = run(&pop, &tree, Options::default());
            }
            let binary = Binary::of(&tree);
            let mut keys: Vec<_> = binary.in_order().into_iter().map(Reverse).collect();
            keys.sort();
            prop_assert_eq!(keys, heap.clone().into_sorted_vec(), "{}", tree);
            prop_assert!(binary.is_heap(i32::MIN, 1, heap.len()), "{}", tree);
        }
    }

    #[test]
    fn several_keys_are_one_after_another(added in vec(0..30, 0..25), removed in vec(0..30, 0..25)) {
        for names in [["bst/insert", "bst/delete"], ["avl/insert", "avl/delete"], ["heap/insert"; 2]] {
            let mut tree = "_".to_owned();
            for (script, keys) in names.map(predefined).iter().zip([&added, &removed]) {
                let one = |tree: String, key: &i32| run(script, &tree, with_keys(&[*key]));
                let singly = keys.iter().fold(tree.clone(), one);
                tree = run(script, &tree, with_keys(keys));
                prop_assert_eq!(&tree, &singly);
            }
        }
    }

    #[test]
    fn alpha_beta_gives_the_minimax_score(games in vec(games(), 10)) {
        let script = predefined("alphaBeta");
        for (game, score, _) in games {
            prop_assert_eq!(run(&script, &game, Options::default()), score.to_string(), "{}", game);
        }
    }

    #[test]
    fn a_random_search_tree_is_one(size in 1..60usize) {
        let options = Options::default().argument("kind", "search").argument("size", &size.to_string());
        let keys = Binary::of(&run(&predefined("randomTree"), "_", options)).in_order();
        prop_assert_eq!(keys.len(), size);
        prop_assert!(keys.is_sorted_by(|a, b| a < b));
    }
}
