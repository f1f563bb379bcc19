//! Finds every place where a name is used, and renames it.
//!
//! A name is known by the file and the offset of its declaration. Each script of the workspace
//! is loaded, and asked which of its names stand for that declaration. A renaming is then
//! tried on a copy of the texts, and is refused if any name would come to mean something else.

use std::ops::Range;

use serde_json::{Map, Value, json};

use super::documents::{At, Documents};
use super::positions::Lines;
use crate::assist::is_in_word;
use crate::file::File;
use crate::script::Program;

/// The places of one name in one script.
struct Uses {
    uri: String,
    program: Program,
    errors: usize,
    places: Vec<Range<usize>>,
    /// The place that declares the name, if that is in this script.
    declaration: Option<Range<usize>>,
}

pub fn references(documents: &Documents, at: At, with_declaration: bool) -> Option<Value> {
    let mut locations = Vec::new();
    for uses in uses_of(documents, at)? {
        let lines = Lines::of(&uses.program.files[0].text);
        let places = uses
            .places
            .iter()
            .filter(|it| with_declaration || uses.declaration.as_ref() != Some(it));
        locations.extend(
            places.map(|place| json!({"uri": uses.uri, "range": lines.range(place.clone())})),
        );
    }
    Some(locations.into())
}

/// The edits that rename a name in every script, or else the reason for refusing.
pub fn rename(documents: &Documents, at: At, name: &str) -> Result<Value, String> {
    let all = uses_of(documents, at).ok_or("only a name that a script declares can be renamed")?;
    if all.iter().all(|uses| uses.declaration.is_none()) {
        return Err("this name is declared by a predefined walk, which cannot be changed".into());
    } else if name.is_empty() || !name.chars().all(is_in_word) {
        return Err(format!("`{name}` is not a name"));
    } else if let Some(broken) = all.iter().find(|uses| uses.errors > 0) {
        return Err(format!(
            "{} has errors, so not every use of the name can be found",
            broken.program.files[0].name
        ));
    }
    let (mut renamed, mut changes) = (documents.clone(), Map::new());
    for Uses { uri, program, places, .. } in &all {
        let (mut text, lines) = (program.files[0].text.clone(), Lines::of(&program.files[0].text));
        places.iter().rev().for_each(|place| text.replace_range(place.clone(), name));
        renamed.set(uri, &text);
        let edits = places
            .iter()
            .map(|place| json!({"range": lines.range(place.clone()), "newText": name}));
        changes.extend((!places.is_empty()).then(|| (uri.clone(), edits.collect())));
    }
    for uses in &all {
        let is_same = |(after, errors): (Program, Vec<_>)| {
            errors.is_empty() && meanings(&after) == meanings(&uses.program)
        };
        if !renamed.analysed(&uses.uri).is_ok_and(is_same) {
            return Err(format!(
                "`{name}` would mean something else in {}",
                uses.program.files[0].name
            ));
        }
    }
    Ok(json!({"changes": changes}))
}

/// Every script that can see the name at a position, with the places where it has that name.
fn uses_of(documents: &Documents, at: At) -> Option<Vec<Uses>> {
    let (program, offset) = documents.analysed_at(at)?;
    let program = program?;
    let declared = program.index.at(offset)?;
    let (home, place) = (&program.files[declared.site.file], declared.site.place);
    let scripts = if declared.whole.is_some() {
        documents.workspace(at.uri, home)
    } else {
        vec![at.uri.into()]
    };
    let uses = scripts.into_iter().filter_map(|uri| {
        let (program, errors) = documents.analysed(&uri).ok()?;
        let file = program.files.iter().position(|it| is_same_file(it, home))?;
        let mentions = program
            .index
            .mentions
            .iter()
            .filter(|(_, site)| site.file == file && site.place == place);
        let declaration = (file == 0).then(|| place.range());
        let mut places =
            Vec::from_iter(mentions.map(|(place, _)| place.range()).chain(declaration.clone()));
        places.iter_mut().for_each(|place| {
            *place = word_in(&program.files[0].text, place.clone(), &declared.name)
        });
        places.sort_by_key(|place| place.start);
        places.dedup();
        let declaration = declaration.map(|place| word_in(&home.text, place, &declared.name));
        Some(Uses { uri, program, errors: errors.len(), places, declaration })
    });
    Some(uses.collect())
}

fn is_same_file(one: &File, other: &File) -> bool {
    one.name == other.name
        || crate::cli::disk::files::is_same(one.name.as_ref(), other.name.as_ref())
}

/// Narrows a place to the name in it, since the place of `(x)` includes the brackets.
fn word_in(text: &str, place: Range<usize>, name: &str) -> Range<usize> {
    text[place.clone()]
        .find(name)
        .map_or(place.clone(), |at| place.start + at..place.start + at + name.len())
}

/// For each mention of a name in a script, the number of the declaration that it stands for. Unlike
/// offsets, these numbers are the same after a correct renaming.
fn meanings(program: &Program) -> Vec<Option<usize>> {
    let declarations = program.index.declarations.iter().enumerate();
    let numbers = rustc_hash::FxHashMap::from_iter(
        declarations.map(|(number, it)| ((it.site.file, it.site.place.start), number)),
    );
    program
        .index
        .mentions
        .iter()
        .map(|(_, site)| numbers.get(&(site.file, site.place.start)).copied())
        .collect()
}
