//! Runs tree-sitter on a text, within a limit on its work.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{InputEdit, ParseOptions, Parser, Point, Tree};

use super::Language;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::edit::Edited;

/// The limit on the parser's work, counted in calls of its progress callback. The parser calls that
/// every hundred operations, and needs a few operations for each token. Error recovery can take far
/// more.
const REPORTS_PER_KILOBYTE: usize = 400;

/// The most changes for which parsing is incremental. Noting one change in the old tree takes time
/// for each level of the tree, so past this many it is quicker to parse from the start.
const MAX_CHANGES: usize = 500;

pub fn parse(language: &Language, file: &File) -> Result<Tree> {
    parse_with(language, file, None)
}

/// Parses `file`, which holds the edited text. Given the tree of the old text, it parses
/// incrementally, and reuses the parts that the edit copied.
pub fn parse_again(
    language: &Language,
    old_text: &str,
    old_tree: Option<&Tree>,
    edited: &Edited,
    file: &File,
) -> Result<Tree> {
    let changes = changes(old_text, edited);
    if let Some(mut old) = old_tree.filter(|_| changes.len() <= MAX_CHANGES).cloned() {
        changes.iter().for_each(|change| old.edit(change));
        let tree = parse_with(language, file, Some(&old))?;
        // How the parser recovers from an error depends on what it reuses, so a text with errors is
        // parsed again from the start.
        if !tree.root_node().has_error() {
            return Ok(tree);
        }
    }
    parse(language, file)
}

/// Describes an edit to tree-sitter. A change is what lies between two stretches of text that were
/// copied and kept their order. Its offsets are those of a text in which the earlier changes have
/// been made.
fn changes(old: &str, edited: &Edited) -> Vec<InputEdit> {
    let after = |start: Point, text: &str| match text.rfind('\n') {
        Some(last) => Point::new(start.row + text.matches('\n').count(), text.len() - last - 1),
        None => Point::new(start.row, start.column + text.len()),
    };
    let (new, mut changes) = (&edited.text, Vec::new());
    let (mut old_at, mut new_at, mut point) = (0, 0, Point::default());
    let copies = edited.copies.iter().map(|it| (it.old.clone(), it.start..it.end()));
    for (source, copy) in copies.chain([(old.len()..old.len(), new.len()..new.len())]) {
        // A copy that moved backwards is skipped, and so becomes part of the next change.
        let (Some(removed), Some(added), Some(kept)) =
            (old.get(old_at..source.start), new.get(new_at..copy.start), new.get(copy.clone()))
        else {
            continue;
        };
        if old.get(source.clone()) != Some(kept) {
            continue;
        }
        let end = after(point, added);
        if removed != added {
            changes.push(InputEdit {
                start_byte: new_at,
                old_end_byte: new_at + removed.len(),
                new_end_byte: copy.start,
                start_position: point,
                old_end_position: after(point, removed),
                new_end_position: end,
            });
        }
        (old_at, new_at, point) = (source.end, copy.end, after(end, kept));
    }
    changes
}

fn parse_with(language: &Language, file: &File, old: Option<&Tree>) -> Result<Tree> {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
    }
    PARSER.with_borrow_mut(|parser| {
        parser.set_language(&language.grammar.into()).map_err(|error| {
            Error::usage(format!("this grammar is for another version of tree-sitter: {error}"))
        })?;
        let (bytes, mut reports) = (file.text.as_bytes(), 0);
        let mut progress = |_: &_| {
            reports += 1;
            let is_spent = reports > REPORTS_PER_KILOBYTE * (bytes.len() / 1_000 + 10);
            if is_spent { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = ParseOptions::new().progress_callback(&mut progress);
        let mut text = |at: usize, _| bytes.get(at..).unwrap_or_default();
        parser.parse_with_options(&mut text, old, Some(options)).ok_or_else(|| {
            let message =
                format!("{} is too far from {} for its grammar to read", file.name, language.name);
            Error::new(ErrorKind::Limit, message)
        })
    })
}
