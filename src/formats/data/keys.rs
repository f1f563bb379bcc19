//! Finds a key that a rewrite has repeated in an object. Most readers keep only its last value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Labels;
use crate::error::Error;
use crate::file::File;
use crate::tree::Node;

/// A warning for the first repeated key. A key that the file already had twice gets none.
pub fn repeated_key(tree: &Node, file: &File) -> Option<Error> {
    let object = Some(Labels::default().object);
    let (mut pending, mut seen, mut keys) =
        (vec![tree], FxHashSet::default(), FxHashMap::default());
    while let Some(node) = pending.pop() {
        if node.arity() == 0 || (node.is_shared() && !seen.insert(node.identity())) {
            continue;
        }
        if node.symbol() != object {
            pending.extend(node.children().iter().rev());
            continue;
        }
        // Clearing a map takes time in proportion to its capacity, so a large one is replaced.
        keys = if keys.capacity() > 64 { FxHashMap::default() } else { keys };
        keys.clear();
        for key in node.children() {
            // Whether the file had this key, with this name, in this object.
            let is_old = |key: &Node| {
                let text = file.text.get(key.place().range()).unwrap_or_default();
                let is_inside = node.place().range().contains(&key.place().range().start);
                is_inside && text.trim_start_matches(['"', '\'']).starts_with(&*key.label().text())
            };
            if let Some(first) = keys.insert(key.key(), key)
                && !(is_old(first) && is_old(key) && first.place() != key.place())
            {
                let name = key.label().text();
                let error = Error::rejected(format!("an object now has the key `{name}` twice"));
                let help =
                    format!("`current[\"{name}\"] = …` on the object sets the one that is there");
                let place =
                    [key, first, node].map(Node::place).into_iter().find(|it| it.is_known());
                let error = error.with_help(help);
                return Some(match place {
                    Some(place) => error.at(file, place.range()),
                    None => error,
                });
            }
        }
        pending.extend(node.children().iter().rev().flat_map(Node::children));
    }
    None
}
