//! Checks that each namespace prefix in an edited tree is declared. Sitta's reader does not demand
//! that, but other readers of XML do.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::formats::edit::Before;
use crate::tree::{Cursor, Node, Place};

/// Refuses a tree with a prefix that nothing declares, unless the file already used that prefix
/// without declaring it.
pub fn check_prefixes(tree: &Node, before: Before) -> Result<()> {
    let new = unbound(tree);
    let old = if new.is_empty() { FxHashMap::default() } else { unbound(before.root) };
    let lost = new.into_iter().filter(|(prefix, _)| !old.contains_key(prefix));
    let Some((prefix, place)) = lost.min_by_key(|(prefix, place)| (place.start, prefix.clone()))
    else {
        return Ok(());
    };
    let error = Error::rejected(format!("the prefix `{prefix}:` would have no namespace here"));
    let help = format!("give this element, or one above it, the attribute `@xmlns:{prefix}`");
    Err(error.at(before.file, place.range()).with_help(help))
}

/// Each prefix that is used where it is not declared, with the nearest known place to its first
/// such use.
fn unbound(tree: &Node) -> FxHashMap<String, Place> {
    // For each prefix, `declared` counts the elements around the cursor that declare it.
    let (mut declared, mut unbound) = (FxHashMap::<String, isize>::default(), FxHashMap::default());
    let (mut cursor, mut place) = (Cursor::new(tree.clone()), tree.place());
    loop {
        let node = cursor.current();
        place = if node.place().is_known() && cursor.from() == 0 { node.place() } else { place };
        let mut count = |change: isize| {
            for name in node.children().iter().filter_map(|child| Some(child.symbol()?.text())) {
                if let Some(prefix) = name.strip_prefix("@xmlns:") {
                    *declared.entry(prefix.to_owned()).or_default() += change;
                }
            }
        };
        match (cursor.from(), cursor.is_up()) {
            (0, false) => count(1),
            (1.., true) => count(-1),
            _ => {}
        }
        if let Some(name) = node.symbol().filter(|_| cursor.from() == 0).map(|it| it.text())
            && let Some((prefix, _)) = name.trim_start_matches('@').split_once(':')
            && !["", "xml", "xmlns"].contains(&prefix)
            && declared.get(prefix).is_none_or(|count| *count == 0)
        {
            unbound.entry(prefix.to_owned()).or_insert(place);
        }
        if !cursor.advance() {
            return unbound;
        }
    }
}
