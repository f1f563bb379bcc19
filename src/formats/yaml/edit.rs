//! Edits YAML, and checks what a comparison of trees cannot: that each alias means what it did, and
//! that no key or anchor has come to be repeated.
//!
//! What a block scalar holds depends on the lines around it, which the style does not see. So there
//! are up to three attempts. If a string reads back as another, the second attempt spells it anew
//! and does not copy it, and the third puts it on one line.

use rustc_hash::FxHashSet;

use super::details::Details;
use super::read::read;
use super::write::YamlStyle;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::edit::{self, Before, Edited, check_reads_back};
use crate::formats::syntax::unreadable;
use crate::tree::{Label, Node, Place, deeper};

pub fn edit(before: Before, details: &Details, wanted: &Node) -> Result<Edited> {
    let mut style = YamlStyle::new(&before.file.text, details, Some(wanted));
    let (mut old, mut round) = (before.root.clone(), 0);
    loop {
        let edited =
            edit::edit(&style, Before { root: &old, has_bullets: true, ..before }, wanted)?;
        let file = edited.reopened(before.file).map_err(unreadable)?;
        let got = read(&file).map_err(|error| {
            lost_anchor(&error, &edited, before.file).unwrap_or(unreadable(error))
        })?;
        let Err(error) = check_reads_back(&style, wanted, &got.root, before.file) else {
            if let Some(new) = got.details() {
                check_repeats(new, details, before.file, &edited)?;
                check_aliases(new, details, before.file, &edited)?;
            }
            return Ok(edited);
        };
        let misread = misread_strings(wanted, &got.root);
        round += 1;
        if misread.is_empty() || round > 2 {
            return Err(error);
        }
        old = with_strings_invalidated(&old, &misread.iter().map(|it| it.place()).collect());
        style.unbroken.extend(misread.iter().filter(|_| round == 2).map(|it| it.identity()));
    }
}

/// The wanted strings that were read back as other strings.
fn misread_strings<'a>(wanted: &'a Node, got: &Node) -> Vec<&'a Node> {
    let (mut found, mut pending) = (Vec::new(), vec![(wanted, got)]);
    while let Some((wanted, got)) = pending.pop() {
        if wanted.key() == Label::STRING && wanted.label() != got.label() {
            found.push(wanted);
        }
        pending.extend(wanted.children().iter().zip(got.children()));
    }
    found
}

/// The old tree with a dummy text for each string at these places, so that the editor takes those
/// strings for changed and writes them again.
fn with_strings_invalidated(node: &Node, places: &FxHashSet<Place>) -> Node {
    if node.key() == Label::STRING && places.contains(&node.place()) {
        return Node::leaf(Label::String("\0".into()), node.place());
    }
    let children = Vec::from_iter(
        node.children().iter().map(|it| deeper(|| with_strings_invalidated(it, places))),
    );
    let is_same = children.iter().zip(node.children()).all(|(new, old)| new.is(old));
    if is_same { node.clone() } else { node.with_children(children) }
}

/// The error for an edit whose text has an alias before its anchor, or without one.
fn lost_anchor(error: &Error, edited: &Edited, file: &File) -> Option<Error> {
    let range = error.range().filter(|_| error.to_string().contains(super::errors::NO_ANCHOR))?;
    let name = edited.text.get(range.start + 1..range.end)?;
    let error =
        Error::rejected(format!("the alias `*{name}` would have no anchor `&{name}` before it"))
            .with_help("keep the anchored node ahead of its aliases, or replace those too");
    Some(at_old_place(error, range.start, range.len(), edited, file))
}

/// Refuses a key or an anchor that the edit has repeated. Many readers refuse both.
fn check_repeats(new: &Details, old: &Details, file: &File, edited: &Edited) -> Result<()> {
    if let (Some((key, place)), None) = (&new.repeated_key, &old.repeated_key) {
        let error = Error::rejected(format!("a mapping would have the key `{key}` twice"))
            .with_help(format!(
                "`current[\"{key}\"] = …` on the object sets the one that is there"
            ));
        return Err(at_old_place(error, place.range().end - 1, 1, edited, file));
    }
    if let (Some(name), None) = (&new.repeated_anchor, &old.repeated_anchor) {
        let place =
            old.anchored(name, Place::default()).map(Node::place).unwrap_or_default().range();
        return Err(Error::rejected(format!("a document would have the anchor `&{name}` twice"))
            .at(file, place.start..place.start + 1)
            .with_help(format!("in place of a copy, write the alias `\"#alias\"(\"{name}\")`")));
    }
    Ok(())
}

/// Refuses an edit after which an alias refers to another anchor of the same name.
fn check_aliases(new: &Details, old: &Details, file: &File, edited: &Edited) -> Result<()> {
    for place in &new.aliases {
        let name = edited.text[place.range()].into();
        let Some(at) = old_offset(place.range().start, edited) else { continue };
        let was = old.anchored(&name, Place::new(at, at)).map(|it| it.place().range().start);
        let is =
            new.anchored(&name, *place).and_then(|it| old_offset(it.place().range().start, edited));
        if is.is_some_and(|is| was != Some(is)) {
            let message = format!("the alias `*{name}` would refer to another anchor of that name");
            return Err(Error::rejected(message).at(file, at - 1..at + name.len()));
        }
    }
    Ok(())
}

/// Points an error at the old text from which the edited text at `at` was copied, if it was.
fn at_old_place(error: Error, at: usize, length: usize, edited: &Edited, file: &File) -> Error {
    match old_offset(at, edited) {
        Some(at) => error.at(file, at..at + length),
        None => error,
    }
}

/// Where a byte of the edited text was copied from, if it was.
fn old_offset(at: usize, edited: &Edited) -> Option<usize> {
    let copy = edited.copies.get(edited.copies.partition_point(|it| it.end() <= at))?;
    Some(copy.old.start + at.checked_sub(copy.start)?)
}
