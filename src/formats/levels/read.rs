//! Reads a list in level order into a tree.
//!
//! The first item is the root. Each key, which is an item that is not null, has the next two
//! unclaimed items as its children. So those of the kth key, counting from 1, are at the indices 2k
//! − 1 and 2k.

use std::ops::Range;

use super::{MISSING, NULLS};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::reading::{self, Escapes, Scanner};
use crate::tree::{Label, Node, Place, notation};

/// A file's list.
pub struct List {
    pub items: Vec<Item>,
    /// The text from the first item to the last. With no items, it is empty and inside the
    /// brackets.
    pub range: Range<usize>,
}

pub struct Item {
    /// The item's label, or none for a null.
    pub key: Option<Label>,
    pub place: Place,
}

pub fn read(file: &File) -> Result<Node> {
    let List { items, range } = list(file)?;
    // There is room for the root and for two children of each key so far.
    let mut keys = 0;
    for (index, item) in items.iter().enumerate().filter(|(_, item)| item.key.is_some()) {
        if index > 2 * keys {
            let help = "each key has two items on the next level, and a null has none";
            let error = Error::rejected("this key has no parent").with_help(help);
            return Err(error.at(file, item.place.range()));
        }
        keys += 1;
    }
    let missing = |place| Node::leaf(Label::symbol(MISSING), place);
    // The tree is built from the end of the list, so that children come before their parents.
    let mut nodes: Vec<Option<Node>> = vec![None; 2 * keys + 1];
    for (index, Item { key, place }) in items.into_iter().enumerate().take(nodes.len()).rev() {
        let Some(key) = key else { continue };
        let children = [2 * keys - 1, 2 * keys].map(|child| nodes[child].take());
        keys -= 1;
        nodes[index] = Some(match children {
            [None, None] => Node::leaf(key, place),
            _ => {
                let children = children.map(|it| it.unwrap_or_else(|| missing(Place::default())));
                Node::new(Label::symbol(&key.text()), place, children)
            }
        });
    }
    Ok(nodes[0].take().unwrap_or_else(|| missing(Place::new(range.start, range.end))))
}

/// Reads the items. The brackets may be left out, and `name =` may stand before them, as in an
/// exercise's input.
pub fn list(file: &File) -> Result<List> {
    let mut scanner = Scanner::new(file);
    scanner.take_while(|it| it.is_alphanumeric() || it.is_whitespace() || it == '_');
    if !scanner.eat(b'=') {
        scanner.at = 0;
    }
    scanner.skip_space();
    let opening = scanner.at;
    let closer = match scanner.peek().ok_or_else(|| reading::empty(file))? {
        b'[' => Some(b']'),
        b'{' => Some(b'}'),
        _ => None,
    };
    scanner.at += usize::from(closer.is_some());
    scanner.skip_space();
    let mut list = List { items: Vec::new(), range: scanner.at..scanner.at };
    while scanner.peek() != closer {
        if let (None, Some(closer)) = (scanner.peek(), closer) {
            return Err(scanner.unclosed(opening, closer.into()));
        }
        list.items.push(item(&mut scanner)?);
        list.range.end = scanner.at;
        scanner.skip_space();
        scanner.eat(b',');
        scanner.skip_space();
    }
    scanner.at += usize::from(closer.is_some());
    scanner.skip_space();
    scanner.peek().map_or(Ok(list), |_| Err(scanner.expected("the end of the list")))
}

fn item(scanner: &mut Scanner) -> Result<Item> {
    let start = scanner.at;
    let key = match scanner.peek() {
        Some(b'"' | b'\'') => Some(Label::symbol(&scanner.quoted(Escapes::Data)?)),
        _ => match scanner.take_while(is_in_word) {
            "" => return Err(scanner.expected("a key or null")),
            word if NULLS.contains(&word) => None,
            word if word.starts_with('−') => {
                scanner.at = start;
                return Err(scanner.error("this minus sign is typeset").with_help("write `-`"));
            }
            word => Some(notation::literal(word).unwrap_or_else(|| Label::symbol(word))),
        },
    };
    Ok(Item { key, place: Place::new(start, scanner.at) })
}

fn is_in_word(character: char) -> bool {
    notation::is_word_character(character) && !"{};=‘’，".contains(character)
}
