//! The lessons on coloured, many-way and lettered trees, on sorting and on orders. After every
//! operation, the tree is read here and its invariants are checked, with no help from the walks.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::common::seeded;
use crate::structures::{predefined, run, with_keys};
use proptest::collection::vec;
use proptest::prelude::*;
use sitta::Options;

struct Term {
    label: String,
    children: Vec<Term>,
}

impl Term {
    fn of(text: &str) -> Term {
        Term::take(&mut &*text.replace(' ', ""))
    }

    fn take(rest: &mut &str) -> Term {
        let label;
        (label, *rest) = rest.split_at(rest.find(['(', ',', ')']).unwrap_or(rest.len()));
        let (mut children, mut sign) = (Vec::new(), '(');
        while let Some(after) = rest.strip_prefix(sign) {
            (*rest, sign) = (after, ',');
            children.push(Term::take(rest));
        }
        *rest = &rest[children.len().min(1)..];
        Term { label: label.into(), children }
    }

    /// Its keys in order, where a node's keys stand between its children.
    fn keys(&self) -> Vec<i32> {
        let own = self.label.split('|').filter_map(|key| key.trim_start_matches('*').parse().ok());
        let mut below = self.children.iter().map(Term::keys);
        let mut keys = below.next().unwrap_or_default();
        for key in own {
            keys.push(key);
            keys.extend(below.next().unwrap_or_default());
        }
        keys
    }

    /// The black nodes on every way down, if that is one number and no red node has a red parent.
    fn black_height(&self, has_red_parent: bool) -> Option<u32> {
        let is_red = self.label.starts_with('*');
        let below = match &self.children[..] {
            _ if is_red && has_red_parent => return None,
            [left, right] => {
                left.black_height(is_red).filter(|it| right.black_height(is_red) == Some(*it))?
            }
            _ => 0,
        };
        Some(below + u32::from(!is_red && self.label != "_"))
    }

    /// The depth of every leaf, if that is one number and each node has as many keys as it may.
    fn b_tree_height(&self, order: usize, fewest: usize) -> Option<u32> {
        let keys = self.label.split('|').count();
        if !(fewest..order).contains(&keys) || ![0, keys + 1].contains(&self.children.len()) {
            return None;
        }
        let heights = self.children.iter().map(|it| it.b_tree_height(order, order.div_ceil(2) - 1));
        let heights = heights.collect::<Option<BTreeSet<_>>>()?;
        (heights.len() < 2).then(|| heights.first().map_or(0, |height| height + 1))
    }

    /// The words of a trie, in the order of its branches.
    fn words(&self, prefix: &str) -> Vec<String> {
        let under = |child: &Term| {
            let word = format!("{prefix}{}", &child.label[..1]);
            assert!(child.label.ends_with('*') || !child.children.is_empty());
            [Vec::from_iter(child.label.ends_with('*').then(|| word.clone())), child.words(&word)]
                .concat()
        };
        assert!(self.children.is_sorted_by(|a, b| a.label[..1] < b.label[..1]));
        self.children.iter().flat_map(under).collect()
    }

    /// The labels of a binary tree, with each node after so many of its subtrees.
    fn listed(&self, after: usize) -> Vec<String> {
        let mut parts = Vec::from_iter(self.children.iter().map(|child| child.listed(after)));
        parts.insert(
            after.min(parts.len()),
            Vec::from_iter((self.label != "_").then(|| self.label.clone())),
        );
        parts.concat()
    }

    fn by_levels(&self) -> Vec<i32> {
        let (mut nodes, mut next) = (vec![self], 0);
        while let Some(node) = nodes.get(next).copied() {
            nodes.extend(&node.children);
            next += 1;
        }
        nodes.iter().filter_map(|node| node.label.parse().ok()).collect()
    }
}

/// The complete binary tree of an array, from one of its places down.
fn complete(keys: &[i32], place: usize) -> String {
    match keys.get(place) {
        None => "_".into(),
        Some(key) if 2 * place + 1 >= keys.len() => key.to_string(),
        Some(key) => {
            format!("{key}({}, {})", complete(keys, 2 * place + 1), complete(keys, 2 * place + 2))
        }
    }
}

fn list(items: &[String]) -> String {
    format!("[{}]", items.join(", "))
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_red_black_tree_keeps_its_rules(keys in vec(-30..30, 0..50)) {
        let (insert, mut tree, mut set) = (predefined("redBlack/insert"), "_".to_owned(), BTreeSet::new());
        for key in &keys {
            set.insert(*key);
            tree = run(&insert, &tree, with_keys(&[*key]));
            prop_assert_eq!(Term::of(&tree).keys(), Vec::from_iter(set.iter().copied()), "{}", tree);
            prop_assert!(Term::of(&tree).black_height(true).is_some(), "{}", tree);
        }
        prop_assert_eq!(run(&insert, "_", with_keys(&keys)), tree);
    }

    #[test]
    fn a_b_tree_keeps_its_rules(keys in vec(-40..40, 0..60), order in 3..7usize) {
        let (insert, mut tree, mut set) = (predefined("btree/insert"), "_".to_owned(), BTreeSet::new());
        let options = |keys: &[i32]| with_keys(keys).argument("order", &order.to_string());
        for key in &keys {
            set.insert(*key);
            tree = run(&insert, &tree, options(&[*key]));
            prop_assert_eq!(Term::of(&tree).keys(), Vec::from_iter(set.iter().copied()), "{}", tree);
            prop_assert!(Term::of(&tree).b_tree_height(order, 1).is_some(), "{}", tree);
        }
        prop_assert_eq!(run(&insert, "_", options(&keys)), tree);
    }

    #[test]
    fn a_trie_is_a_sorted_set(words in vec("[a-c1]{1,4}", 0..25)) {
        let (insert, mut tree, mut set) = (predefined("trie/insert"), "_".to_owned(), BTreeSet::new());
        for word in words {
            tree = run(&insert, &tree, Options::default().argument("keys", &format!("[{word:?}]")));
            set.insert(word);
            prop_assert_eq!(Term::of(&tree).words(""), Vec::from_iter(set.iter().cloned()), "{}", tree);
        }
    }

    #[test]
    fn a_heap_is_built_in_either_order_and_sorts(mut keys in vec(-9..30, 0..30)) {
        let tree = complete(&keys, 0);
        keys.sort();
        prop_assert_eq!(run(&predefined("heap/sort"), &tree, Options::default()), format!("{keys:?}"));
        for (order, sign) in [("min", 1), ("max", -1)] {
            let ordered = |options: Options| options.argument("order", order);
            let built = run(&predefined("heap/build"), &tree, ordered(Options::default()));
            let grown = run(&predefined("heap/insert"), &built, ordered(with_keys(&[7])));
            let popped = run(&predefined("heap/pop"), &grown, ordered(Options::default()));
            for heap in [&built, &grown, &popped] {
                let array = Term::of(heap).by_levels();
                prop_assert_eq!(&complete(&array, 0), heap);
                prop_assert!((1..array.len()).all(|at| sign * array[(at - 1) / 2] <= sign * array[at]), "{}", heap);
            }
            let mut kept = Term::of(&built).by_levels();
            kept.sort();
            prop_assert_eq!(&kept, &keys);
        }
    }

    #[test]
    fn a_huffman_code_is_a_shortest_prefix_code(text in "xy[a-h]{0,40}") {
        let result = run(&predefined("huffman"), "_", Options::default().argument("text", &text));
        let (bits, codes) = result.split_once(" bits, with ").unwrap();
        let codes = BTreeMap::from_iter(codes.split(", ").map(|entry| entry.split_once(" = ").unwrap()));
        let weights = codes.keys().map(|letter| Reverse(text.matches(letter).count()));
        let (mut weights, mut least) = (BinaryHeap::from_iter(weights), 0);
        while let (Some(a), Some(b)) = (weights.pop(), weights.pop()) {
            least += a.0 + b.0;
            weights.push(Reverse(a.0 + b.0));
        }
        prop_assert_eq!(bits, least.to_string());
        prop_assert_eq!(text.chars().map(|letter| codes[&*letter.to_string()].len()).sum::<usize>(), least);
        prop_assert!(codes.values().all(|code| codes.values().filter(|it| it.starts_with(code)).count() == 1));
    }

    #[test]
    fn recursion_lists_the_orders_and_two_of_them_give_the_tree_back(keys in vec(0..50, 0..30)) {
        let tree = run(&predefined("bst/insert"), "_", with_keys(&keys));
        let orders = [0, 1, 2].map(|after| list(&Term::of(&tree).listed(after)));
        for (order, expected) in ["pre", "in", "post"].into_iter().zip(&orders) {
            prop_assert_eq!(&run(&predefined("recursive"), &tree, Options::default().argument("order", order)), expected);
        }
        let options = Options::default().argument("preorder", &orders[0]).argument("inorder", &orders[1]);
        prop_assert_eq!(run(&predefined("rebuild"), "_", options), tree);
    }
}
